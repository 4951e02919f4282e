package filter

import (
	"math"
	"math/cmplx"
)

const (
	// ReferenceRate is the sample rate at which noise has unit variance.
	ReferenceRate = 48000

	// PinkPoles is how many poles make noise pink.
	PinkPoles = 5

	// Pink noise is white noise through one-pole filters side by side. As 1/√s is the integral of
	// √p / (s + p) over log p, poles at even ratios with weights of √p give 1/f in power.
	lowestPole = 10 // Hz
	poleRatio  = 7
	// lowestBoost lets the lowest pole stand in for those that would lie under it.
	lowestBoost = 1.4
	// pinkSpan is the integral of the density that this gives, from 0 to 24 kHz, over its value at 1 Hz on the 1/f line.
	pinkSpan = 8.6
)

// Pink turns white noise into 1/f noise. Both have a variance of 1 at the reference rate.
type Pink struct {
	Direct       float32
	Pole, Weight [PinkPoles]float32
}

// NewPink returns the filter for a sample rate in hertz.
func NewPink(rate float64) (p Pink) {
	// The gain wanted is √(unity / f).
	const unity = ReferenceRate / 2 / pinkSpan
	top := 0.3 * rate
	var atTop complex128
	for i := range PinkPoles {
		decay := 2 * math.Pi * lowestPole * math.Pow(poleRatio, float64(i)) / rate
		weight := math.Log(poleRatio) * math.Sqrt(2*unity/rate*decay/math.Pi)
		if i == 0 {
			weight *= lowestBoost
		}
		p.Pole[i], p.Weight[i] = float32(math.Exp(-decay)), float32(weight)
		atTop += complex(weight, 0) / (1 - cmplx.Rect(math.Exp(-decay), -2*math.Pi*top/rate))
	}
	// A direct path stands in for the higher poles, and makes the gain exact near the top of the band.
	p.Direct = float32(math.Sqrt(unity/top-imag(atTop)*imag(atTop)) - real(atTop))
	return p
}
