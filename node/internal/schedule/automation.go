package schedule

import (
	"slices"

	"zawa/node/internal/param"
)

// Automation carries parameters' values to the engine: at once, along a ramp, or when a preset's stage is ready.
// Its methods take the accepted values, which are what a query is told. A vector is taken axis by axis, so each can ramp alone.
type Automation struct {
	turn   func(*param.Row, []param.Arg)
	turned param.Values // what the engine has
	ramps  map[*param.Row]ramp
	held   param.Values // until the next stage is shown, each with what was accepted before
}

type ramp struct {
	from, to      []param.Arg
	start, frames int64
	accepted      bool // the parameter reads its end already, as after a change of preset
}

// NewAutomation takes the function that gives the engine a value.
func NewAutomation(turn func(*param.Row, []param.Arg)) *Automation {
	return &Automation{turn: turn, turned: param.Values{}, ramps: map[*param.Row]ramp{}, held: param.Values{}}
}

func (a *Automation) apply(r *param.Row, args []param.Arg) {
	a.turned[r] = args
	a.turn(r, args)
}

// Set ends any ramp. A leaf's number that waits for new plants goes on waiting, so that the old ones keep theirs.
func (a *Automation) Set(r *param.Row, args []param.Arg) {
	for r, args := range r.Parts(args) {
		delete(a.ramps, r)
		if a.held[r] == nil || r.Leaf == nil {
			delete(a.held, r)
			a.apply(r, args)
		}
	}
}

// Hold keeps a parameter as it is heard, until Release or Cancel.
func (a *Automation) Hold(r *param.Row, accepted param.Values) {
	for r, args := range r.Parts(accepted[r]) {
		if delete(a.ramps, r); a.held[r] == nil {
			a.held[r] = args
		}
	}
}

// Release ramps the held parameters to their values. The leaves' go at once, as they belong to the plants that fade in.
func (a *Automation) Release(accepted param.Values, start, frames int64) {
	for r := range a.held {
		if to := accepted.Get(r); r.Knobs == nil || frames == 0 {
			a.apply(r, to)
		} else if !slices.Equal(to, a.turned[r]) {
			a.ramps[r] = ramp{from: a.turned[r], to: to, start: start, frames: frames, accepted: true}
		}
	}
	clear(a.held)
}

// Cancel gives the held parameters back the values that they had.
func (a *Automation) Cancel(accepted param.Values) {
	for r, before := range a.held {
		accepted.Set(r, before...)
		a.apply(r, before)
	}
	clear(a.held)
}

// Ramp starts a parameter from where it is heard toward a value. A leaf's number that waits for new plants starts from theirs.
func (a *Automation) Ramp(r *param.Row, to []param.Arg, start, frames int64, accepted param.Values) {
	for r, to := range r.Parts(to) {
		from := accepted.Get(r)
		if a.held[r] == nil || r.Leaf == nil {
			delete(a.held, r)
			from = a.turned[r]
		}
		a.ramps[r] = ramp{from: from, to: to, start: start, frames: frames}
		a.move(r, start, accepted)
	}
}

// Advance moves every ramp to a frame, and reports whether any goes on.
func (a *Automation) Advance(frame int64, accepted param.Values) (moving bool) {
	for r := range a.ramps {
		a.move(r, frame, accepted)
	}
	return len(a.ramps) > 0
}

func (a *Automation) move(r *param.Row, frame int64, accepted param.Values) {
	ramp, share := a.ramps[r], 1.0
	if elapsed := max(frame-ramp.start, 0); elapsed < ramp.frames {
		share = float64(elapsed) / float64(ramp.frames)
	} else {
		delete(a.ramps, r)
	}
	now := r.Between(ramp.from, ramp.to, share)
	if a.held[r] == nil {
		a.apply(r, now)
	}
	if !ramp.accepted {
		accepted.Set(r, now...)
	}
}
