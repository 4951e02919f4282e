package fit

import (
	"math"
	"math/cmplx"
	"slices"

	"zawa/physics"
)

const (
	// balanceBands is how many bands to the octave are matched.
	balanceBands = 9
	// balanceDepth (−45 dB) is how far under the top a band still matters.
	balanceDepth = 3e-5
	// loyalty is the cost of moving a gain from the measured amplitude, against that of a band as far off.
	loyalty = 0.3
)

// balancer matches a sum of sines to a knock's spectrum. Partials start at any phase, and modes only at 0 or π.
// Where they overlap, that changes how they add, so their signs are chosen and their sizes eased.
type balancer struct {
	band      []int          // of each point of a grid of frequencies
	responses [][]complex128 // of each mode at gain 1, scaled so that squares sum to a band's energy
	sum       []complex128   // of all modes at their gains

	energy, hiss, want []float64 // for each band: of sum, under the knock, and of the knock
	floor              float64
}

func balance(partials []partial, k knock) []physics.Mode {
	b := newBalancer(partials, k)
	modes := make([]physics.Mode, len(partials))
	for i, sign := range signs(partials, k) {
		p := partials[i]
		modes[i] = physics.Mode{Hz: p.angle / k.angle(1), Decay: p.decay * k.rate, Gain: sign * p.amplitude()}
		b.add(i, modes[i].Gain)
	}
	const mostRounds = 60
	for round, moved := 0, true; moved && round < mostRounds; round++ {
		moved = false
		for i := range modes {
			if gain := b.bestGain(i, modes[i].Gain, partials[i].amplitude()); gain != modes[i].Gain {
				b.add(i, gain-modes[i].Gain)
				modes[i].Gain, moved = gain, true
			}
		}
	}
	return modes
}

// signs finds the moment near the onset at which the partials are most like sines, and gives each one's sign then.
func signs(partials []partial, k knock) []float64 {
	sine := func(p partial, n float64) float64 {
		return (p.sin*math.Cos(p.angle*n) - p.cos*math.Sin(p.angle*n)) / p.amplitude()
	}
	best, bestScore := 0.0, 0.0
	for n := 0.0; n > -0.001*k.rate; n -= 0.25 {
		score := 0.0
		for _, p := range partials {
			score += p.amplitude() * math.Pow(sine(p, n), 2)
		}
		if score > bestScore {
			best, bestScore = n, score
		}
	}
	result := make([]float64, len(partials))
	for i, p := range partials {
		result[i] = math.Copysign(1, sine(p, best))
	}
	return result
}

func newBalancer(partials []partial, k knock) *balancer {
	length := float64(len(k.samples))
	// A band must be wider than the knock can resolve, and than a partial that is cut off with it.
	low, high := k.band()
	edges := []float64{low}
	for edge := low; edge < high; {
		edge = min(edge+max(edge*(math.Exp2(1.0/balanceBands)-1), 4*math.Pi/length), math.Pi)
		edges = append(edges, edge)
	}
	b := &balancer{want: bandEnergies(powerSpectrum(k.samples), edges), energy: make([]float64, len(edges)-1)}
	b.floor = balanceDepth * slices.Max(b.want)
	for i, want := range b.want {
		b.hiss = append(b.hiss, min(want/2, k.noise*length*(edges[i+1]-edges[i])))
	}

	// A partial that is cut off has the energy and the skirts of one that decays faster.
	partials = slices.Clone(partials)
	for i, p := range partials {
		partials[i].decay /= -math.Expm1(-2 * p.decay * length)
	}
	b.responses = make([][]complex128, len(partials))
	for band := range b.want {
		for angle := edges[band]; angle < edges[band+1]; {
			// The grid is fine only near a peak.
			step := min((edges[band+1]-edges[band])/4, edges[band+1]-angle)
			for _, p := range partials {
				step = min(step, 0.4*math.Hypot(p.decay, angle-p.angle))
			}
			delay := cmplx.Rect(1, -angle-step/2)
			for i, p := range partials {
				pole := p.pole()
				response := complex(math.Sqrt(step)*imag(pole), 0) / ((1 - pole*delay) * (1 - cmplx.Conj(pole)*delay))
				b.responses[i] = append(b.responses[i], response)
			}
			b.band = append(b.band, band)
			angle += step
		}
	}
	b.sum = make([]complex128, len(b.band))
	return b
}

func (b *balancer) add(mode int, gain float64) {
	clear(b.energy)
	for j, response := range b.responses[mode] {
		b.sum[j] += complex(gain, 0) * response
		b.energy[b.band[j]] += dot(b.sum[j], b.sum[j])
	}
}

// bestGain tries a few other gains for one mode. Each band's energy is a parabola in that gain.
func (b *balancer) bestGain(mode int, gain, measured float64) float64 {
	cross, own := make([]float64, len(b.want)), make([]float64, len(b.want))
	for j, response := range b.responses[mode] {
		cross[b.band[j]] += dot(b.sum[j], response)
		own[b.band[j]] += dot(response, response)
	}
	best, leastCost := gain, math.Inf(1)
	for _, factor := range []float64{1, 1.04, 1 / 1.04, 1.3, 1 / 1.3, -1, -0.6, -1.5} {
		change := gain * (factor - 1)
		cost := loyalty * math.Pow(2*math.Log(math.Abs(gain*factor)/measured), 2)
		for i, want := range b.want {
			off := math.Log((b.energy[i] + change*(2*cross[i]+change*own[i]) + b.hiss[i] + b.floor) / (want + b.floor))
			cost += off * off
		}
		if cost < leastCost-1e-4 {
			best, leastCost = gain*factor, cost
		}
	}
	return best
}

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }
