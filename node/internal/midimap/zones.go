package midimap

import "zawa/node/internal/instrument"

// The bend ranges that a configuration message sets, in semitones (MPE 1.0, 2.4).
const masterBend, memberBend = 2, 48

// The master channels.
const lowerMaster, upperMaster = 0, midiChannels - 1

// zones holds the number of member channels in each of MPE's two zones. With none, a zone is off.
type zones struct{ lower, upper int }

func (z zones) on() bool { return z != zones{} }

// with gives a zone its size. The other yields the channels that both want (MPE 1.0, 2.1.1).
func (z zones) with(master, members int) zones {
	own, other := &z.lower, &z.upper
	if master == upperMaster {
		own, other = other, own
	}
	if *own = min(members, midiChannels-1); members > 0 {
		*other = max(min(*other, midiChannels-2-*own), 0)
	}
	return z
}

// ledBy returns a master's zone, itself included. Any other channel leads none.
func (z zones) ledBy(channel int) instrument.Channels {
	switch {
	case channel == lowerMaster && z.lower > 0:
		return instrument.EveryChannel >> (midiChannels - 1 - z.lower)
	case channel == upperMaster && z.upper > 0:
		return instrument.EveryChannel << (midiChannels - 1 - z.upper)
	}
	return 0
}

// masterOf returns −1 for a channel in neither zone.
func (z zones) masterOf(channel int) int {
	for _, master := range []int{lowerMaster, upperMaster} {
		if z.ledBy(master).Has(channel) {
			return master
		}
	}
	return -1
}

func (z zones) isMember(channel int) bool {
	return z.masterOf(channel) >= 0 && z.masterOf(channel) != channel
}

// fellows returns the channels that share a bend range with one: a zone's members do.
func (z zones) fellows(channel int) instrument.Channels {
	if !z.isMember(channel) {
		return 1 << channel
	}
	master := z.masterOf(channel)
	return z.ledBy(master) &^ (1 << master)
}
