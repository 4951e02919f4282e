package canopy

import (
	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
)

// Hit is the start of a contact between two leaves.
type Hit struct {
	Place  geom.Vec
	Time   float64 // within the step, from 0 to 1
	Speed  float64 // m/s at which they close
	Weight float64 // how many hits it stands for
}

// Rubbing is the leaves of one patch that slide on each other.
type Rubbing struct {
	Power float64 // the sum of their speeds cubed, in m³/s³
	Slide float64 // the sum of each one's power times its speed
}

// softestHit, in m/s, is the speed under which leaves meet with no sound.
const softestHit = 0.01

// contacts is the terms of a step's tests, and the sums over its pairs.
type contacts struct {
	square    float32 // of the spheres' diameter
	perSecond float32
	give      float32 // 1/m²: a pair's travel in a step, squared, is felt as travel / (1 + give·travel)

	rubbing          struct{ power, slide lanes.Floats }
	squares, fourths lanes.Floats // of the distances that pairs have gone
}

// touchLane sums a pair's rubbing, and reports whether it has just met.
//
//lanes:kernel
func touchLane(i int, p *pairs, leaves []leaf, c *contacts) bool {
	a, b := leaves[p.a[i]], leaves[p.b[i]]
	apart, shift := a.at.Sub(b.at), a.shift.Sub(b.shift)
	was, travel := apart.Sub(shift), shift.Dot(shift)
	c.squares[i] += travel
	c.fourths[i] += travel * travel

	speed := lanes.Pick(apart.Dot(apart) < c.square, c.perSecond*lanes.Sqrt(travel/(1+travel*c.give)), 0)
	power := speed * speed * speed
	c.rubbing.power[i] += power
	c.rubbing.slide[i] += power * speed
	return speed >= softestHit && was.Dot(was) >= c.square
}

// hit works out how two leaves have met.
func (c *contacts) hit(a, b *leaf) Hit {
	shift := a.shift.Sub(b.shift)
	was, travel := a.at.Sub(b.at).Sub(shift), shift.Dot(shift)
	// They are a diameter apart at the times (approach ± root) / travel.
	approach := -was.Dot(shift)
	root := lanes.Sqrt(max(approach*approach-travel*(was.Dot(was)-c.square), 0))
	time, weight := (approach-root)/travel, float32(1)
	// A contact shorter than a step is seen only if it starts late in it. Left so, hits would buzz at the step's rate.
	if lasts := 2 * root / travel; lasts < 1 {
		time, weight = 1-(1-time)/(lasts+1e-9), 1/max(lasts, 0.4)
	}
	speed := root * c.perSecond / lanes.Sqrt(c.square*(1+travel*c.give))
	return Hit{a.at.Vec(), float64(min(max(time, 0), 1)), float64(speed), float64(weight)}
}

// Touch finds the leaves that touch after the last Move. It appends those that did not before it, and sums the rubbing.
// Whether a pair touched before is read from where it was, so contact is kept for each pair with nothing stored.
// Leaves that meet at more than about the speed of yield are swept aside, and sound little louder for it.
func (c *Canopy) Touch(hits []Hit, rubbing *[Patches]Rubbing, size, yield, dt float64) []Hit {
	diameter := float32(c.Diameter(size))
	c.near.update(&c.blades, c.lot, diameter)
	now := contacts{square: diameter * diameter, perSecond: float32(1 / dt), give: float32(1 / (yield * yield * dt * dt))}
	for patch, list := range &c.near.lists {
		met := resize(c.near.met, len(list))
		for n := range list { // with no branch, so that the tests overlap
			met[n] = touch(&list[n], c.leaves, &now)
		}
		for n, mask := range met {
			for i := range lanes.Set(mask) {
				hits = append(hits, now.hit(&c.leaves[list[n].a[i]], &c.leaves[list[n].b[i]]))
			}
		}
		c.near.met = met
		rubbing[patch].Power += lanes.Drain(&now.rubbing.power)
		rubbing[patch].Slide += lanes.Drain(&now.rubbing.slide)
	}
	c.near.age(c.moves, lanes.Drain(&now.squares), lanes.Drain(&now.fourths))
	return hits
}

// Touching reports for each leaf whether the last Touch found it against another.
func (c *Canopy) Touching() []bool {
	touching := make([]bool, len(c.lot))
	for _, list := range &c.near.lists {
		for _, p := range list {
			for i, a := range p.a {
				if c.leaves[a].at.Sub(c.leaves[p.b[i]].at).Len() < c.near.diameter {
					touching[a], touching[p.b[i]] = true, true
				}
			}
		}
	}
	return touching
}
