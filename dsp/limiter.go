package dsp

import (
	"math"
	"slices"

	"zawa/dsp/internal/kernel"
)

const (
	// LimiterDelay is how many samples a Limiter looks ahead, and so delays its sound.
	LimiterDelay = 16

	// Peaks over the knee (−3 dBFS) are eased toward the ceiling (−0.2 dBFS), which they never pass.
	limiterKnee, limiterCeiling = 0.708, 0.977
	// limiterHold (s) spans half a period of 20 Hz, so that the gain does not follow a low note's waveform.
	limiterHold = 0.025
	// limiterRelease (s) is the time in which the gain recovers by a factor of e.
	limiterRelease = 0.12
	// loudestMemory bounds the peak that is remembered, so that one wild sample does not mute for seconds.
	loudestMemory = 100
	// maxFollowers is how many sets of channels may follow the mix.
	maxFollowers = 32
)

// Limiter keeps a mix under full scale, with one gain for all its channels. Under −3 dBFS it only delays.
//
// Each peak sets a gain that is held for longer than the delay. The gains are then averaged over the delay,
// so they fall along a line and have arrived when the peak comes out.
type Limiter struct {
	holdSamples int
	release     float64

	envelope float64
	hold     int                               // samples until the envelope may fall
	peaks    [LimiterDelay + BlockSize]uint32  // the end of the last block, then this one, as magnitudes
	gains    [LimiterDelay + BlockSize]float64 // likewise, before averaging
	active   bool                              // some of those gains are under 1
	delayed  [1 + maxFollowers][MaxChannels][LimiterDelay]float32
}

// NewLimiter returns a limiter for a sample rate in hertz.
func NewLimiter(rate float64) *Limiter {
	l := &Limiter{holdSamples: int(limiterHold * rate), release: math.Exp(-1 / (limiterRelease * rate))}
	for k := range l.gains {
		l.gains[k] = 1
	}
	return l
}

// Process limits channels, at most MaxChannels of them, in place. Up to 32 followers, such as stems, get the same delay
// and gain, so if they summed to the mix they still do, and they too stay under full scale. Give them in the same order each time.
// A sample that is not finite becomes 0, there and in the followers.
func (l *Limiter) Process(channels []Block, followers ...[]Block) {
	var gain *Block
	if l.active || overKnee(channels) || slices.ContainsFunc(followers, overKnee) {
		l.findPeaks(channels, followers)
		gain = new(Block)
		l.findGain(gain)
	}
	l.apply(0, channels, gain)
	for i, follower := range followers {
		l.apply(1+i, follower, gain)
	}
}

// magnitude returns the bits of |x|, which are in the same order and quicker to compare.
func magnitude(x float32) uint32 { return math.Float32bits(x) &^ (1 << 31) }

func overKnee(channels []Block) bool {
	for c := range channels {
		if !kernel.Within((*[BlockSize]float32)(&channels[c]), limiterKnee) {
			return true
		}
	}
	return false
}

func (l *Limiter) findPeaks(channels []Block, followers [][]Block) {
	copy(l.peaks[:], l.peaks[BlockSize:])
	peaks := l.peaks[LimiterDelay:]
	clear(peaks)
	for c := range channels {
		for k, x := range &channels[c] {
			if finite(float64(x)) {
				peaks[k] = max(peaks[k], magnitude(x))
				continue
			}
			channels[c][k] = 0
			for _, follower := range followers {
				if c < len(follower) {
					follower[c][k] = 0
				}
			}
		}
	}
	for _, follower := range followers {
		for c := range follower {
			for k, x := range &follower[c] {
				if size := magnitude(x); size > peaks[k] && finite(float64(x)) {
					peaks[k] = size
				}
			}
		}
	}
}

func (l *Limiter) findGain(gain *Block) {
	copy(l.gains[:], l.gains[BlockSize:])
	highest := overDelay(l.peaks, func(a, b uint32) uint32 { return max(a, b) })
	for k := range gain {
		peak := float64(math.Float32frombits(highest[k]))
		if l.hold > 0 {
			l.hold--
		} else {
			l.envelope *= l.release
		}
		// A steady tone's sampled peaks differ a little; those that come close renew the hold as well.
		if peak > limiterKnee && peak > 0.99*l.envelope {
			l.envelope, l.hold = clamp(peak, l.envelope, loudestMemory), l.holdSamples
		}
		l.gains[LimiterDelay+k] = gainFor(max(l.envelope, peak))
	}
	sums := overDelay(l.gains, func(a, b float64) float64 { return a + b }) // a running sum would lose a tiny gain in its rounding
	for k := range gain {
		gain[k] = float32(sums[k] * (1.0 / (LimiterDelay + 1)))
	}
	l.active = slices.ContainsFunc(l.gains[BlockSize:], func(gain float64) bool { return gain < 1 })
	if !l.active {
		l.envelope, l.hold = 0, 0
	}
}

// overDelay joins each value of a block with the LimiterDelay that follow it. Those are the tail of one stretch and the head of the next.
func overDelay[T uint32 | float64](x [LimiterDelay + BlockSize]T, join func(a, b T) T) (joined [BlockSize]T) {
	for first := 0; first < BlockSize; first += LimiterDelay {
		var head, tail T
		for k := first + LimiterDelay - 1; k >= first; k-- {
			tail = join(tail, x[k])
			joined[k] = tail
		}
		for k := first; k < first+LimiterDelay; k++ {
			head = join(head, x[k+LimiterDelay])
			joined[k] = join(joined[k], head)
		}
	}
	return joined
}

// gainFor is the soft knee.
func gainFor(peak float64) float64 {
	const room = limiterCeiling - limiterKnee
	over := peak - limiterKnee
	if over <= 0 {
		return 1
	}
	return (limiterKnee*(over+room) + room*over) / ((over + room) * peak)
}

// apply delays one set of channels and scales it by gain, unless that is nil.
func (l *Limiter) apply(set int, channels []Block, gain *Block) {
	for c := range channels {
		block, delayed := &channels[c], &l.delayed[set][c]
		end := [LimiterDelay]float32(block[BlockSize-LimiterDelay:])
		start := [BlockSize - LimiterDelay]float32(block[:])
		*(*[BlockSize - LimiterDelay]float32)(block[LimiterDelay:]), *(*[LimiterDelay]float32)(block[:]) = start, *delayed
		*delayed = end
		if gain != nil {
			for k := range block {
				block[k] *= gain[k]
			}
		}
	}
}
