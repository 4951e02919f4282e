// Package news is what a node tells its clients of itself, under /state. OSC, OSCQuery and the page all share it.
package news

import (
	"slices"

	"zawa/node"
)

// Strike is the address of each strike.
const Strike = "/state/strike"

const (
	wind, level, hits = "/state/wind", "/state/level", "/state/hits"
	broken, restored  = "/state/break", "/state/restore"

	quietest  = -120    // dBFS
	plantName = "plant" // in place of a unit
)

// States describes the addresses.
var States = []node.Param{
	state(wind, "The wind at the listener, and the vector that it blows along.", "m/s", "m/s", "m/s", "m/s"),
	state(level, "The output's RMS level; -120 is silence.", "dB"),
	state(hits, "Leaf hits a second.", "Hz"),
	state(Strike, "The velocity and place of each strike, for those who listen.", "", "m", "m", "m"),
	state(broken, "The diameter, place, length, first segment and plant of each limb that breaks off.", "m", "m", "m", "m", "m", "", plantName),
	state(restored, "Each plant that gets its limbs back.", plantName),
}

func state(address, help string, units ...string) node.Param {
	p := node.Param{Address: address, Help: help}
	for _, unit := range units {
		field := node.Field{Type: node.TypeNumber, Unit: unit}
		if unit == plantName {
			field = node.Field{Type: node.TypeText}
		}
		p.Fields = append(p.Fields, field)
	}
	return p
}

// Meters returns the states that always have a value.
func Meters(n *node.Node) []node.Message {
	s := n.Status()
	return []node.Message{
		numbers(wind, s.Wind, s.WindVector[0], s.WindVector[1], s.WindVector[2]), numbers(level, max(s.Level, quietest)), numbers(hits, s.HitRate),
	}
}

// Watch remembers what one client has been told.
type Watch struct {
	node            *node.Node
	told            map[string][]node.Arg
	strikes, breaks uint64
}

// NewWatch starts with no value told, and with every event so far behind it.
func NewWatch(n *node.Node) *Watch {
	w := &Watch{node: n}
	w.Events()
	return w
}

// Changed returns those of the values that differ from the last call's.
func (w *Watch) Changed(values []node.Message) (changed []node.Message) {
	told := w.told
	w.told = make(map[string][]node.Arg, len(values))
	for _, m := range values {
		if args, known := told[m.Address]; !known || !slices.Equal(args, m.Args) {
			changed = append(changed, m)
		}
		w.told[m.Address] = m.Args
	}
	return changed
}

// Events returns the strikes and breaks since the last call.
func (w *Watch) Events() (events []node.Message) {
	var strikes []node.Strike
	strikes, w.strikes = w.node.StrikesSince(w.strikes)
	for _, s := range strikes {
		events = append(events, numbers(Strike, s.Velocity, s.At[0], s.At[1], s.At[2]))
	}
	var breaks []node.Break
	breaks, w.breaks = w.node.BreaksSince(w.breaks)
	for _, b := range breaks {
		m := node.Message{Address: restored}
		if b.Segment >= 0 {
			m = numbers(broken, b.Diameter, b.At[0], b.At[1], b.At[2], b.Length, float64(b.Segment))
		}
		m.Args = append(m.Args, node.Text(b.Plant))
		events = append(events, m)
	}
	return events
}

func numbers(address string, xs ...float64) node.Message {
	m := node.Message{Address: address}
	for _, x := range xs {
		m.Args = append(m.Args, node.Number(x))
	}
	return m
}
