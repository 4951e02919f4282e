package growth

import (
	"math"
	"slices"

	"zawa/physics/internal/geom"
)

type budKind int

// The kinds from whorlBud on start a branch of lower rank.
const (
	tipBud   budKind = iota // carries its shoot on
	limbBud                 // one of the equal leaders that end a trunk
	heirBud                 // a woken bud that carries a cut axis on
	whorlBud                // one of a ring just under the tip
	sideBud                 // in a leaf's axil
	wokenBud                // a side bud of old wood
)

// bud is a bid for some of the year's leaves.
type bud struct {
	on      *shoot
	kind    budKind
	node    int
	out     geom.Vec // unit, away from the shoot's axis; of a limb, its course
	hormone float64
	rank    float64
	turn    float64 // the lowest sprout first
}

// ticket is a bud's place in the queue. It is far quicker to sort than the bud.
type ticket struct {
	turn float64
	bud  int
}

const (
	// mostEager bounds the factor by which idle roots raise each bud's chance.
	mostEager = 3.0
	// oldWoodOdds keeps the many buds of old wood from crowding out those of last year's shoots.
	oldWoodOdds = 0.02
	// prefetched is how many buds are fetched from memory at once.
	prefetched = 64
)

// sproutBuds shares out the year's leaves: first to the best-lit tips, up to all but the share Renewal,
// then to new branches, and what is left to the other tips. A tip that gets none dies.
func (p *plant) sproutBuds() {
	fed, held := p.leavesFed(p.age), p.leafCount()
	// An evergreen that made up every loss at once would swing between full years and bare ones.
	free := min(fed-held, fed/p.LeafYears+fed-p.leavesFed(p.age-1))
	overLimit := free + held - MaxLeaves
	if last := len(p.buds); 4*cap(p.buds) < 5*last { // append would copy them many times a year
		p.buds, p.queue = make([]bud, 0, 2*last), make([]ticket, 0, 2*last)
	}
	p.buds, p.queue = p.buds[:0], p.queue[:0]
	for _, s := range p.bornSince(p.year - 1) {
		if s.born < p.year && s.culm == 0 && !s.cut {
			p.offerTip(s)
		}
	}
	tipCount := len(p.buds)
	for _, s := range p.shoots {
		switch {
		case s.born == p.year:
		case s.cut || s.inflow < s.lastInflow/p.Drop.At:
			p.wake(s, p.Drop, 0)
		case s.born == p.year-1:
			p.offerBranches(s)
		case s.hormone < p.Low.At:
			p.wake(s, p.Low, 1/oldWoodOdds)
		}
		s.cut = false
	}
	for i := range p.buds {
		p.queue = append(p.queue, ticket{p.buds[i].turn, i})
	}
	tips, branches := p.queue[:tipCount], p.queue[tipCount:]
	slices.SortFunc(tips, byTurn)
	slices.SortFunc(branches, byTurn)

	sproutWhile := func(queue []ticket, reserve int) []ticket {
		for n := 0; len(queue) > 0 && free >= overLimit && (free > reserve || queue[0].turn <= 0); n++ {
			if n%prefetched == 0 {
				p.prefetch(queue[:min(prefetched, len(queue))])
			}
			free -= p.sprout(p.buds[queue[0].bud])
			queue = queue[1:]
		}
		return queue
	}
	tips = sproutWhile(tips, int(p.Renewal*float64(free)))
	sproutWhile(branches, 0)
	sproutWhile(tips, 0)
}

// prefetch reads what some buds will need. They lie all over a large tree's memory, and so are waited for together.
func (p *plant) prefetch(queue []ticket) {
	for _, t := range queue {
		b := &p.buds[t.bud]
		p.fetched += b.rank + b.on.path[b.node].Z + b.on.path[b.node-1].X + b.on.fromRoot + b.on.course.X + b.on.toLight.Z
	}
}

// byTurn is negative if a comes first, which is all that sorting asks. It takes no branch.
func byTurn(a, b ticket) int { return int(int64(math.Float64bits(a.turn-b.turn)) >> 63) }

