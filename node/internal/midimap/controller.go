package midimap

import (
	"math"

	"zawa/node/internal/engine"
	"zawa/node/internal/instrument"
	"zawa/node/internal/param"
)

// The CC numbers that have a meaning of their own.
const (
	modWheel      = 1
	breath        = 2
	dataEntry     = 6
	lowBits       = 32 // added to a CC below 32
	sustainPedal  = 64
	lastPedal     = 69
	timbre        = 74
	fineVelocity  = 88
	nrpnLow       = 98
	nrpnHigh      = 99
	rpnLow        = 100
	rpnHigh       = 101
	allSoundOff   = 120
	resetControls = 121
	localControl  = 122
)

// Registered parameters, as the values of CC 101 and CC 100.
var (
	bendSensitivity = [2]uint8{0, 0}
	mpeZone         = [2]uint8{0, 6}
	noParameter     = [2]uint8{top7, top7}
)

func (k *Map) readControl(m message) Output {
	c, cc := &k.channels[m.channel], m.data1
	rose := c.controls[cc] == 0 && m.data2 > 0
	c.controls[cc] = uint8(m.data2)
	switch {
	case cc >= allSoundOff:
		return k.readMode(m)
	case param.IsReservedCC(cc):
		return k.readRegistered(m)
	}
	travel := float64(m.data2) / top7
	if m.settings.Number(param.MIDIFine) == 1 && cc >= lowBits && cc < 2*lowBits && k.bound[cc] == nil {
		cc -= lowBits
		travel, rose = float64(int(c.controls[cc])<<7+m.data2)/top14, false
	} else if r := k.learning; r != nil && k.canLearn(m) {
		k.Bind(r, cc)
		k.learning = nil
		learnt := k.follow(m, cc, travel, rose)
		learnt.Events, learnt.Applied = k.followBindings(), []param.Message{k.Binding(r).Message()}
		return learnt
	}
	return k.follow(m, cc, travel, rose)
}

// canLearn is false of the pedals, which keyboards and DAWs send unasked, and of what comes with each note.
func (k *Map) canLearn(m message) bool {
	cc := m.data1
	return (cc < sustainPedal || cc > lastPedal) && cc != fineVelocity && (cc != timbre || !k.route.zones.isMember(m.channel))
}

// follow gives a controller's travel to what is bound to it, or else to its usual meaning.
func (k *Map) follow(m message, cc int, travel float64, rose bool) Output {
	switch r := k.bound[cc]; {
	case r == nil:
	case r.IsScalar():
		return command(r, param.Number(r.At(travel)))
	case !rose:
		return Output{}
	case r.TakesVelocity():
		return command(r, param.Number(travel))
	default:
		return command(r)
	}
	switch cc {
	case modWheel:
		k.wheel = windControl{travel, m.channel}
	case breath:
		k.breath = windControl{travel, m.channel}
	case sustainPedal:
		return m.plays(instrument.Event{Kind: instrument.Sustain, Value: travel})
	case timbre:
		return m.plays(instrument.Event{Kind: instrument.Timbre, Position: travel})
	default:
		return Output{}
	}
	return Output{Applied: []param.Message{m.source}}
}

// readMode takes what a DAW sends when it stops. These end notes and gestures, and leave every parameter as it is.
func (k *Map) readMode(m message) Output {
	kind := instrument.AllNotesOff
	switch m.data1 {
	case allSoundOff:
		k.forgetPlaying()
		damp := param.Panic.With()
		return Output{Events: []engine.Event{damp.Event()}, Applied: []param.Message{damp.Message()}}
	case localControl:
		return Output{}
	case resetControls:
		kind = instrument.ResetControls
		k.resetControls(m.reach())
	}
	for _, c := range k.each(m.reach()) {
		if kind == instrument.ResetControls {
			c.parameter = noParameter
		} else {
			c.keys = [midiValues]overlap{}
		}
	}
	r := m.plays(instrument.Event{Kind: kind})
	r.Events = append(r.Events, engine.Event{Sound: instrument.Event{Kind: instrument.Touch}}, engine.Event{Kind: engine.Release})
	return r
}

// readRegistered follows the two registered parameters that a keyboard sets itself up with.
func (k *Map) readRegistered(m message) Output {
	c := &k.channels[m.channel]
	switch cc := m.data1; {
	case cc == rpnHigh || cc == rpnLow:
		c.parameter[rpnHigh-cc] = uint8(m.data2)
	case cc == nrpnHigh || cc == nrpnLow:
		c.parameter = noParameter
	case cc == dataEntry && c.parameter == mpeZone && (m.channel == lowerMaster || m.channel == upperMaster):
		return k.configureZone(m.channel, m.data2, m.settings)
	case cc%lowBits == dataEntry && c.parameter == bendSensitivity:
		semitones := float64(m.data2)
		if cc != dataEntry { // cents, on the range in force: the last CC 6 may have been another parameter's
			semitones = math.Floor(k.bendRange(m.channel)) + semitones/100
		}
		return Output{Events: k.setBendRange(k.route.zones.fellows(m.channel), semitones), Applied: []param.Message{m.source}}
	}
	return Output{}
}

// configureZone takes MPE's configuration message, which starts its zone afresh even at the size that it had.
func (k *Map) configureZone(master, members int, settings param.Values) Output {
	next := k.route
	next.zones = next.zones.with(master, members)
	events := k.reroute(next, next.zones.ledBy(master))
	if members > 0 {
		k.channels[master].bendRange = masterBend
	}
	mpe := param.MIDIMPE.With(param.Number(oneIf(next.zones.on())))
	settings.Set(mpe.Row, mpe.Args...)
	return Output{Events: events, Applied: []param.Message{mpe.Message()}}
}
