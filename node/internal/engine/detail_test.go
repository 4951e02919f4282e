package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"zawa/node/internal/voice"
	"zawa/physics"
)

func TestFaintPlantsTakeTurnsAndSoundTheSame(t *testing.T) {
	if testing.Short() {
		t.Skip("is on one goroutine, and slow under the race detector")
	}
	var ring []physics.Vec
	for n := range 300 {
		x, z := math.Sincos(float64(n))
		ring = append(ring, physics.Vec{X: x, Z: z}.Scale(55+float64(n)/4))
	}
	listen := func() (all []float64, hits, stepped float64) {
		e := started(t, false, bushes(t, ring...))
		all = levels(e, 16)
		for _, p := range e.worker.plants {
			if p.waited == 0 {
				stepped++
			}
		}
		return all, float64(e.Status().Collisions), stepped
	}
	got, hits, stepped := listen()
	defer func(was float64) { longestStride = was }(longestStride)
	longestStride = 1
	want, wantHits, all := listen()
	if all != 300 || stepped > 100 || math.Abs(hits/wantHits-1) > 0.03 {
		t.Errorf("%v plants of %v were stepped, and made %v hits of %v", stepped, all, hits, wantHits)
	}
	if !(math.Abs(stat.Mean(got, nil)-stat.Mean(want, nil)) < 0.6 && stat.StdDev(got, nil) < stat.StdDev(want, nil)+0.4) {
		t.Errorf("the levels are %.1f, want %.1f", got, want)
	}
}

func TestQualityTakesRodsFromAllButTheHeldAndThoseThatInsist(t *testing.T) {
	scene := bushes(t, ahead, physics.Vec{X: 5}, physics.Vec{X: -30})
	scene.Plants[2].Motion = physics.Rods
	e := started(t, false, scene)
	want := func(motions ...physics.Motion) {
		t.Helper()
		levels(e, 2)
		for i, p := range e.worker.plants {
			if p.Motion != motions[i] || e.Status().Reduced {
				t.Errorf("plant %d has motion %d, want %d, and reduced is %v", i, p.Motion, motions[i], e.Status().Reduced)
			}
		}
	}
	want(physics.Rods, physics.Rods, physics.Rods)
	e.Set(voice.Quality, 0.2)
	want(physics.Nodes, physics.Nodes, physics.Rods)
	e.Set(voice.Quality, 0)
	want(physics.Noise, physics.Noise, physics.Rods)
	e.Post(0, Event{Kind: Grab, Point: physics.Vec{X: 5, Y: 1}})
	want(physics.Noise, physics.Rods, physics.Rods)
}
