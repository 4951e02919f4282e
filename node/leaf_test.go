package node

import (
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"zawa/physics"
	"zawa/presets"
)

const mixedWood = `version = 1
[[plant]]
name = "a"
preset = "pine"
[[plant]]
name = "b"
preset = "autumn"
`

// leavesIn returns the leaf of each plant but the one at the origin.
func leavesIn(t *testing.T, p *presets.Preset) (leaves []physics.Leaf) {
	t.Helper()
	composed, err := compose(p, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, plant := range composed.Plants[1:] {
		if leaves = append(leaves, composed.Leaf); plant.Leaf != nil {
			leaves[len(leaves)-1] = *plant.Leaf
		}
	}
	return leaves
}

func TestLaterSettingsMoveEachPlantsLeafInProportion(t *testing.T) {
	p := loadText(t, mixedWood)
	before := leavesIn(t, p)
	p.Set("/leaf/size", "0.16")
	p.Set("/leaf/dryness", "0.6") // half of the way from 0.2 to 1
	for i, leaf := range leavesIn(t, p) {
		if was := before[i]; math.Abs(leaf.Size-2*was.Size) > 1e-12 || math.Abs(leaf.Dryness-(was.Dryness+1)/2) > 1e-12 || leaf.Outline != was.Outline {
			t.Errorf("%+v became %+v", was, leaf)
		}
	}
	if own := leavesIn(t, loadText(t, mixedWood+"[leaf]\nsize = 0.16\n")); !reflect.DeepEqual(own, before) {
		t.Error("the scene's leaf changed those that the same file gives its plants")
	}
}

func TestMessagesMoveLeavesAsSettingsDoAndAreSaved(t *testing.T) {
	for _, change := range [][2]string{{"/leaf/size", "0.05"}, {"/leaf/shape", "round"}, {"/leaf/species", "palm"}} {
		p, n := loadText(t, mixedWood), open(t, loadText(t, mixedWood), Options{})
		before := leavesIn(t, p)
		p.Set(change[0], change[1])
		send(t, n, change[0]+" "+change[1])
		if got, want := leavesIn(t, n.Preset()), leavesIn(t, p); !reflect.DeepEqual(got, want) || got[0] == before[0] || got[1] == before[1] {
			t.Errorf("%s: got %+v, want %+v", change, got, want)
		}
	}
}

func TestAPresetsOwnLeafSetsTheWholeLeafAndIsSaved(t *testing.T) {
	const text = "version = 1\nbase = 'sapling'\n[leaf]\nsize = 0.2\nspecies = 'mine'\n[leaves.mine]\nbase = 'aspen'\nveins = 3\n"
	dir := t.TempDir()
	n := open(t, loadText(t, text), Options{PresetDir: dir})
	expect(t, n, "/leaf/size 0.2", "/leaf/veins 3", "/leaf/flutter 1", "/leaf/shape round")
	send(t, n, "/leaf/species pine", "/preset/save kept", "/preset sapling", "/preset kept")
	expect(t, n, "/leaf/species pine", "/leaf/veins 0", "/leaf/shape needle")
	send(t, n, "/leaf/species mine")
	expect(t, n, "/leaf/size 0.05", "/leaf/veins 3")
}

func TestABadLeafIsRefusedWithItsPlaceAndCause(t *testing.T) {
	for text, cause := range map[string]string{
		"[leaf]\nspecies = 'aspne'":        `a.toml:3: unknown leaf "aspne"`,
		"[leaves.mine]\nbase = 'oka'":      `a.toml:3: unknown leaf "oka"`,
		"[leaves.mine]\nsize = 9":          "a.toml:3: /leaf/size: 9 is out of range",
		"[leaves.mine]\nspecies = 'aspen'": "a.toml:3: a species of leaf has a shape and numbers",
		"[leaves]\nsize = 0.1":             "a.toml:3: a species of leaf starts with [leaves.NAME]",
	} {
		p, err := presets.Load(filepath.Join(folderWith(t, map[string]string{"a.toml": "version = 1\n" + text}), "a.toml"))
		if err == nil {
			err = CheckPreset(p)
		}
		wantError(t, text, err, cause)
	}
}

func TestSettingsSentBackLeaveEachPlantItsOwnLeaf(t *testing.T) {
	p := loadText(t, mixedWood)
	n, before := open(t, p, Options{}), leavesIn(t, p)
	expect(t, n, "/leaf/species mixed")
	for _, m := range n.Settings()[1:] {
		if _, err := n.Send(m); err != nil || n.Check(m) != nil {
			t.Fatal(m, err)
		}
		if strings.HasPrefix(m.Address, "/leaf/") {
			p.Set(m.Address, m.Args[0].String())
		}
	}
	if sent, set := leavesIn(t, n.Preset()), leavesIn(t, p); !reflect.DeepEqual(sent, before) || !reflect.DeepEqual(set, before) {
		t.Errorf("%+v became %+v by messages, and %+v by settings", before, sent, set)
	}
	send(t, n, "/leaf/species broadleaf")
	expect(t, n, "/leaf/species broadleaf")
}

func TestARampStartsFromTheSpeciesChosenJustBefore(t *testing.T) {
	n := open(t, twig(), Options{})
	n.Play([]Cue{at(0.05, "/leaf/species palm"), at(0.05, "/ramp /leaf/size 0.2 10")}, 0)
	if pull(n, 0.1); value(t, n, "/leaf/size") < 0.39 {
		t.Errorf("the size is %g, and the palm's is 0.4", value(t, n, "/leaf/size"))
	}
}

func TestPanicEndsAGust(t *testing.T) {
	n := open(t, twig("/wind/strength 0"), Options{})
	send(t, n, "/wind/gust 30 2")
	pull(n, 0.4)
	blowing := n.Status().Wind
	send(t, n, "/panic")
	if pull(n, 0.05); blowing < 1 || n.Status().Wind != 0 {
		t.Errorf("it blew at %g m/s, and then at %g", blowing, n.Status().Wind)
	}
}
