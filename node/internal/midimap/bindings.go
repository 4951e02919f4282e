package midimap

import (
	"slices"

	"zawa/node/internal/param"
)

// Bindings is the part of a Map that a preset can set.
type Bindings struct {
	Programs []string // the presets that program changes choose
	bound    [midiValues]*param.Row
}

// Bind takes the CC from whatever had it. CC 0 stands for none.
func (b *Bindings) Bind(r *param.Row, cc int) {
	b.bound[b.ccOf(r)], b.bound[cc] = nil, r
	b.bound[0] = nil
}

func (b *Bindings) ccOf(r *param.Row) int { return max(slices.Index(b.bound[:], r), 0) }

// Binding returns the command that binds a row as it is bound now.
func (b *Bindings) Binding(r *param.Row) param.Command {
	c := param.MIDIBind.With(param.Text(r.Address), param.Number(float64(b.ccOf(r))))
	c.Subject.Row = r
	return c
}

// All returns the Binding of every row that can have one.
func (b *Bindings) All() (all []param.Command) {
	for _, r := range param.Table {
		if r.TakesCC() {
			all = append(all, b.Binding(r))
		}
	}
	return all
}
