package growth

import (
	"math"

	"zawa/physics/internal/geom"
)

const (
	culmNodes       = 26
	culmBareNodes   = 10 // the lowest bear no branch
	branchesPerNode = 2  // as in Phyllostachys
)

// renewCulms is a bamboo's spring: the oldest culms die, and the rhizome sends up new ones.
// Their branches then grow from year to year as any tree's do.
func (p *plant) renewCulms() {
	for _, s := range p.shoots {
		s.dead = s.culm > 0 && p.year-s.born >= p.CulmYears || s.parent != nil && s.parent.dead
	}
	p.dropDead()
	for i := range p.Stems {
		p.raiseCulm((p.year-1)*p.Stems + i)
	}
}

// raiseCulm adds the clump's n-th culm. It never grows again, but an older clump's are larger.
func (p *plant) raiseCulm(n int) {
	size := (1 - 0.75*math.Exp(-float64(p.year-1)/3)) * p.between(0.8, 1.05)
	height := p.CulmHeight * size
	out := geom.Turn(geom.Vec{Z: 1}, geom.Up, goldenAngle*float64(n)+p.between(0, 1))
	foot := out.Scale(0.13 * height * math.Sqrt(p.between(0.05, 1)))
	if p.WallHeight > 0 && out.X > 0 && p.WallDistance < height/2 {
		foot.X, out.X = -foot.X, -out.X
	}
	culm := &shoot{
		path: []geom.Vec{foot}, habit: &habit{face: p.anyWayAcross(geom.Up), course: geom.Up, rank: 1}, born: p.year, leads: true,
		internode: height / culmNodes, culm: p.CulmRadius * size, hormone: p.fullHormone() / p.TipShare,
	}
	tilt, nod := p.between(1, 8)*degree, p.between(20, 60)*degree // the thin top nods under its leaves
	for node := range culmNodes {
		heading := lean(geom.Up, out, tilt+nod*math.Pow(float64(node)/culmNodes, 4))
		culm.path = append(culm.path, culm.path[node].AddScaled(heading, culm.internode))
	}
	p.shoots = append(p.shoots, culm)

	for node := culmBareNodes + 1; node <= culmNodes; node++ {
		up := float64(node-culmBareNodes) / (culmNodes - culmBareNodes)
		culm.toLight = out
		for range branchesPerNode {
			p.sprout(bud{
				on: culm, kind: sideBud, node: node, out: p.outward(culm, node, p.between(-0.25, 0.25)),
				hormone: p.fullHormone() * size * (1.1 - 0.7*up), rank: p.Branch,
			})
		}
	}
}
