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

	shadowHz, longestEarLag = soundSpeed / skullRadius / math.Pi, 3 * skullRadius / soundSpeed
	// eachEar makes a source ahead as loud as it is in stereo.
	eachEar = math.Sqrt2 / 2
)

// hearing returns the seconds by which the left ear (0) or the right (1) lags for a direction, as a Bearing has it,
// and that ear's gain in the treble. The nearer ear does not lag, so that a strike is prompt.
func hearing(ear int, direction physics.Vec) (lag, treble float64) {
	toward := min(max(float64(2*ear-1)*direction.X, -1), 1)
	away := max(-toward, 0)
	lag = pathShare * skullRadius / soundSpeed * (away + math.Asin(away)) // Woodworth's
	return lag, (1.05 + 0.95*math.Cos(math.Acos(toward)*180/150)) * (1 + pinnaLoss*min(direction.Z, 0))
}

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
	h := &head{rate: rate, line: newDelayLine(1 + longestEarLag*rate)}
	for i := range h.ears {
		h.ears[i].shadow.tune(shadowHz, rate)
	}
	return h
}

func (h *head) aim(direction physics.Vec, blocks int) {
	for i := range h.ears {
		lag, treble := hearing(i, direction)
		h.ears[i].delay.aim(1+lag*h.rate, blocks)
		h.ears[i].shadow.treble.aim(treble, blocks)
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
		addFading(&out[i], &h.block, eachEar, eachEar)
	}
}
