// Package instrument plays bodies: it strikes, tunes, scrapes, holds and drops them.
// Do and Process are for the audio side, and never allocate.
package instrument

import (
	"math"
	"math/rand/v2"
	"slices"

	"zawa/dsp"
	"zawa/node/internal/space"
	"zawa/physics"
)

const (
	maxRinging = 64
	maxVoices  = 2 * maxRinging // the others are fading out

	// In seconds.
	controlPeriod = 0.005
	stealFade     = 0.008
	dampFade      = 0.03

	knockGain = 1.0 // against a strike, for a limb as thick as the trunk
)

// Instrument is a pool of voices and the state of those who play them.
type Instrument struct {
	rate     float64
	listener *space.Listener
	trunks   *space.Scatter
	random   *rand.Rand
	noise    *dsp.Noise

	active, idle  []*voice
	blocks        int // processed so far
	controlBlocks int

	controls   [midiChannels]controls
	stylus     stylus
	surface    surface
	lastStruck site
}

// New returns a silent instrument for a sample rate in hertz.
func New(rate float64, seed uint64, listener *space.Listener) *Instrument {
	i := &Instrument{
		rate: rate, listener: listener, trunks: space.NewScatter(rate, listener.Layout), surface: surface{roughness: usualRoughness},
		random: rand.New(rand.NewPCG(seed, 1)), noise: dsp.NewNoise(rate, seed),
		active: make([]*voice, 0, maxVoices),
	}
	i.controlBlocks = i.blocksIn(controlPeriod)
	for n := range maxVoices {
		i.idle = append(i.idle, &voice{number: n, own: dsp.NewBank(rate, voiceModes), path: space.NewPath(rate, listener.Layout)})
	}
	i.clearControls()
	return i
}

func (i *Instrument) blocksIn(seconds float64) int {
	return max(int(math.Round(seconds*i.rate/dsp.BlockSize)), 1)
}

// Do starts an event at a sample within the next block.
func (i *Instrument) Do(e Event, offset int) {
	e.tidy()
	offset = min(max(offset, 0), dsp.BlockSize-1)
	sounds := e.Kit.playable() && e.Velocity > 0
	switch {
	case e.Kind == Strike && sounds:
		i.strike(&e, offset)
	case e.Kind == Knock && sounds:
		i.knock(&e, offset)
	case e.Kind == Tap && sounds:
		i.tap(&e, offset)
	case e.Kind == NoteOn && sounds:
		i.noteOn(&e, offset)
	case e.Kind == Drop && e.Kit.playable() && e.Kit.drop != nil && e.Height > 0:
		i.drop(&e, offset)
	case e.Kind == Touch:
		i.touch(&e, offset)
	case e.Kind == Damp:
		i.damp()
	default:
		i.control(&e)
	}
}

// strike rings the voice that is at that place already, if it is not in the middle of a blow.
func (i *Instrument) strike(e *Event, offset int) {
	at := e.Kit.site(e.Position)
	i.lastStruck = at
	for _, v := range i.active {
		if v.role == struck && v.part == at.part && v.place == e.Place && !v.driven && v.click.over() {
			v.site = at
			v.hit(e.Velocity, offset, i.rate)
			return
		}
	}
	if v := i.start(struck, at, e.Place); v != nil {
		v.hit(e.Velocity, offset, i.rate)
	}
}

func (i *Instrument) knock(e *Event, offset int) {
	if len(i.active) >= maxRinging {
		return
	}
	v := i.start(ringing, e.Kit.site(i.random.Float64()), e.Place)
	// A limb's section rings as 1/radius, but the blow is as long as ever, which favours its lower modes.
	v.ratio = math.Pow(e.Size, -0.5) * (0.9 + 0.2*i.random.Float64())
	v.ratio, v.gain = min(v.ratio, 4), knockGain*math.Sqrt(e.Size)
	v.hit(e.Velocity, offset, i.rate)
}

func (i *Instrument) tap(e *Event, offset int) {
	at, ratio := e.Kit.site(e.Position), 1.0
	if e.Pitch > 0 {
		ratio = e.Kit.ratio(e.Pitch)
	}
	var v *voice
	if n := slices.IndexFunc(i.active, func(v *voice) bool { return v.role == tapped && v.part == at.part && v.ratio == ratio }); n >= 0 {
		v = i.active[n]
	} else if v = i.start(tapped, at, e.Place); v == nil {
		return
	}
	v.site, v.place, v.ratio, v.gain = at, e.Place, ratio, clamp(e.Value, -4, 4)/max(e.Velocity, 1e-3)
	v.hit(max(e.Velocity, 1e-3), offset, i.rate)
}

