package param

import (
	"encoding/json"
	"strconv"
	"strings"
)

// Message is an address and its arguments, whether it came by OSC, from a score or from Go.
type Message struct {
	Address string
	Args    []Arg
}

// String returns the message as a score would have it.
func (m Message) String() string {
	words := []string{m.Address}
	for _, a := range m.Args {
		word := a.String()
		if a.isText && (word == "" || strings.ContainsFunc(word, needsQuotes)) {
			word = strconv.Quote(word)
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func needsQuotes(r rune) bool { return r == ' ' || r == '#' || r == '"' || !strconv.IsPrint(r) }

// Cue is a message at a time, in seconds from the start of a score.
type Cue struct {
	Time float64
	Message
	Line int // in its file, for a fault that shows only as it plays; 0 if it has none
}

// Arg is one argument: a number or a text.
type Arg struct {
	number float64
	text   string
	isText bool
}

// Number returns an argument that is a number.
func Number(x float64) Arg { return Arg{number: x} }

// Text returns an argument that is a text.
func Text(s string) Arg { return Arg{text: s, isText: true} }

// IsText reports whether the argument was made by Text.
func (a Arg) IsText() bool { return a.isText }

// Number returns the argument as a number. A text that spells a number counts as one.
func (a Arg) Number() (float64, bool) {
	if !a.isText {
		return a.number, true
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(a.text), 64)
	return x, err == nil
}

// String returns the text, or the number to seven digits.
func (a Arg) String() string {
	if a.isText {
		return a.text
	}
	return strconv.FormatFloat(a.number, 'g', 7, 64)
}

// MarshalJSON writes the argument as a number or a string.
func (a Arg) MarshalJSON() ([]byte, error) {
	if a.isText {
		return json.Marshal(a.text)
	}
	return json.Marshal(a.number)
}

// Numbers returns arguments that are numbers.
func Numbers(xs ...float64) []Arg {
	args := make([]Arg, len(xs))
	for i, x := range xs {
		args[i] = Number(x)
	}
	return args
}
