package voice

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"zawa/dsp"
	"zawa/internal/rainfall"
	"zawa/internal/tuning"
	"zawa/node/internal/knob"
	"zawa/node/internal/space"
	"zawa/physics"
)

var rainSpec = Spec{
	Name: "rain", Help: "The level of rain and drips, on the leaves and on the ground.", CC: 105, Gain: knob.New(), New: newRain,
	Wanted: func(s *Step) bool { return s.Knobs.Get(RainRate) > 0 || s.dripping }, Linger: 1,
}

// RainRate is in mm/h.
var RainRate = knob.New()

const (
	// dropsPerStep is about the most that are played in a step. Fainter ones are dropped by chance, as hits are.
	dropsPerStep = 40
	// In seconds: how soon the rain follows its knob, and how long a drip takes to come down, on average.
	rainLag, fallTime = 0.1, 0.6
	// edgeOn is the share of the wind that drives drops against leaves, which it also turns edge on.
	edgeOn = 0.4
	// In metres: how far the ground is heard, as it soaks up what runs along it, and how far a drip falls to the next leaf.
	groundRange, leafFall = 16, 1.2
	// leafTail is for how many steps a kind of leaf rings on after its last plant was wet.
	leafTail = 30
)

var dripsOnLeaves = rainfall.Drips(leafFall, rainfall.Leaf)

// wetness is the water of one plant.
type wetness struct {
	rainfall.Crown
	falling  float64 // m³ on their way down
	leaves   float64 // m², that the water lay on when it was last stepped
	onGround *rainfall.Spray
}

// TakeWater makes a plant as wet as the one that it is rebuilt from.
func (p *Plant) TakeWater(from *Plant) {
	p.wetness = from.wetness
	p.wetness.onGround = nil // its drips fall from another height
}

// spread keeps leaves as wet as they were when their area changes. Fewer would otherwise shed it all at once.
func (w *wetness) spread(leaves float64) {
	if w.leaves > 0 {
		w.Scale(leaves / w.leaves)
		w.falling *= leaves / w.leaves
	}
	w.leaves = leaves
}

// rain rings each kind of leaf, as the wind's hits do, and the ground.
type rain struct {
	setup              Setup
	random             *rand.Rand
	rate               float64 // mm/h
	wind               physics.Vec
	onLeaves, onGround rainfall.Spray
	dripping           bool
	energy, lastEnergy float64 // of this step's drops, and of the last's

	ground   *ringer
	leaves   map[*Foliage]*wetLeaves
	ringers  []*ringer // the ground's and the leaves', in the order made
	frames   [][]*ringer
	sounding []*ringer // the audio side's
}

type wetLeaves struct {
	*ringer
	dry    *timbre // that its own was made from
	unused int     // steps
}

// wetted returns the timbre under a drop, whose water clings to the blade and damps it.
func (t timbre) wetted() *timbre {
	for s := range t.specimens {
		for band, m := range &t.specimens[s] {
			t.specimens[s][band].Decay += math.Pi * m.Hz * tuning.WetLoss
			t.specimens[s][band].Gain /= math.Sqrt(t.Blow(m.Hz)) // as in friction: the blade gives way, but no edge rebounds
		}
	}
	return &t
}

func newRain(s Setup) Voice {
	r := &rain{setup: s, random: rand.New(rand.NewPCG(s.Seed, 0x7261696e)), leaves: map[*Foliage]*wetLeaves{}, frames: make([][]*ringer, s.Slots)}
	r.ground = r.addRinger(groundTimbre())
	return r
}

func (r *rain) addRinger(t *timbre) *ringer {
	s := r.setup
	s.Foliage, s.Seed = &Foliage{timbre: t}, r.random.Uint64()
	r.ringers = append(r.ringers, newRinger(s))
	return r.ringers[len(r.ringers)-1]
}

