package space

import (
	"math"

	"zawa/dsp"
	"zawa/physics"
)

// Panned returns the speakers among which sounds are panned. For headphones they are virtual ones.
func Panned(layout dsp.Layout) dsp.Layout {
	if layout == dsp.Binaural {
		return dsp.Surround71
	}
	return layout
}

// Headphones plays virtual speakers to a head. It serves the sounds that are too many to have a Path each.
// All shadows have one corner, so an ear needs only two sums, and one filter for the second.
type Headphones struct {
	Speakers []dsp.Block // to be added to, as Panned says
	lines    []delayLine
	ears     [2]struct {
		whole, bass []tap
		lowpass     shelf
	}
	bass dsp.Block
}

// NewHeadphones takes a sample rate in hertz.
func NewHeadphones(rate float64) *Headphones {
	h := new(Headphones)
	for speaker, degrees := range [...]float64{-30, 30, 0, 0, -150, 150, -90, 90} { // those of 7.1
		x, z := math.Sincos(degrees * math.Pi / 180)
		for i := range h.ears {
			e := &h.ears[i]
			lag, treble := hearing(i, physics.Vec{X: x, Z: z})
			delay := int32(math.Round(lag * rate))
			e.whole = append(e.whole, tap{uint8(speaker), delay, float32(eachEar * treble)})
			e.bass = append(e.bass, tap{uint8(speaker), delay, float32(eachEar * (1 - treble))})
			e.lowpass.tune(shadowHz, rate)
		}
		h.lines = append(h.lines, newDelayLine(longestEarLag*rate))
	}
	h.Speakers = make([]dsp.Block, len(h.lines))
	return h
}

// Process adds the speakers to the left and the right, and clears them.
func (h *Headphones) Process(out []dsp.Block) {
	for i := range h.lines {
		h.lines[i].write(&h.Speakers[i])
	}
	clear(h.Speakers)
	for i := range h.ears {
		e := &h.ears[i]
		h.bass = dsp.Block{}
		addTaps(&h.bass, h.lines, e.bass)
		e.lowpass.process(&h.bass)
		addFading(&out[i], &h.bass, 1, 1)
		addTaps(&out[i], h.lines, e.whole)
	}
}
