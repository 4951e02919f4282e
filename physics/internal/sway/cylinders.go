package sway

import (
	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/geom32"
)

// Cylinders is pieces of wood that the air flows across, each fixed to a part.
type Cylinders struct {
	blocks []cylinders
	count  int
}

type cylinders struct {
	part           lanes.Indices
	axis           geom32.Vecs
	side, perMetre lanes.Floats // m² as seen from the side, and one over the diameter
}

// Add adds one, by its axis at rest, its area from the side and its diameter.
func (c *Cylinders) Add(part int, axis geom.Vec, side, diameter float64) {
	i := c.count % lanes.Width
	if c.count++; i == 0 {
		c.blocks = append(c.blocks, cylinders{})
	}
	b := &c.blocks[len(c.blocks)-1]
	b.part[i], b.side[i], b.perMetre[i] = int32(part), float32(side), float32(1/diameter)
	b.axis.Set(i, geom32.From(axis))
}

// Crossflow sums each one's area times the sixth power of the flow across it. It also sums
// that times the diameters of air that pass in a second, and times the square of those.
func (c *Cylinders) Crossflow(frames []Frame) (power, rate, square float64) {
	var sums crossflow
	for n := range c.blocks {
		cross(&c.blocks[n], frames, &sums)
	}
	return lanes.Drain(&sums.power), lanes.Drain(&sums.rate), lanes.Drain(&sums.square)
}

type crossflow struct{ power, rate, square lanes.Floats }

//lanes:kernel
func crossLane(i int, c *cylinders, frames []Frame, sums *crossflow) {
	f := &frames[c.part[i]]
	across := f.Airflow.Across(f.Turn.Apply(c.axis.At(i)))
	square := across.Dot(across)
	square = lanes.Pick(square < 1e-6, 0, square) // its cube would be denormal
	power, rate := c.side[i]*square*square*square, lanes.Sqrt(square)*c.perMetre[i]
	sums.power[i] += power
	sums.rate[i] += power * rate
	sums.square[i] += power * rate * rate
}
