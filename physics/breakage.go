package physics

import (
	"math"
	"slices"

	"zawa/physics/internal/sway"
)

const (
	// ruptureStrain is the strength of sound green wood in bending, over its stiffness.
	ruptureStrain = 0.0065
	// rottenShare is the share of that strength which wood has at a breakage of 1.
	rottenShare = 0.05
	// A limb that stands has borne a steady wind of so many m/s: at a breakage of 1, and at one near 0.
	leastProof, mostProof = 18.0, 36.0
	// endurance, in seconds, is how long wood bears twice its strength, on average. It bears a little too much for far longer.
	endurance = 0.5
	// heaviestBreak is the most of a plant's wood that one limb may take with it.
	heaviestBreak = 0.3
)

// weakness is a limb that may break.
type weakness struct {
	*Limb
	soundness float64 // its strength over that of the weakest wood
	proof     float64 // its strain in a wind of leastProof
}

// breakable reports whether a limb is neither the trunk nor too much of the plant.
func (p *Plant) breakable(l *Limb) bool {
	m, whole := p.rates.model, 0.0
	for part := 1; part < len(p.timber.limbs); part++ {
		if m.fine.Parts[part].Parent == 0 {
			whole += p.timber.limbs[part].volume
		}
	}
	return l.part > 0 && l.volume < heaviestBreak*whole && !slices.Contains(m.stem, l.Segment)
}

func (p *Plant) findWeaknesses() {
	m, t := p.rates.model, p.timber
	t.weak = []weakness{}
	for i := range t.limbs {
		if l := &t.limbs[i]; p.breakable(l) {
			t.weak = append(t.weak, weakness{Limb: l, soundness: 1 + 2*t.random.Float64()})
		}
	}
	for rods := range p.proofLoads() {
		for i := range t.weak {
			w := &t.weak[i]
			w.proof = max(w.proof, m.strain(rods, w.part).Len())
		}
	}
}

// overload may break the limb that is furthest past its strength, unless one is falling.
func (p *Plant) overload(breakage float64) {
	t := p.timber
	if breakage == 0 || t.falling() {
		return
	}
	if t.weak == nil {
		p.findWeaknesses()
	}
	var worst *Limb
	most, wood, proof := 1.0, ruptureStrain*math.Pow(rottenShare, breakage), lerp(mostProof, leastProof, breakage)/leastProof
	for i := range t.weak {
		w := &t.weak[i]
		if load := p.rates.model.strain(t.rods, w.part).Len() / (w.soundness * max(wood, proof*w.proof)); load > most && !t.isGone(w.part) {
			worst, most = w.Limb, load
		}
	}
	if worst != nil && t.random.Float64() < (most-1)*Step/endurance {
		t.falls = append(t.falls, newFracture(worst, t.random))
	}
}

// Break starts a limb breaking, which Strain carries on. Size runs from 0 for the least to 1 for the greatest.
// It returns false if none is left, or too many are falling.
func (p *Plant) Break(size float64) bool {
	const mostFalls = 4
	t := p.needTimber()
	var left []*Limb
	least, most := math.Inf(1), 0.0
	for i := range t.limbs {
		if l := &t.limbs[i]; p.breakable(l) {
			least, most = min(least, l.volume), max(most, l.volume)
			if !t.isGone(i) && !slices.ContainsFunc(t.falls, func(f fracture) bool { return p.bears(f.Limb, l) || p.bears(l, f.Limb) && !f.parted }) {
				left = append(left, l)
			}
		}
	}
	if len(left) == 0 || len(t.falls) >= mostFalls {
		return false
	}
	wanted := lerp(math.Log(least), math.Log(most), size)
	best, nearest := left[0], math.Inf(1)
	for _, l := range left {
		if miss := math.Abs(math.Log(l.volume)-wanted) + 0.2*t.random.Float64(); miss < nearest {
			best, nearest = l, miss
		}
	}
	t.falls = append(t.falls, newFracture(best, t.random))
	return true
}

// bears reports whether one limb is another, or has it growing on it.
func (p *Plant) bears(l, other *Limb) bool {
	part := other.part
	for part > l.part {
		part = p.rates.model.fine.Parts[part].Parent
	}
	return part == l.part
}

// Mend puts back all that has broken off, and reports whether anything had.
func (p *Plant) Mend() bool {
	t := p.timber
	if t == nil {
		return false
	}
	broken := t.gone != nil
	clear(t.gone)
	p.prune()
	t.gone, t.falls, t.lost = nil, nil, 0
	return broken
}

// prune takes what has gone off the rods.
func (p *Plant) prune() {
	gone := p.timber.gone
	if gone == nil || p.detail == nil {
		return
	}
	for part := 1; part < len(gone); part++ {
		share := 1.0
		if gone[part] {
			share = 0
		}
		p.detail.rods.SetShare(part, share)
	}
	sway.Separate(p.detail.close, p.rates.model.closeLimbs, gone)
}

// part counts a limb as gone, and returns the parts of the rods that go with it.
func (p *Plant) part(l *Limb) (going []int) {
	m, t := p.rates.model, p.timber
	if t.gone == nil {
		t.gone = make([]bool, len(m.fine.Parts))
	}
	if !t.gone[l.part] {
		going = append(going, l.part)
	}
	t.gone[l.part], t.lost = true, 0
	for part := 1; part < len(t.gone); part++ {
		if parent := m.fine.Parts[part].Parent; t.gone[parent] && !t.gone[part] {
			t.gone[part], going = true, append(going, part)
		} else if t.gone[part] && !t.gone[parent] {
			t.lost += t.limbs[part].share(m)
		}
	}
	if p.held && t.gone[m.fine.PartOf[p.hold.segment]] {
		p.Release()
	}
	if p.detail != nil {
		sway.Separate(p.detail.close, m.closeLimbs, t.gone)
	}
	return going
}

// share returns how much of the plant's sound is the limb's.
func (l *Limb) share(m *Model) float64 {
	if len(m.Shape.Leaves) > 0 {
		return l.leaves
	}
	return l.side
}
