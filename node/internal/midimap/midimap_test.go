package midimap

import (
	"testing"

	"zawa/node/internal/engine"
	"zawa/node/internal/instrument"
	"zawa/node/internal/nodetest"
	"zawa/node/internal/param"
)

// player is a Map, and the settings that it is read by.
type player struct {
	*Map
	settings param.Values
}

// played returns the first event that the last message gives.
func (p player) played(t *testing.T, bytes ...string) instrument.Event {
	t.Helper()
	var out Output
	for _, line := range nodetest.MIDI(bytes...) {
		c, err := param.Parse(nodetest.Say(line), param.Wire)
		if err != nil {
			t.Fatal(err)
		}
		out = p.Read(c, p.settings)
		for _, c := range out.Commands {
			p.settings.Set(c.Row, c.Args...)
			p.Follow(p.settings, c.Row)
		}
	}
	if len(out.Events) == 0 || out.Events[0].Kind != engine.Play {
		t.Fatalf("%v played %v", bytes, out.Events)
	}
	return out.Events[0].Sound
}

func TestPlayingReachesTheInstrument(t *testing.T) {
	type event = instrument.Event
	const all = instrument.EveryChannel
	p := player{New(), param.Defaults()}
	for _, step := range []struct {
		bytes []string
		want  event
	}{
		{[]string{"93 3c 7f"}, event{Kind: instrument.NoteOn, Channel: 3, Pitch: 60, Key: 1, Velocity: 1, Position: instrument.Usual}},
		{[]string{"93 3c 00"}, event{Kind: instrument.NoteOff, Channel: 3, Pitch: 60, Key: 1, Position: instrument.Usual}},
		{[]string{"b3 40 7f"}, event{Kind: instrument.Sustain, Channel: 3, Value: 1}},
		{[]string{"b3 4a 7f"}, event{Kind: instrument.Timbre, Channel: 3, Position: 1}},
		{[]string{"d3 7f"}, event{Kind: instrument.Pressure, Channel: 3, Value: 1}},
		{[]string{"a3 3c 7f"}, event{Kind: instrument.NotePressure, Channel: 3, Pitch: 60, Value: 1}},
		{[]string{"b3 79 00"}, event{Kind: instrument.ResetControls, Channel: 3}},
		{[]string{"b3 7b 00"}, event{Kind: instrument.AllNotesOff, Channel: 3}},
		{[]string{"e0 7f 7f"}, event{Kind: instrument.Bend, Value: 2}},
		{[]string{"e0 00 40"}, event{Kind: instrument.Bend}},
		{[]string{"b0 65 00", "b0 64 00", "b0 06 0c", "b0 26 32", "e0 00 00"}, event{Kind: instrument.Bend, Value: -12.5}},
		{[]string{"b0 63 00", "b0 62 00", "b0 06 01", "e0 00 00"}, event{Kind: instrument.Bend, Value: -12.5}}, // not an RPN
		{[]string{"e1 00 00"}, event{Kind: instrument.Bend, Channel: 1, Value: -2}},
		{[]string{"b0 65 00", "b0 64 06", "b0 06 0f", "e1 7f 7f"}, event{Kind: instrument.Bend, Channel: 1, Value: 48}}, // MPE announced
		{[]string{"e0 7f 7f"}, event{Kind: instrument.Bend, Zone: all, Value: 2}},
		{[]string{"b0 40 7f"}, event{Kind: instrument.Sustain, Zone: all, Value: 1}},
		{[]string{"92 3c 7f"}, event{Kind: instrument.NoteOn, MPE: true, Channel: 2, Pitch: 60, Key: 1, Velocity: 1, Position: instrument.Usual}},
		{[]string{"b1 65 00", "b1 64 00", "b1 06 18", "e5 7f 7f"}, event{Kind: instrument.Bend, Channel: 5, Value: 24}},
	} {
		if got := p.played(t, step.bytes...); got != step.want {
			t.Errorf("%v played %+v, want %+v", step.bytes, got, step.want)
		}
	}
}
