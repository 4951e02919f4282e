package scene

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"zawa/internal/suggest"
	"zawa/node/internal/engine"
	"zawa/node/internal/param"
	"zawa/physics"
	"zawa/presets"
)

// check refuses a scene that is past a limit. It is quick even for a forest, as it leaves out each plant
// that repeats another and counts towards no limit but their number.
func (s *Scene) check() error {
	if len(s.plants) > engine.MaxPlants {
		return fmt.Errorf("%d plants is past the limit of %d, besides the one at the origin", len(s.plants), engine.MaxPlants)
	}
	onRods := func(v param.Values) bool { return v[param.TreeMotion] != nil && motionOf(v) == physics.Rods }
	sample, seen := *s, map[plant]bool{}
	if !onRods(s.Values) {
		sample.plants = nil
		for _, p := range s.plants {
			if like := (plant{variant: p.variant, own: p.own}); !seen[like] {
				sample.plants = append(sample.plants, p)
				seen[like] = p.own == nil || !onRods(*p.own)
			}
		}
	}
	composed, err := sample.Compose(0)
	if err != nil {
		return err
	}
	return composed.Check()
}

// Compose turns the scene into the engine's terms, but for its body and drop.
func (s *Scene) Compose(seed uint64) (engine.Scene, error) {
	leaf, err := leafOf(s.Values)
	if err != nil {
		return engine.Scene{}, err
	}
	composed := engine.Scene{Leaf: leaf, MoveLeaf: mover(s.reference), Plants: make([]engine.Plant, 0, len(s.plants)+1)}
	models := map[*param.Values]*engine.Plant{}
	plants := s.plants
	if s.hasMainPlant() {
		plants = append([]plant{{name: MainPlant}}, plants...)
	}
	for _, p := range plants {
		model, known := models[p.own]
		if !known {
			if model, err = s.model(p.own); err != nil {
				return engine.Scene{}, err
			}
			models[p.own] = model
		}
		model.Name, model.Position, model.Form.Seed = p.name, p.position, seed+uint64(p.variant)<<32
		composed.Plants = append(composed.Plants, *model)
	}
	return composed, nil
}

// model returns a plant with no name, place or seed.
func (s *Scene) model(own *param.Values) (_ *engine.Plant, err error) {
	v, p := s.Values, new(engine.Plant)
	if own != nil {
		v = maps.Clone(v)
		maps.Copy(v, s.reference)
		maps.Copy(v, *own)
		if hasLeaf(own) {
			p.Leaf = new(physics.Leaf)
			if *p.Leaf, err = leafOf(v); err != nil {
				return nil, err
			}
		}
	}
	if p.Form, err = s.formOf(v); err != nil {
		return nil, err
	}
	p.Motion = motionOf(v)
	p.Wood, err = presets.LoadMaterial(v.Text(param.TreeWood))
	return p, err
}

func motionOf(v param.Values) physics.Motion {
	return physics.Motion(slices.Index(param.Motions, v.Text(param.TreeMotion)))
}

// kindsByName has none for the other plants that follow a scene with no tree at its origin.
var kindsByName = map[string]physics.Kind{
	"tall": physics.Tall, "shrub": physics.Shrub, "grass": physics.Grass, "flag": physics.Flag,
	"palm": physics.Palm, "reeds": physics.Reeds, param.None: physics.Tall,
}

// formOf leaves out what the kind does not read, so that changing it builds nothing.
func (s *Scene) formOf(v param.Values) (f physics.Form, err error) {
	f.LeavesPerEdge = int(v.Number(param.TreeLeaves))
	if name := v.Text(param.TreeSpecies); name != param.None {
		f.Kind, f.Age = physics.Grown, int(v.Number(param.TreeAge))
		f.Species, err = s.speciesNamed(name)
		return f, err
	}
	f.Kind, f.Levels, f.Branching = kindsByName[v.Text(param.TreeKind)], int(v.Number(param.TreeLevels)), int(v.Number(param.TreeBranching))
	return f, nil
}

func loadedOnce[T any](names []string, load func(string) (T, error)) map[string]func() (T, error) {
	loaders := map[string]func() (T, error){}
	for _, name := range names {
		loaders[name] = sync.OnceValues(func() (T, error) { return load(name) })
	}
	return loaders
}

var builtInSpecies = loadedOnce(presets.SpeciesNames(), presets.LoadSpecies)

// OwnSpecies lists those that the scene's preset defines.
func (s *Scene) OwnSpecies() []string { return slices.Sorted(maps.Keys(s.species)) }

func (s *Scene) speciesNamed(name string) (physics.Species, error) {
	if species, ok := s.species[name]; ok {
		return species, nil
	}
	if load := builtInSpecies[name]; load != nil {
		return load()
	}
	return physics.Species{}, suggest.Unknown("species", name, append(presets.SpeciesNames(), s.OwnSpecies()...))
}

// importPlant returns the tree and leaf of another scene, for a plant of this one. Its species comes too,
// under a new name if this scene means something else by the old.
func (s *Scene) importPlant(other *Scene) (param.Values, error) {
	own := param.Values{}
	for _, r := range param.Table {
		if r.IsOfPlant() && r != param.LeafSpecies {
			own[r] = other.Values[r]
		}
	}
	name := own.Text(param.TreeSpecies)
	if name == param.None {
		return own, nil
	}
	species, err := other.speciesNamed(name)
	if err != nil {
		return nil, err
	}
	for stem, i := name, 2; ; i++ {
		if _, taken := s.species[name]; !taken && builtInSpecies[name] == nil {
			s.species[name] = species
		}
		if known, _ := s.speciesNamed(name); known == species { // it is there by now
			own.Set(param.TreeSpecies, param.Text(name))
			return own, nil
		}
		name = fmt.Sprintf("%.56s-%d", stem, i)
	}
}
