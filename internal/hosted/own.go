package hosted

import (
	"fmt"
	"strconv"

	"zawa/dsp"
	"zawa/internal/sliders"
	"zawa/node"
)

// making is what a song says of how its nodes are made, where play has flags.
type making struct {
	Seed   uint64 `json:"seed"`
	Layout string `json:"layout,omitempty"` // the usual one for the channels, if empty
}

func (m making) layout(channels int) (dsp.Layout, error) {
	if m.Layout == "" {
		return dsp.LayoutFor(channels)
	}
	layout, err := dsp.ParseLayout(m.Layout)
	if err == nil && layout.Channels() != channels {
		err = fmt.Errorf("%v has %d channels, but there are %d", layout, layout.Channels(), channels)
	}
	return layout, err
}

// setOwn acts on an address if it is one of the instance's own, and not its node's.
func (p *player) setOwn(address, value string) (isOwn bool, err error) {
	wanted := p.song.making
	switch address {
	case sliders.Page:
		var on uint64
		if on, err = wholeNumber(value); err == nil {
			err = p.showPage(on != 0)
		}
	case sliders.Seed:
		wanted.Seed, err = wholeNumber(value)
	case sliders.Layout:
		wanted.Layout = value
		_, err = wanted.layout(p.setup.channels)
	default:
		return false, nil
	}
	if err == nil && wanted != p.song.making {
		err = p.remake(wanted)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", address, err)
	}
	return true, err
}

func wholeNumber(text string) (uint64, error) {
	number, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("expected a whole number from 0, not %.40q", text)
	}
	return number, nil
}

// remake has a new node go on from where the last one was.
func (p *player) remake(m making) error {
	frame := p.position()
	p.retire()
	p.song.making = m
	err := p.build()
	p.origin = frame
	return err
}

func (p *player) ownSettings() []node.Message {
	return []node.Message{
		{Address: sliders.Seed, Args: []node.Arg{node.Text(strconv.FormatUint(p.song.Seed, 10))}},
		{Address: sliders.Layout, Args: []node.Arg{node.Text(p.options.Layout.String())}},
		{Address: sliders.Page, Args: []node.Arg{node.Number(float64(min(p.pagePort, 1)))}},
	}
}
