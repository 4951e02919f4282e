package physics

import (
	"math"
	"math/rand/v2"
	"slices"

	"zawa/internal/tuning"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/sway"
	"zawa/physics/internal/wind"
)

const (
	// ruptureStrain is the strength of sound green wood in bending, over its stiffness.
	ruptureStrain = 0.0065
	// rottenShare is the share of that strength which wood has at a breakage of 1.
	rottenShare = 0.08
	// A limb that stands has borne a steady wind of so many m/s: at a breakage of 1, and at one near 0.
	leastProof, mostProof = 18.0, 36.0
	// heaviestBreak is the most of a plant's wood that one limb may take with it.
	heaviestBreak = 0.3

	// fibres is how many bundles a section is thought of as, and weibull the modulus of their strengths.
	fibres, weibull = 36, 3
	// brushing is the share of its weight that the crown bears of a limb that falls through it.
	brushing = 0.55
	// crashTime, in seconds, is how long the leaves of a fallen limb take to settle.
	crashTime = 0.18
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

// findWeaknesses bends the plant in a wind from each side. The model's limbs are not grown to their loads, as real ones are,
// and some would break in any breeze if their strength did not allow for that.
func (p *Plant) findWeaknesses() {
	m, t := p.rates.model, p.timber
	t.weak = []weakness{}
	for i := range t.limbs {
		if l := &t.limbs[i]; p.breakable(l) {
			t.weak = append(t.weak, weakness{Limb: l, soundness: 1 + 2*t.random.Float64()})
		}
	}
	for side := range 4 {
		air, rods := stillAir(), sway.NewRods(m.fine, p.seed)
		air.Step(Weather{Speed: leastProof, Direction: 90 * float64(side)})
		site := p.site(air)
		for range settlingSteps {
			rods.Step(&site, settlingStep)
		}
		for i := range t.weak {
			w := &t.weak[i]
			w.proof = max(w.proof, m.strain(rods, w.part).Len())
		}
	}
}

// stillAir returns a field that has no gusts, and costs nothing to make.
func stillAir() Air { return Air{new(wind.Field)} }

// overload breaks the limb that is furthest past its strength, unless one is falling.
func (p *Plant) overload(breakage float64) {
	t := p.timber
	if breakage == 0 || len(t.falls) > 0 {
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
	if worst != nil {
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

// part takes a limb off the plant.
func (p *Plant) part(l *Limb) {
	m, t := p.rates.model, p.timber
	if t.gone == nil {
		t.gone = make([]bool, len(m.fine.Parts))
	}
	t.gone[l.part], t.lost = true, 0
	for part := 1; part < len(t.gone); part++ {
		if parent := m.fine.Parts[part].Parent; t.gone[parent] {
			t.gone[part] = true
		} else if t.gone[part] {
			t.lost += t.limbs[part].share(m)
		}
	}
	if p.held && t.gone[m.fine.PartOf[p.hold.segment]] {
		p.Release()
	}
	p.prune()
}

// share returns how much of the plant's sound is the limb's.
func (l *Limb) share(m *Model) float64 {
	if len(m.Shape.Leaves) > 0 {
		return l.leaves
	}
	return l.side
}

// fracture is a limb that cracks, tears, falls and lands.
type fracture struct {
	*Limb
	cracks []crack // still to come
	age    float64 // s
	snapAt float64

	parted, landed bool
	place, speed   Vec     // of its middle, from the plant's foot
	astir          float64 // m/s at which its leaves meet others
}

type crack struct{ time, strength float64 }

func (f *fracture) over() bool { return f.landed && f.astir < 0.05 && len(f.cracks) == 0 }

func newFracture(l *Limb, random *rand.Rand) fracture {
	size := math.Sqrt(l.Diameter / 0.03) // thick wood gives way more slowly, and more loudly
	f := fracture{Limb: l, snapAt: 0.35 * min(size, 2)}
	loudness := min(max(1.2*size, 0.4), 1.8)
	for _, c := range breakFibres(random) {
		f.cracks = append(f.cracks, crack{c.time * f.snapAt, c.strength * loudness})
	}
	// Green wood does not part cleanly. Its outer fibres and bark peel as the limb swings down, a strand at a time.
	tearing := f.snapAt * (0.6 + 0.6*random.Float64())
	for time := 0.0; time < tearing; time += random.ExpFloat64() * (0.0008 + 0.012*time/tearing) {
		strength := tuning.TearStrength * math.Exp(0.7*min(random.NormFloat64(), 2)-2*time/tearing)
		f.cracks = append(f.cracks, crack{f.snapAt + time, strength * loudness})
	}
	return f
}

// breakFibres loads a bundle of fibres, which share the load equally, more and more. When one fails the others take its
// part, and so it may bring down several. The last such burst takes all that are left, at a time of 1 and a strength of 1.
func breakFibres(random *rand.Rand) (bursts []crack) {
	var strengths [fibres]float64
	for i := range strengths {
		strengths[i] = math.Pow(random.ExpFloat64(), 1.0/weibull)
	}
	slices.Sort(strengths[:])
	for i, x := range strengths {
		if load := x * float64(fibres-i); len(bursts) == 0 || load > bursts[len(bursts)-1].time {
			bursts = append(bursts, crack{time: load})
		}
		bursts[len(bursts)-1].strength += x * x // the energy that the fibre held
	}
	first, last := bursts[0], bursts[len(bursts)-1]
	for i, b := range bursts {
		bursts[i] = crack{(b.time - first.time) / (last.time - first.time + 1e-12), math.Sqrt(b.strength / last.strength)}
	}
	return bursts
}

func (p *Plant) stepFracture(f *fracture, a *Activity, s *Strain) {
	t := p.timber
	for ; len(f.cracks) > 0 && f.cracks[0].time < f.age+Step; f.cracks = f.cracks[1:] {
		s.Cracks = append(s.Cracks, Slip{f.Limb, f.Base.Add(p.Foot), max(f.cracks[0].time-f.age, 0) / Step, f.cracks[0].strength})
	}
	f.age += Step
	switch {
	case f.age <= f.snapAt:
		return
	case !f.parted:
		f.parted, f.place = true, f.centre
		if t.rods != nil {
			f.place, f.speed = t.rods.Carry(f.part, f.centre), t.rods.Frames[f.part].Airflow.Vec().Scale(0.1)
		}
		p.part(f.Limb)
		p.shock = max(p.shock, tuning.BlowShock*math.Cbrt(f.side)) // the stump springs back
		s.Broken = append(s.Broken, f.Limb)
	case !f.landed:
		p.fall(f, a, s)
	case t.random.Float64() < f.astir*f.Length/10: // its twigs give way under it
		s.Cracks = append(s.Cracks, Slip{f.Limb, f.place.Add(p.Foot), t.random.Float64(), tuning.TwigStrength * f.astir * t.random.ExpFloat64()})
	}
	f.astir *= 1 - Step/crashTime
	f.rustle(p, a)
}

// fall moves a limb down by a step. Within the crown it is slowed, and knocks on the limbs that it passes.
func (p *Plant) fall(f *fracture, a *Activity, s *Strain) {
	const limbsApart = 0.35 // m
	crown, random, pull := &p.rates.model.fine.Crown, p.timber.random, gravityOnDrops
	if speed := f.speed.Len(); f.place.Sub(crown.Centre).Len() < crown.Radius+f.Length/4 {
		pull, f.astir = pull*(1-brushing), max(f.astir, speed)
		if random.Float64() < speed*Step/limbsApart*p.Whole() {
			a.Knocks = append(a.Knocks, Knock{Place: f.place.Add(p.Foot), Speed: 0.15 * speed * random.Float64(), Radius: f.Diameter / 4})
		}
	}
	f.speed.Y -= pull * Step
	if f.place = f.place.AddScaled(f.speed, Step); f.place.Y <= 0 {
		f.place.Y, f.landed, f.astir = 0, true, 2*f.speed.Len()
		s.Landings = append(s.Landings, Landing{f.Limb, f.place.Add(p.Foot), f.speed.Y * f.speed.Y / (2 * gravityOnDrops)})
	}
}

// rustle adds the hits of the limb's own leaves.
func (f *fracture) rustle(p *Plant, a *Activity) {
	const listed = 24
	random, leaves := p.timber.random, f.leaves*float64(len(p.rates.model.Shape.Leaves))
	if leaves == 0 || f.astir < 0.05 {
		return
	}
	// Each leaf meets another for every few lengths that it is dragged.
	count := leaves * min(f.astir*Step/(tuning.LeavesApart*p.leaf.Size), 1)
	for range listed {
		scatter := geom.Vec{X: random.Float64() - 0.5, Y: random.Float64() / 4, Z: random.Float64() - 0.5}
		a.Hits = append(a.Hits, Hit{
			Place: f.place.AddScaled(scatter, f.Length/2).Add(p.Foot), Time: random.Float64(),
			Speed: f.astir / (1 + f.astir/tuning.FallingYield) * (0.4 + 0.6*random.Float64()), Weight: count / listed,
		})
	}
}
