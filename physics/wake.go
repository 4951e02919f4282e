package physics

import (
	"math"

	"zawa/internal/tuning"
	"zawa/physics/internal/sway"
)

// Wake is the broad noise of turbulence: 1/f between two frequencies.
type Wake struct {
	Place     Vec
	Power     float64 // in the units of a Whistle's
	Low, High float64 // Hz
}

// Wakes is the body of the wind round one plant.
type Wakes struct {
	Crown, Ground Wake
	// Cover is the share of the wind that a stand of such plants would stop, and Distant the frequency
	// up to which it would be heard from afar in a wind of 1 m/s or more: Hz, and Hz for each m/s.
	Cover, Distant, Slide float64
	Bare                  bool // it has no leaves to give way, so its noise grows as U⁶
}

// wakes is the flows, in m/s, that a plant's wakes have built up to.
type wakes struct{ crown, ground float64 }

const (
	// Under these flows, in m/s, air creeps through a crown with no wake behind it, and lies still between the stalks on the ground.
	crownOnset, groundOnset = 2.5, 2.8
	// groundHeight, in metres, is that of the grass and litter, and groundStalk their thickness.
	groundHeight, groundStalk = 0.25, 0.003
	// foldingSpeed, in m/s, is where leaves have streamlined to half their drag (Vogel 1989).
	foldingSpeed = 10
)

// past is near 0 under a threshold, and near 1 over it.
func past(flow, threshold float64) float64 {
	x := flow / threshold
	x *= x * x * x
	return x / (1 + x)
}

// stepWakes follows the crown's wake, which grows as the air runs through it, and the ground's, which the front of a gust reaches last.
func (p *Plant) stepWakes(site *sway.Site, w *Wakes) {
	centre, radius := p.Foot.Add(p.rates.model.fine.Crown.Centre), p.rates.model.fine.Crown.Radius
	follow := func(built *float64, at Vec, run float64) float64 {
		flow, share := site.Air.At(at).Len(), 1.0
		if p.started {
			share = min(p.elapsed()*(max(flow, *built)+2)/run, 1)
		}
		if *built += (flow - *built) * share; *built < stillness {
			*built = 0
		}
		return *built
	}
	cover := p.bulk.cover
	w.Cover, w.Distant, w.Slide = cover, p.bulk.distant, p.bulk.slide
	w.Bare = p.bulk.distant == 0

	// Curle's dipole: the square of the drag, which grows more slowly than U² as leaves fold, times U².
	lee := centre.AddScaled(site.Air.Downwind, radius)
	flow := follow(&p.wakes.crown, lee, 2*radius+1)
	// Air bleeds through a thin crown, and leaves it little wake as a whole.
	cover *= min(2*cover, 1)
	force := cover * flow * flow
	if !w.Bare {
		force *= foldingSpeed / (foldingSpeed + flow)
	}
	w.Crown = Wake{lee, tuning.CrownWake * radius * radius * force * force * flow * flow * past(flow, crownOnset), 10 * flow, smallestEddyHz(flow)}

	// The air that a crown turns aside speeds up beneath it.
	under := Vec{X: lee.X, Y: p.Foot.Y + groundHeight, Z: lee.Z}
	flow = follow(&p.wakes.ground, under, 4)
	hz, cube := strouhal*flow/groundStalk, flow*flow*flow
	w.Ground = Wake{under, tuning.GroundWake * cover * radius * radius * cube * cube * past(flow, groundOnset), hz / 2, 2 * hz}
}

// smallestEddyHz is where the noise of a wake ends. Kolmogorov's smallest eddies pass at a rate that grows as U^1.75.
func smallestEddyHz(flow float64) float64 {
	const usual = 8 // m/s
	x := flow / usual
	return 150 + tuning.EddyHz*x*math.Sqrt(x*math.Sqrt(x))
}
