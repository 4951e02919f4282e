package engine

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"zawa/node/internal/instrument"
	"zawa/node/internal/voice"
	"zawa/physics"
)

// Stage is a scene that is ready to play.
type Stage struct {
	Leaves, Segments int
	Standing         []Standing

	fade       Fade
	moveLeaf   func(own, controls physics.Leaf) physics.Leaf
	plants     []staged
	body, drop *instrument.Kit
	chimes     voice.Chimes
}

// Standing is a plant of a stage, for those who draw it. Its shape and leaf are shared, and must not be changed.
type Standing struct {
	Name     string
	Position physics.Vec
	Shape    *physics.Shape
	Leaf     *physics.Leaf // nil if it has the scene's
}

// StandingUnder returns the plants, with their own leaves as the scene's leaf controls have moved them.
func (s *Stage) StandingUnder(controls physics.Leaf) []Standing {
	plants, moved := slices.Clone(s.Standing), map[*physics.Leaf]*physics.Leaf{}
	for i, p := range plants {
		if p.Leaf != nil && s.moveLeaf != nil {
			if moved[p.Leaf] == nil {
				moved[p.Leaf] = new(s.moveLeaf(*p.Leaf, controls))
			}
			plants[i].Leaf = moved[p.Leaf]
		}
	}
	return plants
}

// staged is a plant with all that was built for it.
type staged struct {
	name     string
	position physics.Vec
	motion   physics.Motion
	model    *model
	rates    *physics.Rates
	foliage  *foliage
}

// model is a form, built.
type model struct {
	*physics.Model
	trunk *instrument.Kit
	rates map[leafClass]*physics.Rates // the builder's alone
}

// foliage is one kind of leaf, with its voices. Once it is on a stage it is the worker's.
type foliage struct {
	*voice.Foliage
	voices   []track
	key      foliageKey
	onStage  *Stage  // the last that had it
	unused   int     // steps since a plant last had it
	loudness float64 // of its plants
}

// leafClass tells apart leaves that need rates of their own: by outline, and by half an octave of size.
type leafClass struct {
	outline physics.Outline
	size    int
}

// keptRates bounds those of one model, while an outline is being drawn.
const keptRates = 32

// builder remembers what the last stage was made of.
type builder struct {
	setup    voice.Setup
	models   map[formKey]*model
	foliages map[foliageKey]*foliage
	preset   int    // of the last stage
	made     uint64 // how many foliages have been made, which seeds the next

	body, chime                *physics.Body
	drop                       *physics.Drop
	bodyKit, dropKit, chimeKit *instrument.Kit
}

// Build makes a scene ready, which can take seconds. It reuses what the last one had, so a small change is quick.
func (e *Engine) Build(scene Scene) (*Stage, error) {
	if err := scene.Check(); err != nil {
		return nil, err
	}
	b := &e.builder
	models, err := b.buildModels(&scene)
	if err != nil {
		return nil, err
	}
	b.prepareBodies(&scene)
	// Another preset's leaf fades in on plants of its own. The old ones would jump to it.
	if scene.Fade.Preset != b.preset && scene.Leaf != scene.Leaf.Toward(*e.leaf.Load(), 1) {
		clear(b.foliages)
	}
	stage, foliages := &Stage{fade: scene.Fade, moveLeaf: scene.MoveLeaf, body: b.bodyKit, drop: b.dropKit}, map[foliageKey]*foliage{}
	stage.chimes = voice.Chimes{Count: scene.Chimes, Kit: b.chimeKit}
	for i := range scene.Plants {
		p := &scene.Plants[i]
		key, leaf, m := scene.foliageKey(p), scene.leafOf(p), models[p.formKey()]
		if foliages[key] = cmp.Or(foliages[key], b.foliages[key]); foliages[key] == nil {
			foliages[key] = b.newFoliage(leaf, key)
		}
		stage.plants = append(stage.plants, staged{p.Name, p.Position, p.Motion, m, m.measure(leaf), foliages[key]})
		stage.Standing = append(stage.Standing, Standing{p.Name, p.Position, m.Shape, p.Leaf})
		stage.Leaves, stage.Segments = stage.Leaves+len(m.Shape.Leaves), stage.Segments+len(m.Shape.Segments)
	}
	b.models, b.foliages, b.preset = models, foliages, scene.Fade.Preset
	return stage, nil
}

func (b *builder) newFoliage(leaf physics.Leaf, key foliageKey) *foliage {
	b.made++
	s := b.setup
	s.Foliage, s.Seed = voice.NewFoliage(leaf, s.Rate), s.Seed<<16+b.made
	return &foliage{Foliage: s.Foliage, voices: newVoices(s), key: key}
}

// buildModels builds the forms that are new, two at a time.
func (b *builder) buildModels(scene *Scene) (map[formKey]*model, error) {
	models, errs := map[formKey]*model{}, make([]error, len(scene.Plants))
	var all sync.WaitGroup
	turns := make(chan struct{}, 2)
	for i := range scene.Plants {
		p := &scene.Plants[i]
		key := p.formKey()
		if models[key] = cmp.Or(models[key], b.models[key]); models[key] != nil {
			continue
		}
		m := &model{rates: map[leafClass]*physics.Rates{}}
		models[key] = m
		all.Go(func() {
			turns <- struct{}{}
			defer func() { <-turns }()
			if m.Model, errs[i] = physics.NewModel(p.Form, p.Wood); errs[i] == nil {
				m.trunk = instrument.Prepare(physics.Trunk(m.Shape, p.Wood), b.setup.Rate)
				m.measure(scene.leafOf(p))
			}
		})
	}
	all.Wait()
	return models, cmp.Or(errs...)
}

func (m *model) measure(leaf physics.Leaf) *physics.Rates {
	class := leafClass{leaf.Outline, int(math.Round(2 * math.Log2(leaf.Size)))}
	if m.rates[class] == nil {
		if len(m.rates) == keptRates {
			clear(m.rates)
		}
		m.rates[class] = m.Measure(leaf)
	}
	return m.rates[class]
}

func (b *builder) prepareBodies(scene *Scene) {
	if scene.Body != b.body {
		if b.body, b.bodyKit = scene.Body, nil; b.body != nil {
			b.bodyKit = instrument.Prepare(*b.body, b.setup.Rate)
		}
	}
	if scene.Chime != b.chime && scene.Chime != nil {
		b.chime, b.chimeKit = scene.Chime, instrument.Prepare(*scene.Chime, b.setup.Rate)
	}
	if scene.Drop != b.drop {
		if b.drop, b.dropKit = scene.Drop, nil; b.drop != nil {
			b.dropKit = instrument.PrepareDrop(*b.drop, b.setup.Rate)
		}
	}
}

// gap returns the distance from a point to the plant's trunk or crown, whichever is nearer. It is negative inside the crown.
func (p *staged) gap(to physics.Vec) float64 {
	centre, radius := p.model.Crown()
	to = to.Sub(p.position)
	return min(to.Sub(centre).Len()-radius, to.Len())
}

// find returns the plant of a name, or with no name the one nearest to a point. It may return nil.
func (s *Stage) find(name string, near physics.Vec) (found *staged) {
	least := math.Inf(1)
	for i := range s.plants {
		p := &s.plants[i]
		if name != "" {
			if p.name == name {
				return p
			}
		} else if gap := p.gap(near); gap < least {
			found, least = p, gap
		}
	}
	return found
}
