package physics

import (
	"iter"
	"math/rand/v2"
	"slices"

	"zawa/physics/internal/sway"
	"zawa/physics/internal/wind"
)

// Slip is wood letting go: the Limb that it rings, its Place, its Time within the step from 0 to 1,
// and its Strength, which is 1 for a limb that snaps.
type Slip struct {
	Limb           *Limb
	Place          Vec
	Time, Strength float64
}

// Strain is what a plant's wood did under its load in one step.
type Strain struct {
	Creaks, Cracks []Slip
	Broken         []*Limb // that have parted from the plant
	Landings       []Landing
	Falling        bool // a limb has begun to break, and is not yet at rest
}

// Landing is a broken Limb that meets the ground at a Place, as fast as from a free fall of some Height.
type Landing struct {
	Limb   *Limb
	Place  Vec
	Height float64
}

// timber is the state of a plant's wood, which it has only once that may creak or break.
type timber struct {
	limbs  []Limb
	random *rand.Rand
	rods   *sway.Rods // those that the state below belongs to

	contacts []contact
	weak     []weakness
	falls    []fracture
	gone     []bool // for each part of the rods, or nil while none has
	lost     float64
}

func (p *Plant) needTimber() *timber {
	if p.timber == nil {
		p.timber = &timber{limbs: p.rates.model.limbs(), random: rand.New(rand.NewPCG(p.seed, 0x776f6f64))}
	}
	return p.timber
}

// Strain follows Step. It puts what the wood did in s, whose slices it reuses, and adds to the activity the leaves and
// limbs that a falling one strikes. Creak and breakage run from 0 to 1, and reach only a plant that moves by rods.
func (p *Plant) Strain(creak, breakage float64, a *Activity, s *Strain) {
	*s = Strain{Creaks: s.Creaks[:0], Cracks: s.Cracks[:0], Broken: s.Broken[:0], Landings: s.Landings[:0]}
	if kind := p.rates.model.kind; kind == Grass || kind == Reeds {
		creak, breakage = 0, 0 // they only bend
	}
	if p.timber == nil && (p.detail == nil || creak+breakage == 0) {
		return
	}
	t := p.needTimber()
	switch {
	case p.detail == nil:
		t.rods = nil
	case p.detail.rods != t.rods:
		t.rods, t.contacts = p.detail.rods, nil
		p.prune()
	}
	if t.rods != nil {
		p.creak(creak, s)
		p.overload(breakage)
	}
	for i := range t.falls {
		p.stepFracture(&t.falls[i], a, s)
	}
	t.falls = slices.DeleteFunc(t.falls, func(f fracture) bool { return f.over() })
	s.Falling = t.falling()
}

// Whole returns the share of the plant that has not broken off.
func (p *Plant) Whole() float64 {
	if p.timber == nil {
		return 1
	}
	return max(1-p.timber.lost, 0)
}

func (t *timber) falling() bool { return t != nil && len(t.falls) > 0 }

func (t *timber) isGone(part int) bool { return t.gone != nil && t.gone[part] }

// strain returns that of a limb's outermost fibres, along the axis of its bend.
func (m *Model) strain(rods *sway.Rods, limb int) Vec {
	return rods.Strain(limb, sway.Wood{Young: m.wood.Young, Hollow: m.wood.Hollow})
}

// proofLoads yields the plant as a steady wind of leastProof bends it, from each side. Real limbs grow as strong and as
// stiff as their loads ask. The model's do not, and some would creak and break in any breeze if that were not allowed for.
func (p *Plant) proofLoads() iter.Seq[*sway.Rods] {
	return func(yield func(*sway.Rods) bool) {
		for side := range 4 {
			air, rods := stillAir(), sway.NewRods(p.rates.model.fine, p.seed)
			air.Step(Weather{Speed: leastProof, Direction: 90 * float64(side)})
			site := p.site(air)
			for range settlingSteps {
				rods.Step(&site, settlingStep)
			}
			if !yield(rods) {
				return
			}
		}
	}
}

// stillAir returns a field that has no gusts, and costs nothing to make.
func stillAir() Air { return Air{new(wind.Field)} }
