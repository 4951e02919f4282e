// Package scene is what stands where: it reads that from a preset, edits it, and puts it in the engine's terms.
package scene

import (
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	"zawa/internal/suggest"
	"zawa/node/internal/param"
	"zawa/physics"
)

// MainPlant is the name of the plant at the origin.
const MainPlant = "tree"

// liveVariants is how many shapes the plants that messages add are drawn from, for each kind.
const liveVariants = 3

// Scene is the value of every parameter, and the plants.
type Scene struct {
	Values  param.Values
	plants  []plant
	species map[string]physics.Species // the preset's own, as are the next
	leaves  map[string]param.Values
	// reference is the numbers of the scene's leaf at which each plant's own leaf is as it was given. It is replaced, and never changed.
	reference param.Values
}

type plant struct {
	name     string
	position physics.Vec
	variant  int
	own      *param.Values // the tree and leaf settings in which it does not follow the scene; shared between like plants
}

// New returns the default scene.
func New() *Scene {
	v := param.Defaults()
	return &Scene{Values: v, species: map[string]physics.Species{}, reference: numbersOf(v)}
}

// Clone returns a copy that can be edited apart.
func (s *Scene) Clone() *Scene {
	return &Scene{maps.Clone(s.Values), slices.Clone(s.plants), maps.Clone(s.species), s.leaves, s.reference}
}

// Restructure sets a row whose Action is Rebuild, unless that takes the scene past a limit.
func (s *Scene) Restructure(r *param.Row, args []param.Arg) (changed bool, err error) {
	edited := *s
	edited.Values = maps.Clone(s.Values)
	if err := s.set(edited.Values, r, args); err != nil {
		return false, err
	}
	if !edited.overrule(overruled(s.Values, r, args)) && edited.Values.Equal(s.Values) {
		return false, nil
	}
	err = s.become(&edited)
	return err == nil, err
}

func (s *Scene) become(edited *Scene) error {
	err := edited.check()
	if err == nil {
		*s = *edited
	}
	return err
}

// Revert gives a scene that could not be built the plants and structure of one that was.
func (s *Scene) Revert(built *Scene) {
	for _, r := range param.Table {
		if r.Action == param.Rebuild {
			s.Values[r] = built.Values[r]
		}
	}
	s.plants, s.species = slices.Clone(built.plants), maps.Clone(built.species)
	s.leaves, s.reference = built.leaves, built.reference
}

// Add adds a plant, or replaces one. It takes the tree and leaf of a model, or with none follows the scene's.
func (s *Scene) Add(name string, at physics.Vec, model *Scene) error {
	if name == MainPlant {
		return fmt.Errorf("%s is the name of the plant at the origin", MainPlant)
	}
	edited := s.Clone()
	added := plant{name: name, position: at, variant: 1 + int(crc32.ChecksumIEEE([]byte(name))%liveVariants)}
	if model != nil {
		own, err := edited.importPlant(model)
		if err != nil {
			return err
		}
		if !s.HasOwnLeaves() {
			edited.reference = numbersOf(s.Values)
		}
		added.own = edited.intern(own)
	}
	if i := edited.index(name); i >= 0 {
		edited.plants[i] = added
	} else {
		edited.plants = append(edited.plants, added)
	}
	return s.become(edited)
}

// intern returns another plant's settings if they are the same, so that the two are composed once.
func (s *Scene) intern(own param.Values) *param.Values {
	seen := map[*param.Values]bool{nil: true}
	for _, p := range s.plants {
		if !seen[p.own] && p.own.Equal(own) {
			return p.own
		}
		seen[p.own] = true
	}
	return &own
}

// Move puts a plant in another place.
func (s *Scene) Move(name string, to physics.Vec) (changed bool, err error) {
	i, err := s.find(name)
	if err != nil {
		return false, err
	}
	changed, s.plants[i].position = s.plants[i].position != to, to
	return changed, nil
}

// Remove takes a plant away.
func (s *Scene) Remove(name string) error {
	i, err := s.find(name)
	if err == nil {
		s.plants = slices.Delete(s.plants, i, i+1)
	}
	return err
}

// Position returns where a plant stands.
func (s *Scene) Position(name string) (physics.Vec, error) {
	if name == MainPlant {
		return physics.Vec{}, nil
	}
	i, err := s.find(name)
	if err != nil {
		return physics.Vec{}, err
	}
	return s.plants[i].position, nil
}

// CheckPlant refuses the name of a plant that is not there.
func (s *Scene) CheckPlant(name string) error {
	if name == MainPlant && s.hasMainPlant() {
		return nil
	}
	_, err := s.find(name)
	return err
}

func (s *Scene) find(name string) (int, error) {
	if i := s.index(name); i >= 0 {
		return i, nil
	}
	if name == MainPlant {
		return 0, fmt.Errorf("%s is the plant at the origin, which %s sets", MainPlant, param.TreeKind.Address)
	}
	names := make([]string, min(len(s.plants), 64)) // a search of more would hold up triggers
	for i := range names {
		names[i] = s.plants[i].name
	}
	return 0, suggest.Unknown("plant", name, names)
}

func (s *Scene) index(name string) int {
	return slices.IndexFunc(s.plants, func(p plant) bool { return p.name == name })
}

func (s *Scene) hasMainPlant() bool {
	return s.Values.Text(param.TreeKind) != param.None || s.Values.Text(param.TreeSpecies) != param.None
}
