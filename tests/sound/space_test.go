package sound

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"zawa/dsp"
	"zawa/node"
)

func TestTreeIsSpreadAcrossTheStereoField(t *testing.T) {
	k := hear(t, "broadleaf wind/direction=0"+steady, 2)
	var left, right []float64
	for i := 0; i < len(k.samples); i += 2 {
		left, right = append(left, float64(k.samples[i])), append(right, float64(k.samples[i+1]))
	}
	within(t, "the balance", k.channel(0).level()-k.channel(1).level(), -3, 3)
	within(t, "the likeness of the two sides", stat.Correlation(left, right, nil), 0.3, 0.8)
}

func TestPlainStrikeIsDeadAhead(t *testing.T) {
	for _, preset := range []string{"broadleaf", "sapling strike/body=marimba", "broadleaf tree/kind=none"} {
		k := scene{preset: preset + still + strikesAlone, score: "0 /strike", seconds: 0.2}.render(t)
		within(t, preset+": the peak", k.peak(), -20, -1)
		within(t, preset+": the balance", k.channel(0).level()-k.channel(1).level(), -0.5, 0.5)
	}
}

func TestTreeIsHeardFromWhereItStands(t *testing.T) {
	const far = "broadleaf listener/position=0,1.6,-12" + steady
	for _, c := range []struct {
		layout   dsp.Layout
		facing   string
		loudest  int
		quietest int
	}{
		{dsp.Stereo, "90", 0, 1}, {dsp.Stereo, "270", 1, 0},
		{dsp.Quad, "135", 2, 1}, {dsp.Surround51, "0", 2, 3}, {dsp.Surround71, "270", 7, 6},
	} {
		k := scene{preset: far + " listener/facing=" + c.facing, seconds: 0.5, Options: node.Options{Layout: c.layout}}.render(t)
		what := fmt.Sprintf("%v, facing %s", c.layout, c.facing)
		within(t, what+": the nearest speaker's share", k.channel(c.loudest).level()-k.level()-10*math.Log10(float64(k.channels)), -2.5, 0)
		within(t, what+": the farthest's", k.channel(c.quietest).level()-k.level(), math.Inf(-1), -20)
	}
	// In AmbiX, Y equals W for a source on the left.
	k := scene{preset: far + " listener/facing=90", seconds: 0.5, Options: node.Options{Layout: dsp.AmbiX}}.render(t)
	var ww, wy float64
	for i := 0; i < len(k.samples); i += 4 {
		ww, wy = ww+float64(k.samples[i]*k.samples[i]), wy+float64(k.samples[i]*k.samples[i+1])
	}
	within(t, "Y over W", wy/ww, 0.9, 1)
}

func TestDistanceQuietensAndAirDulls(t *testing.T) {
	from := func(z string) take { return hear(t, "shrub tree/motion=rods listener/position=0,1,-"+z+dry+steady, 8) }
	near, far, farther := from("10"), from("20"), from("200")
	within(t, "the loss at 1 kHz for twice the distance", near.band(700, 1400)-far.band(700, 1400), 5, 7)
	within(t, "the further loss at 8 kHz, 200 m away", near.band(7000, 9000)-farther.band(7000, 9000)-26, 7, 22)
}

// lead returns the seconds by which the left channel's gusts come before the right's.
func lead(k take) float64 {
	const stretch, most = 0.05, 140
	left, right := k.channel(0).levels(stretch), k.channel(1).levels(stretch)
	best, likest := 0, -1.0
	for lag := -most; lag <= most; lag++ {
		if r := stat.Correlation(left[most:len(left)-most], right[most+lag:len(left)-most+lag], nil); r > likest {
			best, likest = lag, r
		}
	}
	return float64(best) * stretch
}

func TestGustIsHeardToPass(t *testing.T) {
	const pair = "0 /plant/west/add -18 0 0 sapling\n0 /plant/east/add 18 0 0 sapling"
	for direction, sign := range map[string]float64{"270": 1, "90": -1} {
		blowing := " wind/strength=6 listener/position=0,1.6,-1 wind/direction=" + direction
		within(t, "across one crown", sign*lead(hear(t, "cherry tree/motion=noise"+blowing, 40)), 0.1, 1)
		trees := scene{preset: "broadleaf tree/kind=none wind/surroundings=0" + blowing, score: pair, seconds: 40}.render(t)
		within(t, "from one tree to another, 36 m on", sign*lead(trees), 5, 7)
	}
	wood := hear(t, "forest tree/motion=noise", 30)
	within(t, "through a forest", lead(wood), 0.5, 6)
	within(t, "a forest's swell, in dB", slices.Max(wood.levels(0.5))-slices.Min(wood.levels(0.5)), 3, 15)
	within(t, "through a meadow", lead(hear(t, "meadow tree/motion=noise", 30)), 0.2, 3)
}

