package node

import (
	"slices"

	"zawa/node/internal/control"
	"zawa/node/internal/param"
)

type (
	// Message is an Address and its Args, whether it came by OSC, from a score or from Go. String gives it as a score would.
	Message = param.Message
	// Arg is one argument: a number or a text. It has the methods IsText, Number and String.
	Arg = param.Arg
	// Cue is a Message at a Time, in seconds from the start of a score. Line is its place in a file, or 0.
	Cue = param.Cue
	// Result is what became of a message: those that were Applied, after clamping, /norm and MIDI, or the Answer to a question.
	Result = control.Result

	// Param describes one address: its Address, Type, Fields, Default, CC, Help, and whether it Ramps.
	// In those under /plant, NAME stands for a plant's name.
	Param = param.Param
	// Field describes one argument: its Name, Type, Unit, Min, Max, Curve, built-in Choices, and whether it is Optional.
	Field = param.Field
	// Type is what an address takes.
	Type = param.Type
	// Curve is how a controller's travel, from 0 to 1, covers a range.
	Curve = param.Curve
)

// The first four types hold a value, which a message with no argument asks for.
const (
	TypeNumber  = param.TypeNumber
	TypeInteger = param.TypeInteger
	TypeText    = param.TypeText
	TypeVector  = param.TypeVector  // x y z
	TypeTrigger = param.TypeTrigger // happens once
	TypeCommand = param.TypeCommand // a gesture, or an instruction that holds no value
)

// The curves.
const (
	Linear      = param.Linear
	Logarithmic = param.Logarithmic
	Circular    = param.Circular // linear, and the value wraps
	Volume      = param.Volume   // 40 log₁₀ x dB, as MIDI's CC 7
)

// Number returns an argument that is a number.
func Number(x float64) Arg { return param.Number(x) }

// Text returns an argument that is a text.
func Text(s string) Arg { return param.Text(s) }

// Params returns every address but the twins under /norm, which each number and integer has.
func Params() []Param { return param.Params() }

// Fields returns the arguments of any address that Send takes, or nil if it is unknown. Their Choices must not be changed.
func Fields(address string) []Field {
	t, err := param.Find(address)
	if err != nil {
		return nil
	}
	return slices.Clone(t.Takes())
}

// Addresses returns all that a pattern can match: those of Params that name no plant, and their twins under /norm.
func Addresses() []string { return param.Addresses() }

// Check applies the strict rules of a score: a number out of range, a spare argument and a question are errors.
func Check(m Message) error {
	_, err := param.Parse(m, param.Score)
	return err
}
