// Package stickslip is dry friction: a block that is dragged by a spring sticks until the spring's pull passes its grip,
// and then slips until the pull has dropped to that of sliding.
package stickslip

import (
	"iter"
	"math"
	"math/rand/v2"

	"zawa/physics/internal/geom"
)

const (
	// A grip firms up with time: a slip after t seconds drops the pull by Drop·(t / usualRest)^ageing, within bounds.
	usualRest, ageing = 0.02, 0.3
	shortest, longest = 0.001, 0.1 // s: the least between two slips, and the most that a grip firms up for
	// scatter is the standard deviation of the logarithm of a drop, as no two spots of a surface are alike.
	scatter = 0.05
)

// Slider is one such block. Distances count in the stretch at which its grip fails.
type Slider struct {
	Drop float64 // the share of the pull that a usual slip lets go

	stretch geom.Vec
	rest    float64 // s since the last slip
}

// Let takes the pull off.
func (s *Slider) Let() { s.stretch = geom.Vec{} }

// Drag moves the spring's end evenly for some seconds. It yields each slip's time, from 0 to 1, and the share of the pull that it lets go.
func (s *Slider) Drag(move geom.Vec, seconds float64, random *rand.Rand) iter.Seq2[float64, float64] {
	return func(yield func(time, drop float64) bool) {
		time, square := 0.0, move.Dot(move)
		for square > 0 {
			// The stretch reaches 1 at the later root of |stretch + move·wait| = 1.
			along := s.stretch.Dot(move)
			wait := (math.Sqrt(max(along*along+square*(1-s.stretch.Dot(s.stretch)), 0)) - along) / square
			if wait = max(wait, (shortest-s.rest)/seconds, 0); !(time+wait < 1) {
				break
			}
			time, s.rest = time+wait, s.rest+wait*seconds
			drop := min(s.Drop*math.Pow(min(s.rest, longest)/usualRest, ageing)*math.Exp(scatter*random.NormFloat64()), 1)
			s.stretch, s.rest = s.stretch.AddScaled(move, wait).Unit().Scale(1-drop), 0
			if !yield(time, drop) {
				return
			}
		}
		s.stretch, s.rest = geom.Limit(s.stretch.AddScaled(move, 1-time), 1), s.rest+(1-time)*seconds
	}
}
