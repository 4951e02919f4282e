package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"zawa/node/internal/knob"
	"zawa/node/internal/space"
	"zawa/node/internal/voice"
	"zawa/physics"
)

// The wind's knobs.
var (
	WindStrength  = knob.New()
	WindDirection = knob.New()
	WindGustiness = knob.New()
	// WindAdded is the m/s on top of WindStrength, from a player's wheel or breath.
	WindAdded = knob.New()
	// WindTurbulent is 0 for the sine model, and 1 for the turbulent one.
	WindTurbulent = knob.New()
)

const (
	// windLag, in seconds, is how soon the wind follows its knobs.
	windLag = 0.08
	// settlingSteps are run before the first sound. Plants start bent to the wind, so only twigs and whistles need them,
	// and friction only the last heardSteps.
	settlingSteps, heardSteps = 50, 7
	// pollTime is how often the worker looks for room in the ring: the audio side cannot wake it without a lock.
	pollTime = 2 * time.Millisecond
)

// worker moves the plants, one step for each frame.
type worker struct {
	*shared
	grove
	setup      voice.Setup
	voices     []track // of the whole scene
	lingering  []int   // for each stem, the steps until a voice that is not wanted is dropped
	world      voice.Step
	source     voice.Source
	weather    physics.Weather
	governor   governor
	wantedLeaf *physics.Leaf

	hand                hand
	surroundings        surroundings
	steps               int
	hitRate, collisions float64
	quit, done          chan struct{}
}

func newWorker(s *shared, setup voice.Setup, voices []track) *worker {
	return &worker{
		shared: s, setup: setup, voices: voices, lingering: make([]int, len(voice.All)), governor: governor{allowance: 1},
		surroundings: surroundings{age: echoSteps},
		world: voice.Step{
			Knobs: s.knobs, Air: physics.NewAir(s.Seed), Listener: space.Listener{Layout: setup.Layout}, Random: rand.New(rand.NewPCG(s.Seed, 0x656172)),
		},
	}
}

func (w *worker) start() {
	w.world.Listener.Follow(w.knobs, math.Inf(1))
	w.followWind(1)
	w.takeStage()
	w.skipFades(w.world.Listener.Place, w.knobs.Get(voice.Quality))
	for n := range settlingSteps {
		for _, p := range w.plants {
			p.Unheard = n < settlingSteps-heardSteps
		}
		w.simulate()
	}
	w.collisions = 0
	if w.Live {
		for w.frames.vacant() != nil {
			w.step()
		}
		w.quit, w.done = make(chan struct{}), make(chan struct{})
		go w.run()
	}
}

func (w *worker) run() {
	defer close(w.done)
	poll := time.NewTicker(pollTime)
	defer poll.Stop()
	for {
		for n := len(w.frames.items); n > 0 && w.frames.vacant() != nil; n-- {
			began := time.Now()
			w.step()
			w.governor.note(time.Since(began).Seconds())
			w.gauges.load.Store(w.governor.load)
		}
		select {
		case <-w.quit:
			return
		case <-poll.C:
		}
	}
}

func (w *worker) stop() {
	if w.quit != nil {
		close(w.quit)
		<-w.done
		w.quit = nil
	}
}

// step publishes the next frame. The ring must have room.
func (w *worker) step() {
	w.takeStage()
	for e := w.handled.oldest(); e != nil; e = w.handled.oldest() {
		w.takeStage() // the event may be newer than the last look
		w.handle(e)
		*e = event{}
		w.handled.release()
	}
	w.simulate()
	w.frames.publish()
	w.report()
}

func (w *worker) takeStage() {
	w.wantedLeaf = w.leaf.Load() // first, or a new preset's could reach the old stage
	if next := w.showing.Load(); next != w.shown {
		w.show(next, w.Seed)
		w.hand.follow(&w.grove)
		for _, p := range w.plants {
			if p.leaving() {
				w.tellWhole(p)
			}
		}
		w.steps = 0 // choose motions at once
	}
}

func (w *worker) handle(e *event) {
	if e.Strikes() {
		w.surroundings.sounded(e.Sound.Place)
	}
	switch {
	case e.Kind == Restore:
		w.restore()
	case e.Kind == Break && e.on != nil:
		w.breakOff(w.named(e.on.name), e.Sound.Size)
	case e.letsGo():
		if w.hand.release(); e.damps() {
			w.world.Air.EndGusts()
			w.hush()
		}
	case e.Kind == Gust:
		w.world.Air.Gust(w.windward(w.world.Listener.Place, w.world.Air.Downwind()), e.Speed, e.Seconds)
	case e.Kind == MoveHand:
		w.hand.move(e.Point)
	case e.Kind == Grab:
		w.hand.grab(&w.grove, e.on, e.spot)
	case e.Strikes() && e.on != nil && e.Sound.Kit == e.on.model.trunk:
		if on := w.current[e.on.identity()]; on != nil {
			away := e.Sound.Place.Sub(w.world.Listener.Place)
			on.waited = 0 // or the blow would count for the steps that it skipped
			on.Strike(e.spot, physics.Vec{X: away.X + 1e-3, Z: away.Z}, min(e.Sound.Velocity, 1))
		}
	}
}

