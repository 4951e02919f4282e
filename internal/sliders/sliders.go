// Package sliders is the listing of the plug-in's parameters. Songs refer to its numbers, so it only ever grows.
package sliders

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The addresses that an instance has besides those of its node.
const (
	Seed   = "/host/seed"
	Layout = "/host/layout"
	Page   = "/host/page"
)

// Custom stands among the choices for whatever is not built in, such as a user's own preset.
const Custom = "(custom)"

const heading = `# The plug-in's parameters: an id, an address, and for a choice the number of places and the names in them.
# 'make docs' adds the table's new rows at the end, and new choices at the end of their line. Never edit it by hand.
`

//go:embed listing.txt
var listingText string

// All is the listing that is built in.
var All = Parse(listingText)

// Listing has each slider at its id.
type Listing []Slider

// Slider is a parameter of the plug-in.
type Slider struct {
	Address string
	Choices []string // each at the value that stands for it
	// Places is how many choices there is room for. VST3 automation runs from 0 to 1,
	// so it would come to mean another choice if the steps between those grew in number.
	Places int
}

// Parse reads what String wrote.
func Parse(text string) (l Listing) {
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) < 2 || words[0] == "#" {
			continue
		}
		s := Slider{Address: words[1]}
		if len(words) > 2 {
			s.Places, _ = strconv.Atoi(words[2])
			s.Choices = words[3:]
		}
		l = append(l, s)
	}
	return l
}

func (l Listing) String() string {
	text := heading
	for id, s := range l {
		if text += fmt.Sprint(id, " ", s.Address); s.Choices != nil {
			text += fmt.Sprint(" ", s.Places, " ", strings.Join(s.Choices, " "))
		}
		text += "\n"
	}
	return text
}

// Find returns the id of an address, or -1.
func (l Listing) Find(address string) int {
	return slices.IndexFunc(l, func(s Slider) bool { return s.Address == address })
}
