package instrument

import (
	"iter"
	"math"

	"zawa/dsp"
)

const (
	// noteCurve takes a key's velocity to the mallet's, for the range of levels that keyboards are made for.
	noteCurve = 1.5

	// A lifted key adds releaseDecay (1/s), but not in a note's first shortestNote seconds: pads let go at once.
	releaseDecay, shortestNote = 4, 0.12

	bendGlide = 0.006 // s
	maxBend   = 96    // semitones

	// Pressure's motion is its travel in a second, over the last motionMemory seconds.
	// Under stillMotion it is a steady finger's tremor, and at fullMotion it scrapes fully.
	motionMemory, stillMotion, fullMotion = 0.05, 0.4, 4.0
	rubLevel                              = 0.2
)

// controls is the state of one MIDI channel.
type controls struct {
	sustain, zoneSustain bool
	bend, zoneBend       float64
	pressure, position   float64
}

// key is the state of a voice that plays a note.
type key struct {
	channel int
	pitch   float64
	number  uint32 // among overlapping notes of its pitch
	down    bool
	age     float64 // s

	// In MPE a lifted key leaves its channel to the next note, and keeps the bend that it had.
	mpe, parted bool
	partedAt    float64

	scraping bool // a second voice has been started for its scrape model
	pressure float64
	motion   float64
	rubbing  float64 // the gain on the noise at the end of the last block
}

func (v *voice) on(channels Channels) bool { return v.role == note && channels.Has(v.key.channel) }

// held yields the voices whose keys are down at the event's channel and pitch.
func (i *Instrument) held(e *Event) iter.Seq[*voice] {
	return func(yield func(*voice) bool) {
		for _, v := range i.active {
			if v.on(e.Reach()) && v.key.down && v.key.pitch == e.Pitch && !yield(v) {
				return
			}
		}
	}
}

func (i *Instrument) noteOn(e *Event, offset int) {
	channel, number := &i.controls[e.Channel], max(e.Key, 1)
	for v := range i.held(e) {
		if e.Key == 0 {
			number = max(number, v.key.number+1)
		}
	}
	at := e.Kit.site(channel.position)
	i.lastStruck = at
	if v := i.start(note, at, e.Place); v != nil {
		v.ratio = e.Kit.ratio(e.Pitch)
		v.key = key{channel: e.Channel, pitch: e.Pitch, number: number, down: true, mpe: e.MPE, pressure: channel.pressure}
		v.hit(math.Pow(e.Velocity, noteCurve), offset, i.rate)
	}
}

func (i *Instrument) noteOff(e *Event) {
	number := e.Key
	for v := range i.held(e) {
		if e.Key == 0 && (number == 0 || v.key.number < number) {
			number = v.key.number
		}
	}
	for v := range i.held(e) {
		if v.key.number <= number {
			i.lift(v)
		}
	}
}

func (i *Instrument) lift(v *voice) {
	v.key.down = false
	if v.key.mpe {
		v.key.part(i.controls[v.key.channel].bend)
	}
}

func (k *key) part(bend float64) {
	if !k.parted {
		k.parted, k.partedAt = true, bend
	}
}

// control takes the events that start no sound.
func (i *Instrument) control(e *Event) {
	switch e.Kind {
	case NoteOn, NoteOff: // a NoteOn comes here with a velocity of 0
		i.noteOff(e)
	case AllNotesOff:
		for _, v := range i.active {
			if v.on(e.Reach()) {
				i.lift(v)
			}
		}
	case Pressure, NotePressure:
		i.press(e)
	case ResetControls:
		i.resetKeys(e)
	}
	for number := range i.controls {
		if e.Reach().Has(number) {
			i.controls[number].set(e)
		}
	}
}

