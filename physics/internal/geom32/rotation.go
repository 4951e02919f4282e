package geom32

import "zawa/internal/lanes"

// Quat is a rotation, as a unit quaternion.
type Quat struct {
	V Vec
	W float32
}

// Bent returns the rotation about an axis by nearly its length in radians, while that is small.
// However long the axis, the angle stays under a half turn.
func Bent(axis Vec) Quat {
	w := 1 / lanes.Sqrt(1+axis.Dot(axis)/4)
	return Quat{axis.Scale(w / 2), w}
}

// BendFor returns the change in the axis of Bent that makes a further small turn. Negating the axis transposes the map.
func BendFor(axis, turn Vec) Vec {
	return turn.AddScaled(axis.Cross(turn), -0.5).AddScaled(axis, axis.Dot(turn)/4)
}

// Mul returns the rotation b followed by q.
func (q Quat) Mul(b Quat) Quat {
	return Quat{q.V.Cross(b.V).AddScaled(b.V, q.W).AddScaled(q.V, b.W), q.W*b.W - q.V.Dot(b.V)}
}

// Shift returns how far the rotation moves v. However small that is, it keeps its precision.
func (q Quat) Shift(v Vec) Vec {
	t := q.V.Add(q.V).Cross(v)
	return q.V.Cross(t).AddScaled(t, q.W)
}

// Apply returns v rotated.
func (q Quat) Apply(v Vec) Vec { return v.Add(q.Shift(v)) }

// Undo returns v rotated back.
func (q Quat) Undo(v Vec) Vec { return Quat{q.V, -q.W}.Apply(v) }
