package growth

import "math"

const (
	// widestRing, in metres, keeps a trunk from growing stouter than real ones do. Past its prime it narrows.
	widestRing = 0.0055
	// stoutness is the least radius of wood over its length to the power 1.5. Green wood (10 GPa, 800 kg/m³)
	// buckles under its own weight at a length of 136 r^⅔ (Greenhill's column); this keeps it 2.5 times shorter.
	stoutness = 0.0025
)

// thicken adds a ring to each shoot, in proportion to all the leaves that it carries (§2.4.4).
func (p *plant) thicken() {
	for _, s := range p.shoots {
		s.carried, s.farthest = p.leavesOn(s), s.fromRootAt(s.nodes())
	}
	perLeaf := p.Ring * 1e-6
	width := widestRing * min(1, math.Sqrt(primeAge/float64(p.age)))
	for s := range p.childrenFirst {
		if s.parent != nil {
			s.parent.carried += s.carried
			s.parent.farthest = max(s.parent.farthest, s.farthest)
		} else if s.culm == 0 {
			perLeaf = min(perLeaf, math.Pi*width*(2*p.radius(s, 0)+width)/float64(s.carried))
		}
	}
	for _, s := range p.shoots {
		length := s.farthest - s.fromRoot
		s.rings = max(s.rings+perLeaf*float64(s.carried), math.Pi*stoutness*stoutness*length*length*length)
	}
}

// radius is that of the wood just below a node.
func (p *plant) radius(s *shoot, node int) float64 {
	if s.culm > 0 {
		along := float64(node) / culmNodes
		return p.Twig*2 + max(s.culm-p.Twig*2, 0)*(1-along*along)
	}
	return math.Sqrt(p.Twig*p.Twig + s.rings/math.Pi)
}
