package node

import (
	"fmt"
	"math"
	"testing"

	"zawa/dsp"
	"zawa/node/internal/param"
	"zawa/presets"
)

// maltreat storms, strikes and pulls a node's plant, and fails if anything goes out of range.
func maltreat(t *testing.T, n *Node, seconds float64) {
	t.Helper()
	for _, line := range []string{
		"/wind/strength 40", "/strike 1 1", "/grab 0 10000 0", "/grab/move 100 -100 100", "/leaf/size 0.01", "/leaf/thickness 0.002",
		"/release", "/listener/position 0 0 0", "/leaf/size 0.4", "/leaf/thickness 0.00005", "/drop 50", "/wind/strength 0",
	} {
		send(t, n, line)
		for _, x := range pull(n, seconds) {
			if !(x > -1 && x < 1) {
				t.Fatalf("a sample is %g after %s", x, line)
			}
		}
	}
	s := n.Status()
	if sum, resets := s.Wind+s.Level+s.HitRate, n.engine.Status().Resets; math.IsNaN(sum) || math.IsInf(sum, 0) || resets > 0 {
		t.Errorf("the status is %+v, after %d resets", s, resets)
	}
}

func TestTheLeastPlantsStayInRange(t *testing.T) {
	longRender(t)
	plants := []string{"/tree/kind tall", "/tree/kind shrub", "/tree/kind grass", "/tree/kind flag", "/tree/kind none"}
	for _, name := range presets.SpeciesNames() {
		plants = append(plants, "/tree/species "+name)
	}
	for _, plant := range plants {
		for leaves := range 2 {
			t.Run(fmt.Sprint(plant, " ", leaves), func(t *testing.T) {
				n := open(t, twig(plant, fmt.Sprint("/tree/leaves_per_edge ", leaves),
					"/tree/levels 1", "/tree/branching 2", "/tree/age 1", "/wind/gustiness 1", "/drop/gusts 1"), Options{Rate: MinRate})
				for _, motion := range param.Motions[1:] {
					send(t, n, "/tree/motion "+motion)
					maltreat(t, n, 0.06)
				}
			})
		}
	}
}

func TestEveryWoodStaysInRange(t *testing.T) {
	longRender(t)
	for _, wood := range presets.Materials() {
		t.Run(wood, func(t *testing.T) { maltreat(t, open(t, twig("/tree/wood "+wood), Options{Rate: MinRate}), 0.1) })
	}
}

func TestTheHighestRateAndTheMostPlantsStayInRange(t *testing.T) {
	longRender(t)
	maltreat(t, open(t, twig(), Options{Rate: MaxRate, Layout: dsp.Surround71, AllStems: true, Block: math.MaxInt}), 0.02)
	forest := twig()
	for i := 1; i < 2000; i++ {
		forest.Plants = append(forest.Plants, presets.Plant{Name: fmt.Sprint("p", i), Position: [3]float64{float64(i%3) * farthest / 2}})
	}
	maltreat(t, open(t, forest, Options{}), 0.02)
}

func TestACueBeforeTheStartPlaysOnceInEachPass(t *testing.T) {
	n := open(t, twig(), Options{})
	n.Play([]Cue{at(math.Inf(-1), "/strike"), at(-100, "/strike")}, 0.1)
	if pull(n, 0.25); n.Stats().Strikes != 6 {
		t.Errorf("%d strikes in three passes, want 6", n.Stats().Strikes)
	}
}
