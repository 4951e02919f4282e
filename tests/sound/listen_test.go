package sound

import (
	"maps"
	"math"
	"slices"
	"testing"

	"zawa/node"
)

// firstRelease is each preset's level in the first release, in dBFS: the mean of 20 s for seeds 1 to 4.
var firstRelease = map[string]float64{
	"broadleaf": -31.7, "poplar": -27.9, "pine": -34.7, "bamboo": -33, "autumn": -30.2, "cherry": -29.4, "zelkova": -31.5,
	"oak": -30.8, "meadow": -30.7, "forest": -26.3, "azalea": -36.8, "flag": -31.6, "sapling": -40.7, "shrub": -27.2,
}

var tenTrees = []string{"broadleaf", "poplar", "pine", "bamboo", "autumn", "cherry", "zelkova", "oak", "meadow", "forest"}

func twentySeconds(t *testing.T, preset string, seed uint64) take {
	k := scene{preset: preset, seconds: 20, Options: node.Options{Seed: seed}}.render(t)
	within(t, preset+" against the first release", k.level()-firstRelease[preset], -3, 3)
	return k
}

func TestYardstickDefaultIsNearerToTreesThanToRain(t *testing.T) {
	for seed := range seeds() {
		k := twentySeconds(t, "broadleaf", seed+1)
		trees, rain := judge(t, "listen.py", refs("trees"), k)[0], judge(t, "listen.py", refs("rain"), k)[0]
		within(t, "the distance to trees", trees["real"], 0.001, min(rain["real"], 0.16))
		t.Logf("and to rain: %g", rain["real"])
	}
}

func TestYardstickKnock(t *testing.T) {
	var knocks []take
	for seed := range seeds() {
		for _, muted := range []string{"", strikesAlone} {
			knocks = append(knocks, scene{preset: "broadleaf" + still + muted, score: "0.1 /strike", seconds: 1.2, Options: node.Options{Seed: seed + 1}}.render(t))
		}
	}
	for i, f := range judge(t, "listen.py", []string{"--knock"}, knocks...) {
		within(t, "thump", f["thump"], -7, -0.001)
		within(t, "ms", f["ms"], 15, 80)
		if alone := i%2 == 1; alone {
			within(t, "wood", f["wood"], 0.2, 1)
		} else {
			t.Logf("wood, with the rustle that follows: %g", f["wood"])
		}
	}
}

func TestYardstickEachTreeHasASoundOfItsOwn(t *testing.T) {
	if !*wholeTable {
		t.Skip("it takes a minute for each seed: run make sound")
	}
	for seed := range seeds() {
		var takes []take
		for _, preset := range tenTrees {
			takes = append(takes, twentySeconds(t, preset, seed+1))
		}
		for preset := range maps.Keys(firstRelease) {
			if !slices.Contains(tenTrees, preset) {
				twentySeconds(t, preset, seed+1)
			}
		}
		all := judge(t, "listen.py", refs("trees", "conifer", "leaves"), takes...)
		sorted := func(name string) (values []float64) {
			for _, f := range all[:len(takes)] {
				values = append(values, f[name])
			}
			slices.Sort(values)
			return values
		}
		for name, want := range (bounds{"colour": {1, 3.3}, "lockstep": {0.5, 0.9}, "swell": {2, 4.6}}) {
			within(t, "median "+name, (sorted(name)[4]+sorted(name)[5])/2, want[0], want[1])
		}
		within(t, "the thinnest low", sorted("low")[0], -18, -11)
		within(t, "the fullest low", sorted("low")[9], -4, -2)
		within(t, "the least real", sorted("real")[9], 0.001, 0.16)
		for name, least := range (figures{"apart": 3, "closest": 1, "unlike": 0.06}) {
			within(t, name, all[len(takes)][name], least, math.Inf(1))
		}
	}
}
