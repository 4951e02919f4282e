package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zawa/internal/sliders"
	"zawa/node/internal/param"
)

func TestTheListingHasEveryRowAndChoice(t *testing.T) {
	controls, err := tableControls()
	if err != nil {
		t.Fatal(err)
	}
	grown, err := grow(sliders.All, controls)
	if err != nil {
		t.Fatal(err)
	}
	if grown.String() != sliders.All.String() {
		t.Error("the table has rows or choices that the plug-in lacks; `make docs` gives them ids")
	}
	if _, err := describe(sliders.All, controls); err != nil {
		t.Error(err)
	}
}

// A file in testdata is the listing of a release, copied when that was made.
func TestReleasedIDsAndChoicesStay(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("testdata has no listing")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for id, old := range sliders.Parse(string(text)) {
			if sliders.All.Find(old.Address) != id {
				t.Fatalf("%s: %s has lost the id %d", path, old.Address, id)
			}
			if now := sliders.All[id]; now.Places != old.Places || !slices.Equal(now.Choices[:min(len(now.Choices), len(old.Choices))], old.Choices) {
				t.Errorf("%s: automation of %s would choose otherwise", path, old.Address)
			}
		}
	}
}

func TestNewRowsAndChoicesGoLast(t *testing.T) {
	old := sliders.Parse("0 /wind/model 4 sine turbulent\n1 /wind/strength\n")
	choice := func(address string, names ...string) control {
		return control{Address: address, Field: param.Field{Choices: names}}
	}
	grown, err := grow(old, []control{choice("/air/kind", "dry", "wet"), choice("/wind/model", "calm", "sine", "turbulent"), choice("/air/heat")})
	if want := "\n0 /wind/model 4 sine turbulent calm\n1 /wind/strength\n2 /air/kind 8 dry wet\n3 /air/heat\n"; err != nil || !strings.HasSuffix(grown.String(), want) {
		t.Errorf("got %v and\n%v", err, grown)
	}
	if _, err := grow(old, []control{choice("/wind/model", "a", "b", "c")}); err == nil {
		t.Error("five choices are let into four places")
	}
}
