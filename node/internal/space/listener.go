// Package space places sounds round the listener: how loud, how dull and in which channels.
package space

import (
	"math"

	"zawa/dsp"
	"zawa/node/internal/knob"
	"zawa/physics"
)

// The listener's place in metres, and bearing in degrees.
var (
	X      = knob.New()
	Y      = knob.New()
	Z      = knob.New()
	Facing = knob.New()
)

// Echo is how much of the ground's reflection, the trunks' scatter and the time of travel is heard, from 0 to 1.
var Echo = knob.New()

const (
	// A source is heard at its own level from unityDistance metres. Within nearDistance it stops growing louder.
	unityDistance, nearDistance = 4, 1.5
	// headRadius, in metres, is the distance within which a source has no direction.
	headRadius = 0.3
	// listenerLag, in seconds, smooths over the frames of a game.
	listenerLag = 0.03
	// stereoWidth is how many times wider a crown is heard in stereo.
	stereoWidth = 3
	// AirLoss is the nepers that a metre of air takes, over the frequency squared (20 °C, 50% humidity; ISO 9613-1).
	AirLoss = 1.8e-10
	// soundSpeed is in m/s, at 20 °C.
	soundSpeed = 343.2
)

// Listener is the microphone. The audio side and the worker each follow the knobs with one of their own.
type Listener struct {
	Layout   dsp.Layout
	Place    physics.Vec
	facing   float64
	sin, cos float64

	echo   float64
	Echoes *Echoes // of the trunks, or nil
}

// ListenerAt returns the place that the knobs ask for.
func ListenerAt(k knob.Panel) physics.Vec { return physics.Vec{X: k.Get(X), Y: k.Get(Y), Z: k.Get(Z)} }

// Follow moves on by some seconds. Infinity jumps to the knobs.
func (l *Listener) Follow(k knob.Panel, seconds float64) {
	share, goal := min(seconds/listenerLag, 1), ListenerAt(k)
	l.Place = physics.Vec{
		X: knob.Smooth(l.Place.X, goal.X, share, 1e-5), Y: knob.Smooth(l.Place.Y, goal.Y, share, 1e-5), Z: knob.Smooth(l.Place.Z, goal.Z, share, 1e-5),
	}
	if facing := knob.SmoothAngle(l.facing, k.Get(Facing), share); facing != l.facing || l.sin == l.cos {
		l.facing = facing
		l.sin, l.cos = math.Sincos(facing * math.Pi / 180)
	}
	l.echo = knob.Smooth(l.echo, k.Get(Echo), share, 1e-4)
}

// Bearing is a place as the listener hears it.
type Bearing struct {
	Direction physics.Vec // right, up and ahead; unit, but for a place very close
	Distance  float64
	Power     float64 // against that at unityDistance
}

// Bearing returns how a place is heard.
func (l *Listener) Bearing(place physics.Vec) Bearing {
	p := place.Sub(l.Place)
	square := p.Dot(p)
	distance := math.Sqrt(square)
	return Bearing{
		Direction: physics.Vec{X: p.X*l.cos - p.Z*l.sin, Y: p.Y, Z: p.X*l.sin + p.Z*l.cos}.Scale(1 / max(distance, headRadius)),
		Distance:  distance,
		Power:     spreading(square),
	}
}

// Power returns that of a place's Bearing, in less time.
func (l *Listener) Power(place physics.Vec) float64 {
	p := place.Sub(l.Place)
	return spreading(p.Dot(p))
}

// spreading returns the power that is heard at a squared distance.
func spreading(square float64) float64 {
	return (unityDistance*unityDistance + nearDistance*nearDistance) / (square + nearDistance*nearDistance)
}

// BearingIn is Bearing for a place in a crown. Two cardioids at one point would hear a crown as nearly mono,
// where two ears tell its sides apart. So in stereo it is widened about its middle.
func (l *Listener) BearingIn(crown *Bearing, place physics.Vec) Bearing {
	b, middle := l.Bearing(place), crown.Direction.X
	if l.Layout == dsp.Stereo && b.Distance > headRadius {
		b.Direction.X = middle + (b.Direction.X-middle)*stereoWidth
		b.Direction = b.Direction.Unit()
	}
	return b
}

// Pan returns each channel's gain for a sound of some amplitude from a direction.
func (l *Listener) Pan(direction physics.Vec, amplitude float64) dsp.Gains {
	gains := l.Layout.Pan(direction.X, direction.Y, direction.Z)
	for c := range gains {
		gains[c] *= float32(amplitude)
	}
	return gains
}
