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