func (c *controls) set(e *Event) {
	sustain, bend := &c.sustain, &c.bend
	if e.Zone != 0 {
		sustain, bend = &c.zoneSustain, &c.zoneBend
	}
	switch e.Kind {
	case Sustain:
		*sustain = e.Value >= 0.5
	case Bend:
		*bend = clamp(e.Value, -maxBend, maxBend)
	case Timbre:
		c.position = e.Position
	case ResetControls: // a member's leaves what its master has set
		*sustain, *bend, c.sustain, c.bend, c.pressure = false, 0, false, 0, 0
	}
}

// resetKeys has what rings out keep its pitch, so that it does not swoop.
func (i *Instrument) resetKeys(e *Event) {
	for _, v := range i.active {
		if !v.on(e.Reach()) {
			continue
		}
		if v.key.pressure = 0; !v.key.down {
			channel := &i.controls[v.key.channel]
			if v.key.part(channel.bend); e.Zone != 0 {
				v.key.partedAt += channel.zoneBend
			}
		}
	}
}

func (i *Instrument) clearControls() {
	for number := range i.controls {
		i.controls[number] = controls{position: Usual}
	}
}

func (i *Instrument) press(e *Event) {
	pressure := clamp(e.Value, 0, 1)
	if e.Kind == Pressure {
		i.controls[e.Channel].pressure = pressure
	}
	pressed := func(v *voice) bool {
		return v.on(e.Reach()) && v.key.down && (e.Kind == Pressure || v.key.pitch == e.Pitch)
	}
	for _, v := range i.active {
		if pressed(v) {
			v.key.motion += math.Abs(pressure-v.key.pressure) / motionMemory
			v.key.pressure = pressure
		}
	}
	for n := 0; n < len(i.active); n++ {
		if v := i.active[n]; pressed(v) && !v.key.scraping && v.key.motion > stillMotion {
			i.startScrape(v)
		}
	}
}

// startScrape gives a note a second voice with the same key, for its scrape model.
func (i *Instrument) startScrape(tapped *voice) {
	tapped.key.scraping = true
	k, ratio := tapped.key, tapped.ratio // start may take this very voice
	if v := i.start(note, tapped.site, tapped.place); v != nil {
		v.key, v.ratio, v.scrapes = k, ratio, true
	}
}

// sliding is how far the key's pressure is from steady (0) towards scraping fully (1).
func (k *key) sliding() float64 {
	if !k.down {
		return 0
	}
	return clamp((k.motion-stillMotion)/(fullMotion-stillMotion), 0, 1)
}

// rub feeds a note's scrape model for one block.
func (i *Instrument) rub(v *voice) {
	gain := rubLevel * math.Sqrt(v.key.sliding()) * v.part.scrapeNoise * math.Pow(v.ratio, decayWithPitch/2)
	if gain > 0 || v.key.rubbing > 0 {
		i.noise.White(&v.out)
		v.feed(&v.out, v.key.rubbing, gain)
	}
	v.key.rubbing = gain
}

// followKey moves a note on by one control period, and returns how firmly it is held and its extra decay.
func (i *Instrument) followKey(v *voice, fresh bool) (hold, extraDecay float64) {
	k, dt := &v.key, float64(i.controlBlocks)*dsp.BlockSize/i.rate
	channel := &i.controls[k.channel]
	bend := channel.zoneBend + channel.bend
	if k.parted {
		bend = channel.zoneBend + k.partedAt
	}
	if v.bend += (bend - v.bend) * (1 - math.Exp(-dt/bendGlide)); fresh || math.Abs(bend-v.bend) < 0.001 {
		v.bend = bend
	}
	k.age += dt
	k.motion *= math.Exp(-dt / motionMemory)
	switch {
	case k.age < shortestNote:
	case k.down && k.sliding() == 0:
		hold = k.pressure * k.pressure * k.pressure // a finger that only rests on an MPE key takes little away
	case !k.down && !channel.sustain && !channel.zoneSustain:
		extraDecay = releaseDecay
	}
	return hold, extraDecay
}
