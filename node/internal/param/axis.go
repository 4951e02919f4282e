package param

import (
	"fmt"
	"iter"
	"slices"
)

// withAxes puts after each vector a row for each of its axes, for faders that send one number.
// An axis holds no value of its own: it is a view of its vector's.
func withAxes(rows []*Row) (all []*Row) {
	for _, r := range rows {
		if all = append(all, r); r.Type != TypeVector {
			continue
		}
		for i, f := range r.Fields {
			axis := &Row{Action: r.Action, Vector: r, Axis: i, Param: Param{
				Address: r.Address + "/" + f.Name, Type: TypeNumber, Fields: []Field{f}, Ramps: r.Ramps,
				Help: fmt.Sprintf("Moves %s %s, so that one fader can do it.", r.Address, [...]string{"left or right", "down or up", "back or ahead"}[i]),
			}}
			if r.Knobs != nil {
				axis.Knobs = r.Knobs[i : i+1]
			}
			r.axes, all = append(r.axes, axis), append(all, axis)
		}
	}
	return all
}

// Parts yields a vector's axes, each with its share of the arguments. Any other row is its own one part.
func (r *Row) Parts(args []Arg) iter.Seq2[*Row, []Arg] {
	return func(yield func(*Row, []Arg) bool) {
		if r.axes == nil {
			yield(r, args)
		}
		for i, axis := range r.axes {
			if !yield(axis, args[i:i+1]) {
				return
			}
		}
	}
}

// Merge returns a vector with the row's arguments in their place: all of it, or one axis.
func (r *Row) Merge(vector, args []Arg) []Arg {
	merged := slices.Clone(vector)
	copy(merged[r.Axis:], args)
	return merged
}

// Pick is the inverse of Merge.
func (r *Row) Pick(vector []Arg) []Arg {
	if r.Vector == nil || vector == nil {
		return vector
	}
	return vector[r.Axis : r.Axis+1 : r.Axis+1]
}
