package sway

import (
	"zawa/internal/lanes"
	"zawa/physics/internal/geom32"
)

// Role is how a node takes part (Kanayama 1998, §3.4.2).
type Role uint8

// The roles.
const (
	Fixed    Role = iota // too stiff to move, as is all below it
	Follower             // too stiff to bend, on wood that moves
	Free
)

const (
	reactionShare = 0.8 // Kanayama's K_rev
	nodeDamping   = 2.5 // 1/s, for his K_vdel
)

// Nodes moves a plant as Kanayama's node points (1998, ch. 3): a mass for each part, which a spring draws to where
// its parent would hold it. Nothing is solved for, so it costs a small share of Rods. It takes a skeleton of branches.
type Nodes struct {
	Body
	Hand  Hand
	Roles []Role

	moving schedule // of those that are not Fixed
	nodes  []nodes  // for each of its blocks
	pulls  []pull   // for each part
	steps  int
}

// nodes is the state of a block of nodes.
type nodes struct {
	spring   lanes.Floats // N/m: eq. 3.8, with K_dir from the wood's stiffness; 0 for a Follower
	leverage lanes.Floats // over the length of the parent's arm
	centre   geom32.Vecs  // from its place of rest
	velocity geom32.Vecs  // against its parent
	wind     geom32.Vecs
}

// pull is all that acts on a node.
type pull struct {
	force     geom32.Vec
	stiffness float32
}

// NewNodes returns a plant at rest, to be moved in steps of dt seconds.
func NewNodes(sk *Skeleton, dt float64) *Nodes {
	n := &Nodes{Body: atRest(sk), Roles: make([]Role, len(sk.Parts)), pulls: make([]pull, len(sk.Parts)+1)}
	spring := func(p *Part) float64 { return p.bend / (p.arm.Dot(p.arm) + 1e-12) }
	var moving []int
	for i := 1; i < len(sk.Parts); i++ {
		switch p := &sk.Parts[i]; {
		case spring(p) <= 3*p.mass/(dt*dt): // eq. 3.16
			n.Roles[i], moving = Free, append(moving, i)
		case n.Roles[p.Parent] != Fixed:
			n.Roles[i], moving = Follower, append(moving, i)
		}
	}
	n.moving.add(sk, moving, true)
	n.nodes = make([]nodes, len(n.moving.blocks))
	for _, i := range moving {
		p, at := &sk.Parts[i], n.moving.slots[i]
		n.nodes[at.block].leverage[at.lane] = float32(1 / (sk.Parts[p.Parent].arm.Len() + 1e-9))
		if n.Roles[i] == Free {
			n.nodes[at.block].spring[at.lane] = float32(spring(p))
		}
	}
	return n
}

// Step moves the plant on by dt seconds.
func (n *Nodes) Step(site *Site, dt float64) {
	now, blocks, frames := newStepping(site, dt), n.moving.blocks, n.withSpare()
	clear(n.pulls)
	if n.Hand.Limb > 0 {
		_, n.pulls[n.Hand.Limb].force, n.pulls[n.Hand.Limb].stiffness = n.pull(n.Hand)
	}
	for at := len(blocks) - 1; at >= 0; at-- {
		if n.steps == 0 || (n.steps+at)%windSteps == 0 {
			blocks[at].sample(&n.nodes[at].wind, site, frames)
		}
		gather(&blocks[at], &n.moving.burdens[at], &n.nodes[at], frames, n.pulls, &now)
	}
	for at := range blocks {
		move(&blocks[at], &n.moving.burdens[at], &n.nodes[at], frames, n.pulls, &now)
	}
	n.steps++
}

// gatherLane sums the forces on a node, and hands their reaction to its parent (eq. 3.10).
//
//lanes:kernel
func gatherLane(i int, b *block, own *burdens, n *nodes, frames []Frame, pulls []pull, now *stepping) {
	f, under, at := &frames[b.index[i]], &frames[b.parent[i]], pulls[b.index[i]]
	drag, perSpeed := own.drag(i, n.wind.At(i).Sub(f.Velocity), f.Turn.Apply(b.arm.At(i)).Unit(), now.leafArea)
	outer, restoring := at.force.Add(drag), under.Turn.Shift(b.arm.At(i)).Sub(f.Turn.Shift(b.arm.At(i))).Scale(n.spring[i])
	at = pull{outer.Add(restoring), at.stiffness + perSpeed*now.perSecond + n.spring[i]}

	reaction := outer.Scale(lanes.Pick(n.spring[i] > 0, 0, 1)).Sub(restoring)
	lever, parent := min(f.Centre.Sub(under.Base).Len()*n.leverage[i], 4), pulls[b.parent[i]]
	pulls[b.parent[i]] = pull{parent.force.AddScaled(reaction, reactionShare*lever), parent.stiffness + at.stiffness*lever}
	pulls[b.index[i]] = at
}

// moveLane steps a node across its branch (eq. 3.12 to 3.14), and keeps its distance from its parent.
//
//lanes:kernel
func moveLane(i int, b *block, own *burdens, n *nodes, frames []Frame, pulls []pull, now *stepping) {
	at, under, mass, dt := pulls[b.index[i]], &frames[b.parent[i]], own.mass[i], now.dt
	rest, free := b.arm.At(i).Unit(), lanes.Pick(n.spring[i] > 0, 1, 0)
	direction, held := frames[b.index[i]].Turn.Apply(rest), under.Turn.Apply(rest)
	momentum := n.velocity.At(i).Scale(mass).AddScaled(at.force, dt).Across(direction)
	n.velocity.Set(i, momentum.Scale(free/(mass*(1+nodeDamping*dt)+at.stiffness*dt*dt+1e-15)).Flush())
	moved := direction.AddScaled(n.velocity.At(i), dt/(b.arm.At(i).Len()+1e-9)).Unit()
	bend := held.Cross(moved).Scale(2 * free / max(1+held.Dot(moved), 0.1)).Limit(sharpestBend).Flush()

	f, centre := b.pose(i, under, geom32.Bent(bend).Mul(under.Turn))
	f.Velocity = centre.Sub(n.centre.At(i)).Scale(now.perSecond)
	f.Airflow = n.wind.At(i).Sub(f.Velocity)
	n.centre.Set(i, centre)
	frames[b.index[i]] = f
}
