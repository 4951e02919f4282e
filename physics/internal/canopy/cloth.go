package canopy

import (
	"math"
	"math/rand/v2"

	"zawa/physics/internal/geom"
	"zawa/physics/internal/geom32"
	"zawa/physics/internal/shape"
)

const (
	clothLength = shape.ClothColumns * shape.ClothSpacing
	// waveSpeed is that of the ripples, over the wind's. flapsPerLength is how many leave the pole while one crosses the cloth.
	waveSpeed, flapsPerLength = 0.6, 1.15
	// liftingSpeed, in m/s, is the wind that holds a flag half out.
	liftingSpeed = 2.5
	// rippleCount is how many half waves of noise are remembered, a power of two.
	rippleCount = 8
)

// Cloth is a flag as Chiba moves it (§3.2): noise enters at the pole, and travels to the free edge as it grows.
// The cloth cracks where a ripple turns it round, and most at that edge.
type Cloth struct {
	Now []Point

	top     geom.Vec
	phase   float64 // half waves that have left the pole
	ripples [rippleCount]struct{ height, skew, pace float64 }
	random  *rand.Rand
}

// NewCloth hangs the cloth of shape.Flag.
func NewCloth(flag *shape.Shape, seed uint64) *Cloth {
	return &Cloth{
		Now: make([]Point, len(flag.Leaves)), top: flag.Segments[len(flag.Segments)-1].To,
		phase: rippleCount, random: rand.New(rand.NewPCG(seed, 0x666c6167)),
	}
}

// Top returns where the cloth is tied.
func (c *Cloth) Top() geom.Vec { return c.top }

// Move flaps the cloth for dt seconds in a flow. It appends the cracks, and returns the rubbing of the folds.
func (c *Cloth) Move(hits []Hit, flow geom.Vec, dt float64) ([]Hit, Rubbing) {
	speed := flow.Len()
	advance := 2 * flapsPerLength * waveSpeed * speed / clothLength * dt
	advance = min(advance*(1+c.ripples[int(c.phase)%rippleCount].pace), 0.9)
	if int(c.phase+advance) > int(c.phase) {
		next := &c.ripples[int(c.phase+advance)%rippleCount]
		next.height, next.skew, next.pace = 0.5+c.random.Float64(), 0.3*c.random.Float64(), 0.5*(c.random.Float64()-0.5)
	}
	c.phase += advance

	out := speed * speed / (speed*speed + liftingSpeed*liftingSpeed)
	downwind := geom.Across(flow, geom.Up).Unit()
	along, across := downwind.Scale(0.1+out).AddScaled(geom.Up, out-1).Unit(), geom.Up.Cross(downwind)
	var rubbing Rubbing
	for i := range c.Now {
		share, row := float64(i/shape.ClothRows+1)/shape.ClothColumns, float64(i%shape.ClothRows)
		phase := c.phase - 2*flapsPerLength*share
		ripple, within := c.ripples[int(phase)%rippleCount], phase-math.Floor(phase)
		swing := 0.13 * clothLength * out * share * ripple.height
		sin, cos := math.Sincos(math.Pi * phase)
		place := c.top.AddScaled(geom.Up, -row*shape.ClothSpacing).AddScaled(along, share*clothLength).AddScaled(across, swing*sin)
		c.Now[i] = geom32.From(place)

		whip := swing * math.Pi * advance / dt
		slide := 0.22 * whip * math.Abs(cos)
		rubbing.Power, rubbing.Slide = rubbing.Power+slide*slide*slide, rubbing.Slide+slide*slide*slide*slide
		// The crest runs down the edge at a slant.
		if late := within - 0.45 - ripple.skew*row/shape.ClothRows; late >= 0 && late < advance && whip > softestHit {
			hits = append(hits, Hit{place, 1 - late/advance, 0.3 * whip * math.Pow(share, 6), 1})
		}
	}
	return hits, rubbing
}
