package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zawa/node"
	"zawa/node/wav"
)

// inStudio moves to a new folder with these files and twig.toml, a preset that is quick to build.
func inStudio(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	files["twig.toml"] = "version = 1\n[tree]\nlevels = 2\nbranching = 3\nleaves_per_edge = 20"
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func renderArgs(flags string) []string {
	return strings.Fields("render --preset twig.toml -o out.wav " + flags)
}

func mustRender(t *testing.T, flags string) *wav.Sound {
	t.Helper()
	if _, err := executeLine(renderArgs(flags)...); err != nil {
		t.Fatal(err)
	}
	return mustReadWAV(t, "out.wav")
}

func mustReadWAV(t *testing.T, path string) *wav.Sound {
	t.Helper()
	sound, err := wav.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return sound
}

func readStatsFile(t *testing.T) (stats node.Stats) {
	t.Helper()
	data, err := os.ReadFile("stats.json")
	if err := errors.Join(err, json.Unmarshal(data, &stats)); err != nil {
		t.Fatal(err)
	}
	return stats
}

func powerInDecibels(samples []float32) float64 {
	sum := 1e-30
	for _, x := range samples {
		sum += float64(x) * float64(x)
	}
	return 10 * math.Log10(sum/float64(len(samples)))
}

func TestRenderWritesWhatItsFlagsAskFor(t *testing.T) {
	inStudio(t, map[string]string{})
	sound := mustRender(t, "--duration 0.25 --rate 44100 --layout 5.1 --format PCM16 --stats stats.json "+
		"--set /Wind/Strength=15 --set listener/position=1,2,-3 --set norm/mix/strike=0.25 --set leaf/shape=.x./xxx")
	if sound.Frames() != 11025 || sound.Rate != 44100 || sound.Channels != 6 || sound.Mask != 0x3f || powerInDecibels(sound.Samples) < -70 {
		t.Errorf("got %d frames at %d Hz and %.0f dB, with mask %#x", sound.Frames(), sound.Rate, powerInDecibels(sound.Samples), sound.Mask)
	}
	stats := readStatsFile(t)
	if p := stats.Params; p["/wind/strength"] != 15.0 || p["/mix/strike"] != 0.5 || p["/listener/position"].([]any)[2] != -3.0 || stats.Leaves == 0 {
		t.Errorf("got %+v", stats)
	}
	piped, err := executeLine(renderArgs("--duration 0.1 --presets . --preset twig -o -")...)
	mustRender(t, "--duration 0.1")
	if file, _ := os.ReadFile("out.wav"); err != nil || piped != string(file) {
		t.Errorf("standard output has %d bytes, and the file %d others; %v", len(piped), len(file), err)
	}
}

func TestFlagsTakeTimesAndUnitsAsScoresDo(t *testing.T) {
	inStudio(t, map[string]string{"film.csv": "00:00:00:05,/strike", "empty.txt": ""})
	for flags, frames := range map[string]int{"--duration 0:00.25": 2000, "--duration 50ms": 400, "--duration 00:00:00:10 --fps 25 --score film.csv": 3200} {
		sound := mustRender(t, "--rate 8000 --stats stats.json --set master/gain=-6dB --set listener/position=0,160cm,-6 "+flags)
		if p := readStatsFile(t).Params; sound.Frames() != frames || p["/master/gain"] != -6.0 || p["/listener/position"].([]any)[1] != 1.6 {
			t.Errorf("%s: %d frames, with %v", flags, sound.Frames(), p)
		}
	}
	if said := warningsOf(t, renderArgs("--rate 8000 --score empty.txt")...); !strings.Contains(said, "empty.txt: the score has no messages") {
		t.Errorf("an empty score brings %q", said)
	}
}

func TestAFolderBringsAWarningOnlyOfWhatIsPassedOver(t *testing.T) {
	stage, _ := filepath.Abs("../../examples/stage")
	inStudio(t, map[string]string{"piece.txt": "0 /strike"})
	for _, c := range []struct{ folder, flags, want string }{
		{stage, "--preset stage", ""},
		{".", "--score piece.txt", ""},
		{".", "", "zawa: .: only its .toml files are presets or bodies, and not piece.txt\n"},
		{"moved", "", "zawa: there is no folder moved; it is made when a preset is saved\n"},
	} {
		if said := warningsOf(t, append(renderArgs("--duration 0.01 -o - "+c.flags), "--presets", c.folder)...); said != c.want {
			t.Errorf("%s %s brings %q", c.folder, c.flags, said)
		}
	}
}

func TestARenderLastsForItsScoreAndTheRingOut(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes several renders")
	}
	inStudio(t, map[string]string{"knock.txt": "0.5 /strike", "chime.txt": "0 /wind/strength 0\n0 /strike/body chime\n0.5 /strike"})
	if got := mustRender(t, "--rate 8000 --score knock.txt").Frames(); got < 12_000 || got > 24_000 {
		t.Errorf("a knock in the wind lasts %d frames", got)
	}
	chime := mustRender(t, "--rate 8000 --score chime.txt --set tree/leaves_per_edge=0 --channels 1").Samples
	if end := powerInDecibels(chime[len(chime)-400:]); len(chime) < 3*8000 || end > -60 {
		t.Errorf("a chime lasts %d frames, and ends at %.0f dB", len(chime), end)
	}
	if got := mustRender(t, "--rate 8000 --set tree/kind=none").Frames(); got != 80_000 {
		t.Errorf("with no score it lasts %d frames", got)
	}
}

