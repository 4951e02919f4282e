package stickslip

import (
	"math"
	"math/rand/v2"
	"testing"

	"zawa/physics/internal/geom"
)

// slips counts those of 10 s in which the spring's end is at some place at each time.
func slips(place func(time float64) float64) (count float64) {
	const step = 0.01
	s, random := Slider{Drop: 0.1}, rand.New(rand.NewPCG(1, 2))
	for time := 0.0; time < 10; time += step {
		for range s.Drag(geom.Vec{X: place(time+step) - place(time)}, step, random) {
			count++
		}
	}
	return count
}

// In the steady state, what is dragged in a period is what a slip lets go: v·T = Drop·(T / usualRest)^ageing.
func TestSlipsComeAtTheRateOfTheDrag(t *testing.T) {
	for _, speed := range []float64{2, 5, 20} {
		period := math.Pow(0.1/speed/math.Pow(usualRest, ageing), 1/(1-ageing))
		if got, want := slips(func(time float64) float64 { return speed * time }), (10-1/speed)/period; math.Abs(got/want-1) > 0.03 {
			t.Errorf("at %g grips a second there are %g slips, want %.0f", speed, got, want)
		}
	}
}

func TestASwayWithinTheGripIsSilent(t *testing.T) {
	sway := func(reach float64) float64 {
		return slips(func(time float64) float64 { return reach * math.Sin(6*time) })
	}
	if within, beyond := sway(0.95), sway(2); within != 0 || beyond < 100 {
		t.Errorf("%g slips within the grip, and %g beyond it", within, beyond)
	}
}
