package tumble

import (
	"math"
	"math/rand/v2"
	"testing"
)

type timed struct {
	Contact
	time float64
}

func contacts(f Fall) (all []timed) {
	for time := 0.0; !f.Settled(); time += Step {
		if c, struck := f.Step(); struck {
			all = append(all, timed{c, time})
		}
	}
	return all
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g", what, got, want)
	}
}

func TestAnUprightRodBouncesLikeABall(t *testing.T) {
	const speed, restitution = 3, 0.6
	all := contacts(Rod{0.3, 0.008, restitution}.Land(speed, math.Pi/2, 0))
	for n := 1; n < 4; n++ {
		rebound := speed * math.Pow(restitution, float64(n))
		near(t, "the speed", all[n].Speed, rebound, 0.01)
		near(t, "the time in the air", all[n].time-all[n-1].time, 2*rebound/Gravity, 0.01)
	}
}

// A blow on one end of a thin rod meets a quarter of its mass, and speeds the other end up by (1 + e) / 2.
func TestARodThatLandsNearlyFlatSlapsItsOtherEndDownFaster(t *testing.T) {
	const speed, restitution, tilt, length = 4, 0.7, 0.1, 0.3
	all := contacts(Rod{length, 0.001, restitution}.Land(speed, tilt, 0))
	second := speed * (1 + (1+restitution)/2)
	if all[0].End != -1 || all[1].End != 1 {
		t.Fatalf("the ends come down as %v", all[:2])
	}
	near(t, "the share of the mass", all[0].Share, 0.25, 0.02)
	near(t, "the second end's speed", all[1].Speed, second, 0.02)
	near(t, "its delay", all[1].time, length*tilt/second, 0.1)
}

func TestNoFallGainsEnergyAndAllSettle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		rod := Rod{0.02 * math.Pow(200, random.Float64()), 0.015, 0.8 * random.Float64()}
		f := rod.Land(1+6*random.Float64(), 2*random.Float64()-1, 0.1*random.NormFloat64())
		for energy := f.Energy(); !f.Settled(); energy = f.Energy() {
			if f.Step(); f.Energy() > energy+1e-9 {
				t.Fatalf("%+v: the energy rose from %g to %g", rod, energy, f.Energy())
			}
		}
		if f.Energy() > 0.01 {
			t.Errorf("%+v: it was cut short with %g J/kg", rod, f.Energy())
		}
	}
}
