package rainfall

import (
	"math"

	"zawa/internal/tuning"
)

const (
	// A full crown drips as much as fullDrip mm/h on its leaves would bring.
	fullDrip = 1.7
	// shakingFlow, in m/s, is the stir at which leaves hold half as much.
	shakingFlow = 3
	// In seconds: the soonest that a crown sheds its water, and how soon the air dries it.
	quickestShed, dryingTime = 0.3, 240
	// driest, in m³/s, is the drip that counts as none: one drop in a minute.
	driest = 2e-10
)

// Crown is the water on a plant's leaves. The zero value is dry.
type Crown struct{ water float64 } // m³

// Wet reports whether it still drips.
func (c *Crown) Wet() bool { return c.water > 0 }

// Scale multiplies its water.
func (c *Crown) Scale(by float64) { c.water *= by }

// Step lets rain of some mm/h fall for some seconds on a crown that catches it over an area, and has an area of leaves
// that some flow stirs. It returns the m³ that drip. That goes as the cube of how full the leaves are, so a crown
// drips late, and for long. Stirred leaves hold less, and so a gust or a blow brings down a shower.
func (c *Crown) Step(rate, catches, leaves, stir, seconds float64) (drip float64) {
	c.water += (rate*perHour*catches - c.water/dryingTime) * seconds
	full := c.water / (tuning.LeafFilm*leaves + 1e-300) * (1 + stir*stir/(shakingFlow*shakingFlow))
	flow := math.Min(fullDrip*perHour*leaves*full*full*full, c.water/quickestShed)
	if c.water -= flow * seconds; leaves == 0 || rate == 0 && flow < driest {
		c.water = 0
		return 0
	}
	return flow * seconds
}
