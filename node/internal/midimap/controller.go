package midimap

import (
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
	timbre        = 74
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
	if m.fine && cc >= lowBits && cc < 2*lowBits && k.bound[cc] == nil {
		cc -= lowBits
		travel, rose = float64(int(c.controls[cc])<<7+m.data2)/top14, false
	} else if r := k.learning; r != nil {
		k.Bind(r, cc)
		k.learning = nil
		learnt := k.follow(m, cc, travel, rose)
		learnt.Applied = []param.Message{k.Binding(r).Message()}
		return learnt
	}
	return k.follow(m, cc, travel, rose)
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
		k.wheel = travel
	case breath:
		k.breath = travel
	case sustainPedal:
		return m.plays(instrument.Event{Kind: instrument.Sustain, Value: travel})
	case timbre:
		return m.plays(instrument.Event{Kind: instrument.Timbre, Position: travel})
	default:
		return Output{}
	}
	return Output{Applied: []param.Message{m.source}}
}

// readMode takes what a DAW sends when it stops. These end notes and gestures, and leave the wind as it is.
func (k *Map) readMode(m message) Output {
	kind := instrument.AllNotesOff
	switch c := &k.channels[m.channel]; m.data1 {
	case allSoundOff:
		return command(param.Panic)
	case localControl:
		return Output{}
	case resetControls:
		kind, c.parameter = instrument.ResetControls, noParameter
		for cc, r := range k.bound {
			if r != nil && r.Type == param.TypeTrigger { // so that one that was left high can fire again
				c.controls[cc] = 0
			}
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
	case cc == dataEntry && c.parameter == mpeZone && m.channel == 0:
		return command(param.MIDIMPE, param.Number(oneIf(m.data2 > 0)))
	case cc%lowBits == dataEntry && c.parameter == bendSensitivity:
		c.bendRange = float64(c.controls[dataEntry]) + oneIf(cc != dataEntry)*float64(m.data2)/100
		for i := 1; m.mpe && m.channel != 0 && i < midiChannels; i++ {
			k.channels[i].bendRange = c.bendRange
		}
		return Output{Applied: []param.Message{m.source}}
	}
	return Output{}
}
