package node

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"zawa/node/internal/engine"
	"zawa/presets"
)

const fixture = "../presets/testdata/preset-v1.toml"

func TestABadSettingNamesItsFileLineAndCause(t *testing.T) {
	for text, cause := range map[string]string{
		"[wind]\nstrenght = 3":                                     `a.toml:3: unknown address "/wind/strenght"; did you mean "/wind/strength"?`,
		"[wind]\nstrength = 41":                                    "a.toml:3: /wind/strength: 41 is out of range; the speed is from 0 to 40 m/s",
		"[wind]\nstrength = nan":                                   "a.toml:3: /wind/strength: expected a finite number",
		"[wind]\nstrength = []":                                    "a.toml:3: /wind/strength: a value is missing",
		"[listener]\nposition = [0, 1,6, 3]":                       "a.toml:3: /listener/position: it takes x y z, but got 4 values",
		"\nstrike = 1":                                             "a.toml:3: /strike is not a setting",
		"\npreset = 'oak'":                                         "a.toml:3: /preset is not a setting",
		"[tree]\nspecies = 'oka'":                                  `a.toml:3: unknown species "oka"`,
		"[midi.cc]\nwind.strength = 6":                             "a.toml:3: /midi/bind: CC 6 is reserved",
		"[[plant]]\nage = 0":                                       "a.toml:3: /tree/age: 0 is out of range",
		"\n[[plant]]\nname = 'tree'":                               "a.toml:3: the name tree is taken",
		"\n[[plant]]\npreset = 'forest'":                           "a.toml:3: the preset forest has no tree of its own",
		"[strike]\nbody = 'lost.toml'":                             "a.toml:3: ",
		"[midi]\nprograms = ['oka']":                               `a.toml:3: unknown preset "oka"`,
		"tree = {levels = 7, branching = 8, leaves_per_edge = 40}": "limit",
	} {
		_, err := New(loadText(t, "version = 1\n"+text), Options{})
		wantError(t, text, err, cause)
	}
}

