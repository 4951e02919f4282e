//go:build linux

package tests

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"zawa/internal/sliders"
)

// A phrase has a note, the wheel, a CC and a slider, each off the edges of blocks.
const (
	phraseSeconds = 0.5
	phraseFrames  = int(phraseSeconds * hostRate)
	phraseScore   = `0.0625 /midi/in 144 60 100
0.125625 /midi/in 224 0 96
0.200125 /midi/in 176 16 64
0.256 /leaf/dryness 0.7
0.300625 /midi/in 128 60 0
0.40625 /midi/in 176 1 90
`
)

func (h *pluginHost) bouncePhrase() []float32 {
	h.midi(3000, 0x90, 60, 100)
	h.midi(6030, 0xe0, 0, 96)
	h.midi(9606, 0xb0, 16, 64)
	h.set(12288, "/leaf/dryness", 0.7) // on an edge, as LV2's ports move only there
	h.midi(14430, 0x80, 60, 0)
	h.midi(19500, 0xb0, 1, 90)
	return h.bounce(phraseFrames)
}

func TestABounceIsTheRenderAndRepeats(t *testing.T) {
	forEachFormat(t, func(t *testing.T, format string) {
		h := activeHost(t, format)
		h.set(0, "/wind/strength", 5) // before the preset, as a host may order them
		h.set(0, "/preset", "sapling")
		h.set(0, "/leaf/dryness", 0.25)
		h.play(3 * hostBlock)
		want := rendered(t, writeFile(t, "phrase.txt", phraseScore), phraseSeconds, "--preset", "sapling", "--set", "wind/strength=5", "--set", "leaf/dryness=0.25")
		checkSame(t, "the bounce and the render", h.bouncePhrase(), want)

		h.playUntil("it sounds live again", isHeard)
		h.set(0, "/leaf/dryness", 0.25) // automation goes back to the start, but nothing takes back the CCs
		checkSame(t, "the second bounce and the render", h.bouncePhrase(), want)
	})
}

// A live node that was pulled this fast would leave its physics behind.
func TestABounceOfTheOakKeepsUpWithAStepOfWind(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "vst3")
	h.set(0, "/preset", "oak")
	h.midi(0, 0xb0, 16, 13)
	h.midi(hostRate/2, 0xb0, 16, 50)
	want := rendered(t, writeFile(t, "step.txt", "0 /midi/in 176 16 13\n0.5 /midi/in 176 16 50"), 2, "--preset", "oak")
	checkSame(t, "the bounce and the render", h.bounce(2*hostRate), want)
}

func TestLiveNotesSoundOnTheirSample(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "clap")
	for _, voice := range []string{"collision", "friction", "whistle"} {
		h.set(0, "/mix/"+voice, 0)
	}
	h.set(0, "/wind/strength", 0)
	onset := func(sound []float32) int {
		return slices.IndexFunc(sound, func(x float32) bool { return math.Abs(float64(x)) > 1e-3 }) / 2
	}
	want := onset(rendered(t, writeFile(t, "note.txt", "0 /wind/strength 0\n0.1 /midi/in 144 72 127"), 0.2)) - hostRate/10
	for _, frame := range []int{300, 511, 777} {
		// A shared machine may stall and lose a note, but can never make one early.
		eventually(t, fmt.Sprint("a note sounds at frame ", frame), func() bool {
			h.midi(0, 0xb0, 120, 0)
			h.playUntilStill()
			h.midi(frame, 0x90, 72, 127)
			return onset(h.play(8*hostBlock)) == frame+h.latency()+want
		})
	}
}

func TestSlidersHaveUnitsAndFollowThePresetAndCCs(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"clap", "vst3"} {
		h := activeHost(t, format)
		h.set(0, "/preset", "meadow")
		h.playUntilShown("/tree/kind", "grass")
		h.set(0, "/leaf/size", 0.125)
		h.set(0, "/leaf/density", 900)
		h.set(0, "/listener/position/z", -7)
		h.midi(0, 0xb0, 16, 127)
		h.playUntilShown("/wind/strength", 40)
		for address, want := range map[string]string{
			"/preset": "meadow", "/wind/strength": "40 m/s", "/leaf/size": "0.125 m", "/leaf/density": "900 kg/m³", "/listener/position/z": "-7 m",
		} {
			if got := h.do("text", sliders.All.Find(address)); got != want {
				t.Errorf("%s: %s reads %q, not %q", format, address, got, want)
			}
		}
	}
}

