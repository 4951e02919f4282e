package node

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zawa/presets"
)

func TestAFoldersPresetsAndBodiesAreChosenByName(t *testing.T) {
	const fromMacOS = "か\u3099らす" // がらす, with its mark apart
	dir := folderWith(t, map[string]string{
		"Dark Forest.toml": twigFile, "森\u3000の 音.TOML": twigFile, "Act 1.2 (Tom’s).toml": "version = 1\nbase = 'dark forest'\nstrike.body = 'My Mug'",
		"My Mug.toml": tuningFork, fromMacOS + ".toml": tuningFork, "chimes.toml": twigFile + "[wind]\nstrength = 3",
		"oak.toml": twigFile, "bell.toml": tuningFork, "twice.toml.toml": twigFile, "notes.toml.txt": "", ".DS_Store": "", "._My Mug.toml": "",
	})
	n := open(t, twig("/midi/programs"), Options{PresetDir: dir})
	if got := presets.Folder(dir).Own(); !slices.Equal(got, []string{"act 1.2 (tom’s)", "dark forest", "chimes", "森\u3000の 音"}) {
		t.Errorf("the presets are %q", got)
	}
	if got := n.Bodies()[len(presets.Bodies()):]; !slices.Equal(got, []string{"my mug", "がらす"}) {
		t.Errorf("the bodies are %q", got)
	}
	for _, step := range [][3]string{
		{"/preset", "DARK FOREST", `/preset "Dark Forest"`}, {"/preset", "森 の 音", `/preset "森\u3000の 音"`},
		{"/preset", "act 1.2 (tom's)", `/strike/body "my mug"`}, {"/strike/body", "がらす", "/strike/body がらす"},
		{"/chime/body", "My Mug", `/chime/body "my mug"`}, {"/preset", "chimes", "/wind/strength 3"},
	} {
		m := Message{Address: step[0], Args: []Arg{Text(step[1])}}
		if _, err := n.Send(m); err != nil || n.Check(m) != nil {
			t.Errorf("%v: %v", m, err)
		}
		expect(t, n, step[2])
		pull(n, 0.01)
	}
	refused(t, n, "/preset がらす", "is a body, and not a preset")
	refused(t, n, "/strike/body がらし", `did you mean "がらす"`)
	refused(t, n, "/preset/save がらす", "is a body")
	warnings := presets.Folder(dir).Warnings()
	for i, want := range []string{"bell is a built-in body", "oak is a built-in preset", "twice.toml.toml", "and not notes.toml.txt"} {
		if len(warnings) != 4 || !strings.Contains(warnings[i], want) {
			t.Fatalf("no warning says %q: %q", want, warnings)
		}
	}
}

func TestASavedShowSurvivesAMove(t *testing.T) {
	outside := folderWith(t, map[string]string{"mug.toml": tuningFork + "# another mug\n", "pot.toml": tuningFork})
	dir := folderWith(t, map[string]string{
		"mug.toml":     tuningFork,
		"older.toml":   twigFile + "[strike]\nbody = '/home/someone/show/mug.toml'",
		"windows.toml": twigFile + "[strike]\nbody = 'C:\\Users\\someone\\show\\MUG.toml'",
	})
	n := open(t, twig("/chime/body "+filepath.Join(outside, "mug.toml")), Options{PresetDir: dir})
	send(t, open(t, twig("/strike/body "+filepath.Join(outside, "pot.toml")), Options{PresetDir: dir}), "/preset/save kitchen")
	send(t, n, "/strike/body mug", "/preset/save 第一幕", "/preset/save encore")
	moved := filepath.Join(t.TempDir(), "moved")
	if os.Rename(dir, moved) != nil || os.RemoveAll(outside) != nil {
		t.Fatal("cannot move the folder")
	}
	for _, name := range []string{"older", "windows", "第一幕"} {
		n = open(t, load(t, filepath.Join(moved, name+".toml")), Options{PresetDir: moved})
		expect(t, n, "/strike/body mug")
	}
	expect(t, n, "/chime/body mug-2")
	send(t, n, "/preset kitchen")
	expect(t, n, "/strike/body pot")
	if got := n.Bodies()[len(presets.Bodies()):]; len(got) != 3 {
		t.Errorf("the folder has %q, want one copy of each body", got)
	}
}
