package wind

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTransformIsFouriersSum(t *testing.T) {
	const size = 16
	random, rows, copied := rand.New(rand.NewPCG(1, 2)), make([][]complex128, size), make([][]complex128, size)
	for _, y := range []int{0, 1, 2, 7, 13, 15} {
		for range size {
			rows[y] = append(rows[y], complex(random.NormFloat64(), random.NormFloat64()))
		}
		copied[y] = slices.Clone(rows[y])
	}
	for i, got := range transform(copied) {
		var want complex128
		for y, row := range rows {
			for x, c := range row {
				want += c * cmplx.Rect(1, 2*math.Pi*float64(x*(i%size)+y*(i/size))/size)
			}
		}
		if !(cmplx.Abs(want-complex(float64(got[0]), float64(got[1]))) < 1e-4) {
			t.Fatalf("cell %d is %v, want %v", i, got, want)
		}
	}
}
