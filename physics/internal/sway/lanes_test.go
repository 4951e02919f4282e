package sway

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/geom32"
)

func TestVectorKernelsMoveWoodAsGoDoes(t *testing.T) {
	var frames [][]Frame
	var gaps [][]float32
	lanes.Each(func(string) {
		fine, coarse := NewSkeleton(tree(), greenwood, 100, 3000), NewBranchSkeleton(tree(), greenwood, 40)
		rods, nodes, pairs := NewRods(fine, 1), NewNodes(coarse, step), fine.CloseLimbs()
		for range 30 {
			rods.Step(blowing(fine, 15), step)
			nodes.Step(blowing(coarse, 15), step)
		}
		rods.Knocks(nil, pairs, step)
		var all []float32
		for _, p := range pairs {
			all = append(all, p.gap[:]...)
		}
		slices.Sort(all) // pairs that tie may be listed in either order
		frames, gaps = append(frames, slices.Concat(rods.Frames, nodes.Frames)), append(gaps, all)
	})
	last := len(frames) - 1
	for i, f := range frames[0] {
		if g := frames[last][i]; !(f.Centre.Sub(g.Centre).Len() < 1e-4 && f.Airflow.Sub(g.Airflow).Len() < 1e-2) {
			t.Fatalf("part %d is %+v, and %+v in Go", i, f, g)
		}
	}
	for i, gap := range gaps[0] {
		if !(math.Abs(float64(gap-gaps[last][i])) < 1e-4) {
			t.Fatalf("gap %d is %v, and %v in Go", i, gap, gaps[last][i])
		}
	}
}

func TestFallingOrderIsThatOfAStableSort(t *testing.T) {
	random, numbers := rand.New(rand.NewPCG(1, 2)), []float64{0}
	for range 500 {
		numbers = append(numbers, math.Exp(20*random.NormFloat64()), float64(random.IntN(5)))
	}
	want := between(0, len(numbers))
	slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(numbers[b], numbers[a]) })
	if got := inFallingOrder(numbers); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestVectorAndGoCrossflowFollowsTheSine(t *testing.T) {
	var wood Cylinders
	var want [3]float64
	frames := []Frame{{}, {Turn: geom32.Quat{W: 1}, Airflow: geom32.Vec{X: 3}}}
	for n := range 11 {
		sin, cos := math.Sincos(float64(n))
		side, diameter := 0.1*float64(n), 0.01*float64(n+1)
		wood.Add(1, geom.Vec{X: cos, Z: sin}, side, diameter)
		for power := range want {
			want[power] += side * math.Pow(3*sin, 6) * math.Pow(3*math.Abs(sin)/diameter, float64(power))
		}
	}
	lanes.Each(func(kernel string) {
		a, b, c := wood.Crossflow(frames)
		if !(math.Abs(a/want[0]-1)+math.Abs(b/want[1]-1)+math.Abs(c/want[2]-1) < 1e-5) {
			t.Errorf("%s: the sums are %v, %v and %v, want %v", kernel, a, b, c, want)
		}
	})
}
