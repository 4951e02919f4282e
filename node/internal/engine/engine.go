// Package engine is the running part of a node: the worker that moves the plants, and the mixer that plays the voices.
//
// An Engine has three sides. Build is for one goroutine at a time. Start, Show, Post and Close are for one goroutine
// at a time. Pull is for the audio side. All else may be called from anywhere.
//
//	Post ── events ──► audio side ── events ──► worker
//	                       ▲                      │
//	                       └────── frames ────────┘
//
// Each arrow is a ring with one writer and one reader. Knobs and stages are atomic values, of which the latest wins.
package engine

import (
	"math"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"zawa/dsp"
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
	"zawa/node/internal/space"
	"zawa/node/internal/voice"
	"zawa/physics"
)

// Options fixes what cannot change while an engine runs.
type Options struct {
	Rate   float64
	Layout dsp.Layout
	Seed   uint64
	Live   bool // physics runs on a worker that the audio side never waits for; otherwise inside Pull
	Block  int  // frames that a live device pulls at once
	Stems  int  // how many follow the mix; the last also holds the voices after it
}

// Status is how things stand.
type Status struct {
	Wind       physics.Vec // m/s at the listener
	Rain       float64     // mm/h
	Level      float64     // RMS of the output over the last 0.1 s or so; 1 is full scale
	HitRate    float64     // a second
	Load       float64     // the share of real time that the worker takes
	Reduced    bool        // detail has been dropped for lack of time
	Ringing    bool        // a body is still heard, or a limb is falling
	Collisions uint64      // so far
	Late       uint64      // steps that the worker did not have ready
	Resets     uint64      // times that a plant went non-finite and was put back
}

// gauges is Status, as the audio side and the worker write it.
type gauges struct {
	windX, windY, windZ, power, hitRate, load, collisions knob.Float
	reduced, ringing, falling                             atomic.Bool
	late, resets                                          atomic.Uint64
}

// shared is all that the sides have in common.
type shared struct {
	Options
	knobs   knob.Panel
	leaf    atomic.Pointer[physics.Leaf] // the scene's, as its controls stand
	gauges  gauges
	breaks  breakLog
	showing atomic.Pointer[Stage]
	posted  *ring[event] // to the audio side
	handled *ring[event] // from there to the worker
	frames  *ring[frame]
	poses   chan chan physics.Pose
	made    atomic.Int64 // sample frames
	closing atomic.Bool
}

// frame is one step of physics: the voices that the worker wrote it into, at its slot.
type frame struct {
	voices []track
	echoes *space.Echoes
}

// track is a voice, and the stem that it sounds in.
type track struct {
	voice.Voice
	stem int
}

// newVoices makes the voices of the setup's kind of leaf, or with none those of the whole scene that are always there.
func newVoices(s voice.Setup) (tracks []track) {
	for stem, spec := range voice.All {
		if spec.PerLeaf == (s.Foliage != nil) && spec.Wanted == nil {
			tracks = append(tracks, track{spec.New(s), stem})
		}
	}
	return tracks
}

// Engine makes the sound of a scene.
type Engine struct {
	shared
	builder  builder
	random   *rand.Rand // Post's, as is the next
	journeys journeys
	worker   *worker
	mixer    *mixer
	output   output
}

const queuedEvents, keptForEnds = 4096, 256

// New returns an engine with no scene. Set every knob, Show a stage and call Start before Pull.
func New(o Options) *Engine {
	e := &Engine{random: rand.New(rand.NewPCG(o.Seed, 0x706f7374))}
	// The frame that is being heard, those that one pull takes, and two to spare.
	ahead := 1 + int(math.Ceil(float64(o.Block)/o.Rate/physics.Step)) + 2
	e.Options, e.poses = o, make(chan chan physics.Pose, 8)
	e.posted, e.handled, e.frames = newRing[event](queuedEvents), newRing[event](queuedEvents), newRing[frame](ahead)
	e.showing.Store(&Stage{})
	e.knobs = knob.NewPanel()
	e.leaf.Store(new(physics.Leaf))

	listener := &space.Listener{Layout: o.Layout}
	e.builder.setup = voice.Setup{
		Rate: o.Rate, Layout: space.Panned(o.Layout), Seed: o.Seed, Slots: ahead, Listener: listener, Keys: new(instrument.Keys), Knobs: e.knobs,
	}
	voices := newVoices(e.builder.setup)
	e.worker, e.mixer = newWorker(&e.shared, e.builder.setup, voices), newMixer(&e.shared, e.builder.setup, voices)
	e.output.width, e.output.block = len(e.mixer.out), make([]float32, len(e.mixer.out)*dsp.BlockSize)
	return e
}

// Set turns a knob.
func (e *Engine) Set(k knob.ID, value float64) { e.knobs.Set(k, value) }

// SetLeaf gives the numbers of the scene's leaf, which the plants then ease to.
func (e *Engine) SetLeaf(leaf physics.Leaf) { e.leaf.Store(&leaf) }

// Show fades to a stage. Events that are posted from now on reach it.
// When a preset changes the leaf too, call SetLeaf just after, so that the plants that fade out keep theirs.
func (e *Engine) Show(stage *Stage) { e.showing.Store(stage) }

// Start settles the plants in the wind, with every knob at its value and no fade, and starts a live engine's worker.
func (e *Engine) Start() {
	e.mixer.start()
	e.worker.start()
}

// next returns the next block of each channel, followed by each stem's channels.
// They are good until the next call. Live, it never allocates, locks or waits.
func (e *Engine) next() []dsp.Block {
	if e.mixer.stepIsDue() {
		if !e.Live {
			e.worker.step()
		}
		e.mixer.takeFrame()
	}
	e.mixer.takeEvents() // after the step, so that no rustle comes before its strike
	return e.mixer.next()
}

// Frames is how many frames have been made, in whole blocks.
func (e *Engine) Frames() int64 { return e.made.Load() }

// FadeOut fades the output to silence, for good, within 0.2 s.
func (e *Engine) FadeOut() { e.closing.Store(true) }

// Status returns the latest figures.
func (e *Engine) Status() Status {
	g := &e.gauges
	return Status{
		Wind: physics.Vec{X: g.windX.Load(), Y: g.windY.Load(), Z: g.windZ.Load()},
		Rain: e.knobs.Get(voice.RainRate), Level: math.Sqrt(g.power.Load()), HitRate: g.hitRate.Load(), Load: g.load.Load(),
		Reduced: g.reduced.Load(), Ringing: g.ringing.Load() || g.falling.Load(),
		Collisions: uint64(g.collisions.Load()), Late: g.late.Load(), Resets: g.resets.Load(),
	}
}

// Pose returns the plant nearest the listener as it stands now, in the world's axes. It waits for the next step of
// physics, and returns false if none comes within a quarter of a second or there is no plant.
func (e *Engine) Pose() (physics.Pose, bool) {
	answer := make(chan physics.Pose, 1)
	select {
	case e.poses <- answer:
	default:
	}
	select {
	case pose := <-answer:
		return pose, pose.Shape != nil
	case <-time.After(time.Second / 4):
		return physics.Pose{}, false
	}
}

// Close stops the worker.
func (e *Engine) Close() { e.worker.stop() }
