package physics

import (
	"math"
	"slices"

	"zawa/physics/internal/canopy"
	"zawa/physics/internal/sway"
)

const (
	// The solver is implicit, so a few long steps bring a plant to rest in a wind.
	settlingSteps, settlingStep = 10, 0.3
	// stillness, in m/s, is the stir under which a plant in still air is left alone.
	stillness = 0.002
	// knockingWind, in m/s, is the least in which limbs knock with no hand on them. In a calm, one strike is one knock.
	knockingWind = 4
)

// blurringHits in one step merge into a hiss, of which few are played. The next step then does not test the leaves, and takes
// the same contacts. After five times as many, the next two do. Only tests change it.
var blurringHits = 600

// detail is the full model of one plant: rods, twigs and every leaf.
type detail struct {
	model    *Model
	rods     *sway.Rods
	leaves   *canopy.Canopy
	close    []sway.Neighbours
	asleep   bool
	untested bool // only its wood moves

	hits    []Hit // of the last test, as is the next
	rubbing [canopy.Patches]canopy.Rubbing
	repeats int // the steps that are yet to take them
}

// newDetail returns a plant that has stood in the wind for some time.
func newDetail(m *Model, site *sway.Site, stalk canopy.Stalk, seed uint64) *detail {
	d := &detail{model: m, rods: sway.NewRods(m.fine, seed), leaves: canopy.New(m.layout, seed), close: slices.Clone(m.closeLimbs)}
	d.settle(site, stalk)
	return d
}

func (d *detail) settle(site *sway.Site, stalk canopy.Stalk) {
	for range settlingSteps {
		d.rods.Step(site, settlingStep)
	}
	d.leaves.Stir(d.rods.Frames, 0, settlingSteps*settlingStep)
	for range settlingSteps {
		d.rods.Step(site, Step)
		d.leaves.Stir(d.rods.Frames, 0, 2*Step) // hurried, as it takes longer than this to follow the twigs
	}
	d.rods.Knocks(nil, d.close, math.Inf(1))
	d.leaves.Move(d.rods.Frames, stalk, Step)
	d.repeats = 0
}

// step adds a share of what the plant does to an activity, in the plant's own axes. It returns false if the plant is no longer finite.
func (d *detail) step(site *sway.Site, stalk canopy.Stalk, shock, share float64, a *Activity) bool {
	calm := site.Air.Strongest == 0 && shock < stillness && d.rods.Hand.Limb == 0
	if d.asleep && calm {
		return true
	}
	d.rods.Step(site, Step)
	stir := d.leaves.Stir(d.rods.Frames, shock, Step)
	if math.IsNaN(stir) || math.IsInf(stir, 0) {
		return false
	}
	d.asleep = calm && stir < stillness

	d.whistle(share, a)
	a.Knocks = d.rods.Knocks(a.Knocks, d.close, Step)
	if site.Air.Strongest < knockingWind && d.rods.Hand.Limb == 0 {
		a.Knocks = a.Knocks[:0]
	}
	if d.untested && !d.asleep {
		d.repeats = 1 // the leaves' first move will be a jump
		return true
	}

	d.leaves.Move(d.rods.Frames, stalk, Step)
	if d.repeats > 0 {
		d.repeats--
	} else {
		yield := 0.2 + 1.3*stalk.Speed(stir) // the wind holds a blade up to a blow as firmly as it flutters it
		clear(d.rubbing[:])
		d.hits = d.leaves.Touch(d.hits[:0], &d.rubbing, stalk.Size, yield, Step)
		d.repeats = min(len(d.hits)/blurringHits, 1) + min(len(d.hits)/5/blurringHits, 1)
	}
	a.Hits = append(a.Hits, d.hits...)
	for i := range a.Hits {
		a.Hits[i].Weight *= share
	}
	for i, r := range &d.rubbing {
		a.Patches[i].Rub += share * r.Power
		a.Patches[i].Slide += share * r.Slide
	}
	return true
}

// whistle follows the flow across each piece of wood (Matsuura 2023, eq. 5.23 and 5.24).
func (d *detail) whistle(share float64, a *Activity) {
	for i := range d.model.regions {
		r := &d.model.regions[i]
		for band, side := range &r.side {
			if side > 0 {
				power, rate, square := r.wood[band].Crossflow(d.rods.Frames)
				a.Patches[i].Whistles[band].Add(&Whistle{power, strouhal * rate, strouhal * strouhal * square}, share)
			}
		}
	}
}
