package physics

import (
	"math"

	"zawa/internal/tuning"
)

const (
	countryBearings = 8
	// countryHeight, in metres, is that of the treetops, which a sweep reaches before it comes down.
	countryHeight = 18
	// countryOnset, in m/s, is the wind in which most plants have begun to stir.
	countryOnset = 2.6
	// shelter is the share of that wind which reaches needles and twigs.
	shelter = 0.7
	// countryLag, in seconds, is how soon the many plants of one bearing follow the wind at a few places.
	countryLag = 0.2
	// upwindFavour is how much louder than the mean the plants straight upwind are heard.
	upwindFavour = 0.3
	// woodPlants is how many make a scene half a wood.
	woodPlants = 100
	// fieldCover is that of grass and hedges, squared.
	fieldCover = 0.04
)

// countryRings are the distances at which the wind is read, in metres. Each ring of plants out to the next
// would be as loud as the last, but for the crowns in the way.
var countryRings = [...]struct{ distance, share float64 }{{12, 0.55}, {28, 0.28}, {65, 0.17}}

// Country is the land round a scene, with more plants like the scene's on it. It hears each gust before it
// arrives and after it has gone, so it swells less than one tree does, and at other moments.
type Country struct {
	plants, cover, distant, slide, bare float64 // sums over this step's plants

	powers [countryBearings]float64 // of the flow on each bearing, as last read
	heard  [countryBearings]float64
	wakes  [countryBearings]Wake
	steps  int
}

// Add counts one of the scene's plants, or a share of one.
func (c *Country) Add(w *Wakes, share float64) {
	cover := w.Cover * w.Cover // sparse plants also fill less of the ground
	c.plants, c.cover = c.plants+share, c.cover+share*cover
	c.distant, c.slide = c.distant+share*cover*w.Distant, c.slide+share*cover*w.Slide
	if w.Bare {
		c.bare += share * cover
	}
}

// Step returns the noise of each bearing as it reaches a listener, for an amount from 0 to 1, and forgets the plants.
// A share of open fields sounds where the scene has few plants or none. The result is good until the next call.
func (c *Country) Step(air Air, listener Vec, amount, fields float64) []Wake {
	c.cover, c.slide = c.cover+fields*fieldCover, c.slide+fields*fieldCover*strouhal/groundStalk
	cover, distant, slide := c.cover/max(c.plants, 1), c.distant/(c.cover+1e-12), c.slide/(c.cover+1e-12)
	bare := c.bare / (c.cover + 1e-12)
	cover *= 1 + c.plants/(c.plants+woodPlants) // a wood stands in more wood, and a lone tree among fields
	c.plants, c.cover, c.distant, c.slide, c.bare = 0, 0, 0, 0, 0
	if amount == 0 {
		c.steps = 0
		return nil
	}
	for i := range c.wakes {
		w := &c.wakes[i]
		if c.steps == 0 || c.steps%countryBearings == i {
			c.read(air, listener, i)
		}
		if c.heard[i] += (c.powers[i] - c.heard[i]) * max(Step/countryLag, 1/float64(c.steps+1)); c.heard[i] < 1e-6 {
			c.heard[i] = 0
		}
		// A far rustle keeps its pitch, and far needles and twigs slide with the wind. The crowns on the way dull both.
		flow := math.Cbrt(c.heard[i])
		pitch := distant + shelter*slide*flow + 1
		high := 1 / math.Hypot(1/pitch, math.Sqrt(cover)/tuning.CountryHz)
		power := c.heard[i] * lerp(1, c.heard[i]/(tuning.BareCountry*tuning.BareCountry*tuning.BareCountry), bare)
		w.Power, w.Low, w.High = tuning.Country*amount*amount*cover*power/countryBearings, 11*flow, high
	}
	c.steps++
	return c.wakes[:]
}

// read follows Fégeant's law for whole trees: 30 dB for ten times the speed.
func (c *Country) read(air Air, listener Vec, bearing int) {
	x, z := math.Sincos(2 * math.Pi * (float64(bearing) + 0.5) / countryBearings)
	// The wind bends sound down as it carries it, and up when it comes against it. So what is upwind is heard best.
	carried := 1 - upwindFavour*air.Downwind().Dot(Vec{X: x, Z: z})
	c.powers[bearing] = 0
	for _, ring := range countryRings {
		flow := air.At(Vec{X: listener.X + x*ring.distance, Y: countryHeight, Z: listener.Z + z*ring.distance}).Len()
		c.powers[bearing] += carried * ring.share * flow * flow * flow * past(flow, countryOnset)
	}
	c.wakes[bearing].Place = listener.Add(Vec{X: x, Z: z}.Scale(countryRings[1].distance))
}
