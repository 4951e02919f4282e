package physics

import (
	"math"
	"math/rand/v2"
	"testing"

	"zawa/physics/internal/shape"
	"zawa/physics/internal/sway"
)

// The outermost fibres of a cantilever are stretched by F·x·r / EI, at x from its load.
func TestStrainIsThatOfABeam(t *testing.T) {
	const radius, young, force, pieces = 0.03, 9e9, 20.0, 20
	pole := new(Shape)
	for i := range pieces {
		pole.Segments = append(pole.Segments, shape.Segment{Parent: i - 1, From: Vec{Y: 0.1 * float64(i)}, To: Vec{Y: 0.1 * float64(i+1)}, Radius: radius})
	}
	wood := sway.Wood{Density: 950, Young: young, Shear: 0.7e9}
	rods := sway.NewRods(sway.NewSkeleton(pole, wood, pieces, 0), 1)
	site := rods.Crown.Site(stillAir().field, Vec{}, 0)
	for range 40 {
		rods.Push(pieces, Vec{X: force})
		rods.Step(&site, settlingStep)
	}
	for _, limb := range []int{2, 11} {
		lever := 1.95 - 0.1*float64(limb-1)
		got, want := rods.Strain(limb, wood).Len(), force*lever*radius/(young*math.Pi/4*math.Pow(radius, 4))
		if math.Abs(got/want-1) > 0.02 {
			t.Errorf("%.2f m from the load the strain is %.3g, want %.3g", lever, got, want)
		}
	}
}

// A bundle fails whole where x·(1 − P(x)) peaks. By then the share 1 − exp(−1/m) of its fibres have gone, and they
// held little of the energy: for a modulus m of 3, some 10%.
func TestFibresCrackBeforeTheyAllGo(t *testing.T) {
	const tries = 200
	random, before := rand.New(rand.NewPCG(1, 2)), 0.0
	for range tries {
		bursts, energy := breakFibres(random), 0.0
		for _, b := range bursts {
			energy += b.strength * b.strength
		}
		if last := bursts[len(bursts)-1]; bursts[0].time != 0 || math.Abs(last.time-1) > 1e-9 || last.strength != 1 {
			t.Fatalf("the bursts are %v", bursts)
		}
		before += (1 - 1/energy) / tries
	}
	if before < 0.07 || before > 0.14 {
		t.Errorf("the early cracks have %.2f of the energy", before)
	}
}