func (i *Instrument) damp() {
	i.stylus.lift()
	i.trunks.Damp()
	i.clearControls()
	for n := len(i.active) - 1; n >= 0; n-- {
		i.fade(n, dampFade)
	}
}

// start returns a fresh voice, for which it fades the quietest if need be. In a flood of events it may return nil.
func (i *Instrument) start(r role, at site, place physics.Vec) *voice {
	sounding, quietest, least := 0, -1, math.Inf(1)
	for n, v := range i.active {
		if v.role != fading {
			sounding++
			if level := v.level(); level < least {
				quietest, least = n, level
			}
		}
	}
	if sounding >= maxRinging && quietest >= 0 && (len(i.idle) > 0 || i.active[quietest].bank == nil) {
		i.fade(quietest, stealFade)
	}
	if len(i.idle) == 0 {
		return nil
	}
	v := i.idle[len(i.idle)-1]
	i.idle, i.active = i.idle[:len(i.idle)-1], append(i.active, v)
	*v = voice{number: v.number, own: v.own, path: v.path, role: r, site: at, place: place, ratio: 1, gain: 1}
	return v
}

// fade ends the nth active voice: at once if it has not sounded yet.
func (i *Instrument) fade(n int, seconds float64) {
	switch v := i.active[n]; {
	case v.bank == nil:
		i.retire(n)
	case v.role != fading:
		v.role, v.fall, v.key = fading, fall{}, key{}
		v.path.Fade(i.blocksIn(seconds))
	}
}

func (i *Instrument) retire(n int) {
	v, last := i.active[n], len(i.active)-1
	v.release()
	i.active[n] = i.active[last]
	i.active, i.idle = i.active[:last], append(i.idle, v)
}

// Process adds the next block to each channel of out.
func (i *Instrument) Process(out []dsp.Block) {
	i.blocks++
	i.stylus.advance(i.noise, i.rate)
	for n := len(i.active) - 1; n >= 0; n-- {
		v := i.active[n]
		i.excite(v)
		fresh := v.bank == nil
		v.tune()
		// The voices take turns, so that a bend of them all is spread over several blocks.
		if v.role != fading && (fresh || (i.blocks+v.number)%i.controlBlocks == 0) {
			i.steer(v, fresh)
		}
		if !v.process(out, i.trunks) {
			i.retire(n)
		}
	}
	i.trunks.Process(i.listener, out)
}

// excite gives a voice whatever input is due to it in this block.
func (i *Instrument) excite(v *voice) {
	if !v.fall.Settled() {
		v.tumble(i.rate)
	}
	switch {
	case v.role == touched && !i.stylus.down:
		v.role = ringing
	case v.role == touched && v.scrapes:
		v.feed(&i.stylus.scrape, v.part.scrapeNoise, v.part.scrapeNoise)
	case v.role == touched:
		v.feed(&i.stylus.tap, v.part.tapNoise, v.part.tapNoise)
	case v.role == note && v.scrapes:
		i.rub(v)
	}
}

// steer brings a voice's place, pitch and damping up to date.
func (i *Instrument) steer(v *voice, fresh bool) {
	ramp := i.controlBlocks
	if fresh {
		ramp = 0
	}
	v.path.Aim(i.listener, v.place, ramp)

	hold, extraDecay := 0.0, 0.0
	if v.role == note {
		hold, extraDecay = i.followKey(v, fresh)
	}
	if v.role == touched {
		i.slide(v)
	}
	if i.stylus.mutes(v.part) {
		hold = 1
	}
	v.bank.Bend(math.Exp2(v.bend/12), 1+hold*v.part.Mute, extraDecay+hold*heldDecay) // JP 2009-205626 eq. 4
}

// Level is about the amplitude of the loudest voice before it is placed, or 0 when nothing rings, echoes or is yet to bounce.
func (i *Instrument) Level() float64 {
	level := i.trunks.Level()
	for _, v := range i.active {
		level = max(level, v.amplitude())
	}
	return level
}
