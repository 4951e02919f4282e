//go:build linux

package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"zawa/internal/sliders"
)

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
