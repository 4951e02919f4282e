package sound

import (
	"math"
	"slices"
	"testing"
)

const leavesAlone = " mix/whistle=0" + steady

func TestLeavesColourBothHitsAndFriction(t *testing.T) {
	for _, muted := range []string{" mix/friction=0", " mix/collision=0"} {
		centroid := func(settings string) float64 { return hear(t, "shrub "+settings+leavesAlone+muted, 1).centroid() }
		within(t, muted+": small over large", centroid("leaf/size=0.03")/centroid("leaf/size=0.2"), 1.3, 5)
		within(t, muted+": dead over green", centroid("leaf/dryness=1")/centroid("leaf/dryness=0"), 1.15, 3)
		within(t, muted+": narrow over broad", centroid("leaf/shape=lanceolate")/centroid("leaf/shape=round"), 1.1, 2)
		if muted == " mix/friction=0" {
			within(t, "hits, thick over thin", centroid("leaf/thickness=0.001")/centroid("leaf/thickness=0.00005"), 1.1, 3)
		}
		within(t, muted+": springs", centroid("leaf/model=springs"), 200, 1800)
	}
}

func TestLeafSizeChangesContactsAndPitchLive(t *testing.T) {
	small := hear(t, "broadleaf leaf/size=0.03"+leavesAlone, 3)
	grown := scene{preset: "broadleaf leaf/size=0.03" + leavesAlone, score: "0.5 /leaf/size 0.15", seconds: 3}.render(t)
	within(t, "hits, large over small", float64(grown.stats.Collisions)/float64(small.stats.Collisions), 3, 50)
	within(t, "centroid, small over large", small.part(1, 3).centroid()/grown.part(1, 3).centroid(), 1.2, 3)
}

func TestPoplarChattersInABreezeThatLeavesOthersQuiet(t *testing.T) {
	level := func(preset string, speed float64) float64 { return hear(t, preset+dry+steady+wind(speed), 2).level() }
	within(t, "poplar at 1.5 m/s", level("poplar", 1.5), -55, -35)
	within(t, "broadleaf at 1.5 m/s", level("broadleaf", 1.5), -90, -58)
	// The stalk does it, and not the size of the tree.
	inBreeze, inWind := level("broadleaf leaf/flutter=1", 1.5)-level("broadleaf", 1.5), level("broadleaf leaf/flutter=1", 12)-level("broadleaf", 12)
	within(t, "what a flat stalk adds in a breeze, over what it adds in a wind", inBreeze-inWind, 6, 30)
}

func TestPresetsDiffer(t *testing.T) {
	var centroids []float64
	for _, name := range []string{"poplar", "pine", "bamboo", "autumn"} {
		centroids = append(centroids, hear(t, name, 3).centroid())
	}
	t.Logf("centroids: %.0f", centroids)
	within(t, "the brightest over the dullest", slices.Max(centroids)/slices.Min(centroids), 2.5, 6)
}

func TestWhistleFollowsStrouhalAndTheSixthPower(t *testing.T) {
	slow, fast := hear(t, "broadleaf"+bare+steady+wind(8), 12), hear(t, "broadleaf"+bare+steady+wind(16), 12)
	strongest := func(k take) float64 { // the middle of the peak, whose top is level within chance for half an octave
		var moment, sum float64
		var levels, bins [15]float64 // by thirds of an octave; the lowest have few bins, so each is a mean
		k.spectrum(func(hz, power float64) {
			if band := math.Round(3 * math.Log2(hz/100)); band >= 0 && band < float64(len(levels)) {
				levels[int(band)] += hz * power
				bins[int(band)]++
			}
		})
		for band := range levels {
			levels[band] = 10 * math.Log10(levels[band]/bins[band])
		}
		for band, level := range levels {
			weight := max(level+1-slices.Max(levels[:]), 0) // within 1 dB of the top
			moment, sum = moment+weight*float64(band), sum+weight
		}
		return 100 * math.Exp2(moment/sum/3)
	}
	// Most of the wood is twigs of 5.6 mm, in some three quarters of the wind.
	within(t, "the pitch at 16 m/s over 0.2 U / D", strongest(fast)/(0.2*0.75*16/0.0056), 0.8, 1.3)
	within(t, "the pitch for twice the speed", strongest(fast)/strongest(slow), 1.7, 2.4)
	within(t, "the decibels for twice the speed", fast.level()-slow.level(), 16.5, 19.5)
}

func TestFlagFlapsFasterAsTheWindRises(t *testing.T) {
	flaps := func(speed float64) (count float64) {
		levels := hear(t, "flag mix/friction=0 mix/whistle=0"+steady+wind(speed), 5).levels(0.01)
		for i := 1; i < len(levels); i++ {
			if loud := slices.Max(levels) - 25; levels[i] > loud && levels[i-1] <= loud {
				count++
			}
		}
		return count
	}
	within(t, "cracks at 9 m/s over those at 3", flaps(9)/flaps(3), 1.8, 4.5)
}

func TestLimbsKnockInAStorm(t *testing.T) {
	knocks := func(speed float64) take { return hear(t, "bamboo"+strikesAlone+wind(speed), 4) }
	storm := knocks(30)
	within(t, "the peak in a storm", storm.peak(), -50, -6)
	within(t, "the peak in a light air", knocks(1).peak(), math.Inf(-1), -100)
	within(t, "the strikes counted", float64(storm.stats.Strikes), 0, 0)
}

func TestGustsShakeThingsDown(t *testing.T) {
	drops := func(readiness string) float64 {
		return hear(t, "sapling tree/motion=noise drop/ground=deck drop/gusts="+readiness+strikesAlone+wind(18), 4).peak()
	}
	within(t, "the peak with drop/gusts 1", drops("1"), -40, 0)
	within(t, "the peak with drop/gusts 0", drops("0"), math.Inf(-1), -200)
}
