// Package midimap is what MIDI input remembers: channels, zones, wheels and bindings. MIDI goes in, and commands and events come out.
package midimap

import (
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

	memberBend = 48 // semitones on an MPE note's own channel, until RPN 0 says otherwise
)

// Map is what MIDI input remembers.
type Map struct {
	Bindings
	learning      *param.Row
	channels      [midiChannels]channel
	wheel, breath float64 // 0 to 1
}

type channel struct {
	controls  [midiValues]uint8
	parameter [2]uint8 // the registered one that data entry sets
	bendRange float64  // semitones, from RPN 0; below 0 if it has not been sent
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
	return k
}

// Learn binds a row to the next CC that moves. Nil stops waiting.
func (k *Map) Learn(r *param.Row) { k.learning = r }

// Follow brings the state into line with a row that was set.
func (k *Map) Follow(r *param.Row, settings param.Values) {
	for i := range k.channels {
		if r == param.MIDIMPE || r == param.MIDIBendRange && (i == 0 || settings.Number(param.MIDIMPE) == 0) {
			k.channels[i].bendRange = -1
		}
	}
}

// Wind returns the m/s that the wheel and breath add.
func (k *Map) Wind(settings param.Values) float64 {
	return settings.Number(param.MIDIWind) * min(k.wheel+k.breath, 1)
}

// message is a channel message, and the settings that it is read by.
type message struct {
	kind, channel int
	data1, data2  int
	mpe, fine     bool
	source        param.Message
}

// reach is the channel that the message's controls act on. In MPE the first reaches every note.
func (m message) reach() int {
	if m.mpe && m.channel == 0 {
		return instrument.AllChannels
	}
	return m.channel
}

func (m message) plays(e instrument.Event) Output {
	e.Channel = m.reach()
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

// Read takes a command whose Action is ReadMIDI.
func (k *Map) Read(c param.Command, settings param.Values) Output {
	status := int(c.Number(0, 0))
	m := message{
		kind: status >> 4, channel: status & 0xf, data1: int(c.Number(1, 0)), data2: int(c.Number(2, 0)),
		mpe: settings.Number(param.MIDIMPE) == 1, fine: settings.Number(param.MIDIFine) == 1, source: c.Message(),
	}
	if only := int(settings.Number(param.MIDIChannel)); only != 0 && only != m.channel+1 && !m.mpe {
		return Output{}
	}
	switch m.kind {
	case noteOn, noteOff:
		note := param.Note.With(param.Numbers(float64(m.data1), oneIf(m.kind == noteOn)*float64(m.data2)/top7)...)
		e := note.Event()
		e.Sound.Channel, e.Sound.MPE = m.channel, m.mpe && m.channel != 0
		return Output{Events: []engine.Event{e}, Applied: []param.Message{note.Message()}}
	case keyPressure:
		return m.plays(instrument.Event{Kind: instrument.NotePressure, Pitch: float64(m.data1), Value: float64(m.data2) / top7})
	case channelPressure:
		return m.plays(instrument.Event{Kind: instrument.Pressure, Value: float64(m.data1) / top7})
	case pitchWheel:
		return m.plays(instrument.Event{Kind: instrument.Bend, Value: k.bend(m, settings.Number(param.MIDIBendRange))})
	case controlChange:
		return k.readControl(m)
	case programChange:
		if m.data1 < len(k.Programs) {
			return command(param.Preset, param.Text(k.Programs[m.data1]))
		}
	}
	return Output{}
}

// bend returns semitones. The wheel has one step fewer above its middle than below, and both ends reach the range.
func (k *Map) bend(m message, usualRange float64) float64 {
	const middle = (top14 + 1) / 2
	span := k.channels[m.channel].bendRange
	if span < 0 {
		if span = usualRange; m.mpe && m.channel != 0 {
			span = memberBend
		}
	}
	offset := float64(m.data2<<7 + m.data1 - middle)
	return span * offset / (middle - oneIf(offset > 0))
}
