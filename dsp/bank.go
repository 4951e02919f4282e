package dsp

import (
	"math"

	"zawa/dsp/internal/kernel"
)

const (
	// highestMode is the share of the sample rate from which modes are dropped.
	highestMode = 0.49
	// dropDecay (1/s) fades a mode that is dropped while it rings: fast, but not a click.
	dropDecay = 500
	// faintInput is the size under which a block of input counts as none.
	faintInput = 1e-12
)

// Mode is one way to ring: Gain · exp(−Decay · t) · sin(2π · Hz · t).
type Mode struct {
	Hz    float64
	Decay float64 // 1/s
	Gain  float64
}

// Bank is a set of modes that share an input and an output.
//
// Modes work in groups of 32, in the order given. A group that has fallen under −140 dBFS costs nothing
// until the next input, so it pays to sort modes by frequency or decay. Decays are held between 2e-7 and 1
// nepers a sample, which at 48 kHz is 0.01 to 48,000 a second.
type Bank struct {
	period float64 // seconds a sample
	groups []kernel.Group
	status []groupStatus
	mix    *kernel.Mix // scratch
	energy float32

	modes []Mode // as tuned, before any bend
	// fading counts the modes, of this and earlier tunings, that may still ring. They stay in the array behind modes.
	fading                         int
	ratio, decayFactor, extraDecay float64
}

type groupStatus struct {
	audible uint32 // a bit for each mode that is in use and under highestMode
	awake   bool
}

// NewBank returns a silent bank for a sample rate in hertz. Its capacity, in modes, is rounded up to a multiple of 32.
func NewBank(rate float64, capacity int) *Bank {
	groups := (max(capacity, 0) + kernel.Modes - 1) / kernel.Modes
	b := &Bank{
		period: 1 / rate,
		groups: make([]kernel.Group, groups),
		status: make([]groupStatus, groups),
		mix:    new(kernel.Mix),
		modes:  make([]Mode, 0, groups*kernel.Modes),
	}
	// Touch the memory now, or the first note would wait for the system to map it.
	clear(b.modes[:cap(b.modes)])
	b.Reset()
	return b
}

// Tune copies in a new set of modes, as many as fit, and undoes any Bend. Each takes over the amplitude and phase
// of the mode that had its index, so there is no click; gains apply only to later input. Modes near or over
// the Nyquist frequency, and those that are not finite, are dropped. What rang in a dropped mode fades.
func (b *Bank) Tune(modes []Mode) {
	if b.Asleep() {
		b.fading = len(b.modes)
	}
	b.modes = b.modes[:min(len(modes), cap(b.modes))]
	copy(b.modes, modes)
	b.fading = max(b.fading, len(b.modes))
	b.ratio, b.decayFactor, b.extraDecay = 1, 1, 0
	b.setPoles()
	b.setGains()
}

// Bend plays the tuned modes at Hz · ratio, decaying at Decay · decayFactor + extraDecay. Bends do not
// pile up: Bend(1, 1, 0) is the bank as tuned. To repeat the last bend costs nothing.
func (b *Bank) Bend(ratio, decayFactor, extraDecay float64) {
	if ratio == b.ratio && decayFactor == b.decayFactor && extraDecay == b.extraDecay {
		return
	}
	b.ratio, b.decayFactor, b.extraDecay = ratio, decayFactor, extraDecay
	if b.setPoles() {
		b.setGains()
	}
}

// SetGains replaces the Gain of the first len(gains) modes, as when a body is struck in a new place.
// What already rings is not changed.
func (b *Bank) SetGains(gains []float64) {
	for i := range min(len(gains), len(b.modes)) {
		b.modes[i].Gain = gains[i]
	}
	b.setGains()
}

// setPoles reports whether any mode was dropped or came back.
func (b *Bank) setPoles() (changed bool) {
	const highestAngle = 2 * math.Pi * highestMode
	toAngle, toDecay, extra := 2*math.Pi*b.ratio*b.period, b.decayFactor*b.period, b.extraDecay*b.period
	var poles kernel.Poles
	for first := 0; first < b.fading; first += kernel.Modes {
		group, status := &b.groups[first/kernel.Modes], &b.status[first/kernel.Modes]
		var audible uint32
		for i, mode := range b.modes[first : first+kernel.Modes] {
			angle, decay := mode.Hz*toAngle, mode.Decay*toDecay+extra
			inBand := angle > 0 && angle < highestAngle
			if inBand && finite(decay) && first+i < len(b.modes) {
				audible |= 1 << i
			} else {
				decay = dropDecay * b.period
				if !inBand {
					angle = highestAngle
				}
			}
			poles.Angle[i], poles.Decay[i] = float32(angle), float32(decay)
		}
		group.SetPoles(&poles)
		changed = changed || audible != status.audible
		status.audible = audible
	}
	return changed
}

func (b *Bank) setGains() {
	var gains [kernel.Modes]float32
	for first := 0; first < b.fading; first += kernel.Modes {
		audible := b.status[first/kernel.Modes].audible
		for i := range gains {
			if gains[i] = 0; audible>>i&1 == 1 && finite(b.modes[first+i].Gain) {
				gains[i] = float32(b.modes[first+i].Gain)
			}
		}
		b.groups[first/kernel.Modes].SetGains(&gains)
	}
}

// Process adds the next block of the bank's sound to out. An input of 1 at one sample starts each mode's
// Gain · exp(−Decay · t) · sin(2π · Hz · t) from that sample, at any rate. A nil input is silence.
// If input takes the bank out of range, it adds nothing and resets itself.
func (b *Bank) Process(in, out *Block) {
	if in != nil || !b.Asleep() {
		b.process(in, out)
	}
}

func (b *Bank) process(in, out *Block) {
	driven := in != nil && !kernel.Within((*[BlockSize]float32)(in), faintInput) // NaN must reach the check below
	b.mix.Empty()
	for i := range b.status {
		group, status := &b.groups[i], &b.status[i]
		switch {
		case driven && status.audible != 0:
			group.Drive((*[BlockSize]float32)(in), b.mix)
			status.awake = true // a weak drive may yet build up
		case status.awake:
			if status.awake = group.Ring(b.mix); !status.awake {
				group.Silence()
			}
		}
	}
	if b.energy = b.mix.Energy(); !(b.energy <= math.MaxFloat32) {
		b.Reset()
		return
	}
	b.mix.AddTo((*[BlockSize]float32)(out))
}

// Asleep reports whether the bank is silent until its next input.
func (b *Bank) Asleep() bool { return b.energy == 0 }

// Level is the root of the sum of the modes' squared amplitudes after the last block: for one mode, its amplitude.
func (b *Bank) Level() float64 { return math.Sqrt(float64(b.energy)) }

// Reset silences the bank at once. It keeps its tuning.
func (b *Bank) Reset() {
	for i := range b.groups {
		b.groups[i].Silence()
		b.status[i].awake = false
	}
	b.energy = 0
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