func (w *worker) followWind(share float64) {
	k, was := w.knobs, w.weather
	w.weather = physics.Weather{
		Speed:     knob.Smooth(was.Speed, min(k.Get(WindStrength)+k.Get(WindAdded), 40), share, 0.005),
		Direction: knob.SmoothAngle(was.Direction, k.Get(WindDirection), share),
		Gustiness: knob.Smooth(was.Gustiness, k.Get(WindGustiness), share, 0.001),
		Sine:      knob.Smooth(was.Sine, 1-k.Get(WindTurbulent), share, 0.001),
	}
}

// simulate moves the world on by a step, and writes what is heard of it into the vacant frame.
func (w *worker) simulate() {
	w.followWind(physics.Step / windLag)
	w.world.Air.Step(w.weather)
	w.world.Listener.Follow(w.knobs, physics.Step)
	w.advance(w.wantedLeaf)
	quality := w.knobs.Get(voice.Quality)
	if w.steps%choosingSteps == 0 {
		w.gauges.reduced.Store(w.chooseMotions(w.world.Listener.Place, w.favourite(), w.governor.allowance, quality))
		w.findCover(w.world.Listener.Place)
		w.chooseStrides(quality)
	}
	if w.knobs.Get(space.Echo) > 0 {
		w.surroundings.follow(&w.grove, w.world.Listener.Place, w.Rate, w.steps%choosingSteps == 0)
	}
	w.steps++

	w.world.Drop, w.world.Chimes, w.world.Nearest = w.shown.drop, w.shown.chimes, nil
	if w.nearest != nil {
		w.world.Nearest = &w.nearest.Plant
	}
	w.callVoices()
	for _, p := range w.plants {
		w.move(p)
	}
	w.collisions += w.world.Hits.Count
	w.hitRate = knob.Smooth(w.hitRate, w.world.Hits.Count/physics.Step, physics.Step/0.25, 0.01)
	w.world.Hits.Reset(quality)

	out := w.frames.vacant()
	clear(out.voices)
	out.voices, out.echoes = append(out.voices[:0], w.voices...), w.surroundings.echoes
	for _, f := range w.foliages {
		out.voices = append(out.voices, f.voices...)
	}
	for _, v := range out.voices {
		v.Finish(&w.world, w.frames.writing())
	}
}

// callVoices makes those that have come to be wanted, and drops those that have died away.
func (w *worker) callVoices() {
	for stem := range voice.All {
		spec, left := &voice.All[stem], &w.lingering[stem]
		switch {
		case spec.Wanted == nil:
		case spec.Wanted(&w.world):
			if *left == 0 {
				w.voices = append(w.voices, track{spec.New(w.setup), stem})
			}
			*left = 1 + int(spec.Linger/physics.Step)
		case *left > 0:
			if *left--; *left == 0 {
				w.voices = slices.DeleteFunc(w.voices, func(t track) bool { return t.stem == stem })
			}
		}
	}
}

// move steps a plant, and has the voices gather what it did.
func (w *worker) move(p *plant) {
	if p.waited++; p.waited < p.wait && p.Skip() {
		return
	}
	s := &w.source
	s.Steps, p.waited, p.wait = p.waited, 0, p.stride
	if p.stride > 1 { // by chance, or those that take turns would hum
		p.wait *= 0.5 + w.world.Random.Float64()
	}
	s.Next = math.Ceil(max(p.wait, 1))
	p.Step(w.world.Air, &s.Activity)
	if s.Activity.Reset {
		w.gauges.resets.Add(1)
	}
	w.strain(p, s)
	s.Plant, s.Fade, s.Gain = &p.Plant, p.share(), p.share()*p.Whole()*math.Exp(-p.screen)
	s.Screen = p.screen
	s.Fade, s.Gain = s.Steps*s.Fade, s.Steps*s.Gain
	s.Locate(&w.world.Listener)
	for _, voices := range [...][]track{p.foliage.voices, w.voices} {
		for _, v := range voices {
			v.Gather(&w.world, s)
		}
	}
	s.Plant = nil // or it would keep one that has gone
}

func (w *worker) report() {
	g, wind := &w.gauges, w.world.Air.At(w.world.Listener.Place)
	g.windX.Store(wind.X)
	g.windY.Store(wind.Y)
	g.windZ.Store(wind.Z)
	g.hitRate.Store(w.hitRate)
	g.collisions.Store(w.collisions)
	g.falling.Store(slices.ContainsFunc(w.plants, func(p *plant) bool { return p.falling && !p.hushed }))
	select {
	case answer := <-w.poses:
		var pose physics.Pose
		if w.nearest != nil {
			pose = w.nearest.Pose(w.world.Air)
		}
		answer <- pose
	default:
	}
}
