package space

import (
	"math"

	"zawa/dsp"
	"zawa/physics"
)

const (
	// skullRadius, in metres, is that of the sphere that stands for a head (Brown and Duda 1998).
	skullRadius = 0.0875
	// The shadows delay low notes too. With this share of the way round the sphere, a source at one side
	// leads by 0.58 ms in the treble and by 0.79 ms in the bass, where a rigid sphere gives 3a/c = 0.76.
	pathShare = 0.875
	// pinnaLoss is the share of the treble's amplitude that the outer ear takes from a source behind.
	pinnaLoss = 0.35
)

// head makes what two ears hear of one source: each has a delay and a shadow.
type head struct {
	rate  float64
	line  delayLine
	block dsp.Block
	ears  [2]struct {
		delay  ramp // samples
		shadow shelf
	}
}

func newHead(rate float64) *head {
	h := &head{rate: rate, line: newDelayLine(1 + 3*skullRadius/soundSpeed*rate)}
	for i := range h.ears {
		h.ears[i].shadow.tune(soundSpeed/skullRadius/math.Pi, rate)
	}
	return h
}

// aim takes a direction as a Bearing has it. The nearer ear hears with no delay, so that a strike is prompt.
func (h *head) aim(direction physics.Vec, blocks int) {
	for i, side := range [...]float64{-1, 1} {
		toward := min(max(side*direction.X, -1), 1)
		away := max(-toward, 0)
		lag := pathShare * skullRadius / soundSpeed * (away + math.Asin(away)) // Woodworth's
		h.ears[i].delay.aim(1+lag*h.rate, blocks)
		treble := 1.05 + 0.95*math.Cos(math.Acos(toward)*180/150)
		h.ears[i].shadow.treble.aim(treble*(1+pinnaLoss*min(direction.Z, 0)), blocks)
	}
}

func (h *head) reset() {
	h.line.reset()
	h.ears[0].shadow.state, h.ears[1].shadow.state = 0, 0
}

// process adds a block to the left and the right.
func (h *head) process(in *dsp.Block, out []dsp.Block) {
	h.line.write(in)
	for i := range h.ears {
		e := &h.ears[i]
		from, to := e.delay.next()
		h.line.read(&h.block, from, to)
		e.shadow.process(&h.block)
		for k, x := range &h.block {
			out[i][k] += math.Sqrt2 / 2 * x
		}
	}
}

// Panned returns the speakers among which sounds are panned. For headphones they are virtual ones.
func Panned(layout dsp.Layout) dsp.Layout {
	if layout == dsp.Binaural {
		return dsp.Surround71
	}
	return layout
}

// Headphones plays virtual speakers to a head. It serves the sounds that are too many to have a Path each.
type Headphones struct {
	Speakers []dsp.Block // to be added to, as Panned says
	heads    []*head
	ringing  []int // for each, the blocks until its delays have emptied
}

// NewHeadphones takes a sample rate in hertz.
func NewHeadphones(rate float64) *Headphones {
	h := new(Headphones)
	for _, degrees := range [...]float64{-30, 30, 0, 0, -150, 150, -90, 90} { // those of 7.1
		x, z := math.Sincos(degrees * math.Pi / 180)
		speaker := newHead(rate)
		speaker.aim(physics.Vec{X: x, Z: z}, 0)
		h.heads = append(h.heads, speaker)
	}
	h.Speakers, h.ringing = make([]dsp.Block, len(h.heads)), make([]int, len(h.heads))
	return h
}

// Process adds the speakers to the left and the right, and clears them.
func (h *Headphones) Process(out []dsp.Block) {
	for i, speaker := range h.heads {
		if h.Speakers[i] != (dsp.Block{}) {
			h.ringing[i] = 2 + 4*speaker.line.kept/dsp.BlockSize
		}
		if h.ringing[i] > 0 {
			speaker.process(&h.Speakers[i], out)
			h.Speakers[i] = dsp.Block{}
			h.ringing[i]--
		}
	}
}
