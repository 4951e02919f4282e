package physics

import (
	"math"

	"zawa/physics/internal/canopy"
	"zawa/physics/internal/wind"
)

// trialSpeeds, in m/s, are the winds in which a model is measured.
var trialSpeeds = [...]float64{2.5, 6, 14, 32}

// Rates is how much a model sounds in a given flow, as measured on the full model. With it a plant
// that moves by nodes or noise need not test its leaves.
type Rates struct {
	model    *Model
	blade    *Blade
	diameter float64 // of the leaves' spheres when it was measured
	trials   [len(trialSpeeds)]trial
}

// trial holds each sum of a Patch over the power of speed that it nearly follows. So it changes little
// from one wind to the next, and holds for any stalk.
type trial struct {
	flow                           float64
	hitCount, hitPower, rub, slide float64
	whistles                       [WhistleBands]Whistle
}

// Measure tries the full model in a few steady winds, which takes some tens of milliseconds.
func (m *Model) Measure(leaf Leaf) *Rates {
	const leafSteps = 24_000 // in each wind; enough for the rates to settle within half a decibel
	steps := min(max(leafSteps/(len(m.Shape.Leaves)+1), 1), 40)
	rates := &Rates{model: m, blade: NewBlade(leaf.Outline), diameter: m.layout.Diameter(leaf.Size)}
	stalk := rates.blade.stalk(&leaf)
	var (
		air   wind.Field
		plant *detail
		a     Activity
	)
	for i, speed := range trialSpeeds {
		air.Advance(Weather{Speed: speed, Direction: 50 + 90*float64(i)}, 0)
		site := m.fine.Crown.Site(&air, Vec{}, leaf.area())
		if plant == nil {
			plant = newDetail(m, &site, stalk, m.seed)
		} else {
			plant.settle(&site, stalk)
		}
		var seen, expected trial
		for range steps {
			a.clear()
			plant.step(&site, stalk, 0, 1/float64(steps), &a)
			seen.count(&a)
		}
		for _, r := range &m.regions {
			flow := site.Flow(r.centre).Len()
			expected.expect(&r, flow, stalk.Speed(flow))
			seen.flow += flow / canopy.Patches
		}
		rates.trials[i] = seen.over(&expected)
	}
	return rates
}

func (t *trial) count(a *Activity) {
	for _, hit := range a.Hits {
		t.hitCount, t.hitPower = t.hitCount+hit.Weight, t.hitPower+hit.Weight*hit.Speed*hit.Speed
	}
	for i := range a.Patches {
		p := &a.Patches[i]
		t.rub, t.slide = t.rub+p.Rub, t.slide+p.Slide
		for band := range p.Whistles {
			t.whistles[band].Add(&p.Whistles[band], 1)
		}
	}
}

// expect adds the powers that a region's sums follow, of the flow and of its leaves' speed.
func (t *trial) expect(r *region, flow, speed float64) {
	cube := r.leaves * speed * speed * speed
	t.hitCount, t.hitPower, t.rub, t.slide = t.hitCount+r.leaves*speed, t.hitPower+cube, t.rub+cube, t.slide+cube*speed
	for band, side := range r.side {
		t.whistles[band].shed(side*math.Pow(flow, 6), flow)
	}
}

func (t *trial) over(e *trial) trial {
	const tiny = 1e-30
	r := trial{
		flow: t.flow, hitCount: t.hitCount / (e.hitCount + tiny), hitPower: t.hitPower / (e.hitPower + tiny),
		rub: t.rub / (e.rub + tiny), slide: t.slide / (e.slide + tiny),
	}
	for band, w := range t.whistles {
		by := &e.whistles[band]
		r.whistles[band] = Whistle{w.Power / (by.Power + tiny), w.Hz / (by.Hz + tiny), w.Square / (by.Square + tiny)}
	}
	return r
}

// between returns the two trials on either side of a flow, and the share of the second.
func (r *Rates) between(flow float64) (low, high *trial, share float64) {
	i := 0
	for i < len(r.trials)-2 && flow > r.trials[i+1].flow {
		i++
	}
	low, high = &r.trials[i], &r.trials[i+1]
	return low, high, min(max((flow-low.flow)/(high.flow-low.flow), 0), 1)
}

// rustle adds what a share of the leaves do when they are stirred by a flow. Growth is the spheres' diameter over that measured.
func (r *Rates) rustle(p *Patch, share, stir, growth float64, stalk canopy.Stalk) {
	low, high, t := r.between(stir)
	speed := stalk.Speed(stir)
	hits := share * speed * growth * growth // they go as the spheres' surface, and contacts nearly as their volume
	rub := hits * speed * speed * math.Sqrt(growth)
	p.HitCount += hits * lerp(low.hitCount, high.hitCount, t)
	p.HitPower += hits * speed * speed * lerp(low.hitPower, high.hitPower, t)
	p.Rub += rub * lerp(low.rub, high.rub, t)
	p.Slide += rub * speed * lerp(low.slide, high.slide, t)
}

// whistle adds a share of what a region's wood does in a flow.
func (r *Rates) whistle(p *Patch, wood *region, share, flow float64) {
	low, high, t := r.between(flow)
	sixth := flow * flow * flow
	sixth *= sixth * share
	for band, side := range &wood.side {
		if side > 0 {
			a, b, w, power := &low.whistles[band], &high.whistles[band], &p.Whistles[band], side*sixth
			w.Power += power * lerp(a.Power, b.Power, t)
			w.Hz += power * flow * lerp(a.Hz, b.Hz, t)
			w.Square += power * flow * flow * lerp(a.Square, b.Square, t)
		}
	}
}

func lerp(a, b, t float64) float64 { return a + (b-a)*t }

func (a *Activity) clear() { *a = Activity{Hits: a.Hits[:0], Knocks: a.Knocks[:0]} }
