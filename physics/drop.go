package physics

import (
	"fmt"
	"math"
	"slices"

	"zawa/physics/internal/vibration"
)

const (
	gravityOnDrops = 9.80665 // m/s²

	fallingModes = 40 // of a drop's modes, the most that are the object's

	// Real drops differ by some 50 dB. They are brought closer, in the same order: a drop of 1 m
	// that peaks at 1 Pa plays at dropPeak, and the others at this power of their pressure.
	dropPeak, dropContrast = 0.4, 0.2

	// settledVelocity ends the bounces, at a height of 0.1 mm.
	settledVelocity = 0.01
)

// Drop is an object and the ground that it falls on.
type Drop struct {
	Impact      Part    // the two ringing together; velocity 1 is a fall of 1 m, and velocity goes as √height
	Restitution float64 // the share of its speed that a bounce keeps

	// Length and Diameter are the object's, in metres. Under the middle of Impact's places, its one end
	// meets the ground there; over the middle, its other end does.
	Length, Diameter float64

	ground     Solid
	groundMass float64
	floor      []vibration.Mode
}

// NewDrop returns the fall of a bar or a tube, which lands on an end, on any solid.
func NewDrop(object, ground Solid) (Drop, error) {
	own, objectMass, err := object.modes(topOfHearing, quickUnknowns)
	if err != nil {
		return Drop{}, fmt.Errorf("the object: %w", err)
	}
	// Modes of many cycles in the time of contact are not rung, and soft ground has thousands.
	top := min(6/object.end(objectMass).hit(ground.Material, math.Inf(1)).time, topOfHearing)
	d := Drop{ground: ground}
	if d.floor, d.groundMass, err = ground.modes(top, quickUnknowns); err != nil {
		return Drop{}, fmt.Errorf("the ground: %w", err)
	}
	return d.of(object, own, objectMass), nil
}

// Of returns the fall of a limb on the same ground, in a few milliseconds.
func (d *Drop) Of(l *Limb) Drop {
	const bough = 0.05 // m across, from which it lands as loudly as anything does
	fall := d.of(l.wood, l.modes(), l.wood.bar().Mass())
	_, peak := fall.Impact.peaks()
	fall.Impact.scale(loudestPeak * min(math.Sqrt(l.Diameter/bough), 1) / peak)
	return fall
}

// end returns a solid's end as a mallet, after a fall of 1 m.
func (s Solid) end(mass float64) Mallet {
	return Mallet{Material: s.Material, Radius: max(s.Diameter, s.Thickness) / 2, Mass: mass / 2, Speed: math.Sqrt(2 * gravityOnDrops)}
}

func (d *Drop) of(object Solid, own []vibration.Mode, mass float64) Drop {
	ground, end := d.ground, object.end(mass)
	b := end.hit(ground.Material, d.groundMass/2)
	if ground.Form == "plate" {
		b.cushion(end.Mass / ground.impedance() / 2)
	}

	own = vibration.Thin(object.fitted(own), fallingModes)
	for i, m := range own {
		own[i].Shape = func(place float64) float64 { return m.Shape(0.1*place + 0.9*math.Round(place)) }
	}
	impact := ground.struck(vibration.Thin(ground.fitted(slices.Clone(d.floor)), playedModes-len(own)), b)
	// Soft ground soaks up the ringing of what lies on it.
	object.Mounting += 40 * math.Pow(1-ground.Material.Bounce, 4)
	falling := object.struck(own, b)
	impact.Tap, impact.Shapes = slices.Concat(impact.Tap, falling.Tap), slices.Concat(impact.Shapes, falling.Shapes)

	_, pascals := impact.peaks()
	impact.scale(min(dropPeak*math.Pow(pascals, dropContrast), loudestPeak) / pascals)
	fall := *d
	fall.Impact, fall.Restitution = impact, object.Material.Bounce*ground.Material.Bounce
	fall.Length, fall.Diameter = max(object.Length, object.Diameter), 2*end.Radius
	return fall
}

func (p *Part) scale(by float64) {
	scaleGains(p.Tap, by)
	p.Click *= by
}

// impedance is the force, in N for each m/s, with which a wide plate resists at one point: 8 √(Dρh).
func (s Solid) impedance() float64 {
	m := s.Material.elastic()
	return 8 * s.Thickness * s.Thickness * math.Sqrt(math.Sqrt(m.Young*m.Across)*m.Density/12)
}

// Bounce returns the velocity of the impact after one at the given velocity, and the seconds until it.
// Squareness, from 0 to 1, is how squarely the object lands. The velocity is 0 once it has settled.
// It is a rough guide: a node lets the object tumble as a rigid body.
func (d *Drop) Bounce(velocity, squareness float64) (next, wait float64) {
	next = velocity * min(d.Restitution, 0.95) * (0.85 + 0.15*squareness)
	if next < settledVelocity {
		return 0, 0
	}
	return next, 2 * next * math.Sqrt(2/gravityOnDrops)
}
