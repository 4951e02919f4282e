package canopy

import (
	"math"
	"math/rand/v2"
	"testing"

	"zawa/internal/lanes"
)

const (
	step = 0.01
	size = 0.1 / sphereSize // for spheres 0.1 m across
)

// moved returns the hits and the rubbing of leaves that go from some places to others in one step.
func moved(from, to []Point) ([]Hit, Rubbing) {
	c := New(&Layout{seats: make([]seats, lanes.Blocks(len(from))), lot: make([]uint8, len(from)), largest: 1e3}, 1)
	for i := range from {
		c.leaves[i] = leaf{at: to[i], shift: to[i].Sub(from[i])}
	}
	var rubbing [Patches]Rubbing
	return c.Touch(nil, &rubbing, size, math.Inf(1), step), rubbing[0]
}

func TestHitHasItsOwnTimeSpeedAndPlace(t *testing.T) {
	hits, _ := moved([]Point{{Y: 2}, {X: 0.115, Y: 2}}, []Point{{Y: 2}, {X: 0.095, Y: 2}})
	if len(hits) != 1 {
		t.Fatalf("%d hits, want 1", len(hits))
	}
	if h := hits[0]; math.Abs(h.Time-0.75) > 1e-3 || math.Abs(h.Speed-2) > 1e-3 || h.Weight != 1 || h.Place.Y != 2 {
		t.Errorf("got %+v, want 2 m/s at 0.75 of the step, 2 m up", h)
	}
}

func TestRestingOnOneLeafDoesNotSilenceAnother(t *testing.T) {
	hits, rubbing := moved(
		[]Point{{}, {X: -0.05}, {X: 0.105}},
		[]Point{{}, {X: -0.05, Y: 0.01}, {X: 0.095}})
	if len(hits) != 1 {
		t.Errorf("%d hits, want only that of the leaf that arrives", len(hits))
	}
	if math.Abs(rubbing.Power-2) > 1e-3 {
		t.Errorf("rubbing is %g, want that of two pairs at 1 m/s", rubbing.Power)
	}
}

// In a gas, spheres meet at a rate of n² π d² v / 2 in each cubic metre, and at no time in the step more than another.
func TestHitsFollowKineticTheory(t *testing.T) {
	const count, side, speed = 40_000, 8.0, 4.0 // so fast that a fifth of the contacts are shorter than a step
	random := rand.New(rand.NewPCG(3, 4))
	var quarters [4]float64
	total := 0.0
	for range 4 {
		from, to := make([]Point, count), make([]Point, count)
		for i := range from {
			place := func() float32 { return side * random.Float32() }
			from[i] = Point{X: place(), Y: place(), Z: place()}
			move := func() float32 { return float32(speed * step * random.NormFloat64()) }
			to[i] = from[i].Add(Point{X: move(), Y: move(), Z: move()})
		}
		hits, _ := moved(from, to)
		for _, h := range hits {
			quarters[min(int(4*h.Time), 3)] += h.Weight
			total += h.Weight
		}
	}
	meanSpeed := 4 * speed / math.Sqrt(math.Pi)
	want := 4 * count * count / (side * side * side) * math.Pi * 0.01 * meanSpeed / 2 * step
	if math.Abs(total/want-1) > 0.1 {
		t.Errorf("%.0f hits, want %.0f", total, want)
	}
	for i, n := range quarters {
		if math.Abs(4*n/total-1) > 0.06 {
			t.Errorf("quarter %d of the step has %.3f of the hits", i, n/total)
		}
	}
}
