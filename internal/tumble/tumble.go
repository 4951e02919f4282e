// Package tumble drops a rod on level ground, as a rigid body that turns in one upright plane (Nishiguchi §3.3).
// The ground is smooth, so only its push counts. Nothing here allocates.
package tumble

import "math"

const (
	// Step is the time, in seconds, by which a fall moves at once.
	Step = 0.00025
	// Gravity is in m/s².
	Gravity = 9.80665

	// An end that comes down slower than restingSpeed, in m/s, stays down and makes no sound. That is a fall of 0.1 mm.
	restingSpeed = 0.045
	// longestFall, in seconds, ends one that would not settle.
	longestFall = 8
)

// Rod is what falls. Its ends are round.
type Rod struct {
	Length, Diameter float64 // m
	Restitution      float64 // the share of its speed that an end keeps in a bounce
}

// reach is the distance from the middle to the centre of either round end.
func (r *Rod) reach() float64 { return max(r.Length-r.Diameter, 0) / 2 }

// gyration is the square of the radius of gyration, in m².
func (r *Rod) gyration() float64 { return r.Length*r.Length/12 + r.Diameter*r.Diameter/16 + 1e-12 }

// Share returns the part of its mass that a blow on one end meets, at a tilt in radians. Lying flat, that is a quarter.
func (r *Rod) Share(tilt float64) float64 {
	arm := r.reach() * math.Cos(tilt)
	return 1 / (1 + arm*arm/r.gyration())
}

// Contact is one end meeting the ground.
type Contact struct {
	End   float64 // −1 or 1
	Speed float64 // m/s at which it came down
	Share float64 // of the rod's mass that took part
	Along float64 // where it came down, from −1 to 1 in half lengths from under the rod's middle
}

// Fall is a rod on its way to rest. The zero value has settled.
type Fall struct {
	rod          Rod
	height, rise float64 // of the middle over where it rests, m and m/s
	tilt, spin   float64 // rad and rad/s
	left         float64 // s
}

// Land returns a fall whose lower end meets the ground in the first step. The speed is in m/s, downward.
func (r Rod) Land(speed, tilt, spin float64) Fall {
	return Fall{rod: r, height: r.reach() * math.Abs(math.Sin(tilt)), rise: -speed, tilt: tilt, spin: spin, left: longestFall}
}

// Settled reports whether the rod has come to rest.
func (f *Fall) Settled() bool { return !(f.left > 0) }

// Energy is in joules for each kilogram, over that at rest.
func (f *Fall) Energy() float64 {
	return Gravity*f.height + (f.rise*f.rise+f.rod.gyration()*f.spin*f.spin)/2
}

// Step moves on, and reports whether an end has struck the ground.
func (f *Fall) Step() (c Contact, struck bool) {
	if f.Settled() {
		return c, false
	}
	f.left -= Step
	f.height += (f.rise - Gravity*Step/2) * Step
	f.rise -= Gravity * Step
	f.tilt += f.spin * Step
	reach := f.rod.reach()
	if f.height > reach {
		return c, false
	}
	sin, cos := math.Sincos(f.tilt)
	end := -math.Copysign(1, sin) // the lower
	arm, depth := end*reach*cos, -f.height-end*reach*sin
	speed := -f.rise - arm*f.spin
	if depth < 0 || speed <= 0 {
		return c, false
	}
	c = Contact{End: end, Speed: speed, Share: f.rod.Share(f.tilt), Along: end * cos}
	push := speed * c.Share
	if struck = speed > restingSpeed; struck {
		push *= 1 + f.rod.Restitution
	}
	f.rise, f.spin = f.rise+push, f.spin+push*arm/f.rod.gyration()
	if f.Energy() < restingSpeed*restingSpeed/2 {
		f.left = 0
	}
	return c, struck
}
