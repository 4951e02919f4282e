package presets

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"zawa/physics"
	"zawa/presets/internal/tomlfile"
)

func growSpecies(t testing.TB, name string, age int, seed uint64) *physics.Shape {
	t.Helper()
	species, err := LoadSpecies(name)
	if err != nil {
		t.Fatal(err)
	}
	grown, err := physics.Form{Kind: physics.Grown, Species: species, Age: age, LeavesPerEdge: 1, Seed: seed}.Shape()
	if err != nil {
		t.Fatalf("%s at %d: %v", name, age, err)
	}
	return grown
}

// habit is what tells one species' outline from another's.
type habit struct {
	height, width float64
	widestAt      float64 // the outermost leaves' mean height, as a share of the whole
	stems         int
}

func habitOf(s *physics.Shape) (h habit) {
	for _, leaf := range s.Leaves {
		h.height, h.width = max(h.height, leaf.At.Y), max(h.width, 2*math.Hypot(leaf.At.X, leaf.At.Z))
	}
	var sum, count float64
	for _, leaf := range s.Leaves {
		if 2*math.Hypot(leaf.At.X, leaf.At.Z) > 0.7*h.width {
			sum, count = sum+leaf.At.Y, count+1
		}
	}
	h.widestAt = sum / count / h.height
	for _, seg := range s.Segments {
		if seg.Parent < 0 {
			h.stems++
		}
	}
	return h
}

func TestEachSpeciesHasItsOwnHabitAtFifteen(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	type bounds [2]float64
	wants := map[string]struct{ height, widthOverHeight, widestAt, radius, stems bounds }{
		"azalea":  {bounds{0.8, 1.5}, bounds{1.5, 2.5}, bounds{0.3, 0.6}, bounds{0.005, 0.02}, bounds{8, 14}}, // a dome
		"bamboo":  {bounds{6, 9}, bounds{0.6, 1.1}, bounds{0.6, 0.95}, bounds{0.015, 0.035}, bounds{10, 10}},
		"cherry":  {bounds{4.5, 7}, bounds{1.1, 1.6}, bounds{0.45, 0.7}, bounds{0.05, 0.1}, bounds{1, 1}}, // wider than tall
		"oak":     {bounds{6, 9}, bounds{0.8, 1.3}, bounds{0.45, 0.7}, bounds{0.05, 0.1}, bounds{1, 1}},   // round
		"pine":    {bounds{6, 9}, bounds{0.5, 0.8}, bounds{0.1, 0.4}, bounds{0.05, 0.1}, bounds{1, 1}},    // a cone
		"poplar":  {bounds{8, 12}, bounds{0.15, 0.35}, bounds{0.3, 0.6}, bounds{0.05, 0.1}, bounds{1, 1}}, // a column
		"zelkova": {bounds{5, 8}, bounds{0.7, 1.1}, bounds{0.6, 0.8}, bounds{0.05, 0.1}, bounds{1, 1}},    // a vase
	}
	for _, name := range SpeciesNames() {
		for seed := range uint64(3) {
			check := func(what string, got float64, want bounds) {
				if !(got >= want[0] && got <= want[1]) {
					t.Errorf("%s, seed %d: %s is %.3g, want %g to %g", name, seed, what, got, want[0], want[1])
				}
			}
			grown := growSpecies(t, name, 15, seed)
			h, want := habitOf(grown), wants[name]
			check("the number of leaves", float64(len(grown.Leaves)), bounds{3000, 9000})
			check("the height", h.height, want.height)
			check("width over height", h.width/h.height, want.widthOverHeight)
			check("the level at which it is widest", h.widestAt, want.widestAt)
			check("the stem's radius", grown.Segments[0].Radius, want.radius)
			check("the number of stems", float64(h.stems), want.stems)
		}
	}
}

func TestEverySpeciesGrowsFromSeedlingToOldAge(t *testing.T) {
	ages := []int{1, 5, 11, 20, 100}
	if testing.Short() {
		ages = ages[:3]
	}
	for _, name := range SpeciesNames() {
		before := 0
		for _, age := range ages {
			leaves := len(growSpecies(t, name, age, 1).Leaves)
			if leaves <= before || age == 11 && (leaves < 2000 || leaves > 3000) {
				t.Errorf("%s has %d leaves at %d, after %d", name, leaves, age, before)
			}
			before = leaves
		}
	}
}

// valuesOf lists the values of some keys.
func valuesOf(s physics.Species, keys string) string {
	var all []float64
	traits := s.Traits()
	for _, key := range strings.Fields(keys) {
		all = append(all, traits[slices.IndexFunc(traits, func(t physics.Trait) bool { return t.Key == key })].Values...)
	}
	return strings.Trim(fmt.Sprint(all), "[]")
}

