package sound

import (
	"fmt"
	"strings"
	"testing"
)

func TestEditsLetACrossFadeRunOn(t *testing.T) {
	const fade = "0 /plant/far/add 200 0 0 sapling\n0.1 /preset sapling 30\n0.1 /wind/gustiness 0\n"
	level := func(edits string) float64 {
		return scene{preset: "shrub" + steady, score: fade + edits, seconds: 3}.render(t).part(2, 3).level()
	}
	want := level("")
	var flood strings.Builder
	for i := range 40 {
		fmt.Fprintf(&flood, "%g /preset %s 30\n", 0.5+float64(i)/50, []string{"shrub", "sapling"}[i%2])
	}
	for name, edits := range map[string]string{
		"a plant that moves": "0.5 /plant/a/add 200 0 0\n1 /plant/a/position 201 0 0",
		"another ground":     "1 /drop/ground deck",
		"another body":       "1 /strike/body bell",
		"another tree":       "1 /tree/levels 5",
		"another preset":     "1 /preset flag 30\n1 /wind/gustiness 0",
		"a flood of them":    flood.String() + "1.3 /wind/gustiness 0",
	} {
		within(t, "the change in level after "+name, level(edits)-want, -1, 1)
	}
}

func TestTimbreFollowsAFadeBetweenLeavesOfOneOutline(t *testing.T) {
	const small = "broadleaf leaf/size=0.06 leaf/dryness=0.4 wind/surroundings=0" + steady
	k := scene{preset: small, score: "2 /preset broadleaf 60\n2 /wind/gustiness 0", seconds: 4}.render(t)
	before := k.part(0, 2).centroid()
	within(t, "the centroid a second into the fade, over that before", k.part(2.2, 4).centroid()/before, 0.93, 1.03)
	quick := scene{preset: small, score: "0.1 /preset broadleaf 0.5", seconds: 2}.render(t)
	within(t, "the centroid after a fade", quick.part(1, 2).centroid()/before, 0.3, 0.85)
}
