package scene

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"zawa/internal/suggest"
	"zawa/node/internal/param"
	"zawa/physics"
	"zawa/presets"
)

// MixedLeaves is what the species of leaf reads while plants have leaves of their own. To send it changes nothing,
// so a client that sends back what it has read leaves a wood as it was.
const MixedLeaves = "mixed"

var builtInOutlines = loadedOnce(presets.LeafShapes(), presets.LoadLeafShape)

func outlineOf(shape string) (physics.Outline, error) {
	if load := builtInOutlines[shape]; load != nil {
		return load()
	}
	return presets.LoadLeafShape(shape)
}

func leafOf(v param.Values) (leaf physics.Leaf, err error) {
	for r := range v {
		if r.Leaf != nil {
			*r.Leaf(&leaf) = v.Number(r)
		}
	}
	leaf.Springs = v.Text(param.LeafModel) == "springs"
	leaf.Outline, err = outlineOf(v.Text(param.LeafShape))
	return leaf, err
}

// leafNumbers are the rows of a leaf that can be ramped.
var leafNumbers = slices.DeleteFunc(slices.Clone(param.Table), func(r *param.Row) bool { return r.Leaf == nil })

func numbersOf(v param.Values) param.Values {
	numbers := param.Values{}
	for _, r := range leafNumbers {
		numbers[r] = v[r]
	}
	return numbers
}

func hasLeaf(own *param.Values) bool {
	return own != nil && slices.ContainsFunc(slices.Collect(maps.Keys(*own)), (*param.Row).IsOfLeaf)
}

// inProportion returns a plant's own number when the scene's control has gone from one value to another.
// A size keeps its ratio. A share keeps its place between the control and the end that the control nears.
func inProportion(r *param.Row, own, from, to float64) float64 {
	switch f := r.Fields[0]; {
	case to == from:
		return own
	case f.Curve == param.Logarithmic:
		return min(max(own*to/from, f.Min), f.Max)
	case to < from:
		return f.Min + (own-f.Min)*(to-f.Min)/(from-f.Min)
	default:
		return f.Max - (f.Max-own)*(f.Max-to)/(f.Max-from)
	}
}

// moved returns a plant's settings with its leaf in proportion to two states of the scene's.
func moved(own, from, to param.Values) param.Values {
	own = maps.Clone(own)
	for _, r := range leafNumbers {
		if own[r] != nil {
			own[r] = param.Numbers(inProportion(r, own.Number(r), from.Number(r), to.Number(r)))
		}
	}
	return own
}

// mover is moved for the engine, which has the controls as they ramp.
func mover(reference param.Values) func(own, controls physics.Leaf) physics.Leaf {
	return func(own, controls physics.Leaf) physics.Leaf {
		for _, r := range leafNumbers {
			*r.Leaf(&own) = inProportion(r, *r.Leaf(&own), reference.Number(r), *r.Leaf(&controls))
		}
		return own
	}
}

// speciesRows are those that a species of leaf sets.
var speciesRows = append(slices.Clone(leafNumbers), param.LeafShape)

// HasOwnLeaves reports whether any plant has its own value for one of them.
func (s *Scene) HasOwnLeaves() bool {
	return slices.ContainsFunc(s.plants, func(p plant) bool {
		return p.own != nil && slices.ContainsFunc(speciesRows, func(r *param.Row) bool { return (*p.own)[r] != nil })
	})
}

// overruled returns the rows that a choice decides for every plant. An outline or a model that the scene has already decides none.
func overruled(before param.Values, r *param.Row, args []param.Arg) []*param.Row {
	switch {
	case r == param.LeafSpecies && args[0].String() != MixedLeaves:
		return speciesRows
	case (r == param.LeafShape || r == param.LeafModel) && !slices.Equal(before[r], args):
		return []*param.Row{r}
	}
	return nil
}

// without returns a plant's settings but for some rows.
func without(own param.Values, rows []*param.Row) param.Values {
	own = maps.Clone(own)
	for _, r := range rows {
		delete(own, r)
	}
	return own
}

// overrule has every plant follow the scene in some rows, and reports whether any did not.
func (s *Scene) overrule(rows []*param.Row) (changed bool) {
	if rows == nil {
		return false
	}
	edits := map[*param.Values]*param.Values{nil: nil}
	s.plants = slices.Clone(s.plants)
	for i, p := range s.plants {
		if _, known := edits[p.own]; !known {
			own := without(*p.own, rows)
			edits[p.own], changed = &own, changed || len(own) < len(*p.own)
		}
		s.plants[i].own = edits[p.own]
	}
	return changed
}

// set gives a row its value. A species of leaf sets the whole leaf.
func (s *Scene) set(v param.Values, r *param.Row, args []param.Arg) error {
	if r == param.LeafSpecies {
		if args[0].String() == MixedLeaves {
			return nil
		}
		leaf, err := s.leafNamed(args[0].String())
		if err != nil {
			return err
		}
		maps.Copy(v, leaf)
	}
	v.Set(r, args...)
	return nil
}

// OwnLeaves lists the species of leaf that the scene's preset defines.
func (s *Scene) OwnLeaves() []string { return slices.Sorted(maps.Keys(s.leaves)) }

func (s *Scene) leafNamed(name string) (param.Values, error) {
	if leaf := s.leaves[name]; leaf != nil {
		return leaf, nil
	}
	all, err := builtInLeaves()
	if all[name] == nil && err == nil {
		err = suggest.Unknown("leaf", name, append(presets.LeafSpecies(), s.OwnLeaves()...))
	}
	return all[name], err
}

var builtInLeaves = sync.OnceValues(func() (map[string]param.Values, error) {
	all := map[string][]presets.Setting{}
	for _, name := range presets.LeafSpecies() {
		settings, err := presets.LoadLeafSpecies(name)
		if all[name] = settings; err != nil {
			return nil, err
		}
	}
	return readLeaves(all)
})

// readLeaves checks species of leaf, and gives each the defaults of what it leaves out.
func readLeaves(from map[string][]presets.Setting) (map[string]param.Values, error) {
	leaves := map[string]param.Values{}
	for _, name := range slices.Sorted(maps.Keys(from)) {
		leaf := numbersOf(defaults)
		leaf[param.LeafShape] = param.LeafShape.Default
		for _, setting := range from[name] {
			c, err := parseSetting(setting)
			if err == nil && leaf[c.Row] == nil {
				err = errors.New("a species of leaf has a shape and numbers; to start from another, name it as its base")
			} else if name == MixedLeaves {
				err = errors.New(MixedLeaves + " stands for plants with different leaves; choose another name")
			}
			if err != nil {
				return nil, located(setting.Source, err)
			}
			leaf.Set(c.Row, c.Args...)
		}
		leaves[name] = leaf
	}
	return leaves, nil
}
