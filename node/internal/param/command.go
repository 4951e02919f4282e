package param

import (
	"slices"

	"zawa/physics"
)

// Command is a message that has been checked. Its arguments are in range, in their usual form, and in real units.
type Command struct {
	Target
	Args    []Arg
	Subject Target // of a ramp or a binding
}

// IsQuery reports whether so many arguments ask for the row's value.
func (r *Row) IsQuery(args int) bool {
	return r.HoldsValue() && args == 0 || r.Action == BindCC && args == 1
}

// IsButtonUp is true of the 0 that a button sends when it is let go.
func (c Command) IsButtonUp() bool {
	first := slices.IndexFunc(c.Fields, func(f Field) bool { return f.Optional })
	return c.Type == TypeTrigger && c.Row != Note && c.Row != MIDIIn && first >= 0 && c.Number(first, 1) == 0
}

// Message returns the command as it would be sent.
func (c Command) Message() Message { return Message{c.Path(), slices.Clone(c.Args)} }

// Number returns an argument, or absent if it was left out.
func (c Command) Number(i int, absent float64) float64 {
	if i < len(c.Args) {
		return c.Args[i].number
	}
	return absent
}

// Text returns an argument, or nothing if it was left out.
func (c Command) Text(i int) string {
	if i < len(c.Args) {
		return c.Args[i].text
	}
	return ""
}

// Point returns the first three arguments.
func (c Command) Point() physics.Vec {
	return physics.Vec{X: c.Args[0].number, Y: c.Args[1].number, Z: c.Args[2].number}
}
