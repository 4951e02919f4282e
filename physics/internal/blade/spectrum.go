package blade

import (
	"math"
	"slices"
)

// What an edge adds to Weyl's count of a plate's modes, in units of its length × k / 4π
// (Vassiliev 1987). A free edge carries waves of its own.
const (
	freeEdge    = 1.7
	clampedEdge = -1.76
)

// Spectrum is the modes of a blade, as frequencies without dimension: λ = ω L² √(ρh/D), for a length L.
// One spectrum so serves every size, thickness and stiffness.
type Spectrum struct {
	// Whip is the square of the edge's speed in the lowest modes, over the blade's mean square. So it is also
	// the blade's mass over that with which the edge lands. A pointed tip has much of it.
	Whip float64
	// Perimeter is that of the free edge, over the blade's length.
	Perimeter float64

	solved []float64 // rising, and never empty
	// Above those, the count of modes grows as density × λ + edge × √λ. The second term is a
	// beam's law, and it leads until the waves are as short as the blade is wide.
	density, edge float64
}

// Solve returns the spectrum of a thin plate of the outline, clamped along the foot of its bottom row.
// Parts that are drawn apart are joined by stalks one cell wide.
func Solve(o Outline) Spectrum {
	o = o.joined()
	_, length := o.span()
	free, clamped := o.edges()
	solved, whip := lowModes(o, ritzUnknowns)
	return Spectrum{
		Whip: whip, Perimeter: free / float64(length), solved: solved,
		density: o.Area() / (4 * math.Pi),
		edge:    max(freeEdge*free+clampedEdge*clamped, 0) / float64(length) / (4 * math.Pi),
	}
}

// Lambda returns the frequency of mode n, counted from 0. It is continuous in n, and falls to 0 at n = −1.
func (s Spectrum) Lambda(n float64) float64 {
	last := len(s.solved) - 1
	if n >= float64(last) {
		count := s.weyl(s.solved[last]) + n - float64(last)
		root := 2 * count / (s.edge + math.Sqrt(s.edge*s.edge+4*s.density*count))
		return root * root
	}
	if !(n > -1) {
		return 0
	}
	above := int(math.Floor(n)) + 1
	return s.solved[above] - (float64(above)-n)*s.gapBelow(above)
}

// Count is the inverse of Lambda: the number of the mode at a frequency, with a fraction between two modes.
func (s Spectrum) Count(lambda float64) float64 {
	if !(lambda > 0) {
		return -1
	}
	above, _ := slices.BinarySearch(s.solved, lambda)
	if last := len(s.solved) - 1; above > last {
		return float64(last) + s.weyl(lambda) - s.weyl(s.solved[last])
	}
	return float64(above) - (s.solved[above]-lambda)/s.gapBelow(above)
}

func (s Spectrum) weyl(lambda float64) float64 { return s.density*lambda + s.edge*math.Sqrt(lambda) }

func (s Spectrum) gapBelow(n int) float64 {
	if n == 0 {
		return s.solved[0]
	}
	return s.solved[n] - s.solved[n-1]
}
