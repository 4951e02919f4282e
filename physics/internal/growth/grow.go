// Package growth grows a plant year by year, by the branching, light and hormone models of
// Kanayama 1998, ch. 2. Equation numbers are that chapter's. See docs/models.md for the departures.
package growth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
)

// Grow returns the plant in the summer of its age-th year. The same seed gives the same plant.
func (s Species) Grow(age int, seed uint64) (*shape.Shape, error) {
	if age < 1 || age > MaxAge {
		return nil, fmt.Errorf("age is %d, but must be from 1 to %d", age, MaxAge)
	}
	if err := s.Check(); err != nil {
		return nil, err
	}
	p := newPlant(s, seed)
	p.lastAge = age
	if err := p.growTo(age); err != nil {
		return nil, err
	}
	grown := p.shape()
	if len(grown.Segments) > MaxSegments {
		return nil, p.tooLarge(MaxSegments, "segments")
	}
	return grown, nil
}

// Past its prime, a crown grows only once in some years, which bounds the cost of an old tree.
// In the years between, its leaves come again in the same places and its wood thickens.
const (
	primeAge  = 30
	restYears = 5
)

func (p *plant) growTo(age int) error {
	for p.age < age {
		cutBack := p.PruneYear > 0 && p.age == p.PruneYear
		p.age++
		if p.age <= primeAge || p.age%restYears == 0 || cutBack {
			p.winter(cutBack)
			p.summer()
		}
		p.thicken()
		switch {
		case p.leafCount() > MaxLeaves:
			return p.tooLarge(MaxLeaves, "leaves")
		case len(p.shoots) > maxShoots:
			return p.tooLarge(maxShoots, "shoots")
		case len(p.shoots) == 0:
			return fmt.Errorf("the plant is dead at age %d: shade or pruning left no bud that sprouts", p.age)
		}
	}
	return nil
}

func (p *plant) tooLarge(limit int, things string) error {
	return fmt.Errorf("the plant passes the limit of %d %s at age %d", limit, things, p.age)
}

// plant is a species as it grows.
type plant struct {
	Species
	random     *rand.Rand
	soil       float64 // this seed's leaves, as a share of the species'
	age        int
	lastAge    int      // if it is known
	year       int      // counts only the years in which the crown grew
	shoots     []*shoot // the living wood, oldest first
	buds       []bud    // scratch
	tips       []tip    // of the shoots that are yet to be laid
	queue      []ticket // scratch
	fetched    float64  // keeps the compiler from dropping prefetch
	canopy     canopy
	shootStore store[shoot]
	habitStore store[habit]
	pathStore  store[geom.Vec]
	spiral     [maxNodes + 1]angle // of each node's first leaf, round its shoot
}

func newPlant(s Species, seed uint64) *plant {
	p := &plant{Species: s, random: rand.New(rand.NewPCG(seed, 0x7a617761))}
	p.soil = p.between(0.85, 1)
	for node := range p.spiral {
		p.spiral[node] = angleOf(2 * math.Pi * (float64(node) * s.Phyllotaxis))
	}
	return p
}

func (p *plant) between(low, high float64) float64 { return low + (high-low)*p.random.Float64() }

func (p *plant) winter(cutBack bool) {
	p.dieInShade()
	p.shed()
	if cutBack {
		p.prune()
	}
	p.passHormoneDown()
}

func (p *plant) summer() {
	p.year++
	switch {
	case p.CulmHeight > 0:
		p.renewCulms()
	case p.year == 1:
		p.germinate()
	}
	p.sproutBuds()
	p.lay()
	p.shed()
	p.catchLight()
	p.makeHormone()
}

// leavesFed is how many leaves the roots can feed. It rises as a power of age, and levels off.
func (p *plant) leavesFed(age int) int {
	x := math.Pow(float64(age)/p.HalfAge, p.Rise)
	return int(p.soil * float64(p.Leaves) * x / (1 + x))
}

// bornSince returns the shoots of a year and after.
func (p *plant) bornSince(year int) []*shoot {
	first, _ := slices.BinarySearchFunc(p.shoots, year, func(s *shoot, year int) int { return s.born - year })
	return p.shoots[first:]
}

// inLeaf returns the shoots that are young enough to bear leaves.
func (p *plant) inLeaf() []*shoot { return p.bornSince(p.year - p.LeafYears + 1) }

func (p *plant) leafCount() (n int) {
	for _, s := range p.inLeaf() {
		n += p.leavesOn(s)
	}
	return n
}

func (p *plant) leavesOn(s *shoot) int {
	if s.culm > 0 || p.year-s.born >= p.LeafYears {
		return 0
	}
	return s.nodes() * p.LeavesPerNode
}

// dieInShade kills the new shoots that had too little light. The threshold varies, lest they all die at once (§2.4.1).
func (p *plant) dieInShade() {
	for _, s := range p.bornSince(p.year) {
		if s.parent != nil && s.light < p.ShadeDeath*p.between(0.5, 1) {
			s.dead = true
		}
	}
}

// childrenFirst goes from the tips to the root, for passes that add to each shoot's parent. It prefetches the parents.
func (p *plant) childrenFirst(yield func(*shoot) bool) {
	for end := len(p.shoots); end > 0; end -= prefetched {
		some, sum := p.shoots[max(end-prefetched, 0):end], 0.0
		for _, s := range some {
			if s.parent != nil {
				sum += float64(s.parent.needed) + s.parent.inflow
			}
		}
		p.fetched += sum
		for i := len(some) - 1; i >= 0; i-- {
			if !yield(some[i]) {
				return
			}
		}
	}
}

// shed drops the new shoots that have died, and all old wood that leads to no new shoot.
func (p *plant) shed() {
	for s := range p.childrenFirst {
		if s.born == p.year || s.culm > 0 || s.needed > 0 && p.leavesOn(s) > 0 {
			s.needed = s.nodes()
		}
		if s.dead = s.dead || s.needed == 0; s.dead {
			continue
		}
		s.path, s.needed = s.path[:s.needed+1], 0
		if s.parent != nil {
			s.parent.needed = max(s.parent.needed, s.node)
		}
	}
	p.dropDead()
}

func (p *plant) dropDead() {
	p.shoots = slices.DeleteFunc(p.shoots, func(s *shoot) bool { return s.dead })
}

// prune cuts off all that stands above PruneHeight. The stubs stay until spring, when their buds may wake.
func (p *plant) prune() {
	for _, s := range p.shoots {
		if s.parent != nil && (s.parent.dead || s.node > s.parent.nodes()) {
			s.dead, s.parent.cut = true, true
			continue
		}
		for node, at := range s.path {
			if at.Y > p.PruneHeight {
				s.path, s.cut, s.dead = s.path[:max(node, 1)], true, node < 2
				break
			}
		}
		if s.dead && s.parent != nil {
			s.parent.cut = true
		}
	}
	p.dropDead()
}
