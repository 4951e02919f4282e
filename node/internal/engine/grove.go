package engine

import (
	"hash/fnv"
	"slices"

	"zawa/node/internal/knob"
	"zawa/node/internal/voice"
	"zawa/physics"
)

const (
	// quickestFade, in seconds, is short enough to seem at once, and too long to click.
	quickestFade = 0.05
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
	leaf          physics.Leaf // that it was last given
	share, fade   float64      // of its power, and the change in that for each step
	distance      float64      // from the listener, as chooseMotions counts it
	cover, screen float64      // the nepers of its power that nearer plants take: as last found, and as heard
}

func (p *plant) leaving() bool { return p.fade < 0 }

// grove is the plants of the stage that is shown, and those of earlier ones while they fade.
type grove struct {
	shown    *showing
	plants   []*plant
	current  map[identity]*plant
	foliages []*foliage
	nearest  *plant
	ranked   []*plant // scratch
}

func (g *grove) show(next *showing, seed uint64) {
	fade := physics.Step / max(next.fade, quickestFade)
	for _, p := range g.plants {
		if p.leaving() {
			p.fade = -physics.Step / quickestFade // so that a flood of stages does not pile up
		} else {
			p.fade = -fade
		}
	}
	earlier := g.current
	g.shown, g.current = next, make(map[identity]*plant, len(next.plants))
	for i := range next.plants {
		s := &next.plants[i]
		p := earlier[s.identity()]
		if p == nil {
			name := fnv.New64a()
			name.Write([]byte(s.name))
			p = &plant{leaf: s.foliage.Leaf()}
			p.Plant = voice.Plant{Plant: physics.NewPlant(s.rates, p.leaf, seed^name.Sum64()), Model: s.model.Model, Trunk: s.model.trunk}
			p.Foot = s.position
			g.plants = append(g.plants, p)
		}
		p.staged, p.fade, g.current[s.identity()] = s, fade, p
		s.foliage.onStage = next
		if !slices.Contains(g.foliages, s.foliage) {
			g.foliages = append(g.foliages, s.foliage)
		}
	}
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

func (g *grove) skipFades(listener physics.Vec) {
	g.chooseMotions(listener, nil, 1)
	g.findCover(listener)
	for _, p := range g.plants {
		p.share = 1
	}
}

// advance moves fades, positions and leaves on by a step, and forgets what has faded out.
func (g *grove) advance(leaf *physics.Leaf) {
	for _, f := range g.foliages {
		if f.follows && f.onStage == g.shown {
			f.SetLeaf(f.Leaf().Toward(*leaf, physics.Step/leafLag))
		}
		f.unused++
	}
	g.plants = slices.DeleteFunc(g.plants, func(p *plant) bool { return p.share+p.fade <= 0 })
	for _, p := range g.plants {
		p.share, p.foliage.unused = min(p.share+p.fade, 1), 0
		p.screen = knob.Smooth(p.screen, p.cover, physics.Step/screenLag, 1e-3)
		if gap := p.position.Sub(p.Foot); gap.Dot(gap) > 1e-8 {
			p.Foot = p.Foot.AddScaled(gap, physics.Step/glideLag)
		}
		if leaf := p.foliage.Leaf(); leaf != p.leaf {
			p.leaf = leaf
			p.SetLeaf(leaf)
		}
	}
	g.foliages = slices.DeleteFunc(g.foliages, func(f *foliage) bool { return f.unused > tailSteps })
}