func TestASavedSongComesBackWhole(t *testing.T) {
	forEachFormat(t, func(t *testing.T, format string) {
		h := activeHost(t, format)
		h.set(0, "/preset", "sapling")
		h.set(0, "/wind/strength", 0.0123456789) // which a host rounds as it saves
		h.set(0, sliders.Seed, 7)
		h.set(0, sliders.Layout, "binaural")
		h.midi(300, 0xb0, 16, 60) // over the slider, which an LV2 port does not show
		h.play(3 * hostBlock)
		state := h.save()

		opened := startHost(t, sanitizedPlugins(t), format)
		opened.do("load", state)
		if !opened.shows("/preset", "sapling") || len(opened.children()) > 0 {
			t.Error("before it is active, an instance shows its state and has no process")
		}
		opened.do("activate", hostRate, hostBlock)
		want := rendered(t, writeFile(t, "song.txt", "0 /midi/in 176 16 60"), 0.25, "--preset", "sapling", "--seed", "7", "--layout", "binaural")
		checkSame(t, "the song that was opened and the render", opened.bounce(hostRate/4), want)
	})
}

func TestWhatIsSetBeforeActivationIsSaved(t *testing.T) {
	t.Parallel()
	h := startHost(t, sanitizedPlugins(t), "clap")
	h.set(0, "/preset", "meadow")
	h.play(1)
	state := h.save()
	opened := activeHost(t, "clap")
	opened.do("load", state)
	opened.playUntilShown("/tree/kind", "grass")
}

func TestADamagedStateIsRefusedAndTheOldOneStays(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "clap")
	h.set(0, "/preset", "sapling")
	h.play(hostBlock)
	good := string(readFile(t, h.save()))
	for _, bad := range []string{"", "RIFF" + good[4:], good[:40], good[:len(good)-1], strings.Replace(good, `"version":1`, `"version":9`, 1)} {
		if h.try("load", writeFile(t, "state", bad)) != "refused" {
			t.Errorf("%.20q… of %d bytes is taken", bad, len(bad))
		}
	}
	if !strings.Contains(string(readFile(t, h.save())), `"name":"sapling"`) || !strings.Contains(h.stderr.String(), "of version 9") {
		t.Error("the state is lost, or the cause is not told")
	}

	// A setting of a later release is left out, with a word.
	h.do("load", writeFile(t, "state", strings.Replace(good, "gustiness =", "sunniness =", 1)))
	h.playUntil("it sounds", isHeard)
	if !strings.Contains(h.stderr.String(), "sunniness") {
		t.Error("the setting is left out in silence")
	}
}

func TestTheSoundComesBackWithItsStateWhenTheProcessDies(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "clap")
	h.set(0, "/preset", "sapling")
	h.set(0, "/wind/strength", 0)
	h.midi(1, 0xb0, 1, 127) // the only wind is the wheel's, which no preset holds
	h.midi(1, 0xb0, 21, 127)
	h.playUntilShown("/leaf/dryness", 1)
	state := readFile(t, h.save())
	for range 3 {
		old := h.children()[0]
		_ = syscall.Kill(old, syscall.SIGKILL) // a failure shows below
		h.playUntil("there is another process", func([]float32) bool { now := h.children(); return len(now) == 1 && now[0] != old })
		h.playUntil("the sound is back", isHeard)
	}
	if !slices.Equal(readFile(t, h.save()), state) {
		t.Error("the state has changed")
	}
}

func TestAStoppedProcessDoesNotHoldUpTheHost(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "clap")
	child := h.children()[0]
	h.playUntil("it sounds", isHeard)
	_ = syscall.Kill(child, syscall.SIGSTOP) // a failure shows below
	h.play(2 * hostBlock)
	if isHeard(h.play(20*hostBlock)) || !slices.Contains(h.children(), child) {
		t.Error("the host should have played on in silence")
	}
	h.playUntil("a process that is hung has been replaced", isHeard)
}

func TestNothingOutlivesTheHostOrAnInstance(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "vst3")
	h.do("new", hostRate, hostBlock)
	h.do("activate", hostRate, hostBlock)
	h.do("destroy")
	children := h.children()
	if len(children) != 1 {
		t.Fatalf("one instance has %d processes", len(children))
	}
	if maps := string(readFile(t, fmt.Sprintf("/proc/%d/maps", h.cmd.Process.Pid))); strings.Count(maps, "memfd:zawa (deleted)") != 1 {
		t.Error("the host should hold one piece of shared memory, with no name")
	}
	_ = h.cmd.Process.Kill() // a failure shows below
	_ = h.cmd.Wait()
	eventually(t, "the process has ended", func() bool { _, isLiving := parentOf(children[0]); return !isLiving })
}