func TestThreeMotionsSoundAlike(t *testing.T) {
	for _, preset := range []string{"broadleaf" + wind(4), "broadleaf" + wind(16), "broadleaf" + bare + wind(20), "pine", "bamboo" + wind(4)} {
		rods := hear(t, preset+" tree/motion=rods", 5)
		for _, motion := range []string{"nodes", "noise"} {
			k := hear(t, preset+" tree/motion="+motion, 5)
			within(t, preset+", "+motion+": level", k.level()-rods.level(), -2, 2)
			within(t, preset+", "+motion+": centroid", k.centroid()/rods.centroid(), 0.85, 1.15)
		}
	}
}

func TestMotionChangesWithNoJump(t *testing.T) {
	const walk = "0 /ramp /listener/position 0 1.6 -70 3\n4 /ramp /listener/position 0 1.2 -3.5 3"
	auto := scene{preset: "shrub" + steady, score: walk, seconds: 8}.render(t)
	rods := scene{preset: "shrub tree/motion=rods" + steady, score: walk, seconds: 8}.render(t)
	if auto.stats.Collisions == rods.stats.Collisions {
		t.Error("auto never left rods")
	}
	want := rods.levels(0.2)
	for i, level := range auto.levels(0.2) {
		within(t, fmt.Sprintf("auto against rods at %.1f s", 0.2*float64(i)), level-want[i], -2, 2)
	}
}

// A low, pure tone hides nothing: any step in a gain shows as a burst in its second difference.
func TestNoControlClicks(t *testing.T) {
	body := filepath.Join(t.TempDir(), "tone.toml")
	if err := os.WriteFile(body, []byte("version = 1\n[[part]]\ntap = [[100, 0.05, 0.4]]\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var game strings.Builder
	for frame := range 30 {
		fmt.Fprintf(&game, "%.4f /listener/position %g 1.6 -2\n%[1]f /listener/facing %[3]d\n", 0.3+float64(frame)/60, 0.3*float64(frame)-4, 17*frame%360)
	}
	for name, controls := range map[string]string{
		"volume":       "0.3 /midi/in 176 7 0\n0.5 /midi/in 176 7 127\n0.7 /midi/in 176 7 0",
		"mix":          "0.3 /midi/in 176 25 0\n0.5 /midi/in 176 25 127",
		"a game":       game.String(),
		"a leap":       "0.3 /listener/position 1 1 0\n0.5 /listener/facing 180",
		"panic":        "0.4 /panic",
		"another tree": "0.4 /tree/levels 2",
	} {
		k := scene{preset: "sapling strike/body=" + body + still, score: "0 /strike 1\n" + controls, seconds: 1}.render(t).part(0.1, 1)
		sharpest := 0.0
		for i := 4; i < len(k.samples); i++ {
			sharpest = max(sharpest, math.Abs(float64(k.samples[i]-2*k.samples[i-2]+k.samples[i-4])))
		}
		within(t, name+": the sharpest corner, in decibels under the peak", k.peak()-20*math.Log10(sharpest), 50, 90)
	}
}

func TestWindChangesWithNoBurst(t *testing.T) {
	const turns = "0.5 /wind/direction 359\n1 /wind/direction 0\n1.5 /wind/direction 1"
	levels := scene{preset: "shrub wind/direction=358" + steady, score: turns, seconds: 2}.render(t).levels(0.1)
	for _, level := range levels {
		within(t, "the level while the wind passes north", level-stat.Mean(levels, nil), -2, 2)
	}
	gale := scene{preset: "shrub" + still + steady, score: "0.1 /midi/in 176 16 127\n1 /midi/in 176 16 0", seconds: 1.5}.render(t)
	within(t, "the first 10 ms of a gale", gale.part(0.1, 0.11).level()-gale.part(0.8, 1).level(), math.Inf(-1), -20)
	within(t, "its first 0.3 s", gale.part(0.3, 0.4).level()-gale.part(0.8, 1).level(), -6, 6)
	within(t, "the 20 ms after it", gale.part(1, 1.02).level()-gale.part(0.8, 1).level(), -4, 3)
}
