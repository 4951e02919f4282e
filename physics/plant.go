package physics

import (
	"math"

	"zawa/internal/tuning"
	"zawa/physics/internal/canopy"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/sway"
)

const (
	// handover is the time, in seconds, in which one motion takes over from another.
	handover = 0.5
	// shockTime, in seconds, is how long a blow keeps the leaves astir.
	shockTime = 0.16
	// tuft is how many needles a slender leaf stands for.
	tuft      = 20
	usualTwig = 0.004 // m across
)

// Plant is one plant in the wind. Its fields may be changed between steps.
type Plant struct {
	Foot   Vec
	Motion Motion // Auto counts as Rods
	// Unheard has a plant on rods move only its wood, while it settles.
	Unheard bool

	rates *Rates
	seed  uint64
	leaf  Leaf
	bulk  bulk

	detail               *detail
	nodes                *sway.Nodes
	cloth                *canopy.Cloth
	timber               *timber
	rodShare, nodeShare  float64 // of the motions that are heard; noise has the rest
	started              bool
	skipped              int // steps since the last
	stir                 [canopy.Patches]canopy.Stir
	wakes                wakes
	shock                float64 // m/s of wind that would stir the leaves as a blow has
	held                 bool
	hold                 Spot
	anchor, hand, handAt Vec // where it was held; and from there, where the hand is going and where it is
}

// bulk is what follows from a plant's leaf, worked out when that changes.
type bulk struct {
	stalk                 canopy.Stalk
	area, growth, blades  float64
	cover, distant, slide float64 // as in Wakes
	wake, shedding        float64 // of a leaf as a cylinder: m, and m² for all of them
	spread                float64 // of their tones, over the mean
	band                  int
}

// NewPlant returns a plant of the model that the rates were measured on.
func NewPlant(rates *Rates, leaf Leaf, seed uint64) *Plant {
	p := &Plant{rates: rates, seed: seed}
	if m := rates.model; m.kind == Flag {
		p.cloth = canopy.NewCloth(m.Shape, seed)
	}
	p.SetLeaf(leaf)
	return p
}

// SetLeaf changes the leaves, with no rebuild.
func (p *Plant) SetLeaf(leaf Leaf) {
	m, blade := p.rates.model, p.rates.blade
	if blade.outline != leaf.Outline {
		blade = NewBlade(leaf.Outline)
	}
	p.leaf = leaf
	p.bulk = bulk{
		stalk: blade.stalk(&leaf), cover: m.fine.Crown.Cover(leaf.area() * lerp(1, tuft, leaf.slenderness())),
		area: leaf.area(), growth: m.layout.Diameter(leaf.Size) / p.rates.diameter,
		blades: 1 / (1 + tuning.Screening*m.layout.Crowding(leaf.Size)), spread: lerp(0.65, 0.42, leaf.slenderness()),
		wake: leaf.wake(), band: bandOf(leaf.wake()), shedding: leaf.shedding() * float64(len(m.Shape.Leaves)),
	}
	if slender := leaf.slenderness(); len(m.Shape.Leaves) > 0 && m.kind != Flag {
		p.bulk.distant, p.bulk.slide = (1-slender)*blade.Rustle(leaf).ContactHz, slender*strouhal/leaf.wake()
	} else {
		p.bulk.slide = strouhal / usualTwig
	}
	if m.kind == Tall || m.kind == Shrub {
		leaves := tuning.Spray * math.Pow(max(usualLeaf/leaf.Size, 1), 1.5) // small leaves grow more thickly
		p.bulk.blades *= leaves
		p.bulk.shedding *= leaves
	}
}

// Skip stands in for a Step of a plant that only follows the noise, and reports whether this one does.
// The next Step makes up the time, but its activity is still that of one.
func (p *Plant) Skip() bool {
	if !p.started || p.Motion != Noise || p.detail != nil || p.nodes != nil || p.cloth != nil || p.timber.falling() || p.held || p.shock > 0 {
		return false
	}
	p.skipped++
	return true
}

// elapsed is the seconds since the last Step.
func (p *Plant) elapsed() float64 { return Step * float64(1+p.skipped) }

