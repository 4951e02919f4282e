package voice

import (
	"math"

	"zawa/internal/clapper"
	"zawa/internal/tuning"
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
	"zawa/physics"
)

var chimeSpec = Spec{
	Name: "chime", Help: "The level of the chimes.", CC: 107, Gain: knob.New(), Placed: true, New: newChime,
	Wanted: func(s *Step) bool { return s.Chimes.Count > 0 }, Linger: 30,
}

// ChimeScale is an index into Scales.
var ChimeScale = knob.New()

// Scale is a tuning of the chimes, in semitones above C. With no steps they take the notes that are held.
type Scale struct {
	Name  string
	steps []float64
}

// Scales lists the tunings.
var Scales = []Scale{
	{"pentatonic", []float64{0, 2, 4, 7, 9}},
	{"minor_pentatonic", []float64{0, 3, 5, 7, 10}},
	{"major", []float64{0, 2, 4, 5, 7, 9, 11}},
	{"minor", []float64{0, 2, 3, 5, 7, 8, 10}},
	{"hirajoshi", []float64{0, 2, 3, 7, 8}},
	{"whole_tone", []float64{0, 2, 4, 6, 8, 10}},
	{"chromatic", []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}},
	{"held", nil},
}

// pitch returns a tube's, of so many. They rise from C5, or from C4 if they would span over two octaves.
func (s *Scale) pitch(tube, count int) float64 {
	lowest := 72.0
	if count > 2*len(s.steps) {
		lowest = 60
	}
	return lowest + float64(12*(tube/len(s.steps))) + s.steps[tube%len(s.steps)]
}

// Chimes is what hangs in the tree: so many of a body.
type Chimes struct {
	Count int
	Kit   *instrument.Kit
}

// TakeKeys reports whether keys tune the chimes, and so strike nothing themselves.
func (c Chimes) TakeKeys(k knob.Panel) bool { return c.Count > 0 && scaleOf(k).steps == nil }

func scaleOf(k knob.Panel) *Scale { return &Scales[int(k.Get(ChimeScale))] }

const (
	// In metres: how high the chimes hang if the tree lets them, and how far their tubes are from the clapper's cord.
	chimeHeight, chimeRadius = 2.2, 0.12
	// hardestSwing, in m/s², bounds the hook's acceleration, which leaps when a plant is moved.
	hardestSwing = 20
)

// chime hangs on the plant that is nearest when it is hung, and stays there for as long as that plant does.
type chime struct {
	player
	swing       *clapper.Chime
	blows       []clapper.Blow
	on          *Plant
	spot        physics.Spot
	known       float64 // for how many more steps that is known to stand
	hook, speed physics.Vec

	keys *instrument.Keys // the audio side's
}

func newChime(s Setup) Voice {
	return &chime{player: newPlayer(s, 0x6368696d65), swing: clapper.New(s.Seed), keys: s.Keys}
}

func (c *chime) Gather(_ *Step, src *Source) {
	if src.Plant == c.on && src.Fade > 0.5*src.Steps {
		c.known = src.Next
	}
}

// hang chooses wood at the edge of the crown, on the listener's side.
func (c *chime) hang(step *Step) {
	if c.on = step.Nearest; c.on != nil {
		centre, radius := c.on.Model.Crown()
		toward := step.Listener.Place.Sub(c.on.Foot).Sub(centre)
		toward.Y = 0
		wanted := centre.AddScaled(toward.Unit(), min(radius, toward.Len()/2))
		wanted.Y = chimeHeight
		c.spot = c.on.Model.Nearest(wanted)
	}
	c.hook, c.speed = c.hookNow(step), physics.Vec{}
}

func (c *chime) hookNow(step *Step) physics.Vec {
	if c.on == nil {
		return physics.Vec{Y: chimeHeight}
	}
	return c.on.Carry(step.Air, c.spot)
}

func (c *chime) Finish(step *Step, slot int) {
	if c.known == 0 && (c.on != step.Nearest || c.on == nil) {
		c.hang(step)
	}
	c.known = max(c.known-1, 0)
	hook := c.hookNow(step)
	speed := hook.Sub(c.hook).Scale(1 / physics.Step)
	swing := speed.Sub(c.speed).Scale(1 / physics.Step)
	c.hook, c.speed = hook, speed

	count, scale := min(step.Chimes.Count, clapper.MostTubes), scaleOf(step.Knobs)
	c.blows = c.swing.Step(c.blows[:0], count, step.Air.At(hook), swing.Scale(hardestSwing/max(swing.Len(), hardestSwing)))
	for _, b := range c.blows {
		velocity := math.Tanh(b.Speed / tuning.HardestChime)
		e := instrument.Event{
			Kind: instrument.Tap, Kit: step.Chimes.Kit, Place: hook.AddScaled(c.swing.Side(b.Tube, count), chimeRadius),
			Position: instrument.Usual, Velocity: velocity, Value: tuning.ChimeGain * velocity, Key: uint32(b.Tube),
		}
		if scale.steps != nil {
			e.Pitch = scale.pitch(b.Tube, count)
		}
		c.add(b.Time, e)
	}
	c.player.Finish(step, slot)
}

// Start gives a tube with no pitch that of a held note, which only the audio side knows in time.
func (c *chime) Start(slot int, span Span) {
	for _, blow := range c.frames[slot] {
		if held := c.keys.Count(); blow.Pitch == 0 && held > 0 {
			blow.Pitch = c.keys.Pitch(int(blow.Key) % held)
		}
		if blow.Pitch > 0 {
			c.schedule(&blow, span)
		}
	}
}
