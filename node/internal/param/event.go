package param

import (
	"zawa/node/internal/engine"
	"zawa/node/internal/instrument"
)

// What a trigger takes for an argument that is left out.
const (
	UsualVelocity = 0.8
	usualHeight   = 2 // m
	usualSize     = 0.7
	UsualGust     = 6 // m/s
	usualGustTime = 4 // s
)

// Event returns what a command whose Action is Play sends to the engine.
func (c Command) Event() engine.Event {
	e := c.event(c)
	e.Plant = c.Plant
	return e
}

func sound(e instrument.Event) engine.Event {
	e.Position = instrument.Usual
	return engine.Event{Sound: e}
}

func strike(c Command) engine.Event {
	return engine.Event{Sound: instrument.Event{Kind: instrument.Strike, Velocity: c.Number(0, UsualVelocity), Position: c.Number(1, instrument.Usual)}}
}

func strikeAt(c Command) engine.Event {
	e := sound(instrument.Event{Kind: instrument.Strike, Velocity: c.Number(3, UsualVelocity)})
	e.Kind, e.Point = engine.StrikeAt, c.Point()
	return e
}

func note(c Command) engine.Event {
	e := sound(instrument.Event{Kind: instrument.NoteOn, Pitch: c.Number(0, 0), Velocity: c.Number(1, UsualVelocity)})
	if e.Sound.Velocity == 0 {
		e.Sound.Kind = instrument.NoteOff
	}
	return e
}

func touch(c Command) engine.Event {
	return sound(instrument.Event{Kind: instrument.Touch, Normal: c.Number(0, 0), Tangential: c.Number(1, 0), Speed: c.Number(2, 0)})
}

func drop(c Command) engine.Event {
	return sound(instrument.Event{Kind: instrument.Drop, Height: c.Number(0, usualHeight)})
}

func breakLimb(c Command) engine.Event {
	return engine.Event{Kind: engine.Break, Sound: instrument.Event{Size: c.Number(0, usualSize)}}
}

func restore(Command) engine.Event { return engine.Event{Kind: engine.Restore} }

func gust(c Command) engine.Event {
	return engine.Event{Kind: engine.Gust, Speed: c.Number(0, UsualGust), Seconds: c.Number(1, usualGustTime)}
}

func damp(Command) engine.Event { return sound(instrument.Event{Kind: instrument.Damp}) }

func release(Command) engine.Event { return engine.Event{Kind: engine.Release} }

func gesture(kind engine.Kind) func(Command) engine.Event {
	return func(c Command) engine.Event { return engine.Event{Kind: kind, Point: c.Point()} }
}
