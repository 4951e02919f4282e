package engine

import (
	"cmp"
	"math"
	"slices"

	"zawa/physics"
)

const (
	// choosingSteps is how often motions are chosen.
	choosingSteps = 10

	// The cost of rods is counted in leaves. The wood of one plant costs as much as woodCost of them.
	woodCost = 2500
	// The nearest plant may cost nearestBudget by itself, the others rodBudget with it, and those that insist on rods pinnedBudget.
	nearestBudget, rodBudget, pinnedBudget = 130_000, 16_000, physics.MaxLeaves + 50_000
	// nodeBudget is how many plants move by nodes of their own accord.
	nodeBudget = 24
	// In metres from the crown: beyond these, no ear could tell rods from nodes, or nodes from noise.
	rodRange, nodeRange = 15, 50
	// hysteresis, in metres, favours the motion that a plant has, so that it does not flit between two.
	hysteresis = 2

	// A plant that moves by noise skips steps, and is as much louder in those that it takes. Its turn
	// then has at most these shares of the power of the scene, and of its kind of leaf.
	sceneShare, foliageShare = 0.02, 0.08
)

// longestStride is in steps. Only tests change it.
var longestStride = 16.0

// chooseMotions shares the budgets out, nearest first. A quality under 1 shrinks them, but for a held plant and those that insist.
// An allowance under 1 shrinks them all, and it reports whether that told.
func (g *grove) chooseMotions(listener physics.Vec, held *plant, allowance, quality float64) (reduced bool) {
	clear(g.ranked) // or it would keep plants that have gone
	g.ranked, g.nearest = g.ranked[:0], nil
	for _, p := range g.plants {
		if p.leaving() {
			if allowance < 1 { // a fade can last a minute, and the budgets do not count it
				p.Motion = physics.Noise
			}
			continue
		}
		p.distance = p.gap(listener)
		if g.nearest == nil || p.distance < g.nearest.distance {
			g.nearest = p
		}
		g.ranked = append(g.ranked, p)
	}
	for _, p := range g.ranked {
		switch {
		case p == held:
			p.distance = -1e3
		case p.Motion == physics.Rods:
			p.distance -= 2 * hysteresis
		case p.Motion == physics.Nodes:
			p.distance -= hysteresis
		}
	}
	slices.SortStableFunc(g.ranked, func(a, b *plant) int { return cmp.Compare(a.distance, b.distance) })
	full, allowed := budget{allowance: 1, quality: quality}, budget{allowance: allowance, quality: quality}
	for _, p := range g.ranked {
		p.Motion = allowed.grant(p, p == held)
		reduced = p.Motion != full.grant(p, p == held) || reduced
	}
	return reduced && allowance < 1
}

// findCover works out how far each plant is screened, from the share of the horizon that the nearer crowns fill.
// Without that, the many far trees of a wood would drown the gusts in the near ones. Call it after chooseMotions.
func (g *grove) findCover(listener physics.Vec) {
	const crownLoss = 0.33 // nepers of power for each crown on the way; in a wood, some 0.1 dB a metre
	cover := 0.0
	for _, p := range g.ranked {
		if p.cover = cover; p.isNew {
			p.screen, p.isNew = cover, false
		}
		_, radius := p.model.Crown()
		width := radius / max(p.Foot.Sub(listener).Len(), 2*radius)
		p.loudness = width*width/(1+cover*(1+cover/2)) + 1e-12
		cover += crownLoss * width / math.Pi
	}
}

// chooseStrides works out how seldom each plant need be stepped. Call it after findCover.
func (g *grove) chooseStrides(quality float64) {
	total := 0.0
	for _, f := range g.foliages {
		f.loudness = 0
	}
	for _, p := range g.ranked {
		p.foliage.loudness += p.loudness
		total += p.loudness
	}
	for _, p := range g.ranked {
		allowed := (3 - 2*quality) * min(sceneShare*total, foliageShare*p.foliage.loudness)
		p.stride = min(allowed/p.loudness, longestStride)
	}
}

// budget is what has been granted so far.
type budget struct{ allowance, quality, rods, nodes float64 }

func (b *budget) grant(p *plant, held bool) physics.Motion {
	quality := b.quality
	if held {
		quality = 1
	}
	cost, limit := float64(woodCost+len(p.model.Shape.Leaves)), 0.0
	switch {
	case p.motion == physics.Rods:
		limit = pinnedBudget
	case p.motion == physics.Auto && p.distance < rodRange && b.rods == 0:
		limit = nearestBudget * quality * quality * quality * quality
	case p.motion == physics.Auto && p.distance < rodRange:
		limit = rodBudget * quality * quality
	}
	switch {
	case b.rods+cost <= limit*b.allowance:
		b.rods += cost
		return physics.Rods
	case p.motion == physics.Nodes && b.nodes < MaxPlants*b.allowance,
		p.motion <= physics.Rods && p.distance < nodeRange && b.nodes < nodeBudget*quality*b.allowance:
		b.nodes++
		return physics.Nodes
	default:
		return physics.Noise
	}
}

// The governor's terms: loads as shares of real time, and times in steps.
const (
	heavyLoad, lightLoad = 0.8, 0.35
	cutSteps             = 80 // longer than a change of motion takes
	firstWait, longWait  = 500, 30_000
	leastAllowance       = 1.0 / 256
)

// governor shrinks the budgets while a live worker runs short of time, and tries them again later.
type governor struct {
	load, allowance float64
	since, wait     int // steps since the last change, and before the next try
}

// note takes the seconds that a step took. One long stall, as when the machine sleeps, counts for little.
func (g *governor) note(seconds float64) {
	g.load += (min(seconds/physics.Step, 3) - g.load) / 30
	g.since++
	switch {
	case g.load > heavyLoad && g.since > cutSteps && g.allowance > leastAllowance:
		g.allowance, g.since, g.wait = g.allowance/4, 0, min(max(2*g.wait, firstWait), longWait)
	case g.load < lightLoad && g.since > g.wait && g.allowance < 1:
		g.allowance, g.since = g.allowance*4, 0
	case g.since > longWait:
		g.wait = 0
	}
}
