package physics

import (
	"zawa/internal/tuning"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/sway"
)

const (
	// hardestBlow is the impulse of a blow at velocity 1, in N·s.
	hardestBlow = 12
	// A hand takes handLag seconds to follow, at up to handSpeed m/s, and reaches armLength metres.
	handLag, handSpeed, armLength = 0.05, 4, 10
)

// Strike shakes the plant with a blow in a direction, at a velocity from 0 to 1.
func (p *Plant) Strike(at Spot, direction Vec, velocity float64) {
	p.shock = max(p.shock, tuning.BlowShock*velocity)
	if p.detail != nil {
		limb := p.detail.rods.LimbOf(at.segment)
		// A thin stem gives way before it has taken the whole blow.
		radius := p.rates.model.Shape.Segments[at.segment].Radius
		impulse := hardestBlow * velocity * min(radius*radius/(0.04*0.04), 1)
		p.detail.rods.Push(limb, direction.Unit().Scale(impulse/Step))
	}
}

// Grab takes hold of the plant.
func (p *Plant) Grab(at Spot) {
	p.held, p.hold, p.anchor, p.hand, p.handAt = true, at, at.Place, Vec{}, Vec{}
	if p.detail != nil {
		p.anchor = p.detail.rods.Carry(p.detail.rods.LimbOf(at.segment), at.Place)
	}
}

// MoveHand moves the hand to an offset from where it took hold.
func (p *Plant) MoveHand(offset Vec) { p.hand = geom.Limit(offset, armLength) }

// Release lets go.
func (p *Plant) Release() { p.held = false }

func (p *Plant) moveHand() {
	move := geom.Limit(p.hand.Sub(p.handAt).Scale(Step/handLag), handSpeed*Step)
	p.handAt = p.handAt.Add(move)
	if p.held && p.detail == nil {
		p.shock = max(p.shock, tuning.HandShock*move.Len()/Step)
	}
	if p.detail != nil {
		p.detail.rods.Hand = p.handOn(p.detail.rods.Skeleton)
	}
	if p.nodes != nil {
		p.nodes.Hand = p.handOn(p.nodes.Skeleton)
	}
}

func (p *Plant) handOn(sk *sway.Skeleton) sway.Hand {
	if !p.held {
		return sway.Hand{}
	}
	return sway.Hand{Limb: sk.LimbOf(p.hold.segment), Point: p.hold.Place, Target: p.anchor.Add(p.handAt)}
}
