package canopy

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
	"zawa/physics/internal/sway"
	"zawa/physics/internal/wind"
)

// Leaves that flutter at random rub at a steady rate, but for chance. In step they all reach their top speed at once.
func TestNeighboursFlutterTogether(t *testing.T) {
	tree := shape.Sketch{Levels: 4, Branching: 5, LeavesPerEdge: 30}.Build(1)
	sk := sway.NewSkeleton(tree, sway.Wood{Density: 7800, Young: 2e12, Shear: 8e11}, 300, 3000) // too stiff to sway
	flicker := func(follow float64) float64 {
		air, rods, c := wind.New(1), sway.NewRods(sk, 1), New(NewLayout(tree, sk, 1), 1)
		air.Advance(wind.Weather{Speed: 8}, step)
		site := sk.Crown.Site(air, geom.Vec{}, 0.003)
		for range 10 {
			rods.Step(&site, 0.3)
		}
		c.Stir(rods.Frames, 0, 3)
		var levels []float64
		for range 300 {
			var rubbing [Patches]Rubbing
			c.Move(rods.Frames, Stalk{Size: 0.08, Length: 0.05, Onset: 0.8, Share: 0.13, Follow: follow}, step)
			c.Touch(nil, &rubbing, 0.08, 1.5, step)
			levels = append(levels, 10*math.Log10(rubbing[Patches-1].Power))
		}
		return stat.StdDev(levels[100:], nil)
	}
	alone, together := flicker(0), flicker(0.8)
	if t.Logf("a patch flickers by %.2f dB, and by %.2f with no pull", together, alone); !(together > 1.5*alone) {
		t.Fail()
	}
}

func TestABoughThatSwingsBackStirsMoreThanThatWindWould(t *testing.T) {
	after := func(wind, past float32) float32 {
		s := Settled(8)
		for range 15 {
			s = s.After(wind, past, 0, step)
		}
		return s.Flow - 8
	}
	if swung, blown, yielded := after(8, 8.5), after(8.5, 8.5), after(8, 7.5); swung < 4*blown || blown <= 0 || yielded >= 0 {
		t.Errorf("0.5 m/s of swing adds %.2f m/s, as much wind %.2f, and as much yielding %.2f", swung, blown, yielded)
	}
}
