package mix

import (
	"testing"

	"zawa/dsp"
	"zawa/internal/lanes"
)

func TestVectorAndGoKernelsFadeAndMeasure(t *testing.T) {
	lanes.Each(func(kernel string) {
		mix, stem, power := make([]dsp.Block, 2), make([]dsp.Block, 2), 0.0
		for k := range dsp.BlockSize {
			mix[1][k], stem[1][k] = 5, float32(k%3)
		}
		FadeInto(mix, stem, 1, 9)
		for k := range dsp.BlockSize {
			want := float32(k%3) * (1 + float32(k+1)/4)
			if power += float64((5+want)*(5+want)) / (2 * dsp.BlockSize); stem[1][k] != want || mix[1][k] != 5+want {
				t.Fatalf("%s: sample %d is %v in the stem and %v in the mix", kernel, k, stem[1][k], mix[1][k])
			}
		}
		if got := MeanSquare(mix); got != power {
			t.Errorf("%s: the mean square is %v, want %v", kernel, got, power)
		}
	})
}
