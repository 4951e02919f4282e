package param

import (
	"math"
	"testing"

	"zawa/node/internal/instrument"
)

func TestEachCurveReachesItsEndsAndCanBeUndone(t *testing.T) {
	for _, r := range Table {
		if !r.IsScalar() {
			continue
		}
		f := r.Fields[0]
		top := f.Max
		if f.Curve == Volume || f.Curve == Circular {
			top = 0
		}
		if f.at(0) != f.Min || f.at(1) != top {
			t.Errorf("%s runs from %g to %g", r.Address, f.at(0), f.at(1))
		}
		if x := f.at(0.3); math.Abs(f.at(f.travel(x))-x) > 1e-12 {
			t.Errorf("%s: %g comes back as %g", r.Address, x, f.at(f.travel(x)))
		}
	}
}

func TestEachRowHasWhatItsActionNeeds(t *testing.T) {
	for _, r := range Table {
		switch {
		case (r.Action == Play) != (r.event != nil):
			t.Errorf("%s plays no event", r.Address)
		case r.Action == Set && len(r.Knobs) != len(r.Fields) && r.Leaf == nil:
			t.Errorf("%s reaches nothing", r.Address)
		}
	}
}

func TestParseGivesRealUnitsAndTheEvent(t *testing.T) {
	c, err := Parse(Message{"Norm/Wind/Strength", Numbers(0.25)}, Wire)
	if err != nil || c.Message().String() != "/wind/strength 10" || c.String() != "/norm/wind/strength" {
		t.Errorf("got %v, sent as %v; %v", c.Message(), c.Target, err)
	}
	c, err = Parse(Message{"/plant/Elm/strike", Numbers(7)}, Wire)
	if e := c.Event(); err != nil || e.Plant != "elm" || e.Sound.Kind != instrument.Strike || e.Sound.Velocity != 1 {
		t.Errorf("got %+v, %v", e, err)
	}
}
