package instrument

import (
	"math"

	"zawa/dsp"
	"zawa/node/internal/space"
	"zawa/physics"
)

// role is who may still act on a voice.
type role uint8

const (
	ringing role = iota // nobody
	struck              // another strike at its place
	tapped              // another tap at its pitch
	note                // its key and channel
	touched             // the stylus
	fading
)

// decayWithPitch is the power of the transposition by which decays grow. It would be 1
// for a scaled copy of the body, but the top notes would then be mere clicks.
const decayWithPitch = 0.6

// voice is one part of a body, ringing at one pitch in one place.
type voice struct {
	number int
	own    *dsp.Bank
	bank   *dsp.Bank // own or the Kit's; nil until the first block, so that a flood of events tunes nothing
	count  int       // of modes in the bank
	path   *space.Path

	role role
	site
	place   physics.Vec
	scrapes bool    // it has the scrape model, not the tap model
	ratio   float64 // of its frequencies to the body's
	bend    float64 // semitones
	gain    float64 // on each blow

	in, out  dsp.Block
	driven   bool    // in is not empty
	velocity float64 // of a blow that the bank's gains are yet to be set for
	click    click
	fall     fall
	slid     float64 // the surface's position that its gains were last set for
	key      key
}

func (v *voice) hit(velocity float64, offset int, rate float64) {
	v.in[offset] += float32(velocity * v.gain)
	v.driven, v.velocity = true, velocity
	contact := v.part.ContactAt(velocity)
	peak := v.gain * v.part.Click * velocity * v.part.Contact / contact // as the acceleration
	v.click.start(peak, contact/math.Sqrt(v.ratio), offset, rate)
}

// feed adds a signal to the input, with a gain that moves through the block.
func (v *voice) feed(signal *dsp.Block, from, to float64) {
	gain, step := float32(from), float32(to-from)/dsp.BlockSize
	for k, x := range signal {
		gain += step
		v.in[k] += gain * x
	}
	v.driven = true
}

// tune gives the voice a bank if it has none, and sets the gains for a blow that is due.
func (v *voice) tune() {
	switch {
	case v.bank == nil:
		v.load()
	case v.velocity > 0:
		v.bank.SetGains(v.tapGains(v.velocity, v.count))
	}
	v.velocity = 0
}

func (v *voice) load() {
	model := v.part.Tap
	if v.scrapes {
		model = v.part.Scrape
	}
	if len(model) > voiceModes {
		v.bank = v.kit.takeBank()
	}
	if v.bank == nil {
		v.bank, model = v.own, model[:min(len(model), voiceModes)]
	}
	v.count = len(model)
	modes, damping := v.kit.modes[:v.count], math.Pow(v.ratio, decayWithPitch)
	for n, m := range model {
		modes[n] = dsp.Mode{Hz: m.Hz * v.ratio, Decay: m.Decay * damping, Gain: m.Gain}
	}
	if v.velocity > 0 {
		for n, gain := range v.tapGains(v.velocity, v.count) {
			modes[n].Gain = gain
		}
	}
	v.bank.Tune(modes)
}

// release leaves the voice silent, and holding no Kit.
func (v *voice) release() {
	if v.bank != nil {
		v.bank.Reset()
		if v.bank != v.own {
			v.kit.banks = append(v.kit.banks, v.bank)
		}
	}
	v.bank, v.site = nil, site{}
}

// process adds a block to out, and reports whether the voice is still needed.
func (v *voice) process(out []dsp.Block, trunks *space.Scatter) bool {
	if v.driven || !v.bank.Asleep() || !v.click.over() {
		v.out = dsp.Block{}
		if v.driven {
			v.bank.Process(&v.in, &v.out)
			v.in, v.driven = dsp.Block{}, false
		} else {
			v.bank.Process(nil, &v.out)
		}
		if !v.click.add(&v.out) { // the bank looks after itself
			return false
		}
		v.path.Process(&v.out, out, trunks)
	}
	silent := v.bank.Asleep() && v.click.over()
	if v.role == fading {
		return !silent && !v.path.Silent()
	}
	return !silent || !v.fall.Settled() || v.role == touched || v.key.down
}

// amplitude is about that of what rings now or is yet to be struck.
func (v *voice) amplitude() float64 {
	level := (v.velocity + v.fall.velocity()) * math.Abs(v.gain) / 2
	if v.bank != nil {
		level += v.bank.Level()
	}
	return level
}

// level ranks the voices that may be taken. Those under the stylus may not.
func (v *voice) level() float64 {
	if v.role == touched {
		return math.Inf(1)
	}
	return v.amplitude()
}
