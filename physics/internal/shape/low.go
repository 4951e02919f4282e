package shape

import (
	"math"
	"math/rand/v2"

	"zawa/physics/internal/geom"
)

// GrassStems is how many stems a patch of grass has.
const GrassStems = 300

// Grass returns a round patch of stems that are each a chain (Chiba, §3.1). At a scale of 1 it is 2 m across and 1 m tall.
func Grass(bladesPerStem int, scale float64, seed uint64) *Shape {
	b := builder{rand.New(rand.NewPCG(seed, 0x6772617373)), &Shape{}}
	for range GrassStems {
		foot, height := b.sideways(geom.Up).Scale(math.Sqrt(scale*b.random.Float64())), scale*b.between(0.6, 1)
		top := foot.AddScaled(geom.Up, height).AddScaled(b.sideways(geom.Up), b.between(0, 0.2)*height)
		last := b.addLimb(-1, foot, top, scale*math.Sqrt(scale)*b.between(0.0009, 0.0014))
		for range bladesPerStem {
			on := last - b.random.IntN(2)
			stem := b.Segments[on]
			b.Leaves = append(b.Leaves, Leaf{on, geom.Lerp(stem.From, stem.To, b.random.Float64()), b.aslant(geom.Up)})
		}
	}
	return b.Shape
}

// The cloth of a flag is a grid of points, column by column from the pole.
const (
	ClothColumns = 12
	ClothRows    = 8
	ClothSpacing = 0.12 // m
)

// Flag returns a pole whose leaves are the points of a cloth, spread out toward +x.
func Flag(bare bool) *Shape {
	const height, radius = 4.0, 0.02
	pole := &Shape{}
	for i := range 4 {
		from, to := geom.Vec{Y: height * float64(i) / 4}, geom.Vec{Y: height * float64(i+1) / 4}
		pole.Segments = append(pole.Segments, Segment{i - 1, from, to, radius * (1.3 - 0.1*float64(i))})
	}
	if bare {
		return pole
	}
	for column := range ClothColumns {
		for row := range ClothRows {
			at := geom.Vec{X: ClothSpacing * float64(column+1), Y: height - ClothSpacing*float64(row)}
			pole.Leaves = append(pole.Leaves, Leaf{3, at, geom.Vec{X: 1}})
		}
	}
	return pole
}
