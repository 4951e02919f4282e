package physics

import (
	"cmp"
	"math"
	"slices"

	"zawa/internal/tuning"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/stickslip"
	"zawa/physics/internal/sway"
)

// A plant creaks at so many forks and crossings at most. More would blur into a rattle.
const creakingForks, creakingCrossings = 4, 2

// contact is where wood bears on wood: in the crotch of a fork, or where two limbs cross.
type contact struct {
	stickslip.Slider
	limb, other *Limb   // other is nil in a fork
	point       Vec     // at rest
	crossing    int     // its index among the close limbs
	grip        float64 // the shear that it bears while slack
	last        Vec     // the strain of a fork, or how far the limbs have slid
}

// findContacts takes the forks that carry most, and the thickest limbs that touch.
func (p *Plant) findContacts() {
	m, t := p.rates.model, p.timber
	var forks, crossings []contact
	for i := range t.limbs {
		if l := &t.limbs[i]; l.forked && !slices.Contains(m.stem, l.Segment) {
			forks = append(forks, contact{limb: l, point: l.Base, grip: tuning.ForkGrip})
		}
	}
	for n, c := range sway.Crossings(m.closeLimbs) {
		a, b := &t.limbs[c.A], &t.limbs[c.B]
		if a.Diameter < b.Diameter {
			a, b = b, a
		}
		if c.Gap < 0 {
			crossings = append(crossings, contact{limb: a, other: b, point: c.Place, crossing: n, grip: tuning.BarkGrip})
		}
	}
	heaviest := func(all []contact, count int) []contact {
		slices.SortStableFunc(all, func(a, b contact) int { return cmp.Compare(b.limb.volume, a.limb.volume) })
		return all[:min(len(all), count)]
	}
	t.contacts = append([]contact{}, heaviest(forks, creakingForks)...)
	for i, c := range heaviest(crossings, creakingCrossings) {
		t.contacts = slices.Insert(t.contacts, min(1+3*i, len(t.contacts)), c)
	}
	for i := range t.contacts {
		c := &t.contacts[i]
		c.Drop = tuning.SlipShare * math.Exp2(2*t.random.Float64()-1)
		c.last = c.shear(m, t.rods)
	}
	for rods := range p.proofLoads() {
		for i := range t.contacts {
			c := &t.contacts[i]
			c.grip = max(c.grip, tuning.ProofGrip*c.shear(m, rods).Len())
		}
	}
}

// shear returns how far a contact's two sides have moved against each other.
func (c *contact) shear(m *Model, rods *sway.Rods) Vec {
	if c.other == nil {
		return m.strain(rods, c.limb.part)
	}
	return rods.Carry(c.limb.part, c.point).Sub(rods.Carry(c.other.part, c.point))
}

// creak drags each contact along. The amount, from 0 to 1, brings them in one after another.
func (p *Plant) creak(amount float64, s *Strain) {
	t := p.timber
	if amount == 0 {
		t.contacts = nil
		return
	}
	if t.contacts == nil {
		p.findContacts()
	}
	for i := range t.contacts {
		c := &t.contacts[i]
		now := c.shear(p.rates.model, t.rods)
		grip := c.grip + tuning.Pinch*now.Len() // the more it is bent, the harder its sides are pressed together
		move, weight := now.Sub(c.last).Scale(1/grip), min(amount*float64(len(t.contacts))-float64(i), 1)
		c.last = now
		parted := c.other != nil && sway.CrossingOf(p.detail.close, c.crossing).Gap > 0
		if weight <= 0 || parted || t.isGone(c.limb.part) {
			c.Let()
			continue
		}
		force := min(grip/c.grip, 3)
		for time, drop := range c.Drag(geom.Limit(move, 100), Step, t.random) {
			place := t.rods.Carry(c.limb.part, c.point).Add(p.Foot)
			s.Creaks = append(s.Creaks, Slip{c.limb, place, time, tuning.CreakStrength * weight * force * drop})
		}
	}
}
