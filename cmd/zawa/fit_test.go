package main

import (
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"zawa/dsp"
	"zawa/node/wav"
	"zawa/presets"
)

// inRecordingsFolder moves the test to a folder of small recordings.
func inRecordingsFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	const rate = 22050
	knock, scrape := make([]float32, rate/2), make([]float32, rate)
	for n := range knock {
		at := float64(n) / rate
		knock[n] = float32(0.5*math.Exp(-12*at)*math.Sin(2*math.Pi*500*at) + 0.2*math.Exp(-30*at)*math.Sin(2*math.Pi*1700*at))
	}
	noise, reson := dsp.NewNoise(rate, 1), dsp.NewReson(rate)
	reson.Tune(3000, 60)
	for n := 0; n < len(scrape); n += dsp.BlockSize {
		var block dsp.Block
		noise.White(&block)
		reson.Process(&block)
		copy(scrape[n:], block[:])
	}
	clicked, clipped := slices.Concat(knock, make([]float32, 2000)), make([]float32, len(knock))
	rippled := make([]float32, len(knock))
	for n, x := range knock {
		rippled[n] = min(max(8*x, -0.95), 0.95) + float32(0.03*math.Sin(float64(n*n)))
		clipped[n] = min(max(2*x, -0.7), 0.7)
	}
	for n := range 200 {
		clicked[len(knock)+n] = float32(0.9 * math.Exp(-float64(n)/40) * math.Sin(float64(n)))
	}
	for name, samples := range map[string][]float32{
		"clicked.wav": clicked, "clipped.wav": clipped, "rippled.wav": rippled,
		"knock.wav": knock, "knock": knock, "scrape.wav": scrape, "brief.wav": scrape[:999], "silent.wav": make([]float32, 999),
	} {
		var file strings.Builder
		w, err := wav.NewWriter(&file, wav.Options{Rate: rate, Layout: dsp.Mono, Frames: int64(len(samples))})
		if err != nil || w.Write(samples) != nil || w.Close() != nil || os.WriteFile(name, []byte(file.String()), 0o600) != nil {
			t.Fatal("cannot write", name)
		}
	}
}

// executeLine runs a command in this process, and returns what it prints as data.
func executeLine(args ...string) (string, error) {
	var out strings.Builder
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(&out)
	err := root.Execute()
	return out.String(), err
}

// warningsOf runs a command that must succeed, and returns what it prints besides its data.
func warningsOf(t *testing.T, args ...string) string {
	t.Helper()
	var said strings.Builder
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(io.Discard)
	root.SetErr(&said)
	if err := root.Execute(); err != nil {
		t.Fatal(err)
	}
	return said.String()
}

func wantPNG(t *testing.T, path string) {
	t.Helper()
	f, err := os.Open(path)
	if err == nil {
		defer f.Close()
		_, err = png.Decode(f)
	}
	if err != nil {
		t.Error(path, err)
	}
}

func TestFitWritesABodyAPlotAndAReport(t *testing.T) {
	if testing.Short() {
		t.Skip("drawing is slow under the race detector")
	}
	inRecordingsFolder(t)
	report, err := executeLine(strings.Fields("fit knock.wav --scrape scrape.wav --modes 1 -o body.toml --plot fit.png")...)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(report, "500.0 Hz") || !strings.Contains(report, "poor match") {
		t.Errorf("one mode for two is reported as:\n%s", report)
	}
	body, err := presets.LoadBody("body.toml")
	if err != nil {
		t.Fatal(err)
	}
	part := body.Parts[0]
	if len(part.Tap) != 1 || math.Abs(body.Pitch-500) > 0.2 || len(part.Scrape) != 1 || math.Abs(part.Scrape[0].Hz-3000) > 30 {
		t.Errorf("the body is %+v", body)
	}
	wantPNG(t, "fit.png")
}

func TestFitSaysWhichKnockItTookAndWarnsOfClipping(t *testing.T) {
	inRecordingsFolder(t)
	for flags, want := range map[string]string{"": `(?s)2 knocks.* 1  at 0.000 s[^\n]*taken.*as 500\.`, "--knock 2": `(?s) 2  at 0.500 s[^\n]*taken.*as 35\d\d\.`} {
		report, err := executeLine(strings.Fields("fit clicked.wav --modes 2 -o body.toml " + flags)...)
		if err != nil || !regexp.MustCompile(want).MatchString(report) {
			t.Errorf("%q: %v\n%s", flags, err, report)
		}
	}
	for file, clipped := range map[string]bool{"clipped.wav": true, "rippled.wav": true, "knock.wav": false} {
		if said := warningsOf(t, "fit", file, "--modes", "2", "-o", "body.toml"); strings.Contains(said, "is clipped") != clipped {
			t.Errorf("%s brings %q", file, said)
		}
	}
}

func TestSpectrogramWritesAPicture(t *testing.T) {
	inRecordingsFolder(t)
	if _, err := executeLine("spectrogram", "scrape.wav", "-o", "scrape.png"); err != nil {
		t.Fatal(err)
	}
	wantPNG(t, "scrape.png")
}

func TestFitAndSpectrogramNameTheCauseAndWriteNothing(t *testing.T) {
	inRecordingsFolder(t)
	for line, want := range map[string]string{
		"fit -o out.toml":                              "takes one sound file",
		"fit missing.wav -o out.toml":                  "cannot read missing.wav",
		"fit silent.wav -o out.toml":                   "silent.wav: the recording is silent",
		"fit knock.wav --scrape brief.wav -o out.toml": "brief.wav: the recording is too short",
		"fit knock.wav --modes 0 -o out.toml":          "from 1 to 1000",
		"fit knock.wav --knock 2 -o out.toml":          "there is no knock 2",
		"fit knock.wav -o scrape.wav":                  "must end in .toml",
		"fit knock -o ./knock":                         "the recording itself",
		"fit knock.wav -o out.toml --plot out.svg":     "must end in .png",
		"fit knock.wav -o out --plot out":              "are both out",
		"spectrogram knock.wav -o knock.wav":           "must end in .png",
		"spectrogram silent.wav -o out.png":            "silent",
	} {
		if _, err := executeLine(strings.Fields(line)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", line, err, want)
		}
		if written, _ := filepath.Glob("out*"); len(written) > 0 {
			t.Fatalf("%s wrote %v", line, written)
		}
	}
}
