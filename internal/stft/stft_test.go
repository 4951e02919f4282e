package stft

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// A Hann window spreads a tone on a bin over three bins, whose amplitudes are as 1 : 2 : 1.
func TestAToneFillsThreeBins(t *testing.T) {
	const size, bin = 256, 20
	x := make([]float64, size)
	for n := range x {
		x[n] = math.Sin(2 * math.Pi * bin * float64(n) / size)
	}
	want := map[int]float64{bin - 1: size / 24.0, bin: size / 6.0, bin + 1: size / 24.0}
	for k, power := range New(size).Power(x, 0) {
		if math.Abs(power-want[k]) > 1e-9 {
			t.Errorf("bin %d holds %v, want %v", k, power, want[k])
		}
	}
}

func TestWhiteNoiseGivesItsVariance(t *testing.T) {
	x, r := make([]float64, 1<<16), rand.New(rand.NewPCG(1, 1))
	for n := range x {
		x[n] = 3 * r.NormFloat64()
	}
	if got := stat.Mean(New(256).Mean(x, 0, len(x)-256, 64), nil); math.Abs(got/9-1) > 0.02 {
		t.Errorf("the mean bin holds %v, want 9", got)
	}
}