func TestALoopRunsOnIntoItsStartAndItsStemsSumToIt(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes several renders")
	}
	inStudio(t, map[string]string{"late.txt": "0 /strike/body chime\n0.45 /strike 0.5"})
	const flags = "--rate 8000 --channels 1 --format float32 --set wind/strength=15 "

	// The file is a stretch of the plain render, which its end rejoins a quarter of its length in.
	plain, loop := mustRender(t, flags+"--duration 0.75").Samples, mustRender(t, flags+"--duration 0.6 --loop").Samples
	if len(loop) != 4800 || !slices.Equal(loop[:3600], plain[1200:4800]) {
		t.Fatalf("the loop has %d frames, or strays before its fade", len(loop))
	}
	file, _ := os.ReadFile("out.wav")
	if _, smpl, _ := bytes.Cut(file, []byte("smpl\x3c\x00\x00\x00")); len(smpl) < 60 || smpl[28] != 1 || binary.LittleEndian.Uint64(smpl[44:]) != 4799<<32 {
		t.Errorf("the smpl chunk does not hold one loop from frame 0 to 4799: % x", smpl[:min(60, len(smpl))])
	}
	for i := 1; i <= 4; i++ {
		if gap := math.Abs(float64(loop[4800-i] - plain[1200-i])); gap > 0.02*float64(slices.Max(plain)) {
			t.Errorf("%d from the end, it is %g from what leads into its start", i, gap)
		}
	}

	mix := mustRender(t, flags+"--duration 0.5 --loop --stems --score late.txt --stats stats.json").Samples
	for _, stem := range node.Stems() {
		samples := mustReadWAV(t, "out-"+stem+".wav").Samples
		for i, x := range samples {
			mix[i] -= x
		}
		if start := powerInDecibels(samples[:80]); stem == "strike" && start < -60 {
			t.Errorf("the ring of the last strike is at %.0f dB at the start", start)
		}
	}
	if rest := powerInDecibels(mix); rest > -120 || readStatsFile(t).Strikes != 1 {
		t.Errorf("the stems miss the mix by %.0f dB, and %d strikes are counted", rest, readStatsFile(t).Strikes)
	}
}

func TestAFailedRenderSaysWhyAndLeavesTheOldFile(t *testing.T) {
	files := map[string]string{
		"out.wav": "old", "bad.toml": "version = 1\n[wind]\nstrength = 99", "typo.txt": "0 /strike\n9 /preset pien",
		"lost": "0 /strike", "lost.txt": "0.1 /plant/elm/strike", "late.txt": "0.1 /preset broken", "broken.toml": "version = 1\nstrike.body = 'no.toml'",
	}
	inStudio(t, files)
	here, _ := os.Getwd()
	for _, c := range []struct {
		flags, cause string
		usage        bool
	}{
		{"--preset bad.toml", "bad.toml:3: /wind/strength: 99 is out of range", false},
		{"--preset bad.toml --set wind/gustiness=0", "bad.toml:3: ", false},
		{"--preset none.toml", "none.toml: no such file", false},
		{"--preset broken.toml", "broken.toml:2: ", false},
		{"--score typo.txt", `typo.txt:2: /preset: unknown preset "pien"; did you mean "pine"?`, false},
		{"--score lost.txt --stems", `lost.txt: line 1, at 0.100 s: /plant/elm/strike: unknown plant "elm"`, false},
		{"--score late.txt --presets .", "no.toml", false},
		{"--stats nowhere/stats.json", "cannot write nowhere/stats.json", false},
		{"-o nowhere/out.wav", "cannot write nowhere/out.wav", false},
		{"--preset pien", `did you mean "pine"`, true},
		{"--set wind/strenght=3", `did you mean "/wind/strength"`, true},
		{"--set wind/strength=41", "0 to 40", true},
		{"--set wind/strength=7,5", "decimal point", true},
		{"--set wind/strength", "ADDRESS=VALUE", true},
		{"--set strike=1", "not a setting", true},
		{"--set tree/levels=7 --set tree/branching=8", "limit", true},
		{"--duration nan", "--duration", true},
		{"--duration 00:00:01:00", "--fps", true},
		{"--fps 0", "--fps", true},
		{"--set wind/strength=4dB", "is in m/s", true},
		{"--duration 0", "--duration", true},
		{"--duration 0.01 --loop", "a loop must last", true},
		{"--rate 48", "--rate", true},
		{"--channels 9", "1 to 8", true},
		{"--channels 2 --layout quad", "has 4 channels", true},
		{"--format pcm32", "unknown format", true},
		{"--presets twig.toml", "takes a folder", true},
		{"-o out.caf", "writes WAV and FLAC", true},
		{"-o out.flac --format float32", "FLAC holds", true},
		{"--lufs 23", "from -60 to -5", true},
		{"--lufs -23 --duration 0.1 --set master/gain=-90", "silent", false},
		{"-o out.mp3", "out.wav", true},
		{"--score lost -o lost", "would be lost", true},
		{"--stats ./out.wav", "both name", true},
		{"-o new.wav --stats ../" + filepath.Base(here) + "/new.wav", "both name", true},
		{"--stems --stats out-strike.wav", "both name", true},
	} {
		_, err := executeLine(renderArgs(c.flags)...)
		if _, usage := errors.AsType[usageError](err); err == nil || !strings.Contains(err.Error(), c.cause) || usage != c.usage {
			t.Errorf("%s: got %v (a fault of usage: %v), want %s", c.flags, err, usage, c.cause)
		}
	}

	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	root := rootCommand()
	root.SetArgs(renderArgs("--duration 3600"))
	if err := root.ExecuteContext(interrupted); err == nil || !strings.Contains(err.Error(), "interrupted") {
		t.Errorf("got %v", err)
	}
	left, _ := os.ReadDir(".")
	if old, _ := os.ReadFile("out.wav"); string(old) != "old" || len(left) != len(files) {
		t.Errorf("the old file holds %.20q, and the folder %v", old, left)
	}
}
