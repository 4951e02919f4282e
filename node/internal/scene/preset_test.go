package scene

import (
	"slices"
	"testing"

	"zawa/node/internal/engine"
	"zawa/node/internal/nodetest"
	"zawa/node/internal/param"
	"zawa/physics"
	"zawa/presets"
)

func composed(t *testing.T, p *presets.Preset) engine.Scene {
	t.Helper()
	s, err := Read(p)
	if err != nil {
		t.Fatal(err)
	}
	scene, _ := s.Compose(1) // Read has checked it
	return scene
}

func TestEveryBuiltInPresetIsSound(t *testing.T) {
	for _, name := range presets.Names() {
		if len(composed(t, nodetest.Load(t, name)).Plants) == 0 {
			t.Errorf("%s has no plant", name)
		}
	}
	forest, forms := composed(t, nodetest.Load(t, "forest")), map[physics.Form]bool{}
	for _, p := range forest.Plants {
		forms[p.Form] = true
	}
	if len(forest.Plants) < 500 || len(forms) > 16 {
		t.Errorf("the forest has %d trees of %d forms", len(forest.Plants), len(forms))
	}
}

func TestTheDefaultsAreThoseOfTheDefaultPreset(t *testing.T) {
	s, err := Read(nodetest.Load(t, presets.Default))
	if err != nil {
		t.Fatal(err)
	}
	for r, usual := range param.Defaults() {
		if !slices.Equal(s.Values[r], usual) {
			t.Errorf("%s is %v in the preset, and %v in the table", r.Address, s.Values[r], usual)
		}
	}
}

func TestSpeciesWinsInAFileAndKindClearsABasesSpecies(t *testing.T) {
	for text, want := range map[string]physics.Kind{
		"[tree]\nkind = 'shrub'\nspecies = 'pine'":                   physics.Grown,
		"[tree]\nspecies = 'pine'\nkind = 'shrub'":                   physics.Grown,
		"base = 'oak'\n[tree]\nkind = 'shrub'":                       physics.Shrub,
		"[[plant]]\nspecies = 'pine'\ntree.kind = 'shrub'":           physics.Grown,
		"base = 'oak'\n[[plant]]\ntree.kind = 'flag'":                physics.Flag,
		"tree.kind = 'grass'\n[[plant]]":                             physics.Grass,
		"tree.kind = 'none'\n[[plant]]":                              physics.Tall,
		"base = 'oak'\n[[plant]]\npreset = 'shrub'\ntree.levels = 2": physics.Shrub,
	} {
		plants := composed(t, nodetest.LoadText(t, "version = 1\n"+text)).Plants
		if got := plants[len(plants)-1].Form.Kind; got != want {
			t.Errorf("%q gives kind %d, want %d", text, got, want)
		}
	}
}