// ringerOf returns the ringer of a kind of leaf as it is now, and keeps it in use.
func (r *rain) ringerOf(f *Foliage) *ringer {
	wet := r.leaves[f]
	switch {
	case wet == nil:
		wet = &wetLeaves{ringer: r.addRinger(f.timbre.wetted())}
		r.leaves[f] = wet
	case wet.dry != f.timbre:
		wet.foliage.timbre = f.timbre.wetted()
	}
	wet.dry, wet.unused = f.timbre, 0
	return wet.ringer
}

// groundTimbre is the floor of a wood, in patches from soft to hard. A force on the ground is heard as its rate of change,
// and a drop's rises as the root of time. So each octave has the same energy, over a corner that the softness sets.
func groundTimbre() *timbre {
	const softestHz, hardestHz, sharpness = 180, 1100, 4
	t := new(timbre)
	t.Chatter = tuning.LongestChatter / 2 // as its splash comes down
	for s := range specimens {
		corner, total := softestHz*math.Pow(hardestHz/softestHz, float64(s)/(specimens-1)), 0.0
		for band := range bands {
			hz := physics.LowestLeafHz * math.Pow(physics.HighestLeafHz/physics.LowestLeafHz, (float64(band)+float64(s)/specimens)/bands)
			m := physics.Mode{Hz: hz, Decay: math.Pi * hz / sharpness, Gain: math.Sqrt(hz) * math.Pow(hz/math.Hypot(hz, corner), 1.5)}
			t.specimens[s][band], total = dsp.Mode(m), total+m.Energy()
		}
		for band := range bands {
			t.specimens[s][band].Gain /= math.Sqrt(total)
		}
	}
	return t
}

// sprinkle plays a share of a spray. The energy is what its Power of 1 would have from where the drops land on the
// whole, and place picks one such spot: it returns its bearing, and how much louder it is than that.
func (r *rain) sprinkle(step *Step, on *ringer, s *rainfall.Spray, share, energy float64, place func() (space.Bearing, float64)) {
	total := share * energy * s.Power()
	r.energy += total
	// Drops are drawn by their energy. A faint one stands for several, and a loud one is kept only as often as it falls.
	count := dropsPerStep * total / (max(r.energy, r.lastEnergy) + 1e-300)
	for time := r.random.ExpFloat64(); time < count; time += r.random.ExpFloat64() {
		blow := s.Pick(r.random.Float64())
		b, louder := place()
		drawn, own := total/count*louder, energy*louder*blow.Impulse*blow.Impulse
		// A drop on the tip of a leaf, or on a stone, is louder than most. The spread is that of the drops that are heard.
		own *= math.Exp(tuning.DropScatter * (min(r.random.NormFloat64(), 2.5) + tuning.DropScatter/2))
		if own*r.random.Float64() < drawn {
			dullness := blow.Seconds*blow.Seconds/(tuning.DropCycles*tuning.DropCycles) + space.AirLoss*b.Distance
			on.hits = append(on.hits, hit{float32(time / count), float32(dullness), step.Listener.Pan(b.Direction, math.Sqrt(max(own, drawn)))})
		}
	}
}

func (r *rain) inBall() physics.Vec {
	for {
		if v := (physics.Vec{X: 2*r.random.Float64() - 1, Y: 2*r.random.Float64() - 1, Z: 2*r.random.Float64() - 1}); v.Dot(v) < 1 {
			return v
		}
	}
}

