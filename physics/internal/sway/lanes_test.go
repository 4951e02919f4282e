package sway

import (
	"math"
	"slices"
	"testing"

	"zawa/internal/lanes"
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
