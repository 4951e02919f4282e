package physics

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"zawa/internal/tuning"
	"zawa/physics/internal/geom"
)

const (
	// fibres is how many bundles a section is thought of as, and weibull the modulus of their strengths.
	fibres, weibull = 36, 3
	// brushing is the share of its weight that the crown bears of a limb that falls through it.
	brushing = 0.55
	// lettingGo, in seconds, is how soon a limb's load leaves the rods. Its joints stay, and would whip back if it left at once.
	lettingGo = 1.0
	// crashTime, in seconds, is how long the leaves of a fallen limb take to settle.
	crashTime = 0.18
)

// fracture is a limb that cracks, tears, falls and lands.
type fracture struct {
	*Limb
	cracks []crack // still to come
	age    float64 // s
	snapAt float64
	going  []int // the parts that still load the rods

	parted, landed bool
	place, speed   Vec     // of its middle, from the plant's foot
	astir          float64 // m/s at which its leaves meet others
}

type crack struct{ time, strength float64 }

func (f *fracture) over() bool { return f.landed && f.astir < 0.05 && len(f.cracks)+len(f.going) == 0 }

func newFracture(l *Limb, random *rand.Rand) fracture {
	size := math.Sqrt(l.Diameter / 0.03) // thick wood gives way more slowly, and more loudly
	f := fracture{Limb: l, snapAt: 0.35 * min(size, 2)}
	loudness := min(max(1.4*size, 0.4), 3)
	for _, c := range breakFibres(random) {
		f.cracks = append(f.cracks, crack{c.time * f.snapAt, c.strength * loudness})
	}
	// The last fibres go as the crack runs across the section, and not all at one instant.
	for range fibres / 3 {
		time := random.Float64()
		f.cracks = append(f.cracks, crack{f.snapAt + 0.08*f.snapAt*time, loudness * (1 - 0.6*time) * (2*random.Float64() - 1)})
	}
	// Green wood does not part cleanly. Its outer fibres and bark peel as the limb swings down, a strand at a time.
	tearing := f.snapAt * (0.6 + 0.6*random.Float64())
	for time := 0.0; time < tearing; time += random.ExpFloat64() * (0.0008 + 0.012*time/tearing) {
		strength := tuning.TearStrength * math.Exp(0.7*min(random.NormFloat64(), 2)-2*time/tearing)
		f.cracks = append(f.cracks, crack{f.snapAt + time, strength * loudness})
	}
	slices.SortStableFunc(f.cracks, func(a, b crack) int { return cmp.Compare(a.time, b.time) })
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
		f.going = p.part(f.Limb)
		p.shock = max(p.shock, tuning.BlowShock*math.Cbrt(f.side)) // the stump springs back
		s.Broken = append(s.Broken, f.Limb)
	case !f.landed:
		p.fall(f, a, s)
	case t.random.Float64() < f.astir*f.Length/10: // its twigs give way under it
		s.Cracks = append(s.Cracks, Slip{f.Limb, f.place.Add(p.Foot), t.random.Float64(), tuning.TwigStrength * f.astir * t.random.ExpFloat64()})
	}
	f.astir *= 1 - Step/crashTime
	f.rustle(p, a)

	share := max(1-(f.age-f.snapAt)/lettingGo, 0)
	if t.rods != nil {
		for _, part := range f.going {
			t.rods.SetShare(part, share)
		}
	}
	if share == 0 {
		f.going = nil
	}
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
