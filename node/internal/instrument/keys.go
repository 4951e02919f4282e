package instrument

import "slices"

// Keys follows which notes a player holds, by hand or by the pedal. The zero value holds none. It never allocates.
type Keys struct {
	notes  [maxRinging]heldNote
	count  int
	pedals Channels
}

type heldNote struct {
	channel int
	pitch   float64
	down    bool
}

// Do takes an event of any kind.
func (k *Keys) Do(e Event) {
	e.tidy()
	notes, reach := k.notes[:k.count], e.Reach()
	switch {
	case e.Kind == NoteOn && e.Velocity > 0:
		if k.count < len(k.notes) {
			notes = append(notes, heldNote{e.Channel, e.Pitch, true})
		}
	case e.Kind == NoteOn, e.Kind == NoteOff:
		if n := slices.Index(notes, heldNote{e.Channel, e.Pitch, true}); n >= 0 {
			notes[n].down = false
		}
	case e.Kind == AllNotesOff:
		for n := range notes {
			notes[n].down = notes[n].down && !reach.Has(notes[n].channel)
		}
	case e.Kind == Sustain && e.Value >= 0.5:
		k.pedals |= reach
	case e.Kind == Sustain, e.Kind == ResetControls:
		k.pedals &^= reach
	case e.Kind == Damp:
		notes, k.pedals = nil, 0
	default:
		return
	}
	k.count = len(slices.DeleteFunc(notes, func(n heldNote) bool { return !n.down && !k.pedals.Has(n.channel) }))
}

// Count is how many notes are held.
func (k *Keys) Count() int { return k.count }

// Pitch returns that of the nth, the oldest first.
func (k *Keys) Pitch(n int) float64 { return k.notes[n].pitch }
