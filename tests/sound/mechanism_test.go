package sound

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"zawa/node"
)

// thirds returns the level of each third of an octave from 250 Hz to 8 kHz, about their mean.
func (k take) thirds() []float64 {
	levels := make([]float64, 15)
	k.spectrum(func(hz, power float64) {
		if band := 3 * math.Log2(hz/250); band >= 0 && band < 15 {
			levels[int(band)] += power
		}
	})
	for i, power := range levels {
		levels[i] = 10 * math.Log10(power)
	}
	floats.AddConst(-stat.Mean(levels, nil), levels)
	return levels
}

// apart is the RMS difference of two spectra, in dB.
func apart(a, b []float64) float64 { return floats.Distance(a, b, 2) / math.Sqrt(float64(len(a))) }

// bandLevels returns the level between two frequencies in each stretch of some seconds.
func (k take) bandLevels(low, high, seconds float64) (levels []float64) {
	for at := 0.0; int((at+seconds)*k.rate)*k.channels <= len(k.samples); at += seconds {
		levels = append(levels, k.part(at, at+seconds).band(low, high))
	}
	return levels
}

func colourOf(t *testing.T, settings string) []float64 {
	return hear(t, "broadleaf "+settings+steady, 2).thirds()
}

func TestEachPartOfALeafIsHeard(t *testing.T) {
	usual := colourOf(t, "")
	again := scene{preset: "broadleaf" + steady, seconds: 2, Options: node.Options{Seed: 2}}.render(t)
	within(t, "another seed", apart(usual, again.thirds()), 0, 0.7)
	for _, change := range []string{"veins=0", "veins=7", "stiffness=0.15", "stiffness=2", "density=400", "damping=0.05", "roughness=0.9"} {
		within(t, change, apart(usual, colourOf(t, "leaf/"+change)), 0.7, 8)
	}
	level := func(stalk string) float64 { return hear(t, "broadleaf leaf/stalk="+stalk+leavesAlone, 1).level() }
	within(t, "a long stalk over none, in dB", level("2")-level("0"), 1.5, 10)
}

func TestSpeciesOfLeafDifferOnOneTree(t *testing.T) {
	colours := map[string][]float64{}
	for _, name := range []string{"aspen", "oak", "pine", "bamboo", "palm"} {
		colour := colourOf(t, "leaf/species="+name)
		for other, its := range colours {
			within(t, name+" against "+other, apart(colour, its), 1.5, 12)
		}
		colours[name] = colour
	}
}

func TestOutlineIsHeardAtOneArea(t *testing.T) {
	var disc strings.Builder
	cells := 0
	for y := range 20 {
		for x := range 20 {
			if math.Hypot(float64(x)-9.5, float64(y)-9.5) < 10 {
				disc.WriteByte('x')
				cells++
			} else {
				disc.WriteByte('.')
			}
		}
		disc.WriteByte('/')
	}
	const area = 0.0024 // m²
	leaf := func(outline string, cells, rows int) []float64 {
		return colourOf(t, fmt.Sprintf("leaf/shape=%s leaf/size=%g", outline, float64(rows)*math.Sqrt(area/float64(cells))))
	}
	within(t, "round against narrow", apart(leaf(disc.String(), cells, 20), leaf(strings.Repeat("xxxx/", 30), 120, 30)), 1, 8)
}

func TestRoughLeavesHissAndWaxyOnesPatter(t *testing.T) {
	rubbing := func(settings string) take { return hear(t, "shrub mix/collision=0 "+settings+leavesAlone, 1) }
	rough, waxy := rubbing("leaf/roughness=1"), rubbing("leaf/roughness=0")
	within(t, "rough over waxy, in dB", rough.level()-waxy.level(), 8, 20)
	within(t, "their centroids", rough.centroid()/waxy.centroid(), 1.2, 3)

	// Hits grow as the cube of the speed and keep their pitch. Rubbing grows as its square, and rises.
	rise := func(muted string) (level, pitch float64) {
		slow, fast := hear(t, "shrub"+muted+leavesAlone+wind(5), 1), hear(t, "shrub"+muted+leavesAlone+wind(15), 1)
		return fast.level() - slow.level(), fast.centroid() / slow.centroid()
	}
	hits, _ := rise(" mix/friction=0")
	rubs, pitch := rise(" mix/collision=0")
	within(t, "the rise of hits over that of rubbing, in dB", hits-rubs, 2, 8)
	within(t, "the pitch of rubbing for three times the wind", pitch, 1.08, 2)
}

