package engine

import (
	"hash/fnv"
	"math"
	"slices"

	"zawa/node/internal/knob"
	"zawa/node/internal/voice"
	"zawa/physics"
)

const (
	// tailSteps is how long a foliage plays on after its last plant, for its noises to die away.
	tailSteps = 30
	// glideLag, in seconds, is how soon a plant reaches a new position.
	glideLag = 0.06
	// leafLag, in seconds, is how soon leaves follow their controls.
	leafLag = 0.04
	// screenLag, in seconds, is how soon a plant is screened by one that comes before it.
	screenLag = 0.3
)

// identity is what a plant keeps from one stage to the next, if it is the same plant.
type identity struct {
	name    string
	model   *model
	foliage *foliage
}

func (p *staged) identity() identity { return identity{p.name, p.model, p.foliage} }

// plant is a staged plant in motion.
type plant struct {
	voice.Plant
	*staged
	leaf physics.Leaf // that it was last given
	presence
	glide                float64 // s, in which it nears a new position
	isNew                bool
	distance             float64 // from the listener, as chooseMotions counts it
	cover, screen        float64 // the nepers of its power that nearer plants take: as last found, and as heard
	loudness             float64 // roughly, as last found
	stride, wait, waited float64 // steps: from one of its own to the next on average, this time, and so far

	broken, falling, hushed bool // it has lost a limb, as has been told; one is on its way down; a panic has silenced that
}

// grove is the plants of the stage that is shown, and those of earlier ones while they fade.
type grove struct {
	shown    *Stage
	incoming fader // of the plants that came with its preset
	plants   []*plant
	current  map[identity]*plant
	foliages []*foliage
	nearest  *plant
	ranked   []*plant // scratch
}

func (g *grove) show(next *Stage, seed uint64) {
	isEdit := g.shown != nil && next.fade.Preset == g.shown.fade.Preset
	earlier, byName := g.current, make(map[string]*plant, len(g.current))
	for _, p := range earlier {
		byName[p.name] = p
	}
	g.shown, g.current = next, make(map[identity]*plant, len(next.plants))
	for i := range next.plants {
		s := &next.plants[i]
		p := earlier[s.identity()]
		if p == nil {
			p = newPlant(s, seed)
			if replaced := byName[s.name]; replaced != nil {
				if p.preset = replaced.preset; isEdit {
					p.TakeWater(&replaced.Plant)
				}
			}
			g.plants = append(g.plants, p)
		} else if p.position != s.position {
			if p.glide = glideLag; !isEdit {
				p.glide = max(glideLag, next.fade.Seconds/4)
			}
		}
		p.staged, g.current[s.identity()] = s, p
		s.foliage.onStage = next
		if !slices.Contains(g.foliages, s.foliage) {
			g.foliages = append(g.foliages, s.foliage)
		}
	}
	if isEdit {
		g.fadeToEdit(earlier)
	} else {
		g.fadeToPreset(earlier, next.fade.Seconds)
	}
}

func newPlant(s *staged, seed uint64) *plant {
	name := fnv.New64a()
	name.Write([]byte(s.name))
	p := &plant{leaf: s.foliage.Leaf(), presence: presence{preset: full}, glide: glideLag, isNew: true}
	p.Plant = voice.Plant{Plant: physics.NewPlant(s.rates, p.leaf, seed^name.Sum64()), Model: s.model.Model, Trunk: s.model.trunk, Foliage: s.foliage.Foliage}
	p.Foot = s.position
	return p
}

// named returns a plant of the stage that is shown, or nil.
func (g *grove) named(name string) *plant {
	for _, p := range g.plants {
		if p.name == name && !p.leaving() {
			return p
		}
	}
	return nil
}

// gustRange, in metres from the listener, is how far upwind a played gust may start.
const gustRange = 25

// windward returns where a played gust starts, so that it is heard at once: at the upwind side of the plants that are near.
func (g *grove) windward(listener, downwind physics.Vec) physics.Vec {
	from, first := listener, math.Inf(1)
	for _, p := range g.plants {
		centre, radius := p.model.Crown()
		edge := p.Foot.Add(centre).AddScaled(downwind, -radius)
		if along := edge.Dot(downwind); along < first && (p == g.nearest || p.gap(listener) < gustRange) {
			from, first = edge, along
		}
	}
	return from
}

func (g *grove) skipFades(listener physics.Vec, quality float64) {
	g.chooseMotions(listener, nil, 1, quality)
	g.findCover(listener)
	g.incoming = full
	for _, p := range g.plants {
		p.presence = presence{preset: full, edit: full}
	}
}

// advance moves fades, positions and leaves on by a step, and forgets what has faded out.
func (g *grove) advance(leaf *physics.Leaf) {
	for _, f := range g.foliages {
		if f.onStage == g.shown {
			f.SetLeaf(f.Leaf().Toward(f.key.under(*leaf, g.shown.moveLeaf), physics.Step/leafLag))
		}
		f.unused++
	}
	g.plants = slices.DeleteFunc(g.plants, func(p *plant) bool { return !p.advance() })
	g.incoming.advance()
	for _, p := range g.plants {
		p.foliage.unused = 0
		p.screen = knob.Smooth(p.screen, p.cover, physics.Step/screenLag, 1e-3)
		if gap := p.position.Sub(p.Foot); gap.Dot(gap) > 1e-8 {
			p.Foot = p.Foot.AddScaled(gap, physics.Step/p.glide)
		}
		if leaf := p.foliage.Leaf(); leaf != p.leaf {
			p.leaf = leaf
			p.SetLeaf(leaf)
		}
	}
	g.foliages = slices.DeleteFunc(g.foliages, func(f *foliage) bool { return f.unused > tailSteps })
}
