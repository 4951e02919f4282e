package param

import (
	"cmp"
	"maps"
	"slices"
)

// Values holds what parameters are set to. A value is replaced, and never changed in place.
type Values map[*Row][]Arg

// Defaults returns every parameter at its default.
func Defaults() Values {
	v := Values{}
	for _, r := range Table {
		if r.Default != nil {
			v[r] = r.Default
		}
	}
	return v
}

// Set gives a row its value, and resets any row that this overrules.
func (v Values) Set(r *Row, args ...Arg) {
	if r.Vector != nil {
		r, args = r.Vector, r.Merge(v[r.Vector], args)
	}
	if v[r] = args; r.resets != nil {
		v[r.resets] = r.resets.Default
	}
}

// Get returns a row's value, or nil if it holds none.
func (v Values) Get(r *Row) []Arg { return r.Pick(v[cmp.Or(r.Vector, r)]) }

// Number returns a scalar's value.
func (v Values) Number(r *Row) float64 { return v.Get(r)[0].number }

// Text returns a choice's value.
func (v Values) Text(r *Row) string { return v[r][0].text }

// Equal reports whether two sets hold the same.
func (v Values) Equal(other Values) bool { return maps.EqualFunc(v, other, slices.Equal) }

// Messages returns what would set them all. The preset comes first, since it sets the others.
func (v Values) Messages() []Message {
	messages := []Message{Preset.With(v[Preset]...).Message()}
	for _, r := range Table {
		if args := v.Get(r); args != nil && r != Preset {
			messages = append(messages, r.With(args...).Message())
		}
	}
	return messages
}
