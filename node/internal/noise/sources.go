// Package noise makes eight coloured noises at once, one in each lane, for about the cost of one of dsp's.
// Only constructors allocate.
package noise

import (
	"math"
	"math/rand/v2"

	"zawa/dsp"
	"zawa/internal/filter"
	"zawa/internal/lanes"
)

//go:generate go run zawa/internal/lanes/lanegen

// Count is how many noises there are.
const Count = lanes.Width

// spread is a block of each noise, sample by sample.
type spread [dsp.BlockSize]lanes.Floats

// Sources is 1/f noises like dsp's, each through two poles and in a place of its own. They start silent.
type Sources struct {
	seeds   lanes.Seeds
	colours colours
	panners [Count]dsp.Panner

	spread spread // scratch, as is the next
	blocks [Count]dsp.Block
}

// colours is the filters. The second pole takes what the first passes, times low, plus the noise times whole.
type colours struct {
	pink                      filter.Pink
	first, second, low, whole lanes.Floats

	octaves [filter.PinkPoles]lanes.Floats // the states, as are the next two
	a, b    lanes.Floats
}

// New returns noises for a sample rate in hertz. Different seeds give unrelated ones.
func New(rate float64, seed uint64) *Sources {
	s := &Sources{seeds: newSeeds(rand.NewPCG(seed, 0x6e6f697365))}
	pink, scale := filter.NewPink(rate), float32(math.Sqrt(3*rate/filter.ReferenceRate))
	pink.Direct *= scale
	for i := range pink.Weight {
		pink.Weight[i] *= scale
	}
	s.colours.pink = pink
	return s
}

func newSeeds(random *rand.PCG) (seeds lanes.Seeds) {
	for i := range seeds {
		seeds[i] = uint32(random.Uint64())
	}
	return seeds
}

// Aim moves a noise's gains to new ones over a number of blocks.
func (s *Sources) Aim(noise int, to dsp.Gains, blocks int) { s.panners[noise].Aim(to, blocks) }

// Lowpass puts a noise through two poles in a row.
func (s *Sources) Lowpass(noise int, first, second float32) {
	s.colours.set(noise, first, second, 1, 0)
}

// Bandpass leaves of a noise what one pole stops and another passes.
func (s *Sources) Bandpass(noise int, low, high float32) { s.colours.set(noise, low, high, -1, 1) }

func (c *colours) set(i int, first, second, low, whole float32) {
	if first >= 0 && first <= 1 && second >= 0 && second <= 1 { // so not NaN
		c.first[i], c.second[i], c.low[i], c.whole[i] = first, second, low, whole
	}
}

// Process adds the next block to each channel.
func (s *Sources) Process(out []dsp.Block) {
	if !s.silent() {
		white(&s.seeds, &s.spread)
		s.place(out)
	}
}

func (s *Sources) silent() bool {
	for i := range s.panners {
		if !s.panners[i].Silent() {
			return false
		}
	}
	return true
}

// place colours the white noise in spread, and pans it.
func (s *Sources) place(out []dsp.Block) {
	colour(&s.colours, &s.spread)
	part(&s.blocks, s.spread[:], s.spread[Count:], s.spread[2*Count:], s.spread[3*Count:], &lanes.Own)
	for i := range s.panners {
		if !s.panners[i].Silent() {
			s.panners[i].Process(&s.blocks[i], out)
		}
	}
}

// perSeed takes a seed to within ±1.
const perSeed = 1.0 / (1 << 31)

//lanes:kernel
func whiteLane(i int, seeds *lanes.Seeds, out *spread) {
	seed := seeds[i]
	for k := range dsp.BlockSize {
		seed = lanes.Next(seed)
		out[k][i] = perSeed * lanes.Signed(seed)
	}
	seeds[i] = seed
}

//lanes:kernel
func colourLane(i int, c *colours, io *spread) {
	var octaves [filter.PinkPoles]float32
	for n := range filter.PinkPoles {
		octaves[n] = c.octaves[n][i]
	}
	a, b, pass := c.a[i], c.b[i], 1-c.second[i]
	low, whole := pass*c.low[i]*(1-c.first[i]), pass*c.whole[i]
	for k := range dsp.BlockSize {
		x := c.pink.Direct * io[k][i]
		for n := range filter.PinkPoles {
			octaves[n] = io[k][i] + c.pink.Pole[n]*octaves[n]
			x += c.pink.Weight[n] * octaves[n]
		}
		a = x + c.first[i]*a
		b = low*a + whole*x + c.second[i]*b
		io[k][i] = b
	}
	for n := range filter.PinkPoles {
		c.octaves[n][i] = lanes.Flush(octaves[n])
	}
	c.a[i], c.b[i] = lanes.Flush(a), lanes.Flush(b)
}

// partLane turns the four quarters of a spread into a block for each noise.
//
//lanes:kernel
func partLane(i int, out *[Count]dsp.Block, first, second, third, fourth []lanes.Floats, own *lanes.Indices) {
	setQuarter(i, out, 0, first[own[i]])
	setQuarter(i, out, 1, second[own[i]])
	setQuarter(i, out, 2, third[own[i]])
	setQuarter(i, out, 3, fourth[own[i]])
}

func setQuarter(i int, out *[Count]dsp.Block, quarter int, sample lanes.Floats) {
	for noise := range Count {
		out[noise][quarter*Count+i] = sample[noise]
	}
}
