package space

import (
	"math"
	"testing"
)

// The two-pole stand-in for air and for a soft hit must be the same filter at every rate.
func TestPoleHasItsCornerAtEveryRate(t *testing.T) {
	for _, rate := range []float64{22_050, 48_000, 192_000} {
		pole := float64(Pole(1/(2000.0*2000), rate))
		power := (1 - pole) * (1 - pole) / (1 - 2*pole*math.Cos(2*math.Pi*2000/rate) + pole*pole)
		if math.Abs(power-0.5) > 0.01 {
			t.Errorf("at %g Hz it passes %.3f of the power at its corner", rate, power)
		}
	}
}
