package physics

import (
	"math"
	"slices"

	"zawa/physics/internal/vibration"
)

const (
	limbModes, limbTopHz = 96, 14_000
	// longestLimb, in metres, is the most of a limb that rings as one.
	longestLimb = 4
	// limbLeak is the decay, in 1/s, due to what runs off into the twigs and the rest of the tree.
	limbLeak = 30
	// slipTime, in seconds, is how soon wood lets go when it slips or cracks.
	slipTime = 0.0001
)

// Limb is a piece of a plant's wood, with all that grows on it. It does not change.
type Limb struct {
	Segment          int     // of the shape, with which it starts
	Base             Vec     // at rest, from the plant's foot
	Length, Diameter float64 // m: to its farthest twig, and at its base

	part         int // of the rods
	centre       Vec // of its wood, at rest
	volume       float64
	side, leaves float64 // its shares of the plant's
	forked       bool    // another limb starts where it does
	wood         Solid
}

// limbs returns one for each of the rods' limbs, by its index. The first stands for the ground.
func (m *Model) limbs() []Limb {
	segments := m.Shape.Segments
	beyond, side := make([]Limb, len(segments)), 1e-300
	for _, s := range segments {
		side += s.Radius * s.Length()
	}
	for _, leaf := range m.Shape.Leaves {
		beyond[leaf.Segment].leaves += 1 / float64(len(m.Shape.Leaves))
	}
	limbs, children := make([]Limb, m.fine.Limbs), make([]int, m.fine.Limbs)
	for i, s := range slices.Backward(segments) {
		l, length := &beyond[i], s.Length()
		volume := math.Pi*s.Radius*s.Radius*length + 1e-15
		l.Length, l.volume, l.side = l.Length+length, l.volume+volume, l.side+s.Radius*length/side
		l.centre = l.centre.AddScaled(s.From.Add(s.To), volume/2)
		if s.Parent >= 0 {
			p := &beyond[s.Parent]
			p.Length, p.volume, p.side, p.leaves, p.centre = max(p.Length, l.Length), p.volume+l.volume, p.side+l.side, p.leaves+l.leaves, p.centre.Add(l.centre)
		}
		if part := m.fine.PartOf[i]; part < len(limbs) && (s.Parent < 0 || m.fine.PartOf[s.Parent] != part) {
			l.Segment, l.Base, l.Diameter, l.part, l.centre = i, s.From, 2*s.Radius, part, l.centre.Scale(1/l.volume)
			l.wood = Solid{
				Form: "tube", Material: m.wood, Length: max(min(l.Length, longestLimb), 4*l.Diameter), Diameter: l.Diameter,
				Thickness: s.Radius * (1 - m.wood.Hollow), Mounting: limbLeak, Split: 0.05,
			}
			limbs[part] = *l
			children[m.fine.Parts[part].Parent]++
		}
	}
	for part := 1; part < len(limbs); part++ {
		parent := m.fine.Parts[part].Parent
		limbs[part].forked = parent > 0 && children[parent] > 1
	}
	return limbs
}

// modes returns those of the limb's bending and of its section. They need no solve.
func (l *Limb) modes() []vibration.Mode {
	bar := l.wood.bar()
	rings, _ := bar.RingModes(limbTopHz) // too many only in a wood softer than any tree's, which then just bends
	modes := append(bar.StemModes(limbTopHz), rings...)
	vibration.Sort(modes)
	return modes
}

// Body returns the limb as a slip or a crack rings it, in a few milliseconds. It has no part if it has no mode that is heard.
func (l *Limb) Body() Body {
	modes := vibration.Thin(l.wood.fitted(l.modes()), limbModes)
	if len(modes) == 0 {
		return Body{}
	}
	for i, m := range modes {
		modes[i].Shape = func(place float64) float64 { return m.Shape(0.07 + 0.86*place) }
	}
	part := l.wood.struck(modes, blow{time: slipTime, impulse: 1})
	for i, m := range part.Tap {
		part.Tap[i].Gain /= m.Hz // a force that lets go is a step, where a blow is a pulse
	}
	part.Name, part.Spot = "limb", 0.375
	part.level()
	return Body{Parts: []Part{part}}
}
