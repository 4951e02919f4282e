package fit

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

const (
	// A partial is followed for so many nepers: to fit it, and to take it out of a signal.
	fitNepers, addNepers = 7, 16
	// fastestDecay is in 1/s.
	fastestDecay = 6000
)

// partial is a mode with a phase: exp(−decay·n) · (cos·cos(angle·n) + sin·sin(angle·n)) at sample n.
type partial struct {
	angle, decay float64
	cos, sin     float64
	energy       float64 // how much of the signal's energy it accounts for
}

func (p partial) amplitude() float64 { return math.Hypot(p.cos, p.sin) }

func (p partial) pole() complex128 { return cmplx.Exp(complex(-p.decay, p.angle)) }

// span is the part of x in which p decays by so many nepers.
func (p partial) span(x []float64, nepers float64) []float64 {
	if p.decay*float64(len(x)) > nepers {
		return x[:int(nepers/p.decay)]
	}
	return x
}

func (p partial) addTo(x []float64, factor float64) {
	z, pole := complex(factor*p.cos, -factor*p.sin), p.pole()
	for n := range p.span(x, addNepers) {
		x[n] += real(z)
		z *= pole
	}
}

// width is that of p's peak, in radians a sample, in the spectrum of so many samples.
func (p partial) width(samples int) float64 { return math.Abs(p.decay) + 2/float64(samples) }

// refine moves p to the nearest least-squares fit of x, by at most so many Gauss-Newton steps.
func (k knock) refine(p partial, x []float64, steps int) partial {
	p, step := p.project(x)
	for ; steps > 0 && cmplx.Abs(step) > 5e-4*p.width(len(x)); steps-- {
		if next, nextStep := k.move(p, step, len(x)).project(x); next.energy > p.energy {
			p, step = next, nextStep
		} else {
			step /= 4
		}
	}
	return p
}

// move adds a step to p's log pole, but less than its width, beyond which a step means nothing.
func (k knock) move(p partial, step complex128, samples int) partial {
	step /= complex(max(1, cmplx.Abs(step)/(0.7*p.width(samples))), 0)
	low, high := k.band()
	p.angle = max(low, min(p.angle+imag(step), high))
	// It may grow a little, and be dropped for it; it must swing at least once.
	p.decay = max(-1/float64(samples), min(p.decay-real(step), p.angle/2, fastestDecay/k.rate))
	return p
}

// project sets p's amplitude and phase to fit x best, and returns the step that its log pole should take.
// A small change ε of that turns zⁿ into (1 + ε·n)·zⁿ, so ε comes from a linear fit of zⁿ and n·zⁿ.
func (p partial) project(x []float64) (partial, complex128) {
	x = p.span(x, fitNepers)
	var cc, cs, ss [3]float64 // sums of products of the cosine and the sine, times 1, t and t²
	var xc, xs [2]float64     // and of each with x
	z, pole, dt := complex(1, 0), p.pole(), 1/float64(len(x))
	for n, sample := range x {
		c, s, t := real(z), imag(z), float64(n)*dt
		tc, ts := t*c, t*s
		cc[0] += c * c
		cs[0] += c * s
		ss[0] += s * s
		cc[1] += tc * c
		cs[1] += tc * s
		ss[1] += ts * s
		cc[2] += tc * tc
		cs[2] += tc * ts
		ss[2] += ts * ts
		xc[0] += sample * c
		xs[0] += sample * s
		xc[1] += sample * tc
		xs[1] += sample * ts
		z *= pole
	}
	det := cc[0]*ss[0] - cs[0]*cs[0]
	p.cos, p.sin = (xc[0]*ss[0]-xs[0]*cs[0])/det, (xs[0]*cc[0]-xc[0]*cs[0])/det
	p.energy = p.cos*xc[0] + p.sin*xs[0]

	var a mat.VecDense
	normal := mat.NewDense(4, 4, []float64{
		cc[0], cs[0], cc[1], cs[1],
		cs[0], ss[0], cs[1], ss[1],
		cc[1], cs[1], cc[2], cs[2],
		cs[1], ss[1], cs[2], ss[2],
	})
	if a.SolveVec(normal, mat.NewVecDense(4, []float64{xc[0], xs[0], xc[1], xs[1]})) != nil {
		return p, 0
	}
	return p, complex(dt*a.AtVec(2), -dt*a.AtVec(3)) / complex(p.cos, -p.sin)
}
