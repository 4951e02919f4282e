package main

import (
	"fmt"
	"math/bits"
	"slices"

	"zawa/dsp"
	"zawa/internal/sliders"
	"zawa/node/internal/param"
	"zawa/node/internal/scene"
	"zawa/presets"
)

// reach, in metres, is the range of a position's sliders. On the table's own, a step would be tens of metres.
const reach = 100

// control is one number or choice that a host can set.
type control struct {
	Address, Help string
	param.Field
	Default param.Arg
}

// tableControls returns one for each value in the table, with the default preset's value as its default.
func tableControls() ([]control, error) {
	from, err := presets.Load(presets.Default)
	if err != nil {
		return nil, err
	}
	usual, err := scene.Read(from)
	if err != nil {
		return nil, err
	}
	var controls []control
	for _, m := range usual.Values.Messages() {
		row, err := param.Find(m.Address)
		if err != nil {
			return nil, err
		}
		if row.Type == param.TypeVector { // its axes follow
			continue
		}
		c := control{row.Address, row.Help, row.Fields[0], m.Args[0]}
		if row.Vector != nil {
			c.Min, c.Max = max(c.Min, -reach), min(c.Max, reach)
		}
		if row.TakesOwnNames() {
			c.Choices = append([]string{sliders.Custom}, c.Choices...)
		}
		controls = append(controls, c)
	}
	stereo := dsp.Stereo.String()
	return append(controls,
		control{sliders.Seed, "Another number gives another tree and other gusts.", param.Field{Type: param.TypeInteger, Min: 1, Max: 999}, param.Number(1)},
		control{sliders.Layout, "Binaural is for headphones.", param.Field{Type: param.TypeText, Choices: []string{stereo, dsp.Binaural.String()}}, param.Text(stereo)},
		control{sliders.Page, "Opens this instance's page in a browser.", param.Field{Type: param.TypeInteger, Max: 1}, param.Number(0)},
	), nil
}

// grow adds what a listing lacks at its end, and moves nothing.
func grow(old sliders.Listing, controls []control) (sliders.Listing, error) {
	grown := slices.Clone(old)
	for _, c := range controls {
		if grown.Find(c.Address) < 0 {
			grown = append(grown, sliders.Slider{Address: c.Address, Places: 1 << bits.Len(uint(3*len(c.Choices)))})
		}
		s := &grown[grown.Find(c.Address)]
		for _, name := range c.Choices {
			if !slices.Contains(s.Choices, name) {
				s.Choices = append(slices.Clip(s.Choices), name)
			}
		}
		if len(s.Choices) > s.Places {
			return nil, fmt.Errorf("%s has outgrown its %d places; the rest need a row of their own", s.Address, s.Places)
		}
	}
	return grown, nil
}

// listed is a slider as a host sees it. A choice runs over the places of its names.
type listed struct {
	control
	Places int
	Usual  float64
}

func describe(listing sliders.Listing, controls []control) (all []listed, err error) {
	for _, s := range listing {
		i := slices.IndexFunc(controls, func(c control) bool { return c.Address == s.Address })
		if i < 0 {
			return nil, fmt.Errorf("%s is in the listing, but no longer in the table", s.Address)
		}
		l := listed{control: controls[i]}
		if l.Usual, _ = l.Default.Number(); s.Choices != nil {
			l.Choices, l.Places, l.Max = s.Choices, s.Places, float64(len(s.Choices)-1)
			l.Usual = float64(max(slices.Index(s.Choices, l.Default.String()), 0))
		}
		all = append(all, l)
	}
	return all, nil
}
