package engine

import (
	"fmt"

	"zawa/physics"
)

// Scene is what an engine plays.
type Scene struct {
	Plants []Plant
	Leaf   physics.Leaf // of plants with none of their own; its numbers then follow SetLeaf
	// MoveLeaf returns a plant's own leaf as the controls of the scene's have moved it. If nil, they do not.
	MoveLeaf func(own, controls physics.Leaf) physics.Leaf
	Body     *physics.Body // what is struck, or nil for the plant's own trunk; the same pointer is prepared once
	Drop     *physics.Drop // likewise prepared once
	Fade     Fade

	Chimes int           // how many hang in the tree
	Chime  *physics.Body // what each is; likewise prepared once
}

// Fade is how the scene's preset comes in. A stage with the same Preset as the last is an edit, which takes a moment
// and lets that cross-fade run on.
type Fade struct {
	Preset  int // counts up
	Seconds float64
}

// Plant is one plant of a scene. Plants of equal Form and Wood share their shape and measurements.
// From one stage to the next, a plant whose Name, Form, Wood and kind of leaf stay moves on undisturbed, and
// glides to its Position. The others are cross-faded.
type Plant struct {
	Name     string
	Position physics.Vec
	Form     physics.Form
	Wood     physics.Material
	Motion   physics.Motion
	Leaf     *physics.Leaf // nil follows the scene's
}

// Limits on a scene.
const (
	MaxPlants   = 2000 // besides the one at the origin, so package scene checks it
	MaxForms    = 24
	MaxFoliages = 8
	// maxRodPlants is how many plants may insist on rods.
	maxRodPlants = 64
)

// formKey is what plants must have in common to share a model.
type formKey struct {
	form physics.Form
	wood physics.Material
}

// foliageKey is what plants must have in common to share their leaves' voices.
type foliageKey struct {
	leaf    physics.Leaf
	follows bool // its numbers are those of SetLeaf
}

// under returns the leaf at some state of the controls.
func (k *foliageKey) under(controls physics.Leaf, move func(own, controls physics.Leaf) physics.Leaf) physics.Leaf {
	switch {
	case k.follows:
		return k.leaf.Toward(controls, 1)
	case move != nil:
		return move(k.leaf, controls)
	}
	return k.leaf
}

func (p *Plant) formKey() formKey { return formKey{p.Form, p.Wood} }

func (s *Scene) foliageKey(p *Plant) foliageKey {
	if p.Leaf != nil {
		return foliageKey{leaf: *p.Leaf}
	}
	return foliageKey{physics.Leaf{Outline: s.Leaf.Outline, Springs: s.Leaf.Springs}, true}
}

func (s *Scene) leafOf(p *Plant) physics.Leaf {
	key := s.foliageKey(p)
	return key.under(s.Leaf, s.MoveLeaf)
}

// Check refuses a scene that is past a limit, at once, and names the limit.
func (s *Scene) Check() error {
	forms, foliages, onRods := map[formKey]bool{}, map[foliageKey]bool{}, 0
	for i := range s.Plants {
		p := &s.Plants[i]
		if !forms[p.formKey()] {
			if err := p.Form.Check(); err != nil {
				return err
			}
		}
		forms[p.formKey()], foliages[s.foliageKey(p)] = true, true
		if p.Motion == physics.Rods {
			onRods++
		}
	}
	switch {
	case len(forms) > MaxForms:
		return fmt.Errorf("%d different shapes of plant is past the limit of %d in a scene", len(forms), MaxForms)
	case len(foliages) > MaxFoliages:
		return fmt.Errorf("%d kinds of leaf is past the limit of %d in a scene", len(foliages), MaxFoliages)
	case onRods > maxRodPlants:
		return fmt.Errorf("%d plants on rods is past the limit of %d in a scene: leave their motion at auto", onRods, maxRodPlants)
	}
	return nil
}
