// Package midimap is what MIDI input remembers: channels, zones, wheels and bindings. MIDI goes in, and commands and events come out.
package midimap

import (
	"iter"

	"zawa/node/internal/engine"
	"zawa/node/internal/instrument"
	"zawa/node/internal/param"
)

// MIDI's channel messages, by the top half of their status.
const (
	noteOff = 0x8 + iota
	noteOn
	keyPressure
	controlChange
	programChange
	channelPressure
	pitchWheel
)

const (
	midiChannels = 16
	midiValues   = 128
	top7         = midiValues - 1
	top14        = midiValues*midiValues - 1
)

// Map is what MIDI input remembers.
type Map struct {
	Bindings
	learning      *param.Row
	route         route
	channels      [midiChannels]channel
	used          instrument.Channels // that have sent something since they were last let go of
	wheel, breath windControl
}

type channel struct {
	controls  [midiValues]uint8
	keys      [midiValues]overlap
	parameter [2]uint8 // the registered one that data entry sets
	bendRange float64  // semitones, from RPN 0; below 0 if it has not been sent
	bend      float64  // the wheel's place, from −1 to 1
}

// overlap counts a key's note-ons and note-offs, since it was last free of both.
type overlap struct{ ons, offs uint32 }

// windControl is a controller that adds wind. Of several channels, the latest to move it counts.
type windControl struct {
	travel  float64 // 0 to 1
	channel int
}

// Output is what a MIDI message comes to.
type Output struct {
	Events   []engine.Event
	Commands []param.Command
	Applied  []param.Message // that stand for the events
}

// New returns a map with the table's CCs.
func New() *Map {
	k := new(Map)
	for _, r := range param.Table {
		k.Bind(r, r.CC)
	}
	for i := range k.channels {
		k.channels[i] = channel{parameter: noParameter, bendRange: -1}
	}
	k.Follow(param.Defaults(), nil)
	return k
}

// Learn binds a row to the next CC that moves. Nil stops waiting.
func (k *Map) Learn(r *param.Row) { k.learning = r }

// Wind returns the m/s that the wheel and breath add.
func (k *Map) Wind(settings param.Values) float64 {
	return settings.Number(param.MIDIWind) * min(k.wheel.travel+k.breath.travel, 1)
}

// message is a channel message, and the settings that it is read by.
type message struct {
	kind, channel int
	data1, data2  int
	zone          instrument.Channels // that it reaches, if its channel is an MPE master
	settings      param.Values
	source        param.Message
}

func (m message) reach() instrument.Channels { return m.zone | 1<<m.channel }

func (m message) plays(e instrument.Event) Output {
	e.Channel, e.Zone = m.channel, m.zone
	return Output{Events: []engine.Event{{Sound: e}}, Applied: []param.Message{m.source}}
}

func command(r *param.Row, args ...param.Arg) Output {
	return Output{Commands: []param.Command{r.With(args...)}}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// Read takes a command whose Action is ReadMIDI. An MPE configuration message changes the settings.
func (k *Map) Read(c param.Command, settings param.Values) Output {
	status := int(c.Number(0, 0))
	m := message{
		kind: status >> 4, channel: status & 0xf, data1: int(c.Number(1, 0)), data2: int(c.Number(2, 0)),
		zone: k.route.zones.ledBy(status & 0xf), settings: settings, source: c.Message(),
	}
	if !k.route.hears(m.channel) {
		return Output{}
	}
	k.used |= m.reach()
	switch m.kind {
	case noteOn, noteOff:
		return k.readNote(m)
	case keyPressure:
		m.zone = 0 // it is for one key
		return m.plays(instrument.Event{Kind: instrument.NotePressure, Pitch: float64(m.data1), Value: float64(m.data2) / top7})
	case channelPressure:
		return m.plays(instrument.Event{Kind: instrument.Pressure, Value: float64(m.data1) / top7})
	case pitchWheel:
		const middle = (top14 + 1) / 2 // with one step fewer above it than below; both ends reach the range
		offset := float64(m.data2<<7 + m.data1 - middle)
		k.channels[m.channel].bend = offset / (middle - oneIf(offset > 0))
		return m.plays(k.bend(m.channel))
	case controlChange:
		return k.readControl(m)
	case programChange:
		if m.data1 < len(k.Programs) {
			return command(param.Preset, param.Text(k.Programs[m.data1]))
		}
	}
	return Output{}
}

// readNote numbers a key's overlapping notes, so that each gets its own note-off even after an earlier one has died away.
func (k *Map) readNote(m message) Output {
	velocity := oneIf(m.kind == noteOn) * float64(m.data2) / top7
	note := param.Note.With(param.Numbers(float64(m.data1), velocity)...)
	e, key := note.Event(), &k.channels[m.channel].keys[m.data1]
	e.Sound.Channel, e.Sound.MPE = m.channel, k.route.zones.isMember(m.channel)
	if velocity > 0 {
		key.ons++
		e.Sound.Key = key.ons
	} else if key.ons > 0 {
		key.offs++
		if e.Sound.Key = key.offs; key.offs == key.ons {
			*key = overlap{}
		}
	}
	return Output{Events: []engine.Event{e}, Applied: []param.Message{note.Message()}}
}

func (k *Map) bend(channel int) instrument.Event {
	semitones := k.bendRange(channel) * k.channels[channel].bend
	return instrument.Event{Kind: instrument.Bend, Channel: channel, Zone: k.route.zones.ledBy(channel), Value: semitones}
}

func (k *Map) bendRange(channel int) float64 {
	switch sent := k.channels[channel].bendRange; {
	case sent >= 0:
		return sent
	case k.route.zones.isMember(channel):
		return memberBend
	}
	return k.route.bendRange
}

// setBendRange also moves the bends that are in force.
func (k *Map) setBendRange(channels instrument.Channels, semitones float64) (events []engine.Event) {
	for number, c := range k.each(channels) {
		if c.bendRange = semitones; c.bend != 0 {
			events = append(events, engine.Event{Sound: k.bend(number)})
		}
	}
	return events
}

func (k *Map) each(channels instrument.Channels) iter.Seq2[int, *channel] {
	return func(yield func(int, *channel) bool) {
		for number := range k.channels {
			if channels.Has(number) && !yield(number, &k.channels[number]) {
				return
			}
		}
	}
}
