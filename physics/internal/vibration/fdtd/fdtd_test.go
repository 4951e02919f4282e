package fdtd

import (
	"math"
	"testing"
)

const radius = 0.05

func distance(at [3]float64) float64 { return math.Sqrt(at[0]*at[0] + at[1]*at[1] + at[2]*at[2]) }

func sphere(velocity func(at [3]float64, axis int) float64) Solid {
	const detail = radius / 5
	return Solid{
		Reach: [3]float64{radius, radius, radius}, Detail: [3]float64{detail, detail, detail},
		Inside: func(at [3]float64) bool { return distance(at) < radius }, Velocity: velocity,
	}
}

// compare takes the exact pressure as a function of ka (Morse and Ingard 1968, §7.1).
func compare(t *testing.T, s Solid, exact func(ka float64) float64) {
	sizes := []float64{0.01, 0.3, 1, 3, 8}
	if testing.Short() {
		sizes = []float64{1}
	}
	for _, ka := range sizes {
		miss := 20 * math.Log10(s.Pressure(ka/radius)/exact(ka))
		t.Logf("ka = %g: %+.2f dB", ka, miss)
		if !(math.Abs(miss) < 1) {
			t.Errorf("ka = %g is off by over 1 dB", ka)
		}
	}
}

func TestAPulsatingSphere(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	s := sphere(func(at [3]float64, axis int) float64 { return radius * radius * at[axis] / math.Pow(distance(at), 3) })
	compare(t, s, func(ka float64) float64 { return radius * ka / math.Hypot(1, ka) })
}

func TestADipole(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	s := sphere(func(_ [3]float64, axis int) float64 { return [3]float64{0, 0, 1}[axis] })
	s.Odd[2] = true
	compare(t, s, func(ka float64) float64 { return radius * ka * ka / math.Hypot(2, ka*ka) / math.Sqrt(3) })
}
