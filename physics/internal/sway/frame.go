package sway

import (
	"zawa/physics/internal/geom"
	"zawa/physics/internal/geom32"
)

// Frame is where a part is now. Kernels read it four floats at a time, which sets the order of its fields.
type Frame struct {
	Turn     geom32.Quat // from its place of rest
	Base     geom32.Vec
	_        float32
	Airflow  geom32.Vec // past the centre: the wind, less its velocity
	Jolt     float32    // m/s², the acceleration of the limb that carries it
	Velocity geom32.Vec // of the centre
	Centre   geom32.Vec

	moved geom32.Vec // the base, from its place of rest; it is more precise than Base
	shake geom32.Vec // of a limb: the change in its velocity in the last step
}

// Body is a skeleton in some pose.
type Body struct {
	*Skeleton
	Frames []Frame
}

func atRest(sk *Skeleton) Body {
	frames := make([]Frame, len(sk.Parts)+1) // with the blocks' spare
	for i := range frames {
		frames[i].Turn.W = 1
	}
	for i := range sk.Parts {
		frames[i].Base, frames[i].Centre = geom32.From(sk.Parts[i].Base), geom32.From(sk.Parts[i].Centre())
	}
	return Body{sk, frames[:len(sk.Parts)]}
}

// withSpare returns the frames as blocks index them.
func (b *Body) withSpare() []Frame { return b.Frames[:len(b.Parts)+1] }

// Carry returns where a point that is fixed to a part has gone from its place of rest.
func (b *Body) Carry(part int, rest geom.Vec) geom.Vec {
	f := &b.Frames[part]
	return rest.Add(f.moved.Add(f.Turn.Shift(geom32.From(rest.Sub(b.Parts[part].Base)))).Vec())
}

// Hand holds a point of a limb. The zero value holds nothing.
type Hand struct {
	Limb   int
	Point  geom.Vec // at rest
	Target geom.Vec // where it wants that point
}

const (
	handStiffness = 4000 // N/m
	handStrength  = 500  // N
)

// pull returns the arm from the limb's base to the hand's point, the force on it, and the stiffness of that force.
func (b *Body) pull(h Hand) (arm, force geom32.Vec, stiffness float32) {
	held := b.Carry(h.Limb, h.Point)
	gap := geom32.From(h.Target.Sub(held))
	stiffness = min(handStiffness, handStrength/(gap.Len()+1e-9))
	return geom32.From(held).Sub(b.Frames[h.Limb].Base), gap.Scale(stiffness), stiffness
}