func TestThreeSpeciesHaveKanayamasNumbers(t *testing.T) {
	// Table 2.2 in its order, without B_t and B_l, which the model fixes.
	for name, want := range map[string]string{
		"cherry": "0.7 0.55 0.4 0.2 0.25 0.2 0.5 0.2 0.1 {6 25} {0.002 0.03} 1 0.4 0 0 45 45 {0 0.9} {0.1 0.6} " +
			"{0.12 0.01} {0.01 0.02} 15 20 {0.05 0.3 2 0.3} {4 0.35 2 0.4}",
		"zelkova": "0.45 0 0.34 0.3 0.4 0.5 0.6 0.2 0.25 {7 10} {0.02 0.05} 0 0.5 6 4 0 20 {0 0} {0.02 0.7} " +
			"{0.13 0.1} {0.1 0.14} 4 2 {0 0 0 0} {5 0.3 1 0.3}",
		"azalea": "0.6 0.55 0.3 0.15 0.3 0.25 0.4 0.2 0.15 {4 6} {0.015 0.02} 3 0.4 0 0 25 20 {0.2 0.75} {0 0} " +
			"{0.12 0.03} {0.1 0.07} 10 3 {0 0 0 0} {3 0.8 3 0.5}",
	} {
		s, err := LoadSpecies(name)
		got := valuesOf(s, "tip_share whorl_share side_share young_keeps old_keeps dwarf_makes long_makes passed_down dwarf_below "+
			"nodes internode whorl_buds phyllotaxis zigzag tip_angle whorl_angle side_angle whorl_chance side_chance to_light to_sky "+
			"node_bend fork_bend low_below low_chance low_buds low_hormone drop_factor drop_chance drop_buds drop_hormone")
		want = strings.NewReplacer("{", "", "}", "").Replace(want)
		if err != nil || got != want {
			t.Errorf("%s is\n%s (%v), want\n%s", name, got, err, want)
		}
	}
}

func speciesFromText(text string) (physics.Species, error) {
	table, err := tomlfile.Parse("mine.toml", []byte(text))
	if err != nil {
		return physics.Species{}, err
	}
	return readSpecies(table)
}

func TestASpeciesTableAmendsItsBase(t *testing.T) {
	got, err := speciesFromText("base = \"Cherry\"\nlimbs = 3\nnodes = [4, 9]\nto_sky = -0.1\n")
	if err != nil {
		t.Fatal(err)
	}
	want, _ := LoadSpecies("cherry")
	err = errors.Join(want.Set("limbs", 3), want.Set("nodes", 4, 9), want.Set("to_sky", -0.1, -0.1))
	if err != nil || got != want || valuesOf(got, "limbs nodes to_sky") != "3 4 9 -0.1 -0.1" {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestABadSpeciesTableIsRefusedWithItsPlaceAndCause(t *testing.T) {
	for text, wants := range map[string][]string{
		"base = \"chery\"":     {"mine.toml:1", "cherry"},
		"\nphylotaxis = 0.5":   {"mine.toml:2", "phyllotaxis"},
		"\n\nleaves = 1000000": {"mine.toml:3", "200000"},
		"stems = 1.5":          {"mine.toml:1", "stems"},
		"nodes = [1, 2, 3]":    {"mine.toml:1", "nodes"},
		"reach = nan":          {"mine.toml:1", "reach"},
		"wall_height = 4":      {"mine.toml", "wall_distance"},
	} {
		_, err := speciesFromText(text)
		for _, want := range wants {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q gives the error %v, want %q in it", text, err, want)
			}
		}
	}
}

// BenchmarkSpecies times each species at 15 years, and an oak as it gains leaves.
func BenchmarkSpecies(b *testing.B) {
	run := func(name string, age int) {
		b.Run(fmt.Sprintf("%s/%d", name, age), func(b *testing.B) {
			b.ReportAllocs()
			leaves := 0
			for b.Loop() {
				leaves = len(growSpecies(b, name, age, 1).Leaves)
			}
			b.ReportMetric(float64(leaves), "leaves")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*leaves), "ns/leaf")
		})
	}
	for _, name := range SpeciesNames() {
		run(name, 15)
	}
	for _, age := range []int{20, 28, 100} {
		run("oak", age)
	}
}

func TestTheManualNamesEverySpeciesKey(t *testing.T) {
	manual, err := os.ReadFile("../docs/presets.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, trait := range new(physics.Species).Traits() {
		if !strings.Contains(string(manual), "`"+trait.Key+"`") {
			t.Errorf("docs/presets.md lacks %s", trait.Key)
		}
	}
}
