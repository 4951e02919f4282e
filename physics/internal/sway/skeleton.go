// Package sway moves a plant's wood in the wind: as rods with twigs on them, as node points, or straight from the noise.
package sway

import (
	"math"
	"slices"

	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
)

// Wood is what a plant is made of.
type Wood struct {
	Density      float64 // kg/m³
	Young, Shear float64 // Pa
	Hollow       float64 // the share of the diameter that is empty
}

// leafMass is that of a middling leaf, in kg.
const leafMass = 0.0006

// Part is a piece that moves as one: a segment, with any lesser wood that is fixed to it.
type Part struct {
	Parent int
	Base   geom.Vec // its joint, at rest
	Axis   geom.Vec // unit
	Length float64
	Radius float64

	offset      geom.Vec // from its parent's base to its own
	bend, twist float64  // N·m/rad, of the joint
	burden
}

// burden is a part with all the twigs and leaves that it carries.
type burden struct {
	arm            geom.Vec // from the base to the centre of mass
	mass, inertia  float64  // kg, and kg·m² about that centre
	side, twigSide float64  // m² of its own and of the twigs' wood, seen from the side
	leaves         float64
}

// Skeleton is a shape cut into parts. The first is the ground, then come the limbs, which
// bear load, and then the twigs, which only follow. A parent comes before its children.
type Skeleton struct {
	Parts  []Part
	Limbs  int   // the index of the first twig
	PartOf []int // for each segment
	Crown  Crown

	rods       schedule // the limbs, and then the twigs
	limbBlocks int
}

// sums are those from which a burden is found.
type sums struct {
	mass, square, side, leaves float64
	moment                     geom.Vec
}

func (s *sums) addMass(mass float64, at geom.Vec, spread float64) {
	s.mass, s.moment, s.square = s.mass+mass, s.moment.AddScaled(at, mass), s.square+mass*(at.Dot(at)+spread)
}

func (s *sums) add(t sums) {
	*s = sums{s.mass + t.mass, s.square + t.square, s.side + t.side, s.leaves + t.leaves, s.moment.Add(t.moment)}
}

// cut is what becomes of a segment.
type cut uint8

const (
	merged cut = iota // with its parent
	limb
	twigStart
)

// NewSkeleton makes a limb of each of the segments that carry most, and a twig of each shoot beyond, up to the counts given.
func NewSkeleton(plant *shape.Shape, wood Wood, limbs, twigs int) *Skeleton {
	own := weigh(plant, wood)
	order, leader := orderByLoad(plant, own)
	cuts := make([]cut, len(own))
	for rank, i := range order[:min(limbs+twigs, len(order))] {
		switch parent := plant.Segments[i].Parent; {
		case rank < limbs:
			cuts[i] = limb
		case parent < 0 || cuts[parent] == limb || leader[parent] != i:
			cuts[i] = twigStart
		}
	}
	return assemble(plant, wood, own, leader, cuts)
}

// NewBranchSkeleton makes one limb of each whole branch, for so many of those that carry most (Kanayama 1998, §3.3.1).
func NewBranchSkeleton(plant *shape.Shape, wood Wood, branches int) *Skeleton {
	own := weigh(plant, wood)
	order, leader := orderByLoad(plant, own)
	cuts := make([]cut, len(own))
	for _, i := range order {
		if parent := plant.Segments[i].Parent; branches > 0 && (parent < 0 || leader[parent] != i) {
			cuts[i] = limb
			branches--
		}
	}
	return assemble(plant, wood, own, leader, cuts)
}

func assemble(plant *shape.Shape, wood Wood, carried []sums, leader []int, cuts []cut) *Skeleton {
	for i, s := range slices.Backward(plant.Segments) {
		if cuts[i] != limb && s.Parent >= 0 {
			carried[s.Parent].add(carried[i])
		}
	}
	sk := &Skeleton{Parts: make([]Part, 1), PartOf: make([]int, len(cuts)), Crown: crownOf(plant)}
	for _, kind := range [...]cut{limb, twigStart} {
		sk.Limbs = len(sk.Parts)
		for i, s := range plant.Segments {
			if cuts[i] == kind {
				sk.addPart(plant, i, wood, carried[i], leader[i] > 0 && cuts[leader[i]] == merged)
			} else if cuts[i] == merged && s.Parent >= 0 {
				sk.PartOf[i] = sk.PartOf[s.Parent]
			}
		}
	}
	sk.rods.add(sk, between(1, sk.Limbs), true)
	sk.limbBlocks = len(sk.rods.blocks)
	sk.rods.add(sk, between(sk.Limbs, len(sk.Parts)), false)
	return sk
}

