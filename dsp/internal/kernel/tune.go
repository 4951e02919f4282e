package kernel

import "zawa/internal/lanes"

const (
	// MaxDecay (nepers a sample) keeps one block from taking a mode from the floor down to the denormals.
	MaxDecay = 1.0
	// MinDecay outweighs the rounding of a trim, so that no mode grows.
	MinDecay = 2e-7

	// minGain stands in for smaller gains, as driveLane divides by the gain.
	minGain = 1e-15
	// maxGain keeps the quotient of that division a normal number.
	maxGain = 1e9
)

// Poles is an angle (radians a sample, 0 to π) and a decay (nepers a sample) for each mode.
type Poles struct{ Angle, Decay row }

// SetPoles tunes the modes, each to within a thousandth of a cent.
func (g *Group) SetPoles(p *Poles) { tune(g, p) }

// SetGains sets how strongly input drives each mode.
func (g *Group) SetGains(gains *[Modes]float32) { weigh(g, gains) }

// nearOne is a complex number less 1, which keeps the precision of a pole that is close to 1.
type nearOne struct{ re, im float32 }

func (a nearOne) times(b nearOne) nearOne {
	return nearOne{a.re + b.re + (a.re*b.re - a.im*b.im), a.im + b.im + (a.re*b.im + a.im*b.re)}
}

//lanes:kernel
func tuneLane(i int, gr *Group, poles *Poles) {
	for v := range vectors {
		m := v*width + i
		// Short series give the pole's fourth root. Shrinks are the powers of its radius, less 1.
		a, d := poles.Angle[m]/4, min(max(poles.Decay[m], MinDecay), MaxDecay)/4
		s := a * a
		cos, sin := -s*(1.0/2-s*(1.0/24-s*(1.0/720-s*(1.0/40320)))), a-a*s*(1.0/6-s*(1.0/120-s*(1.0/5040-s*(1.0/362880))))
		shrink := -d * (1 - d*(1.0/2-d*(1.0/6-d*(1.0/24-d*(1.0/120-d*(1.0/720))))))
		p := nearOne{cos + shrink + cos*shrink, sin + sin*shrink}
		for range 2 {
			p = p.times(p)
		}
		power := p
		for k := range stride {
			gr.cos[k][m], gr.sin[k][m] = 1+power.re, power.im
			power = power.times(p)
		}
		for range 3 {
			shrink *= 2 + shrink
		}
		gr.drivenTrim[m] = 1 + Samples/2*(shrink-excess(gr.cos[0][m], gr.sin[0][m]))
		for range 2 {
			shrink *= 2 + shrink
		}
		gr.freeTrim[m] = 1 + Samples/stride/2*(shrink-excess(gr.cos[stride-1][m], gr.sin[stride-1][m]))
	}
}

// excess is c² + s² − 1, far more closely than float32 holds the squares. It splits off 11 bits, whose squares are exact (Dekker 1971).
func excess(c, s float32) float32 {
	const split = 3 << 11
	c0, s0 := c+split-split, s+split-split
	return c0*c0 - 1 + s0*s0 + ((c+c0)*(c-c0) + (s+s0)*(s-s0))
}

//lanes:kernel
func weighLane(i int, gr *Group, gains *[Modes]float32) {
	for v := range vectors {
		m := v*width + i
		gain := min(max(gains[m], -maxGain), maxGain)
		gain = lanes.Pick(max(gain, -gain) > minGain, gain, minGain)
		gr.gain[m], gr.inverse[m] = gain, 1/gain
	}
}
