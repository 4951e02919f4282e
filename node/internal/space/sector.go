package space

import (
	"math"

	"zawa/dsp"
	"zawa/physics"
)

// Sectors is how many directions round the listener have noises of their own.
const Sectors = 8

// Share is the part of a source's power that falls in one sector.
type Share struct {
	Sector int
	Part   float64
}

// Split shares a direction between the two sectors on either side of it.
func Split(direction physics.Vec) [2]Share {
	// Going round a diamond stands in for the angle: it is within 4°, and far quicker.
	turn := direction.X / (math.Abs(direction.X) + math.Abs(direction.Z) + 1e-9) / 4
	if direction.Z < 0 {
		turn = 0.5 - turn
	}
	place := (turn+1)*Sectors - 0.5
	// Only sources near a border are shared, so that each sector keeps a direction of its own.
	first, second := int(place)%Sectors, min(max(0.5+4*(place-math.Floor(place)-0.5), 0), 1)
	return [2]Share{{first, 1 - second}, {(first + 1) % Sectors, second}}
}

// Sum gathers the noises of one sector, each weighted by its power.
type Sum struct {
	Power     float64
	distance  float64
	direction physics.Vec
}

// Add adds a noise.
func (s *Sum) Add(b *Bearing, power float64) {
	s.Power, s.distance, s.direction = s.Power+power, s.distance+power*b.Distance, s.direction.AddScaled(b.Direction, power)
}

// Scale scales the power of all that has been added.
func (s *Sum) Scale(by float64) { *s = Sum{s.Power * by, s.distance * by, s.direction.Scale(by)} }

// Bearing returns the mean of what has been added.
func (s *Sum) Bearing() Bearing {
	return Bearing{Direction: s.direction.Unit(), Distance: s.distance / (s.Power + 1e-300), Power: s.Power}
}

// Faintest is the power, −130 dBFS, under which a noise is off.
const Faintest = 1e-13

// Audible is false of a sum that is too faint, or not finite.
func (s *Sum) Audible() bool { return s.Power > Faintest && s.Power < 1e30 }

// Placement is where a sector's noise is heard.
type Placement struct {
	Gains    dsp.Gains
	Dullness float64 // as for Pole
}

// Locate returns where a sum is heard, at some amplitude.
func (l *Listener) Locate(s *Sum, amplitude float64) Placement {
	return Placement{l.Pan(s.direction.Unit(), amplitude), AirLoss * s.distance / s.Power}
}
