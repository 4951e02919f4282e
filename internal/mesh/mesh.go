// Package mesh writes a plant's shape as JSON, as a Wavefront OBJ mesh, or as a shaded picture.
package mesh

import (
	"math"

	"zawa/physics"
)

// Foliage is how leaves are drawn. Lengths are in metres.
type Foliage struct {
	Length, Width float64
	Needles       bool // each leaf is a tuft of needles of that length
}

// FoliageOf returns how a leaf is drawn.
func FoliageOf(leaf physics.Leaf) Foliage {
	const (
		meanOverWidest = 0.65 // of a blade's width
		widestNeedle   = 0.08 // mean width over length
	)
	slimness := leaf.Outline.Area()
	return Foliage{Length: leaf.Size, Width: leaf.Size * slimness / meanOverWidest, Needles: slimness < widestNeedle}
}

var up = physics.Vec{Y: 1}

// quad is four corners in order. The cross product of its first two edges points out of it.
type quad [4]physics.Vec

// crossFrame returns two unit vectors at right angles to a unit axis, with side × over = axis.
// Side is level where the axis is not upright.
func crossFrame(axis physics.Vec) (side, over physics.Vec) {
	if side = up.Cross(axis); side.Len() < 0.05 {
		side = physics.Vec{Z: 1}.Cross(axis)
	}
	side = side.Unit()
	return side, axis.Cross(side)
}

// tube is a segment as it is drawn.
type tube struct {
	from, to          physics.Vec
	footSize, topSize float64 // radii
	endsLimb          bool    // nothing carries on from its top
}

// tubes tapers each segment to the thickest one that carries on from its top.
func tubes(s *physics.Shape) []tube {
	all := make([]tube, len(s.Segments))
	next := make([]float64, len(s.Segments))
	for _, seg := range s.Segments {
		if seg.Parent >= 0 && seg.From.Sub(s.Segments[seg.Parent].To).Len() < 1e-6 {
			next[seg.Parent] = max(next[seg.Parent], seg.Radius)
		}
	}
	for i, seg := range s.Segments {
		top := min(seg.Radius, max(next[i], 0.7*seg.Radius))
		all[i] = tube{from: seg.From, to: seg.To, footSize: seg.Radius, topSize: top, endsLimb: next[i] == 0}
	}
	return all
}

// spokes returns unit vectors evenly round the tube. Thick wood has more.
func (t tube) spokes() []physics.Vec {
	spokes := make([]physics.Vec, min(3+int(t.footSize/0.004), 12))
	side, over := crossFrame(t.to.Sub(t.from).Unit())
	for i := range spokes {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(spokes)))
		spokes[i] = side.Scale(cos).AddScaled(over, sin)
	}
	return spokes
}

// ends returns the centres of the tube's rims. The top runs on a little, to close the gap at a bend.
func (t tube) ends() (foot, top physics.Vec) {
	if t.endsLimb {
		return t.from, t.to
	}
	return t.from, t.to.AddScaled(t.to.Sub(t.from).Unit(), 0.4*t.topSize)
}

// scatter is a fixed number from 0 to 1 for each index, unlike its neighbours'.
func scatter(i int) float64 {
	_, x := math.Modf(float64(i) * math.Phi)
	return x
}

// blade returns the rectangle of the i-th leaf, from the left of its base round to the left of its tip.
// It faces the sky, rolled a little.
func (f Foliage) blade(i int, at, toward physics.Vec) quad {
	side, over := crossFrame(toward)
	sin, cos := math.Sincos(2 * (scatter(i) - 0.5))
	half := side.Scale(cos).AddScaled(over, sin).Scale(f.Width / 2)
	tip := at.AddScaled(toward, f.Length)
	return quad{at.Add(half), at.Sub(half), tip.Sub(half), tip.Add(half)}
}
