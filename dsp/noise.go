package dsp

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"zawa/internal/filter"
)

// Noise is a seeded source of noise. Its power in each hertz is the same at any sample rate,
// so whatever it feeds sounds the same too.
type Noise struct {
	state uint64
	scale float32 // from a 16-bit integer to white noise

	pink filter.Pink
	low  [filter.PinkPoles]float32
}

// NewNoise returns a source for a sample rate in hertz. Different seeds give unrelated noise.
func NewNoise(rate float64, seed uint64) *Noise {
	return &Noise{
		pink:  filter.NewPink(rate),
		state: rand.NewPCG(seed, 0x7a617761).Uint64(),
		scale: float32(math.Sqrt(3*rate/filter.ReferenceRate) / (1 << 15)),
	}
}

// White fills out with evenly distributed white noise, whose variance is 1 at 48 kHz.
func (n *Noise) White(out *Block) {
	state, scale := n.state, n.scale
	for k := 0; k <= BlockSize-4; k += 4 {
		// One step of Wang Yi's wyrand gives four samples.
		state += 0xa0761d6478bd642f
		high, low := bits.Mul64(state, state^0xe7037ed1a0b428db)
		r := high ^ low | 0x0001000100010001 // odd numbers have a mean of zero
		out[k] = scale * float32(int16(r))
		out[k+1] = scale * float32(int16(r>>16))
		out[k+2] = scale * float32(int16(r>>32))
		out[k+3] = scale * float32(int16(r>>48))
	}
	n.state = state
}

// Pink fills out with noise whose power falls as 1/f from about 20 Hz, and whose variance is 1 at 48 kHz.
func (n *Noise) Pink(out *Block) {
	n.White(out)
	a, b, c, d, e := n.low[0], n.low[1], n.low[2], n.low[3], n.low[4]
	for k := range out {
		x := out[k]
		a = n.pink.Pole[0]*a + n.pink.Weight[0]*x
		b = n.pink.Pole[1]*b + n.pink.Weight[1]*x
		c = n.pink.Pole[2]*c + n.pink.Weight[2]*x
		d = n.pink.Pole[3]*d + n.pink.Weight[3]*x
		e = n.pink.Pole[4]*e + n.pink.Weight[4]*x
		out[k] = (a + b) + (c + d) + (e + n.pink.Direct*x)
	}
	n.low = [filter.PinkPoles]float32{a, b, c, d, e}
}
