// Package voice turns what plants do into sound. A voice is one file, and one entry in All.
package voice

import (
	"math/rand/v2"

	"zawa/dsp"
	"zawa/internal/tuning"
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
	"zawa/node/internal/space"
	"zawa/physics"
)

// All lists the voices. The table's /mix rows, the worker, the mixer and the stems follow it.
var All = []Spec{collisionSpec, frictionSpec, whistleSpec, strikeSpec, rainSpec, creakSpec, chimeSpec}

// Quality is from 0, for the least work, to 1.
var Quality = knob.New()

// Spec declares a voice.
type Spec struct {
	Name    string // of its stem, and of its gain under /mix
	Help    string
	CC      int
	Gain    knob.ID
	PerLeaf bool // each kind of leaf has one of its own, which hears only the plants that bear it
	Placed  bool // it gives each sound a space.Path; the others pan theirs among Setup.Layout's speakers
	New     func(Setup) Voice

	// Wanted, if set, has the voice made only once it is true, and dropped when it has been false for Linger seconds.
	Wanted func(*Step) bool
	Linger float64
}

// Voice has two halves, which run on different goroutines and share only their frames. A frame is one step of physics
// as it is heard. The voice keeps Setup.Slots of them, and the engine never gives both halves one slot at once.
type Voice interface {
	// Gather reads what one plant did in this step.
	Gather(*Step, *Source)
	// Finish writes the step into a frame.
	Finish(step *Step, slot int)

	// Start heads for a frame. It and Process are for the audio side, and never allocate, lock or wait.
	Start(slot int, span Span)
	// Process adds the next block to each channel.
	Process(out []dsp.Block)
}

// Playable is a voice that also takes a player's events, on the audio side.
type Playable interface {
	// Do starts an event at a sample within the next block.
	Do(e instrument.Event, offset int)
	// Level is about the amplitude of what still rings.
	Level() float64
}

// Damper is a voice that rings, and that a panic stops.
type Damper interface{ Damp() }

// Setup is what a voice is made for.
type Setup struct {
	Rate     float64
	Layout   dsp.Layout
	Seed     uint64
	Slots    int
	Listener *space.Listener  // the audio side's
	Keys     *instrument.Keys // likewise
	Knobs    knob.Panel
	Foliage  *Foliage // for a voice of one kind of leaf
}

// Step is the world as the worker has it.
type Step struct {
	Knobs    knob.Panel
	Air      physics.Air
	Listener space.Listener
	Random   *rand.Rand
	Nearest  *Plant          // to the listener, or nil
	Drop     *instrument.Kit // what falls
	Chimes   Chimes
	Hits     HitBudget
	dripping bool // some crown is still wet
}

// Plant is what voices know of a plant.
type Plant struct {
	*physics.Plant
	Model   *physics.Model
	Trunk   *instrument.Kit
	Foliage *Foliage

	wetness wetness
	limbs   map[*physics.Limb]*instrument.Kit
}

// Source is what a plant did in one step, and where that is heard.
type Source struct {
	*Plant
	Activity physics.Activity
	Strain   physics.Strain
	Fade     float64 // the share of its power that cross-fades leave
	Gain     float64 // the share that is heard, past nearer plants too
	Screen   float64 // the nepers of power that those take
	// A faint plant is stepped only now and then. It then stands for so many steps, and Fade and Gain are that many times larger.
	Steps float64
	Next  float64 // the most steps until it is gathered again

	Crown   space.Bearing
	Patches [physics.Patches]struct {
		space.Bearing
		Sectors [2]space.Share
	}
}

// Bearing returns how a place in the crown is heard. Leaves on the way scatter high frequencies most, as more air would.
func (s *Source) Bearing(l *space.Listener, place physics.Vec) space.Bearing {
	b := l.BearingIn(&s.Crown, place)
	b.Distance += s.Screen / (tuning.ScreenHz * tuning.ScreenHz * space.AirLoss)
	return b
}

// Locate finds the bearings of the Activity.
func (s *Source) Locate(l *space.Listener) {
	centre, _ := s.Model.Crown()
	s.Crown = l.Bearing(s.Foot.Add(centre))
	for i := range s.Patches {
		p := &s.Patches[i]
		p.Bearing = s.Bearing(l, s.Activity.Patches[i].Place)
		p.Sectors = space.Split(p.Direction)
	}
}

// Span is when a frame is played.
type Span struct {
	Now, Start int64 // the first samples of the next block, and of the step
	Blocks     int   // until the next step
	Repeat     bool  // the worker is late, and this frame has been played before
}

// group is voices that share a gain and a stem.
type group []Voice

func (g group) Gather(step *Step, src *Source) {
	for _, v := range g {
		v.Gather(step, src)
	}
}

func (g group) Finish(step *Step, slot int) {
	for _, v := range g {
		v.Finish(step, slot)
	}
}

func (g group) Start(slot int, span Span) {
	for _, v := range g {
		v.Start(slot, span)
	}
}

func (g group) Process(out []dsp.Block) {
	for _, v := range g {
		v.Process(out)
	}
}
