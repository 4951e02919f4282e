// Package param is the table of addresses. It turns a message into a checked Command, whose Row says what it does.
package param

import (
	"math"
	"slices"
	"strings"
)

// Type is what an address takes.
type Type string

// The first four types hold a value, which a message with no argument asks for.
const (
	TypeNumber  Type = "number"
	TypeInteger Type = "integer"
	TypeText    Type = "text"
	TypeVector  Type = "vector"  // x y z
	TypeTrigger Type = "trigger" // happens once
	TypeCommand Type = "command" // a gesture, or an instruction that holds no value
)

// Curve is how a controller's travel, from 0 to 1, covers a range.
type Curve string

// The curves.
const (
	Linear      Curve = "linear"
	Logarithmic Curve = "logarithmic"
	Circular    Curve = "circular" // linear, and the value wraps
	Volume      Curve = "volume"   // 40 log₁₀ x dB, as MIDI's CC 7
)

// Param describes one address. In those under /plant, NAME stands for a plant's name.
type Param struct {
	Address string
	Type    Type
	Fields  []Field // its arguments
	Default []Arg   // for the types that hold a value
	CC      int     // 0 for none
	Ramps   bool    // it moves smoothly, and /ramp takes it
	Help    string
}

// Field describes one argument.
type Field struct {
	Name     string
	Type     Type // TypeNumber, TypeInteger or TypeText
	Unit     string
	Min, Max float64
	Curve    Curve
	Choices  []string // the built-in ones
	Optional bool
}

// Params returns a copy of each row's description.
func Params() []Param {
	params, defaults := make([]Param, len(Table)), Defaults()
	for i, r := range Table {
		p := r.Param
		p.Fields, p.Default = slices.Clone(p.Fields), slices.Clone(defaults.Get(r))
		for j := range p.Fields {
			p.Fields[j].Choices = slices.Clone(p.Fields[j].Choices)
		}
		params[i] = p
	}
	return params
}

// Usage names the arguments, with the optional ones in brackets: "x y z [velocity]".
func (p Param) Usage() string {
	names := make([]string, len(p.Fields))
	for i, f := range p.Fields {
		if names[i] = f.Name; f.Optional {
			names[i] = "[" + f.Name + "]"
		}
	}
	return strings.Join(names, " ")
}

// at returns the value at a travel from 0 to 1.
func (f Field) at(travel float64) float64 {
	x := f.Min + travel*(f.Max-f.Min)
	switch f.Curve {
	case Logarithmic:
		x = math.Pow(f.Min, 1-travel) * math.Pow(f.Max, travel)
	case Volume:
		x = 40 * math.Log10(travel)
	}
	return f.clamp(x)
}

// travel is the inverse of at.
func (f Field) travel(x float64) float64 {
	switch {
	case f.Curve == Logarithmic:
		return math.Log(x/f.Min) / math.Log(f.Max/f.Min)
	case f.Curve == Volume && x > f.Min:
		return min(math.Pow(10, x/40), 1)
	}
	return (x - f.Min) / (f.Max - f.Min)
}

// clamp returns the nearest value that the field can hold.
func (f Field) clamp(x float64) float64 {
	switch {
	case f.Curve == Circular:
		if x = math.Mod(x, f.Max); x < 0 {
			x = math.Mod(x+f.Max, f.Max)
		}
	case f.Type == TypeInteger:
		x = math.Round(x)
	}
	return min(max(x, f.Min), f.Max) + 0 // the sum turns −0 into 0
}

// between is the value at a share of the way: round a circle by the short way, and by ratio for a size.
func (f Field) between(from, to, share float64) float64 {
	switch {
	case share >= 1:
		return to
	case f.Curve == Circular:
		return f.clamp(from + share*math.Remainder(to-from, f.Max))
	case f.Curve == Logarithmic:
		return f.clamp(from * math.Pow(to/from, share))
	}
	return from + share*(to-from)
}