// Step moves the plant on, and puts what it did in an activity, whose slices it reuses.
func (p *Plant) Step(air Air, a *Activity) {
	a.clear()
	a.Blades = p.bulk.blades
	site := p.site(air)
	p.changeMotion(&site)
	p.moveHand()
	if p.detail != nil {
		if p.detail.untested = p.Unheard; !p.detail.step(&site, p.bulk.stalk, p.shock, p.rodShare, a) {
			p.reset(a)
		}
	}
	if p.nodes != nil {
		p.nodes.Step(&site, Step)
	}
	for i := range a.Patches {
		p.stepPatch(i, &site, &a.Patches[i])
	}
	p.stepWakes(&site, &a.Wakes)
	if p.cloth != nil {
		p.flap(&site, a)
	}
	for i := range a.Patches {
		if sum := a.Patches[i].Place.Len() + float64(p.stir[i].Flow); math.IsNaN(sum) || math.IsInf(sum, 0) {
			p.reset(a)
		}
	}
	for i := range a.Hits {
		a.Hits[i].Place = a.Hits[i].Place.Add(p.Foot)
	}
	for i := range a.Knocks {
		a.Knocks[i].Place = a.Knocks[i].Place.Add(p.Foot)
	}
	if p.shock *= 1 - Step/shockTime; p.shock < stillness {
		p.shock = 0
	}
	p.started, p.skipped = !a.Reset, 0
}

// reset forgets all that moves. The next step finds the plant settled in the wind again.
func (p *Plant) reset(a *Activity) {
	*p = Plant{Foot: p.Foot, Motion: p.Motion, rates: p.rates, seed: p.seed, leaf: p.leaf, bulk: p.bulk, cloth: p.cloth, timber: p.timber}
	a.clear()
	a.Reset = true
}

func (p *Plant) site(air Air) sway.Site {
	return p.rates.model.fine.Crown.Site(air.field, p.Foot, p.bulk.area)
}

// changeMotion cross-fades toward the motion that is wanted, and keeps only the state that is heard.
func (p *Plant) changeMotion(site *sway.Site) {
	fade := func(share float64, wanted bool) float64 {
		step := Step / handover
		if !p.started {
			step = 1
		}
		if wanted {
			return min(share+step, 1)
		}
		return max(share-step, 0)
	}
	m := p.rates.model
	p.rodShare, p.nodeShare = fade(p.rodShare, p.Motion <= Rods), fade(p.nodeShare, p.Motion == Nodes)
	switch {
	case p.rodShare == 0:
		p.detail = nil
	case p.detail == nil:
		p.detail = newDetail(m, site, p.bulk.stalk, p.seed)
	}
	switch {
	case p.nodeShare == 0:
		p.nodes = nil
	case p.nodes == nil:
		p.nodes = sway.NewNodes(m.coarse, Step)
	}
}

// stepPatch places a patch, and adds the sound that does not come from the full model.
func (p *Plant) stepPatch(i int, site *sway.Site, patch *Patch) {
	r := &p.rates.model.regions[i]
	air := site.Flow(r.centre)
	place := r.centre.Add(site.Sway(r.centre, air))
	wind := air.Len()
	if p.nodes != nil {
		place = geom.Lerp(place, p.nodes.Carry(r.node, r.centre), p.nodeShare)
		air = air.AddScaled(p.nodes.Frames[r.node].Velocity.Vec(), -p.nodeShare)
	}
	patch.Place = place.Add(p.Foot)

	flow, stir := air.Len(), &p.stir[i]
	if !p.started {
		*stir = canopy.Settled(wind)
	}
	if *stir = stir.After(float32(wind), float32(flow), float32(p.shock), float32(p.elapsed())); stir.Flow < stillness && wind == 0 {
		*stir = canopy.Stir{}
		return
	}
	if share := 1 - p.rodShare; share > 0 {
		p.rates.rustle(patch, share*r.leaves, float64(stir.Flow), p.bulk.growth, p.bulk.stalk)
		p.rates.whistle(patch, r, share, flow)
	}
	// Leaves shed vortices too, and those of needles are the hiss of a pine. They trail at all angles to the flow.
	power, hz := r.leaves*p.bulk.shedding*yieldingPower(flow), strouhal*flow/p.bulk.wake
	patch.Whistles[p.bulk.band].shed(power/2, hz*(1-p.bulk.spread))
	patch.Whistles[p.bulk.band].shed(power/2, hz*(1+p.bulk.spread))
}

// yieldingPower is U⁶ for what gives way. Needles bend and shelter each other, so
// that above a breath of wind their sound grows by about U³ (Bolin 2009).
func yieldingPower(flow float64) float64 {
	const onset, streamlined = 1.2, 25 // m/s
	square := flow*flow + onset*onset
	cube := flow * flow * flow
	return cube * cube / (square * math.Sqrt(square)) * streamlined / (streamlined + flow)
}

func (p *Plant) flap(site *sway.Site, a *Activity) {
	var rubbing canopy.Rubbing
	flow := site.Flow(p.cloth.Top()).AddScaled(Vec{X: 1}, p.shock)
	a.Hits, rubbing = p.cloth.Move(a.Hits, flow, Step)
	top := &a.Patches[0]
	top.Place, top.Rub, top.Slide = p.cloth.Top().Add(p.Foot), rubbing.Power, rubbing.Slide
}
