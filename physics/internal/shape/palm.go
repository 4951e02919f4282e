package shape

import (
	"math"
	"math/rand/v2"

	"zawa/physics/internal/geom"
)

// Palm returns a bare trunk with a head of arching fronds. Each piece of a frond has some pairs of leaflets.
func Palm(pairs int, seed uint64) *Shape {
	const (
		trunkPieces, trunkPiece, trunkRadius = 6, 0.8, 0.13 // m
		frondPiece, frondRadius              = 0.33, 0.016  // m
		goldenAngle                          = 2.39996
	)
	b := builder{rand.New(rand.NewPCG(seed, 0x70616c6d)), &Shape{}}
	var top geom.Vec
	lean := b.sideways(geom.Up).Scale(b.between(0, 0.03))
	for i := range trunkPieces {
		foot := top
		top = foot.AddScaled(geom.Up.AddScaled(lean, float64(i)).Unit(), trunkPiece)
		b.Segments = append(b.Segments, Segment{i - 1, foot, top, trunkRadius * (1.1 - 0.04*float64(i))})
	}
	for frond := range palmFronds {
		out := geom.Turn(geom.Vec{X: 1}, geom.Up, goldenAngle*float64(frond)+b.between(0, 0.3))
		side := geom.Up.Cross(out)
		// The young fronds in the middle stand up, and the old ones hang.
		tilt, length := 0.15+1.5*float64(frond)/palmFronds, frondPiece*b.between(0.85, 1.1)
		from, parent := top, trunkPieces-1
		for piece := range frondPieces {
			sin, cos := math.Sincos(tilt + 0.02*float64(piece*piece))
			heading := out.Scale(sin).AddScaled(geom.Up, cos)
			to := from.AddScaled(heading, length)
			b.Segments = append(b.Segments, Segment{parent, from, to, frondRadius * (1 - 0.85*float64(piece)/frondPieces)})
			parent = len(b.Segments) - 1
			for i := 0; i < 2*pairs && piece > 0; i++ {
				toward := side.Scale(float64(1-2*(i%2))).AddScaled(heading, b.between(0.4, 0.8)).AddScaled(geom.Up, b.between(-0.5, 0.1))
				b.Leaves = append(b.Leaves, Leaf{parent, geom.Lerp(from, to, (float64(i/2)+0.5)/float64(pairs)), toward.Unit()})
			}
			from = to
		}
	}
	return b.Shape
}

// At most, a palm has as many leaves for each pair as grass has for each blade on a stem.
const palmFronds, frondPieces = 20, 8