func weigh(plant *shape.Shape, wood Wood) []sums {
	own := make([]sums, len(plant.Segments))
	for i, s := range plant.Segments {
		length := s.Length()
		mass := wood.Density * math.Pi * s.Radius * s.Radius * (1 - wood.Hollow*wood.Hollow) * length
		own[i].addMass(mass+1e-9, geom.Lerp(s.From, s.To, 0.5), length*length/12)
		own[i].side = 2 * s.Radius * length
	}
	for _, leaf := range plant.Leaves {
		own[leaf.Segment].addMass(leafMass, leaf.At, 0)
		own[leaf.Segment].leaves++
	}
	return own
}

// orderByLoad returns the segments in falling order of the mass on them, and each one's most laden child, or 0.
func orderByLoad(plant *shape.Shape, own []sums) (order, leader []int) {
	load := make([]float64, len(own))
	leader = make([]int, len(own))
	for i, s := range slices.Backward(plant.Segments) {
		load[i] += own[i].mass
		if s.Parent >= 0 {
			load[s.Parent] += load[i]
			if best := leader[s.Parent]; best == 0 || load[i] > load[best] {
				leader[s.Parent] = i
			}
		}
	}
	return inFallingOrder(load), leader
}

// inFallingOrder returns the indices of positive numbers, by a stable radix sort of their bits.
func inFallingOrder(numbers []float64) []int {
	const digit = 11 // bits
	order, sorted := between(0, len(numbers)), make([]int, len(numbers))
	for shift := 0; shift < 64; shift += digit {
		var next [1<<digit + 1]int
		of := func(x float64) uint64 { return ^math.Float64bits(x) >> shift & (1<<digit - 1) }
		for _, x := range numbers {
			next[of(x)+1]++
		}
		for n := range 1 << digit {
			next[n+1] += next[n]
		}
		for _, i := range order {
			sorted[next[of(numbers[i])]] = i
			next[of(numbers[i])]++
		}
		order, sorted = sorted, order
	}
	return order
}

func (sk *Skeleton) addPart(plant *shape.Shape, segment int, wood Wood, carried sums, runsOn bool) {
	s := plant.Segments[segment]
	p := Part{Base: s.From, Axis: s.To.Sub(s.From).Unit(), Length: s.Length(), Radius: s.Radius}
	centre := carried.moment.Scale(1 / carried.mass)
	p.burden = burden{
		arm: centre.Sub(s.From), mass: carried.mass, inertia: max(carried.square-carried.mass*centre.Dot(centre), 1e-12),
		side: 2 * s.Radius * p.Length, leaves: carried.leaves,
	}
	p.twigSide = max(carried.side-p.side, 0)

	// A joint gives as much as the wood from the middle of the parent to the middle of the part.
	give := p.Length / 2 / wood.secondMoment(s.Radius)
	if s.Parent >= 0 {
		parent := plant.Segments[s.Parent]
		give += parent.Length() / 2 / wood.secondMoment(parent.Radius)
		p.Parent = sk.PartOf[s.Parent]
	}
	if runsOn {
		give += p.arm.Len() / 3 / wood.secondMoment(s.Radius) // this joint stands for all the length of the shoot
	}
	p.bend, p.twist = wood.Young/(give+1e-3), 2*wood.Shear/(give+1e-3)
	p.offset = p.Base.Sub(sk.Parts[p.Parent].Base)
	sk.PartOf[segment], sk.Parts = len(sk.Parts), append(sk.Parts, p)
}

// secondMoment is I of a round section, in m⁴.
func (w Wood) secondMoment(radius float64) float64 {
	return math.Pi / 4 * math.Pow(radius, 4) * (1 - math.Pow(w.Hollow, 4))
}

// Centre returns the part's centre of mass, at rest.
func (p *Part) Centre() geom.Vec { return p.Base.Add(p.arm) }

// LimbOf returns the limb that carries a segment, or 0 if a twig stands straight in the ground.
func (sk *Skeleton) LimbOf(segment int) int {
	part := sk.PartOf[segment]
	for part >= sk.Limbs {
		part = sk.Parts[part].Parent
	}
	return part
}
