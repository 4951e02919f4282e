package instrument

import (
	"math"

	"zawa/physics"
)

// Kind is what an Event does. Each kind names the fields that it reads.
type Kind uint8

// The kinds of event.
const (
	// Strike rings the Kit, untuned: Place, Velocity, Position.
	Strike Kind = iota
	// Knock rings a smaller piece of the Kit's wood, and yields to all else: Place, Velocity, Size.
	Knock
	// NoteOn rings the Kit at a pitch, where the channel's Timbre says: Place, Channel, Pitch, Key, Velocity, MPE.
	NoteOn
	// NoteOff lets the note ring on, lightly damped: Channel, Pitch, Key.
	NoteOff
	// Sustain is the pedal, down from a Value of 0.5: Channel, Value.
	Sustain
	// Bend retunes a channel by Value semitones. That of a Zone adds to each channel's own.
	Bend
	// Pressure, from 0 to 1, holds a channel's notes when steady and scrapes them when moving: Channel, Value.
	Pressure
	// NotePressure is Pressure on one note: Channel, Pitch, Value.
	NotePressure
	// Timbre is the Position at which a channel's next notes are struck: Channel, Position.
	Timbre
	// AllNotesOff lifts a channel's keys, and leaves its pedal: Channel.
	AllNotesOff
	// ResetControls lifts a channel's pedal and forgets its bend and pressure: Channel.
	ResetControls
	// Damp quickly fades all that rings, and lets go of every key, pedal, bend and touch.
	Damp
	// Touch puts a stylus on the Kit, or lifts it with a Normal of 0: Place, Position, Normal, Tangential, Speed.
	// At the Usual position it lands where SetSurface says.
	Touch
	// Tap rings the Kit once more where it rings already, or else afresh, at a Pitch if that is not 0. The Value is
	// its gain, and the Velocity only how sharp it is: Place, Position, Pitch, Velocity, Value.
	Tap
	// Drop lets the object of a Kit from PrepareDrop land now, and tumble: Place, Height.
	Drop
)

const (
	// Usual is the Position where a body is struck when no other is asked for.
	Usual = -1

	midiChannels = 16
)

// Channels is a set of MIDI channels, with a bit for each.
type Channels uint16

// EveryChannel has all sixteen.
const EveryChannel Channels = 1<<midiChannels - 1

// Has takes a channel from 0 to 15.
func (c Channels) Has(channel int) bool { return c>>channel&1 == 1 }

// Event is one thing that a player does. Numbers out of range are clamped.
type Event struct {
	Kind    Kind
	MPE     bool // the note has its channel to itself, and stops following it once lifted
	Kit     *Kit
	Place   physics.Vec
	Channel int      // 0 to 15
	Zone    Channels // the others that a control reaches, when it comes from an MPE master channel
	Key     uint32   // which of a pitch's overlapping notes, counted from 1; with 0 a NoteOff takes the oldest that sounds

	Pitch    float64 // as in MIDI, with fractions
	Velocity float64 // 0 to 1
	Position float64 // 0 to 1, along the body and across its parts, or Usual
	Value    float64
	Size     float64 // the limb's radius over the trunk's
	Height   float64 // m

	Normal, Tangential float64 // N
	Speed              float64 // m/s
}

// Reach returns the channels that the event acts on.
func (e *Event) Reach() Channels { return e.Zone | 1<<e.Channel }

// clamp takes NaN for the low end.
func clamp(x, low, high float64) float64 {
	if math.IsNaN(x) {
		return low
	}
	return min(max(x, low), high)
}

func (e *Event) tidy() {
	e.Channel = min(max(e.Channel, 0), midiChannels-1)
	e.Pitch, e.Velocity = clamp(e.Pitch, 0, 127), clamp(e.Velocity, 0, 1)
	e.Position, e.Size, e.Height = clamp(e.Position, Usual, 1), clamp(e.Size, 0.01, 1), clamp(e.Height, 0, 100)
	e.Normal = clamp(e.Normal, 0, 1e3)
	e.Tangential, e.Speed = clamp(math.Abs(e.Tangential), 0, 1e3), clamp(math.Abs(e.Speed), 0, 100)
	if math.IsNaN(e.Value) {
		e.Value = 0
	}
}
