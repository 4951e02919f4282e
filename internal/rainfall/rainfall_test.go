package rainfall

import (
	"math"
	"testing"
)

func between(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	if t.Logf("%s: %.4g", what, got); !(got >= low && got <= high) {
		t.Errorf("%s is %.4g, not from %g to %g", what, got, low, high)
	}
}

// The sizes and the speeds come from two sources. Together they must bring the water that the rate says, and
// the drops must bring their momentum, of which a peak of 0.83·ρ·v²·D² over D / v is 1.6 times.
func TestTheDropsBringTheRatesWater(t *testing.T) {
	for _, rate := range []float64{1, 5, 25, 100} {
		s, water := Rain(rate, 0, Ground), 0.0
		for class, count := range s.counts {
			diameter, _ := dropOf(class)
			water += count * volumeOf(diameter)
			if share := s.blows[class].Impulse / (waterDensity * volumeOf(diameter) * terminalSpeed(diameter)); math.Abs(share-0.83*6/math.Pi) > 0.01 {
				t.Fatalf("a drop of %.2g m has %.2f times its momentum", diameter, share)
			}
		}
		between(t, "the water over the rate", water/(rate*perHour), 1, 1.25)
	}
}

func TestWindDrivesTheDropsHarder(t *testing.T) {
	still, slanted := Rain(5, 0, Ground), Rain(5, 30, Ground)
	diameter, _ := dropOf(10)
	faster := math.Hypot(1, 30/terminalSpeed(diameter))
	between(t, "the count", slanted.counts[10]/still.counts[10]/faster, 0.999, 1.001)
	between(t, "the blow", slanted.blows[10].Impulse/still.blows[10].Impulse/faster, 0.999, 1.001)
}

func TestACrownFillsAndThenDripsWhatItCatches(t *testing.T) {
	const rate, catches, leaves, step = 5, 3, 9, 0.01
	var c Crown
	drip := func(rate, stir, seconds float64) (share float64) {
		for range int(seconds / step) {
			share += c.Step(rate, catches, leaves, stir, step)
		}
		return share / seconds / (5 * perHour * catches)
	}
	between(t, "in the first 3 s", drip(rate, 0, 3), 0, 0.01)
	drip(rate, 0, 60)
	between(t, "after a minute, less what dries", drip(rate, 0, 1), 0.9, 1)
	drip(0, 0, 20)
	after := drip(0, 0, 1)
	between(t, "20 s after the rain", after, 0.05, 0.25)
	between(t, "in a gust, over that", drip(0, 8, 0.5)/after, 10, 100)
	between(t, "after the gust, over that", drip(0, 0, 1)/after, 0, 0.5)
	if drip(0, 0, 600); c.Wet() {
		t.Error("it never dries")
	}
}