func (r *rain) Gather(step *Step, src *Source) {
	w := &src.wetness
	if r.rate == 0 && !w.Wet() {
		return
	}
	leaves, catches, stir := src.Shelter()
	w.spread(leaves)
	seconds, gain := src.Steps*physics.Step, src.Gain/src.Steps
	w.falling += w.Step(r.rate, catches, leaves, stir, seconds)
	landed := w.falling * seconds / fallTime
	w.falling -= landed
	if r.dripping = r.dripping || w.Wet(); leaves == 0 {
		return
	}
	wet := r.ringerOf(src.Foliage)

	centre, radius := src.Model.Crown()
	centre = centre.Add(src.Foot)
	// From within a crown, its leaves are on the whole about half its radius away.
	power := powerAt(&step.Listener, max(src.Crown.Distance, radius/2))
	inCrown := func(side physics.Vec) func() (space.Bearing, float64) {
		return func() (space.Bearing, float64) {
			b := src.Bearing(&step.Listener, centre.AddScaled(r.inBall().Add(side), radius))
			return b, b.Power / power
		}
	}
	const usualSpeed = 6 // m/s, of the drops that are heard
	exposed := physics.Vec{Y: usualSpeed}.Sub(r.wind).Unit().Scale(0.3)
	energy := tuning.LeafDropEnergy * gain * power
	r.sprinkle(step, wet, &r.onLeaves, catches*seconds, energy, inCrown(exposed))
	r.sprinkle(step, wet, &dripsOnLeaves, landed*catches/(math.Pi*radius*radius), energy, inCrown(physics.Vec{Y: -0.2}))

	if w.onGround == nil {
		w.onGround = new(rainfall.Drips(max(centre.Y-src.Foot.Y-radius/2, 0.1), rainfall.Ground))
	}
	r.sprinkle(step, r.ground, w.onGround, landed, tuning.GroundDropEnergy*gain*power, func() (space.Bearing, float64) {
		spot := centre.AddScaled(r.inBall(), radius)
		spot.Y = src.Foot.Y
		b := step.Listener.Bearing(spot)
		return b, b.Power / power
	})
}

// wetGround rains on the ground round the listener, in rings that are each twice as wide as the last.
func (r *rain) wetGround(step *Step) {
	l, inner := &step.Listener, 0.0
	for outer := 1.0; outer <= groundRange; inner, outer = outer, 2*outer {
		power := powerAt(l, math.Hypot((inner+outer)/2, l.Place.Y))
		area := math.Pi * (outer*outer - inner*inner)
		r.sprinkle(step, r.ground, &r.onGround, area*physics.Step, tuning.GroundDropEnergy*power, func() (space.Bearing, float64) {
			x, z := math.Sincos(2 * math.Pi * r.random.Float64())
			radius := math.Sqrt(inner*inner + area/math.Pi*r.random.Float64())
			b := l.Bearing(physics.Vec{X: l.Place.X + radius*x, Z: l.Place.Z + radius*z})
			return b, b.Power / power
		})
	}
}

func powerAt(l *space.Listener, distance float64) float64 {
	return l.Bearing(l.Place.Add(physics.Vec{Z: distance})).Power
}

func (r *rain) Finish(step *Step, slot int) {
	r.wetGround(step)
	step.dripping, r.dripping, r.lastEnergy, r.energy = r.dripping, false, r.energy, 0
	maps.DeleteFunc(r.leaves, func(_ *Foliage, wet *wetLeaves) bool {
		if wet.unused++; wet.unused > leafTail {
			r.ringers = slices.DeleteFunc(r.ringers, func(c *ringer) bool { return c == wet.ringer })
		}
		return wet.unused > leafTail
	})
	clear(r.frames[slot])
	r.frames[slot] = append(r.frames[slot][:0], r.ringers...)
	for _, c := range r.ringers {
		c.Finish(step, slot)
	}

	// The next step's rain, in the wind of the nearest crown.
	place := step.Listener.Place
	if p := step.Nearest; p != nil {
		centre, _ := p.Model.Crown()
		place = p.Foot.Add(centre)
	}
	r.rate, r.wind = knob.Smooth(r.rate, step.Knobs.Get(RainRate), physics.Step/rainLag, 0.01), step.Air.At(place)
	r.onLeaves, r.onGround = rainfall.Rain(r.rate, edgeOn*r.wind.Len(), rainfall.Leaf), rainfall.Rain(r.rate, 0, rainfall.Ground)
}

func (r *rain) Start(slot int, span Span) {
	r.sounding = r.frames[slot]
	for _, c := range r.sounding {
		c.Start(slot, span)
	}
}

func (r *rain) Process(out []dsp.Block) {
	for _, c := range r.sounding {
		c.Process(out)
	}
}
