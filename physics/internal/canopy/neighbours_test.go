package canopy

import (
	"math"
	"testing"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
	"zawa/physics/internal/sway"
	"zawa/physics/internal/wind"
)

// heard sums what the leaves of a tree do.
type heard struct{ hits, energy, rub, searches float64 }

// blow moves a tree for so many steps, and shakes it halfway. Told to forget, it searches the grid in every step.
func blow(speed float64, steps int, forget bool) (sum heard, c *Canopy) {
	tree := shape.Sketch{Levels: 4, Branching: 5, LeavesPerEdge: 12}.Build(1)
	sk := sway.NewSkeleton(tree, sway.Wood{Density: 950, Young: 9e9, Shear: 0.7e9}, 300, 3000)
	air, rods, stalk := wind.New(1), sway.NewRods(sk, 1), Stalk{Size: 0.08, Length: 0.024, Onset: 1.9, Share: 0.08}
	site := sk.Crown.Site(air, geom.Vec{}, 0.003)
	c = New(NewLayout(tree, sk, 1), 1)
	for n := range steps {
		air.Advance(wind.Weather{Speed: speed, Gustiness: 0.5}, step)
		if n == steps/2 {
			rods.Push(5, geom.Vec{X: 1000})
		}
		rods.Step(&site, step)
		stir := c.Stir(rods.Frames, 0, step)
		if c.Move(rods.Frames, stalk, step); n == 0 {
			continue
		}
		if forget {
			c.near.tested = 0
		}
		var rubbing [Patches]Rubbing
		last := c.near.last
		for _, h := range c.Touch(nil, &rubbing, stalk.Size, 0.2+1.3*stalk.Speed(stir), step) {
			sum.hits, sum.energy = sum.hits+h.Weight, sum.energy+h.Weight*h.Speed*h.Speed
		}
		for _, r := range rubbing {
			sum.rub += r.Power
		}
		if c.near.last != last {
			sum.searches++
		}
	}
	return sum, c
}

func TestListsLoseLittleOfWhatASearchInEveryStepFinds(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	const steps = 200
	for _, speed := range []float64{0, 3, 8, 20, 40} {
		got, _ := blow(speed, steps, false)
		want, _ := blow(speed, steps, true)
		hits, energy, rub := got.hits/want.hits, got.energy/want.energy, got.rub/want.rub
		t.Logf("%g m/s: %.3f of the hits, %.3f of their energy and %.3f of the rubbing, for %.2f of the searches", speed, hits, energy, rub, got.searches/want.searches)
		if !(min(hits, energy, rub) > 0.96 && max(hits, energy, rub) < 1.001) || speed <= 20 && got.searches > want.searches/2 {
			t.Fail()
		}
	}
}

func TestVectorKernelsMoveATreeAsGoDoes(t *testing.T) {
	var sums []heard
	var crowns []*Canopy
	lanes.Each(func(string) {
		sum, c := blow(12, 40, true)
		sums, crowns = append(sums, sum), append(crowns, c)
	})
	vector, plain := sums[0], sums[len(sums)-1]
	if !(math.Abs(vector.energy/plain.energy-1) < 0.01 && math.Abs(vector.rub/plain.rub-1) < 0.01) {
		t.Errorf("%+v with vectors, and %+v in Go", vector, plain)
	}
	for i := range crowns[0].lot {
		if off := crowns[0].Place(i).Sub(crowns[len(crowns)-1].Place(i)).Len(); !(off < 1e-4) {
			t.Fatalf("leaf %d is %g m off", i, off)
		}
	}
}
