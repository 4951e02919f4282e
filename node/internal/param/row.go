package param

import (
	"slices"
	"strings"

	"zawa/node/internal/engine"
	"zawa/node/internal/knob"
	"zawa/physics"
)

// Action is what a message to an address does.
type Action uint8

// The actions.
const (
	Set     Action = iota // holds the value, and turns the row's knobs
	SetMIDI               // holds a value by which MIDI is read
	Rebuild               // holds a value that needs a new stage
	Play                  // sends the row's event to the engine
	StartRamp
	LoadPreset
	SavePreset
	AddPlant
	MovePlant
	RemovePlant
	ReadMIDI
	LearnCC
	BindCC
)

// Row is an address, and how it reaches the sound.
type Row struct {
	Param
	Action Action
	Knobs  []knob.ID                    // one for each field; a choice gives its knob its index
	Leaf   func(*physics.Leaf) *float64 // the number of the scene's leaf that it sets, or nil
	Sticky bool                         // a preset that does not set it leaves it as it is
	Vector *Row                         // of which this row is one Axis, or nil
	Axis   int
	IsBody bool // its text names a body, which may be a file

	axes   []*Row
	event  func(Command) engine.Event
	resets *Row // which goes back to its default when this one is set
	// accepts, if set, admits a text that is not among the choices, and returns it in its usual form.
	accepts func(text string, from Origin) (string, error)
}

// HoldsValue is false of triggers and commands.
func (r *Row) HoldsValue() bool { return r.Type != TypeTrigger && r.Type != TypeCommand }

// IsScalar is true of a parameter of one number.
func (r *Row) IsScalar() bool { return r.Type == TypeNumber || r.Type == TypeInteger }

// IsOfLeaf is true of the rows that describe a leaf.
func (r *Row) IsOfLeaf() bool { return strings.HasPrefix(r.Address, "/leaf/") }

// IsOfPlant is true of the rows in which a plant may differ from the scene.
func (r *Row) IsOfPlant() bool {
	return r.IsOfLeaf() || strings.HasPrefix(r.Address, "/tree/") && r.HoldsValue()
}

// NamesPlant is true of the rows whose address has NAME in it.
func (r *Row) NamesPlant() bool { return strings.HasPrefix(r.Address, plantPrefix) }

// TakesCC is true of the numbers, and of the triggers that need no argument.
func (r *Row) TakesCC() bool {
	return (r.IsScalar() || r.Type == TypeTrigger && r.Fields[0].Optional) && !r.NamesPlant()
}

// TakesVelocity is true of a trigger whose first argument says how hard.
func (r *Row) TakesVelocity() bool { return r.Fields[0].Name == velocity.Name }

// At returns a scalar's value at a controller's travel, from 0 to 1.
func (r *Row) At(travel float64) float64 { return r.Fields[0].at(travel) }

// Travel is the inverse of At.
func (r *Row) Travel(value float64) float64 { return r.Fields[0].travel(value) }

// KnobValue returns what an argument gives its knob.
func (r *Row) KnobValue(a Arg) float64 {
	if a.isText {
		return float64(slices.Index(r.Fields[0].Choices, a.text))
	}
	return a.number
}

// Between returns the knobs' values at a share of the way from one setting to another.
func (r *Row) Between(from, to []Arg, share float64) []Arg {
	now := make([]Arg, len(to))
	for i := range now {
		now[i] = Number(r.Fields[i].between(r.KnobValue(from[i]), r.KnobValue(to[i]), share))
	}
	return now
}

// With returns a command whose arguments are known to be good.
func (r *Row) With(args ...Arg) Command { return Command{Target: Target{Row: r}, Args: args} }

// What follows is the vocabulary of the table.

func number(name, unit string, low, high float64) Field {
	return Field{Name: name, Type: TypeNumber, Unit: unit, Min: low, Max: high, Curve: Linear}
}

func integer(name, unit string, low, high float64) Field {
	f := number(name, unit, low, high)
	f.Type = TypeInteger
	return f
}

func text(name string, choices []string) Field {
	return Field{Name: name, Type: TypeText, Choices: choices}
}

func (f Field) optional() Field  { f.Optional = true; return f }
func (f Field) on(c Curve) Field { f.Curve = c; return f }

func setting(address string, f Field, usual float64, help string) *Row {
	return &Row{Param: Param{Address: address, Type: f.Type, Fields: []Field{f}, Default: Numbers(usual), Help: help}}
}

func vector(address string, usual []Arg, help string) *Row {
	return &Row{Param: Param{Address: address, Type: TypeVector, Fields: point, Default: usual, Help: help}}
}

func choice(address, usual string, choices []string, help string) *Row {
	return &Row{Param: Param{Address: address, Type: TypeText, Fields: []Field{text("name", choices)}, Default: []Arg{Text(usual)}, Help: help}}
}

func trigger(address, help string, fields ...Field) *Row {
	return &Row{Param: Param{Address: address, Type: TypeTrigger, Fields: fields, Help: help}}
}

func command(address, help string, fields ...Field) *Row {
	return &Row{Param: Param{Address: address, Type: TypeCommand, Fields: fields, Help: help}}
}

func (r *Row) turns(knobs ...knob.ID) *Row { r.Knobs, r.Ramps = knobs, r.Type != TypeText; return r }
func (r *Row) does(a Action) *Row          { r.Action = a; return r }
func (r *Row) cc(number int) *Row          { r.CC = number; return r }
func (r *Row) sticky() *Row                { r.Sticky = true; return r }
func (r *Row) resetting(other *Row) *Row   { r.resets = other; return r }
func (r *Row) and(f Field) *Row            { r.Fields = append(r.Fields, f); return r }

func (r *Row) plays(event func(Command) engine.Event) *Row {
	r.Action, r.event = Play, event
	return r
}

func (r *Row) ofLeaf(number func(*physics.Leaf) *float64) *Row {
	r.Leaf, r.Ramps = number, true
	return r
}

func (r *Row) orBodyFile() *Row { r.IsBody = true; return r.or(bodyFile) }

func (r *Row) or(accepts func(string, Origin) (string, error)) *Row {
	r.accepts = accepts
	return r
}
