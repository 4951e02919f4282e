package sway

import (
	"iter"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
)

// Strain returns how far the outermost fibres at a limb's joint are stretched, over their length: M·r / EI.
// It points along the axis of the bend.
func (r *Rods) Strain(limb int, wood Wood) geom.Vec {
	p := &r.Parts[limb]
	return geom.Across(r.Bend(limb), p.Axis).Scale(p.bend * p.Radius / (wood.Young * wood.secondMoment(p.Radius)))
}

// Crossing is a pair of Neighbours.
type Crossing struct {
	A, B  int     // the limbs
	Gap   float64 // m between their bark, as Knocks last found it
	Place geom.Vec
}

// CrossingOf returns the nth of the pairs. A lane that is left over has the ground for both limbs.
func CrossingOf(pairs []Neighbours, n int) Crossing {
	at, i := &pairs[n/lanes.Width], n%lanes.Width
	return Crossing{int(at.a.index[i]), int(at.b.index[i]), float64(at.gap[i]), at.place.At(i).Vec()}
}

// Crossings yields each of the pairs, and its index.
func Crossings(pairs []Neighbours) iter.Seq2[int, Crossing] {
	return func(yield func(int, Crossing) bool) {
		for n := range len(pairs) * lanes.Width {
			if c := CrossingOf(pairs, n); c.A > 0 && !yield(n, c) {
				return
			}
		}
	}
}

// Separate keeps those of the pairs from meeting in which a limb has gone. The others are as they were at rest.
func Separate(pairs, rest []Neighbours, gone []bool) {
	for n, c := range Crossings(pairs) {
		block, i := n/lanes.Width, n%lanes.Width
		pairs[block].a.radius[i], pairs[block].gap[i] = rest[block].a.radius[i], min(pairs[block].gap[i], 0)
		if gone[c.A] || gone[c.B] {
			pairs[block].a.radius[i] = -1e3
		}
	}
}