func TestTheVersion1FixturePlaysAndASavedPresetComesBackTheSame(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	n := open(t, load(t, fixture), Options{PresetDir: dir})
	expect(t, n, "/wind/strength 6.5", "/tree/species dwarf", "/midi/channel 3", "/plant/gate/position -3 0 2")
	send(t, n, "/wind/strength 3.14159265358979", "/leaf/thickness 0.00005", "/plant/new/add 1 0 1", "/plant/row-2/remove", "/plant/gate/position 5 0 5",
		"/midi/learn /leaf/flutter", "/midi/in 178 16 99", "/preset/save Show")
	if level := decibels(pull(n, 0.1)); level < -80 {
		t.Errorf("the fixture plays at %.0f dB", level)
	}
	other := open(t, twig("/midi/bind /mix/strike 80"), Options{PresetDir: dir})
	send(t, other, "/preset show")

	want, _ := compose(n.Preset(), 1)
	got, _ := compose(other.Preset(), 1)
	if got.MoveLeaf, want.MoveLeaf = nil, nil; !reflect.DeepEqual(got, want) || len(want.Plants) != 6 {
		t.Errorf("the scene of %d plants came back as another, of %d", len(want.Plants), len(got.Plants))
	}
	if got, want := other.Settings()[1:], n.Settings()[1:]; !sameMessages(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if !reflect.DeepEqual(other.Preset().Settings, n.Preset().Settings) || send(t, other, "/midi/bind /leaf/flutter") != "/midi/bind /leaf/flutter 16" {
		t.Error("the MIDI bindings came back changed")
	}
	if !slices.Contains(other.Presets(), "show") {
		t.Errorf("got %v", other.Presets())
	}
}

func TestAPresetKeepsTheStickySettings(t *testing.T) {
	dir := folderWith(t, map[string]string{
		"gale.toml": twigFile + "[wind]\nstrength = 30\ngustiness = 0\n[leaf]\nsize = 0.2",
		"loud.toml": twigFile + "[master]\ngain = 3\n[midi]\nprograms = []",
	})
	n := open(t, twig("/wind/strength 10", "/master/gain -6", "/midi/channel 2", "/midi/bind /leaf/size 80", "/midi/programs gale"), Options{PresetDir: dir})
	pull(n, 0.01)
	send(t, n, "/mix/whistle 0", "/ramp /mix/friction 0 9", "/preset gale 0.2", "/wind/gustiness 1")
	expect(t, n, "/preset gale", "/wind/strength 30", "/mix/whistle 1", "/master/gain -6", "/midi/channel 2")
	pull(n, 0.21)
	expect(t, n, "/wind/gustiness 1", "/mix/friction 1")
	if cc, program := send(t, n, "/midi/bind /leaf/size"), send(t, n, midi("c1 00")...); cc != "/midi/bind /leaf/size 80" || program != "/preset gale" {
		t.Errorf("got %q and %q", cc, program)
	}
	send(t, n, "/preset loud")
	if expect(t, n, "/master/gain 3"); send(t, n, midi("c1 00")...) != "" {
		t.Error("the programs are still there")
	}
}

func TestAFailedBuildIsReportedAndTheOldSceneStays(t *testing.T) {
	dir := folderWith(t, map[string]string{
		"broken.toml": "version = 1\nwind.strength = 30\nstrike.body = 'lost.toml'\nmidi.cc.leaf.size = 80\n[[plant]]\nname = 'a'",
	})
	var reports []error
	n := open(t, twig(), Options{PresetDir: dir, Report: func(err error) { reports = append(reports, err) }})
	plain := open(t, twig(), Options{})
	pull(n, 0.01)
	pull(plain, 0.01)
	send(t, n, "/preset broken")
	if !slices.Equal(pull(n, 0.1), pull(plain, 0.1)) || !sameMessages(n.Settings(), plain.Settings()) {
		t.Errorf("the sound or the settings changed: %v", n.Settings())
	}
	if cc := send(t, n, "/midi/bind /leaf/size"); len(reports) != 1 || cc != "/midi/bind /leaf/size 18" {
		t.Fatalf("the reports are %v, with %s", reports, cc)
	}
	wantError(t, "the report", reports[0], "lost.toml")
	refused(t, n, "/plant/a/strike", "unknown plant")
}

func TestAScenePastALimitIsRefusedAtOnce(t *testing.T) {
	n := open(t, twig(), Options{})
	send(t, n, "/tree/leaves_per_edge 40", "/tree/branching 8")
	refused(t, n, "/tree/levels 7", "limit")
	expect(t, n, "/tree/levels 2")

	for _, rods := range []string{"tree.motion = 'rods'\n[[scatter]]", "[[scatter]]\ntree.motion = 'rods'"} {
		wantError(t, rods, CheckPreset(loadText(t, "version = 1\n"+rods+"\ncount = 65\narea = [9, 9]")), "on rods is past the limit")
	}
	full := fmt.Sprintf("%s[[scatter]]\ncount = %d\narea = [900, 900]", twigFile, engine.MaxPlants)
	n = open(t, loadText(t, full), Options{})
	refused(t, n, "/plant/more/add 0 0 0", "limit of 2000")
	refused(t, n, "/plant/more/position", "unknown plant")
}

func TestPlantsComeMoveAndGo(t *testing.T) {
	dir := folderWith(t, map[string]string{"other.toml": "version = 1\ntree = {species = 'oak', age = 2}\n[species.oak]\nstems = 3"})
	n := open(t, twig(), Options{PresetDir: dir})
	leaves := func(lines ...string) int {
		send(t, n, lines...)
		pull(n, 0.001)
		return n.Stats().Leaves
	}
	alone := leaves()
	if two := leaves("/plant/a/add 3 0 0", "/plant/a/position 4 0 0"); two <= alone || leaves("/plant/a/add 1 0 0") != two {
		t.Errorf("one plant has %d leaves, and two have %d", alone, two)
	}
	if bare := leaves("/tree/leaves_per_edge 0"); bare != 0 {
		t.Errorf("a plant that follows a bare scene has %d leaves", bare)
	}
	if leaves("/plant/a/add 1 0 0 other") == 0 || leaves("/plant/a/remove 0") == 0 || leaves("/plant/a/remove") != 0 {
		t.Error("a plant with its own preset has no leaves, or is not removed")
	}
	builtIn, _ := presets.LoadSpecies("oak")
	own := builtIn
	if err := own.Set("stems", 3); err != nil || n.Preset().Species["oak-2"] != own || len(n.Preset().Species) != 1 || builtIn == own {
		t.Error("a plant's own species took the place of the scene's of that name")
	}
	leaves("/tree/kind none", "/strike", "/grab 0 1 0", "/drop")
	if n.Stats().Segments != 0 {
		t.Errorf("an empty scene has %d segments", n.Stats().Segments)
	}
}

func TestShapeAndLeafAreThoseThatPlay(t *testing.T) {
	p := twig("/leaf/size 0.1", "/leaf/model springs")
	shape, err := Shape(p, 7)
	if err != nil {
		t.Fatal(err)
	}
	if s := open(t, p, Options{Seed: 7}).Stats(); s.Leaves != len(shape.Leaves) || s.Segments != len(shape.Segments) {
		t.Errorf("the shape has %d leaves, and the node %d", len(shape.Leaves), s.Leaves)
	}
	if leaf, err := Leaf(p); err != nil || leaf.Size != 0.1 || !leaf.Springs {
		t.Errorf("got %+v, %v", leaf, err)
	}
}
