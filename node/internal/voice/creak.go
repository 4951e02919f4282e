package voice

import (
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
)

var creakSpec = Spec{
	Name: "creak", Help: "The level of creaking wood.", CC: 106, Gain: knob.New(), Placed: true, New: newCreak,
	Wanted: func(s *Step) bool { return s.Knobs.Get(WoodCreak) > 0 }, Linger: 2,
}

// WoodCreak is how many of a plant's forks and crossings creak, and WoodBreakage how weak its wood is. Both run from 0 to 1.
var (
	WoodCreak    = knob.New()
	WoodBreakage = knob.New()
)

// creak rings a limb for each slip. Slow slips tick, and quick ones run together into a groan at their rate.
type creak struct{ player }

func newCreak(s Setup) Voice { return &creak{newPlayer(s, 0x637265616b)} }

func (c *creak) Gather(_ *Step, src *Source) {
	for i := range src.Strain.Creaks {
		c.addSlip(src, &src.Strain.Creaks[i], instrument.Usual)
	}
}
