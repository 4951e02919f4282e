package render

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func powerInDecibels(samples []float32) float64 {
	sum := 1e-30
	for _, x := range samples {
		sum += float64(x) * float64(x)
	}
	return 10 * math.Log10(sum/float64(len(samples)))
}

func TestACrossFadeKeepsItsLevelAndStaysUnderFullScale(t *testing.T) {
	noise := func(seed uint64, peak float32) []float32 {
		random, samples := rand.New(rand.NewPCG(seed, 0)), make([]float32, 48_000)
		for i := range samples {
			samples[i] = peak * (2*random.Float32() - 1)
		}
		return samples
	}
	for name, seed := range map[string]uint64{"the same sound": 1, "another sound": 2} {
		quiet, loud := noise(1, 0.1), noise(1, 0.97)
		crossFade(quiet, noise(seed, 0.1), 1, 1)
		crossFade(loud, noise(seed, 0.97), 1, 1)
		change := powerInDecibels(quiet[20_000:28_000]) - powerInDecibels(noise(1, 0.1))
		if peak := max(slices.Max(loud), -slices.Min(loud)); math.Abs(change) > 0.2 || peak > 0.99 {
			t.Errorf("into %s, the level changes by %.1f dB, and a loud one peaks at %g", name, change, peak)
		}
	}
}
