// Package knob is the numbers that any goroutine may set at any time. The latest value wins, so a flood of them costs nothing.
package knob

import (
	"math"
	"sync/atomic"
)

// ID names a knob. Its value is in the units of its parameter.
type ID int

var count ID

// New declares a knob. Call it only for a package-level variable, beside the code that reads it.
func New() ID {
	count++
	return count - 1
}

// Panel holds a value for each knob.
type Panel []Float

// NewPanel returns every knob at 0.
func NewPanel() Panel { return make(Panel, count) }

// Get returns a knob's value.
func (p Panel) Get(id ID) float64 { return p[id].Load() }

// Set takes a finite value within the parameter's range.
func (p Panel) Set(id ID, value float64) { p[id].Store(value) }

// Float is a float64 that goroutines share.
type Float struct{ bits atomic.Uint64 }

// Store sets the value.
func (f *Float) Store(x float64) { f.bits.Store(math.Float64bits(x)) }

// Load returns the value.
func (f *Float) Load() float64 { return math.Float64frombits(f.bits.Load()) }

// Smooth moves a value a share of the way to a goal, and onto it once it is within a tolerance.
func Smooth(value, goal, share, tolerance float64) float64 {
	if math.Abs(goal-value) <= tolerance {
		return goal
	}
	return value + (goal-value)*share
}

// SmoothAngle is Smooth for degrees, the short way round.
func SmoothAngle(angle, goal, share float64) float64 {
	return math.Mod(angle+Smooth(0, math.Remainder(goal-angle, 360), share, 1e-3), 360)
}
