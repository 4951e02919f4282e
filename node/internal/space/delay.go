package space

import (
	"math"

	"zawa/dsp"
)

// delayLine remembers the latest samples of a signal. They lie in one piece, so that a tap reads a whole block at once.
type delayLine struct {
	samples   []float32
	kept, end int
}

// newDelayLine takes the longest delay, in samples.
func newDelayLine(longest float64) delayLine {
	kept := int(longest) + 4
	return delayLine{make([]float32, 2*kept+dsp.BlockSize), kept, kept}
}

func (d *delayLine) reset() {
	clear(d.samples[:d.kept])
	d.end = d.kept
}

func (d *delayLine) write(in *dsp.Block) {
	if d.end+dsp.BlockSize > len(d.samples) {
		d.end = copy(d.samples, d.samples[d.end-d.kept:d.end])
	}
	d.end += copy(d.samples[d.end:], in[:])
}

// read gives the block that was last written, later by a delay of at least 1 sample, which may have a fraction
// and glide. It interpolates by Lagrange's cubic.
func (d *delayLine) read(out *dsp.Block, from, to float32) {
	whole, w := lagrange(to)
	if from == to {
		x := d.samples[d.end-dsp.BlockSize-whole-2:]
		*out = dsp.Block{}
		addFour(out, (*dsp.Block)(x), (*dsp.Block)(x[1:]), (*dsp.Block)(x[2:]), (*dsp.Block)(x[3:]), &w)
		return
	}
	for k := range out {
		whole, w = lagrange(from + (to-from)*float32(k+1)/dsp.BlockSize)
		x := (*[4]float32)(d.samples[d.end-dsp.BlockSize+k-whole-2:])
		out[k] = w[0]*x[0] + w[1]*x[1] + w[2]*x[2] + w[3]*x[3]
	}
}

// lagrange returns the weights of the four samples round a delay, the oldest first.
func lagrange(delay float32) (whole int, weights [4]float32) {
	whole = max(int(delay), 1)
	t := delay - float32(whole)
	return whole, [4]float32{(t + 1) * t * (t - 1) / 6, -(t + 1) * t * (t - 2) / 2, (t + 1) * (t - 1) * (t - 2) / 2, -t * (t - 1) * (t - 2) / 6}
}

// ramp is a value that moves to its goal in a line, block by block.
type ramp struct {
	now, goal float32
	blocks    int
}

func (r *ramp) aim(goal float64, blocks int) {
	if r.goal, r.blocks = float32(goal), blocks; blocks == 0 {
		r.now = r.goal
	}
}

// next returns the values at the start and the end of the next block.
func (r *ramp) next() (from, to float32) {
	from = r.now
	if r.blocks > 1 {
		r.now += (r.goal - r.now) / float32(r.blocks)
		r.blocks--
	} else {
		r.now = r.goal
	}
	return from, r.now
}

// shelf is a first-order filter with a gain of 1 at 0 Hz, and any gain far above its corner.
type shelf struct {
	corner, state float32 // the first as for a trapezoidal integrator
	treble        ramp
}

func (s *shelf) tune(hz, rate float64) {
	g := math.Pi * hz / rate
	s.corner = float32(g / (1 + g))
}

func (s *shelf) process(io *dsp.Block) {
	treble, to := s.treble.next()
	state, slope := s.state, (to-treble)/dsp.BlockSize
	for k, x := range io {
		step := (x - state) * s.corner
		low := state + step
		state, treble = low+step, treble+slope
		io[k] = low + treble*(x-low)
	}
	if square := state * state; !(square > 1e-24 && square < 1e24) {
		state = 0
	}
	s.state = state
}

// addFading adds a block with a gain that moves in a line.
func addFading(sum, in *dsp.Block, from, to float32) {
	slope := (to - from) / dsp.BlockSize
	for k := range sum {
		sum[k] += (from + slope*float32(k+1)) * in[k]
	}
}
