// Package clapper swings a wind chime: a clapper on a cord, with a sail under it, inside a ring of hanging tubes.
package clapper

import (
	"math"
	"math/rand/v2"

	"zawa/physics"
)

// MostTubes is how many a chime may have.
const MostTubes = 16

const (
	gravity, airDensity = 9.80665, 1.2
	substeps            = 5

	// The clapper and its sail as one pendulum: m, kg, and 1/s for the cord's own damping.
	cord, mass, damping = 0.4, 0.08, 0.25
	// The sail's area in m², and its drag face on. At liftingWind m/s it has swung up by 45°.
	sailArea, sailDrag, liftingWind = 0.012, 1.2, 5.0
	// The sail twists on its cord at about sailTwist rad/s for each √(m/s), and keeps one rate for twistTime seconds.
	// The whole chime turns too, at a share of that.
	sailTwist, twistTime, ringTurn = 1.6, 0.5, 0.12

	// A tube: the m from its hook to its middle, its kg, its damping in 1/s, and the m between it and the clapper.
	tubeCord, tubeMass, tubeDamping, gap = 0.27, 0.22, 1.2, 0.018
	restitution                          = 0.55
	// softest, in m/s, is the speed under which the clapper only leans on a tube.
	softest = 0.025
)

// Blow is the clapper meeting a tube: which Tube, the Time within the step from 0 to 1, and the Speed in m/s.
type Blow struct {
	Tube        int
	Time, Speed float64
}

// Chime is the state of one. Places count from where things hang at rest.
type Chime struct {
	random       *rand.Rand
	place, speed physics.Vec
	sail, twist  float64 // rad and rad/s
	ring         float64 // rad
	tubes        [MostTubes]struct{ out, speed float64 }
}

// New returns one that hangs still.
func New(seed uint64) *Chime {
	c := &Chime{random: rand.New(rand.NewPCG(seed, 0x636c6170))}
	c.sail, c.ring = 2*math.Pi*c.random.Float64(), 2*math.Pi*c.random.Float64()
	return c
}

// Side returns the way from the middle to a tube.
func (c *Chime) Side(tube, count int) physics.Vec {
	x, z := math.Sincos(c.ring + 2*math.Pi*float64(tube)/float64(count))
	return physics.Vec{X: x, Z: z}
}

// Step moves on by physics.Step, in a wind and on a hook that accelerates, and appends the blows on so many tubes.
func (c *Chime) Step(blows []Blow, count int, wind, hook physics.Vec) []Blow {
	const dt, renewal = physics.Step / substeps, physics.Step / twistTime
	wind.Y, hook.Y = 0, 0
	flow := wind.Len()
	c.twist += sailTwist*math.Sqrt(2*renewal*flow)*c.random.NormFloat64() - renewal*c.twist
	c.sail, c.ring = c.sail+c.twist*physics.Step, c.ring+ringTurn*c.twist*physics.Step
	x, z := math.Sincos(c.sail)
	face, drag := physics.Vec{X: x, Z: z}, airDensity/2*sailDrag*sailArea/math.Hypot(1, flow*flow/(liftingWind*liftingWind))

	var sides [MostTubes]physics.Vec
	for i := range count {
		sides[i] = c.Side(i, count)
	}
	for sub := range substeps {
		// A flat sail is pushed only along its normal, so a steady wind swings it to all sides as it twists.
		air := wind.Sub(c.speed)
		pull := face.Scale(drag/mass*air.Len()*air.Dot(face)).Sub(hook).AddScaled(c.place, -gravity/cord).AddScaled(c.speed, -damping)
		c.speed = c.speed.AddScaled(pull, dt)
		c.place = c.place.AddScaled(c.speed, dt)
		for i, side := range sides[:count] {
			t := &c.tubes[i]
			t.speed -= dt * (gravity/tubeCord*t.out + tubeDamping*t.speed + hook.Dot(side))
			t.out += dt * t.speed
			if closing := c.meet(i, side); closing > softest {
				blows = append(blows, Blow{i, (float64(sub) + c.random.Float64()) / substeps, closing})
			}
		}
	}
	if c.place.Len()+c.speed.Len()+math.Abs(c.twist) < 1e-9 { // or they would turn denormal
		*c = Chime{random: c.random, sail: c.sail, ring: c.ring}
	}
	return blows
}

// meet bounces the clapper off a tube if they touch, and returns the speed at which they closed.
func (c *Chime) meet(tube int, side physics.Vec) float64 {
	const reduced = mass * tubeMass / (mass + tubeMass)
	t := &c.tubes[tube]
	depth, closing := c.place.Dot(side)-gap-t.out, c.speed.Dot(side)-t.speed
	if depth < 0 {
		return 0
	}
	impulse := (1 + restitution) * reduced * max(closing, 0)
	c.speed, t.speed = c.speed.AddScaled(side, -impulse/mass), t.speed+impulse/tubeMass
	c.place, t.out = c.place.AddScaled(side, -depth*reduced/mass), t.out+depth*reduced/tubeMass
	return closing
}