// offerTip bids for a shoot's tip. The tips of old limbs outlast those of twigs, and a leader always sprouts.
func (p *plant) offerTip(s *shoot) {
	if p.Limbs > 0 && s.leads && !s.limb && s.path[s.nodes()].Y >= p.Trunk {
		p.offerLimbs(s)
		return
	}
	turn := p.between(0.6, 1) / (s.light*math.Pow(float64(s.axisAge+1), 0.6) + 1e-9)
	if s.leads {
		turn = 0
	}
	p.buds = append(p.buds, bud{
		on: s, kind: tipBud, node: s.nodes(), out: p.outward(s, s.nodes(), 0),
		hormone: p.TipShare * s.hormone, rank: s.rank, turn: turn, // eq. 2.1
	})
}

// offerLimbs ends a trunk. Its limbs start from its top nodes, the most spreading one lowest.
func (p *plant) offerLimbs(s *shoot) {
	first := p.anyWayAcross(geom.Up)
	for i := range p.Limbs {
		p.buds = append(p.buds, bud{
			on: s, kind: limbBud, node: max(s.nodes()-i, 1), out: p.fountain(first, i, p.Limbs),
			hormone: p.TipShare * s.hormone, rank: s.rank,
		})
	}
}

// offerBranches bids for the whorl and side buds of one of last year's shoots (§2.4.5).
func (p *plant) offerBranches(s *shoot) {
	vigour := p.vigour(p.TipShare * s.hormone)
	last := s.nodes()
	offer := func(kind budKind, node int, turns, share, chance float64) {
		const brightSide = 0.6 // more sprout there, which fills the crown's gaps
		draw := p.random.Float64()
		if draw > mostEager*chance*(1+brightSide) {
			return
		}
		out := p.outward(s, node, turns)
		if chance *= 1 + brightSide*out.Dot(s.toLight); draw < mostEager*chance && p.mayBranch(s, node) {
			p.buds = append(p.buds, bud{
				on: s, kind: kind, node: node, out: out,
				hormone: share * s.hormone, rank: s.rank * p.Branch, turn: draw / chance,
			})
		}
	}
	for i := range p.WhorlBuds {
		chance := p.WhorlChance.at(vigour)
		if s.leads {
			chance *= 30 // a leader's whorl is the frame of the crown, and all but sure
		}
		offer(whorlBud, last, float64(i)/float64(p.WhorlBuds), p.WhorlShare, chance)
	}
	if p.SideChance.at(vigour) == 0 {
		return
	}
	for node := 1; node < last; node++ {
		along := float64(node+1) / float64(last) // buds near the tip are the larger
		offer(sideBud, node, p.anyLeaf(), p.SideShare*(0.4+0.6*along), p.SideChance.at(vigour)*along)
	}
}

// wake bids for the dormant buds of old wood, from the top down (§2.4.6). With no delay they are sure
// to sprout, and the first takes the place of the axis that was lost.
func (p *plant) wake(s *shoot, rule Waking, delay float64) {
	woken := 0
	for node := s.nodes(); node > 0 && woken < rule.Most && s.culm == 0; node-- {
		if s.spent&(1<<node) != 0 || p.random.Float64() >= rule.Chance || !s.cut && !p.mayBranch(s, node) {
			continue
		}
		b := bud{
			on: s, kind: wokenBud, node: node, hormone: p.SideShare*s.hormone + rule.Hormone,
			rank: s.rank * p.Branch, turn: delay * p.random.Float64(),
		}
		if s.cut && woken == 0 {
			b.kind, b.rank = heirBud, s.rank
		}
		if woken++; b.turn < mostEager {
			b.out = p.outward(s, node, p.anyLeaf())
			p.buds = append(p.buds, b)
		}
	}
}

// mayBranch keeps the trunk clear.
func (p *plant) mayBranch(s *shoot, node int) bool {
	return !s.leads || s.limb || s.path[node].Y >= p.Trunk
}

// anyLeaf picks one of a node's leaves, as turns round from the first.
func (p *plant) anyLeaf() float64 {
	return float64(p.random.IntN(p.LeavesPerNode)) / float64(p.LeavesPerNode)
}
