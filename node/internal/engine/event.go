package engine

import (
	"cmp"

	"zawa/dsp"
	"zawa/node/internal/instrument"
	"zawa/node/internal/space"
	"zawa/node/internal/voice"
	"zawa/physics"
)

// Kind is what an Event does.
type Kind uint8

// The kinds of event.
const (
	// Play hands Sound to the instrument, after filling in its Kit and Place. The Plant named, or else the one
	// nearest the listener, gives the place, and is shaken if its trunk is struck. Damp also lets go of a grab.
	Play Kind = iota
	// StrikeAt is Play for a Strike on the wood nearest to Point.
	StrikeAt
	// Grab takes the branch nearest to Point.
	Grab
	// MoveHand puts the hand at Point, counted from where it took hold.
	MoveHand
	// Release lets go.
	Release
	// DropAt is Play for a Drop from Point.
	DropAt
	// Break breaks a limb of the Sound's Size off the plant nearest the listener.
	Break
	// Restore mends every plant.
	Restore
	// Gust sends one through the scene, of Speed over the mean for Seconds.
	Gust
)

// Event is something that happens once.
type Event struct {
	Kind  Kind
	Sound instrument.Event
	Plant string
	Point physics.Vec

	Speed, Seconds float64
}

// Lead is how many frames before it is heard an event must have been posted, beyond the block that it falls in.
const Lead = dsp.LimiterDelay

// event is an Event that has found its plant.
type event struct {
	Event
	frame   int64
	on      *staged
	spot    physics.Spot
	travels bool // its frame is later than was asked for, by the time that its sound takes
}

// Post has an event heard at a frame, or as soon as can be if that has passed. It returns the event's place,
// and false if the queue has no room for its kind. Post no further ahead than a few blocks.
func (e *Engine) Post(frame int64, what Event) (place physics.Vec, ok bool) {
	if !what.Fits(e.posted.length()) {
		return place, false
	}
	ev, stage := event{Event: what, frame: frame - Lead}, e.showing.Load()
	switch {
	case what.Kind == StrikeAt || what.Kind == Grab:
		ev.Sound.Kind = instrument.Strike
		if ev.on = stage.find(what.Plant, what.Point); ev.on != nil {
			ev.spot = ev.on.model.Nearest(what.Point.Sub(ev.on.position))
		}
	case what.needsPlace() || what.Kind == Break:
		if ev.on = stage.find(what.Plant, space.ListenerAt(e.knobs)); ev.on != nil {
			ev.spot = ev.on.model.OnTrunk(what.Sound.Position) // Usual is low down, where a trunk stands straight
		}
	}
	ev.Sound.Kit = stage.body
	if ev.on != nil {
		ev.Sound.Kit, ev.Sound.Place = cmp.Or(stage.body, ev.on.model.trunk), ev.on.position.Add(ev.spot.Place)
	}
	if what.Kind == Play && what.Sound.Kind == instrument.Drop {
		if ev.Sound.Kit = stage.drop; ev.on != nil {
			ev.Sound.Place = ev.on.position.Add(voice.UnderCrown(ev.on.model.Model, e.random))
		}
	}
	if what.Kind == DropAt {
		ev.Kind, ev.Sound.Kit, ev.Sound.Place = Play, stage.drop, physics.Vec{X: what.Point.X, Z: what.Point.Z}
		ev.Sound.Kind, ev.Sound.Height = instrument.Drop, what.Point.Y
	}
	if what.Sound.Kind == instrument.NoteOn && stage.chimes.TakeKeys(e.knobs) {
		ev.Sound.Kit = nil
	}
	e.journeys.delay(&ev, int64(e.Rate*space.Travel(ev.Sound.Place, space.ListenerAt(e.knobs), e.knobs.Get(space.Echo))))
	return ev.Sound.Place, e.posted.push(&ev)
}

// Fits reports whether a queue of some length has room for the event. Gestures get only half of it, so that they cannot crowd out
// triggers, and the last places are for what ends a sound or a hold, so that a flood leaves nothing stuck.
func (e *Event) Fits(length int) bool {
	room := queuedEvents
	switch {
	case e.ends():
	case e.isGesture():
		room /= 2
	default:
		room -= keptForEnds
	}
	return length < room
}

func (e *Event) ends() bool {
	switch e.Sound.Kind {
	case instrument.NoteOff, instrument.AllNotesOff, instrument.ResetControls:
		return true
	case instrument.Sustain:
		return e.Sound.Value < 0.5
	case instrument.Bend, instrument.Pressure, instrument.NotePressure:
		return e.Sound.Value == 0
	case instrument.Touch:
		return e.Sound.Normal == 0
	default:
		return e.letsGo()
	}
}

func (e *Event) isGesture() bool {
	switch e.Sound.Kind {
	case instrument.Bend, instrument.Pressure, instrument.NotePressure, instrument.Timbre:
		return true
	case instrument.Touch:
		return e.Sound.Normal > 0
	default:
		return e.Kind == MoveHand
	}
}

func (e *Event) needsPlace() bool {
	return e.Kind == Play && (e.Strikes() || e.Sound.Kind == instrument.Touch || e.Sound.Kind == instrument.Drop)
}

func (e *Event) sounds() bool { return e.Kind == Play || e.Kind == StrikeAt }

// Strikes is true of a blow or a note.
func (e *Event) Strikes() bool {
	return e.sounds() && (e.Sound.Kind == instrument.Strike || e.Sound.Kind == instrument.NoteOn)
}

func (e *Event) damps() bool { return e.Kind == Play && e.Sound.Kind == instrument.Damp }

func (e *Event) letsGo() bool { return e.Kind == Release || e.damps() }
