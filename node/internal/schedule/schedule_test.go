package schedule

import (
	"testing"

	"zawa/node/internal/nodetest"
	"zawa/node/internal/param"
)

func TestAScoreRepeatsWithoutDrift(t *testing.T) {
	const period, passes = 1.0 / 3.0001, 259_200 // a day
	q := Queue{Rate: 44_100}
	q.Play(NewScore([]param.Cue{nodetest.At(0.1, "/strike"), nodetest.At(9, "/panic")}, period), 0, 0)
	var last Timed
	for range passes + 1 {
		last = q.Next(Never)
	}
	if want := q.Rate.Frames(passes*period + 0.1); last.Frame != want || last.Address != "/strike" {
		t.Errorf("%s falls on frame %d, want %d", last.Address, last.Frame, want)
	}
}

// rig is an Automation at its defaults, and what it has given the engine.
type rig struct {
	*Automation
	accepted param.Values
	heard    map[string]float64
}

func newRig() *rig {
	r := &rig{accepted: param.Defaults(), heard: map[string]float64{}}
	r.Automation = NewAutomation(func(row *param.Row, args []param.Arg) { r.heard[row.Address] = row.KnobValue(args[0]) })
	for row, args := range r.accepted {
		r.Set(row, args)
	}
	return r
}

// hold accepts settings as a preset does.
func (r *rig) hold(lines ...string) {
	for _, line := range lines {
		c, _ := param.Parse(nodetest.Say(line), param.Wire)
		r.Hold(c.Row, r.accepted)
		r.accepted[c.Row] = c.Args
	}
}

func (r *rig) expect(t *testing.T, when string, want map[string]float64) {
	t.Helper()
	for address, x := range want {
		if r.heard[address] != x {
			t.Errorf("%s, %s is %g, want %g", when, address, r.heard[address], x)
		}
	}
}

func TestAPresetsKnobsWaitForItsStageAndThenFade(t *testing.T) {
	r := newRig()
	r.hold("/wind/strength 30", "/leaf/size 0.2", "/wind/model sine")
	r.expect(t, "before the stage", map[string]float64{"/wind/strength": 8, "/leaf/size": 0.08})
	r.Release(r.accepted, 100, 1000)
	r.Advance(600, r.accepted)
	r.expect(t, "half way", map[string]float64{"/wind/strength": 19, "/leaf/size": 0.2, "/wind/model": 0.5})
	if r.Advance(1100, r.accepted) {
		t.Error("a ramp goes on after the fade")
	}
	r.expect(t, "at the end", map[string]float64{"/wind/strength": 30})
}

func TestCancelBringsBackWhatWasAccepted(t *testing.T) {
	r := newRig()
	r.hold("/wind/strength 30", "/wind/strength 20", "/wind/model sine")
	r.Cancel(r.accepted)
	if !r.accepted.Equal(param.Defaults()) {
		t.Errorf("got %v", r.accepted.Messages())
	}
}
