// Package geom32 is vectors, rotations and matrices in single precision. Kernels can use all of it but the
// conversions: see package lanes.
package geom32

import (
	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
)

// Vec is a point or a direction.
type Vec struct{ X, Y, Z float32 }

// From rounds a vector.
func From(v geom.Vec) Vec { return Vec{float32(v.X), float32(v.Y), float32(v.Z)} }

// Vec returns the vector in double precision.
func (a Vec) Vec() geom.Vec { return geom.Vec{X: float64(a.X), Y: float64(a.Y), Z: float64(a.Z)} }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a − b.
func (a Vec) Sub(b Vec) Vec { return Vec{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Scale returns s·a.
func (a Vec) Scale(s float32) Vec { return Vec{a.X * s, a.Y * s, a.Z * s} }

// AddScaled returns a + s·b.
func (a Vec) AddScaled(b Vec, s float32) Vec { return Vec{a.X + b.X*s, a.Y + b.Y*s, a.Z + b.Z*s} }

// Dot returns a · b.
func (a Vec) Dot(b Vec) float32 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

// Cross returns a × b.
func (a Vec) Cross(b Vec) Vec {
	return Vec{a.Y*b.Z - a.Z*b.Y, a.Z*b.X - a.X*b.Z, a.X*b.Y - a.Y*b.X}
}

// Len returns the length of a.
func (a Vec) Len() float32 { return lanes.Sqrt(a.Dot(a)) }

// Unit returns a at length 1, or zero for zero.
func (a Vec) Unit() Vec { return a.Scale(1 / (a.Len() + 1e-15)) }

// Across returns the part of a at right angles to a unit axis.
func (a Vec) Across(axis Vec) Vec { return a.Sub(axis.Scale(a.Dot(axis))) }

// Limit returns a, shortened if it is longer than most.
func (a Vec) Limit(most float32) Vec { return a.Scale(most / max(most, a.Len())) }

// Flush is lanes.Flush.
func (a Vec) Flush() Vec { return Vec{lanes.Flush(a.X), lanes.Flush(a.Y), lanes.Flush(a.Z)} }

// Vecs is a vector for each lane.
type Vecs struct{ X, Y, Z lanes.Floats }

// At returns a lane's vector.
func (v *Vecs) At(i int) Vec { return Vec{v.X[i], v.Y[i], v.Z[i]} }

// Set sets it.
func (v *Vecs) Set(i int, to Vec) { v.X[i], v.Y[i], v.Z[i] = to.X, to.Y, to.Z }