func TestCountryMovesApartFromTheLeaves(t *testing.T) {
	moves := func(settings string) (lockstep, lead float64) {
		k := hear(t, "broadleaf tree/motion=noise"+settings, 30)
		low, high := k.bandLevels(150, 900, 0.5), k.bandLevels(3000, 9000, 0.5)
		last := len(low) - 2
		return stat.Correlation(low, high, nil), stat.Correlation(low[:last], high[2:], nil) - stat.Correlation(low[2:], high[:last], nil)
	}
	lockstep, lead := moves("")
	within(t, "the lockstep of low and high", lockstep, 0.3, 0.85)
	within(t, "how much better the low band foretells the high than follows it", lead, 0.3, 2)
	lockstep, _ = moves(dry)
	within(t, "the lockstep with no country", lockstep, 0.9, 1)
}

// Twigs and leaves whistle too high for this band, and give it 5 dB less.
func TestWakesGiveADryTreeItsLowEnd(t *testing.T) {
	k := hear(t, "broadleaf"+dry+steady+wind(12), 1)
	within(t, "the share from 60 to 180 Hz", k.band(60, 180)-k.level(), -21, -10)
}

func TestSpringyWoodSurges(t *testing.T) {
	// The swings of boughs take a second or so, and gusts much longer.
	surge := func(settings string) float64 {
		levels := hear(t, "poplar mix/whistle=0 "+settings, 12).levels(0.25)
		bends := make([]float64, len(levels)-4)
		for i := range bends {
			bends[i] = levels[i+2] - (levels[i]+levels[i+4])/2
		}
		return stat.StdDev(bends, nil)
	}
	wood := surge("")
	within(t, "wood over steel", wood/surge("tree/wood=steel"), 1.5, 10)
	within(t, "rods over none", wood/surge("tree/motion=noise"), 1.5, 10)
}

func TestPlayedGustSweepsThroughStillAir(t *testing.T) {
	const pair = "0 /plant/west/add -8 0 0 sapling\n0 /plant/east/add 8 0 0 sapling\n0.5 /wind/gust 10 2"
	k := scene{preset: "broadleaf tree/kind=none listener/position=0,1.6,-1" + dry + still, score: pair, seconds: 12}.render(t)
	loudest := func(channel int) float64 { return 0.1 * float64(floats.MaxIdx(k.channel(channel).levels(0.1))) }
	within(t, "the peak before it", k.part(0, 0.5).peak(), math.Inf(-1), -200)
	within(t, "its first second", k.part(0.5, 1.5).level(), -70, -30)
	within(t, "the seconds from one tree to the other, 16 m on at 5 m/s", loudest(1)-loudest(0), 2.7, 3.7)
	within(t, "the peak long after", k.part(11, 12).peak(), math.Inf(-1), -90)
}

func TestLeafControlsMoveEveryPlant(t *testing.T) {
	const wood = "0 /plant/a/add -3 0 0 sapling\n0 /plant/b/add 3 0 0 autumn\n"
	change := func(a, b take) float64 { return math.Hypot(a.level()-b.level(), apart(a.thirds(), b.thirds())) }
	after := func(score string) take {
		return scene{preset: "broadleaf tree/kind=none" + leavesAlone, score: wood + score, seconds: 1.5}.render(t).part(0.5, 1.5)
	}
	usual := after("")
	for _, message := range []string{"/leaf/size 0.16", "/midi/in 176 18 100", "/leaf/dryness 0", "/leaf/species aspen", "/leaf/shape needle"} {
		within(t, message, change(after("0.1 "+message), usual), 3, 30)
	}
	within(t, "there and back", change(after("0.1 /leaf/size 0.3\n0.2 /leaf/size 0.08"), usual), 0, 2)
}

func TestKnockThumpsAndRings(t *testing.T) {
	for seed := range uint64(3) {
		k := scene{preset: "broadleaf" + still, score: "0.02 /strike", seconds: 1, Options: node.Options{Seed: seed + 1}}.render(t)
		onset := k.part(0, 0.045)
		within(t, "the share under 500 Hz", onset.band(0, 500)-onset.band(0, 20_000), -7, 0)
		energy := make([]float64, len(k.samples))
		for i, x := range k.samples {
			energy[i] = float64(x * x)
		}
		floats.CumSum(energy, energy)
		within(t, "the milliseconds to 90% of its energy", 1000*(float64(floats.Within(energy, 0.9*energy[len(energy)-1])/2)/k.rate-0.02), 15, 80)
	}
}