func TestScanningStartsNoProcess(t *testing.T) {
	forEachFormat(t, func(t *testing.T, format string) {
		program := writeFile(t, "zawa", "#!/bin/sh\ntouch \"$0.ran\"\n")
		if err := os.Chmod(program, 0o755); err != nil {
			t.Fatal(err)
		}
		h := startHost(t, sanitizedPlugins(t), format, "ZAWA_PROGRAM="+program)
		h.do("text", 0)
		h.do("load", h.save())
		if _, err := os.Stat(program + ".ran"); err == nil {
			t.Error("the program was run")
		}
		h.do("activate", hostRate, hostBlock)
		if _, err := os.Stat(program + ".ran"); err != nil || isHeard(h.bounce(hostBlock)) {
			t.Error("once active it should try the program, and a bounce should not wait for one that fails:", err)
		}
	})
}

func TestEightInstancesPlayTogether(t *testing.T) {
	t.Parallel()
	h := startHost(t, sanitizedPlugins(t), "clap")
	h.set(0, "/preset", "sapling")
	h.play(1)
	state := h.save()
	h.do("destroy")
	const instances = 8
	for range instances {
		h.do("new", hostRate, hostBlock)
		h.do("load", state)
		h.do("activate", hostRate, hostBlock)
	}
	h.playUntil("all eight sound", func(sound []float32) bool {
		var tracks [instances][]float32
		for i, x := range sound {
			tracks[i/2%instances] = append(tracks[i/2%instances], x)
		}
		return !slices.ContainsFunc(tracks[:], func(track []float32) bool { return !isHeard(track) })
	})
}

func TestTheRateAndTheBlockCanChange(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "vst3")
	h.set(0, "/preset", "sapling")
	h.midi(0, 0xb0, 16, 50)
	h.play(hostBlock)
	score := writeFile(t, "wind.txt", "0 /midi/in 176 16 50")
	for _, to := range []struct{ rate, block int }{{44100, 37}, {96000, 8192}} {
		h.do("activate", to.rate, to.block)
		checkSame(t, fmt.Sprint("the bounce and the render at ", to), h.bounce(to.rate/10), rendered(t, score, 0.1, "--preset", "sapling", "--rate", fmt.Sprint(to.rate)))
	}
}

// Hosts made with JUCE go on to process, whatever the answer.
func TestARateThatIsRefusedGivesSilence(t *testing.T) {
	t.Parallel()
	h := startHost(t, sanitizedPlugins(t), "vst3")
	for _, rate := range []int{768000, 1000} {
		if h.try("activate", rate, hostBlock) != "refused" || isHeard(h.bounce(hostRate/10)) {
			t.Errorf("a rate of %d Hz is taken, or there is sound", rate)
		}
		eventually(t, "the cause is told", func() bool { return strings.Contains(h.stderr.String(), fmt.Sprint(rate, " Hz")) })
		if h.do("activate", hostRate, hostBlock); !isHeard(h.bounce(hostRate / 10)) {
			t.Errorf("it stays silent after %d Hz", rate)
		}
	}
}

// A VST3 bus that is off has no buffers, and JUCE leaves unconnected the LV2 ports that a track has no room for.
func TestAHostMayTakeOneChannelOrNone(t *testing.T) {
	forEachFormat(t, func(t *testing.T, format string) {
		h := activeHost(t, format)
		h.do("outputs", 0)
		h.bounce(hostRate / 10)
		if h.do("outputs", 1); !isHeard(h.bounce(hostRate / 10)) {
			t.Error("the left channel is silent")
		}
	})
}

func (h *pluginHost) playUntilStill() {
	h.t.Helper()
	h.playUntil("it is still", func(sound []float32) bool { _, peak := levels(sound); return peak < -90 })
}

// A host sends no note-off to a plug-in that it has turned off.
func TestActivatingAgainLiftsTheKeys(t *testing.T) {
	forEachFormat(t, func(t *testing.T, format string) {
		h := activeHost(t, format)
		scrapes := func() bool { // as changing pressure does only while a key is down
			h.playUntilStill()
			for i := range 16 {
				h.midi(i*hostBlock, 0xd0, 100*(1-i%2), 0)
			}
			return isHeard(h.play(32 * hostBlock))
		}
		h.set(0, "/master/gain", 12)
		h.set(0, "/wind/strength", 0)
		for _, voice := range []string{"collision", "friction", "whistle"} {
			h.set(0, "/mix/"+voice, 0)
		}
		eventually(t, "a key is down", func() bool { h.midi(0, 0x90, 72, 127); h.play(8 * hostBlock); return scrapes() })
		if h.do("activate", hostRate, hostBlock); scrapes() {
			t.Error("the key is still down")
		}
	})
}

