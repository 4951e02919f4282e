package midimap

import (
	"math/bits"

	"zawa/node/internal/engine"
	"zawa/node/internal/instrument"
	"zawa/node/internal/param"
)

// route is how MIDI reaches the sound. When it changes, the way back to zero may be cut off,
// so whatever came by the old route is let go of.
type route struct {
	zones     zones
	only      int     // the one channel that counts without MPE, from 1; or 0
	bendRange float64 // semitones

	pedalBound, timbreBound bool
}

func (r route) hears(channel int) bool { return r.only == 0 || r.only == channel+1 || r.zones.on() }

// Follow brings the state into line with the settings and the bindings, and returns the events that do so for the sound.
// Set is the row that was just sent, if one was.
func (k *Map) Follow(settings param.Values, set *param.Row) []engine.Event {
	next := k.route
	next.only, next.bendRange = int(settings.Number(param.MIDIChannel)), settings.Number(param.MIDIBendRange)
	if mpe := settings.Number(param.MIDIMPE) == 1; mpe != next.zones.on() {
		if next.zones = (zones{}); mpe {
			next.zones.lower = midiChannels - 1
		}
	}
	rescaled := set == param.MIDIBendRange || next.bendRange != k.route.bendRange
	events := append(k.reroute(next, 0), k.followBindings()...)
	for number := range k.channels {
		if rescaled && !next.zones.isMember(number) {
			events = append(events, k.setBendRange(1<<number, -1)...)
		}
	}
	return events
}

// reroute starts afresh some channels, and each that the new route does not hear or gives another role (MPE 1.0, 2.1.4).
func (k *Map) reroute(next route, afresh instrument.Channels) (events []engine.Event) {
	for number := range k.channels {
		if next.zones.masterOf(number) != k.route.zones.masterOf(number) || afresh.Has(number) {
			afresh, k.channels[number].bendRange = afresh|1<<number, -1
		} else if !next.hears(number) {
			afresh |= 1 << number
		}
	}
	held := afresh & k.used
	k.route, k.used = next, k.used&^afresh
	k.resetControls(held)
	for _, c := range k.each(held) {
		c.controls, c.keys = [midiValues]uint8{}, [midiValues]overlap{}
	}
	return toChannels(held, instrument.Event{Kind: instrument.AllNotesOff}, instrument.Event{Kind: instrument.ResetControls}, usualTimbre)
}

var usualTimbre = instrument.Event{Kind: instrument.Timbre, Position: instrument.Usual}

// followBindings lets go of the CCs that a binding has taken from their usual meaning.
func (k *Map) followBindings() (events []engine.Event) {
	if k.bound[modWheel] != nil {
		k.wheel.travel = 0
	}
	if k.bound[breath] != nil {
		k.breath.travel = 0
	}
	was, now := k.route, &k.route
	now.pedalBound, now.timbreBound = k.bound[sustainPedal] != nil, k.bound[timbre] != nil
	if now.pedalBound && !was.pedalBound {
		events = toChannels(k.used, instrument.Event{Kind: instrument.Sustain})
		for number := range k.each(k.used) { // each channel's own pedal, besides its zone's
			events = append(events, engine.Event{Sound: instrument.Event{Kind: instrument.Sustain, Channel: number}})
		}
	}
	if now.timbreBound && !was.timbreBound {
		events = append(events, toChannels(k.used, usualTimbre)...)
	}
	return events
}

// toChannels addresses events to some channels as to a zone.
func toChannels(channels instrument.Channels, sounds ...instrument.Event) (events []engine.Event) {
	for _, e := range sounds {
		if e.Channel, e.Zone = bits.TrailingZeros16(uint16(channels)), channels; channels != 0 {
			events = append(events, engine.Event{Sound: e})
		}
	}
	return events
}

// resetControls is the map's share of CC 121, as RP-015 has it. It leaves bound parameters, CC 74 and the bend range.
func (k *Map) resetControls(channels instrument.Channels) {
	for _, control := range []*windControl{&k.wheel, &k.breath} {
		if channels.Has(control.channel) {
			control.travel = 0
		}
	}
	for _, c := range k.each(channels) {
		c.bend = 0
		for cc, r := range k.bound {
			if r == nil && cc <= breath || r != nil && r.Type == param.TypeTrigger { // so that one that was left high can fire again
				c.controls[cc] = 0
			}
		}
	}
}

// Panic forgets the keys and the bends, as the instrument does when it is damped, and takes the wheel and breath to 0.
func (k *Map) Panic() {
	k.forgetPlaying()
	k.resetControls(instrument.EveryChannel)
}

func (k *Map) forgetPlaying() {
	for _, c := range k.each(k.used) {
		c.keys, c.bend = [midiValues]overlap{}, 0
	}
}