func TestAnLV2PresetOfPortsAloneStartsFromTheDefaults(t *testing.T) {
	t.Parallel()
	const portsSize = 4 * 512
	h := activeHost(t, "lv2")
	h.set(0, "/preset", "sapling")
	h.midi(300, 0xb0, 16, 60)
	h.play(3 * hostBlock)
	h.do("load", writeFile(t, "ports", string(readFile(t, h.save())[:portsSize])))
	checkSame(t, "the bounce and the render", h.bounce(hostRate/10), rendered(t, writeFile(t, "wind.txt", "0 /midi/in 176 1 0"), 0.1, "--preset", "sapling"))
}

// ownFiles writes a user's preset, its body, and a second preset that its program change 1 chooses.
func ownFiles(t *testing.T) (folder string) {
	folder = t.TempDir()
	for name, text := range map[string]string{
		"gong.toml":  "[[part]]\ntap = [[523, 3, 0.5], [1411, 5, 0.3]]\n",
		"mine.toml":  "base = \"sapling\"\n[strike]\nbody = \"./gong.toml\"\n[midi]\nprograms = [\"mine\", \"other\"]\n[[plant]]\nname = \"b\"\nposition = [2, 0, 1]\n",
		"other.toml": "base = \"sapling\"\n[wind]\nstrength = 17\n[strike]\nbody = \"./gong.toml\"\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("version = 1\n"+text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func (h *pluginHost) bounceOwnFiles() []float32 {
	h.midi(100, 0x90, 64, 100)
	h.midi(4800, 0xc0, 1, 0)
	h.midi(7200, 0x90, 67, 100)
	return h.bounce(hostRate / 4)
}

// The state was saved by the first release of the plug-in, after the page had chosen the preset of ownFiles. Never edit it.
func TestAVersion1StateOpensWhole(t *testing.T) {
	t.Parallel()
	h := activeHost(t, "clap")
	h.do("load", "testdata/plugin-state-v1")
	h.bounce(hostBlock)
	for address, value := range map[string]any{"/preset": sliders.Custom, "/strike/body": sliders.Custom, "/leaf/size": 0.125, sliders.Seed: 5} {
		if !h.shows(address, value) {
			t.Errorf("%s is not %v", address, value)
		}
	}
	if state := string(readFile(t, h.save())); !strings.Contains(state, `name = \"b\"`) || !strings.Contains(state, `"bodies"`) {
		t.Error("the second plant or the body is lost")
	}
	if h.bounceOwnFiles(); !h.shows("/wind/strength", 17) || h.stderr.String() != "" {
		t.Error("the program change has no effect, or something is left out")
	}
}

func TestThePageChoosesAUsersPresetAndTheSongTakesItAlong(t *testing.T) {
	t.Parallel()
	folder, browser := ownFiles(t), writeFile(t, "browser", "#!/bin/sh\necho \"$1\" >\"$0.new\" && mv \"$0.new\" \"$0.url\"\n")
	if err := os.Chmod(browser, 0o755); err != nil {
		t.Fatal(err)
	}
	h := activeHost(t, "clap", "ZAWA_PRESETS="+folder, "BROWSER="+browser)
	h.set(0, sliders.Page, 1)
	h.playUntil("the browser is opened", func([]float32) bool { _, err := os.Stat(browser + ".url"); return err == nil })
	url := strings.TrimSpace(string(readFile(t, browser+".url")))
	sendToPage(t, url, "/preset", "mine")
	h.playUntilShown("/strike/body", sliders.Custom)
	h.set(0, sliders.Page, 0)
	h.set(0, sliders.Seed, 5)
	h.set(0, "/leaf/size", 0.125)
	h.playUntil("the page has closed", func([]float32) bool { return !isServed(url) })
	state, want := h.save(), h.bounceOwnFiles()
	if !h.shows("/wind/strength", 17) {
		t.Error("the program change had no effect")
	}

	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	elsewhere := activeHost(t, "vst3")
	elsewhere.do("load", state)
	checkSame(t, "the song on a machine that lacks its files, and at home", elsewhere.bounceOwnFiles(), want)
}

func TestInstallingPutsEachFormatInTheUsersFolder(t *testing.T) {
	t.Parallel()
	noteFiles("../.ci/install-plugins")
	home := t.TempDir()
	shell(t, "..", `HOME=$2 .ci/install-plugins "$1" && HOME=$2 .ci/install-plugins "$1"`, plugins(t), home)
	for format, folder := range map[string]string{"vst3": ".vst3", "lv2": ".lv2", "clap": ".clap/zawa"} {
		h := startCommand(t, exec.Command(filepath.Join(plugins(t), "host"), format, modulePath(filepath.Join(home, folder), format)), "PATH=")
		if h.do("activate", hostRate, hostBlock); !isHeard(h.bounce(hostRate / 10)) {
			t.Errorf("the %s plug-in is silent", format)
		}
	}
}
