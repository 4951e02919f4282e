package space

import (
	"zawa/dsp"
	"zawa/internal/lanes"
)

//go:generate go run zawa/internal/lanes/lanegen

// tap is a copy of what is in a delay line.
type tap struct {
	line  uint8 // which, of several
	delay int32 // samples
	gain  float32
}

// addTaps adds each tap's block to a sum.
func addTaps(sum *dsp.Block, lines []delayLine, taps []tap) {
	for ; len(taps) >= 4; taps = taps[4:] {
		a, b, c, d := &taps[0], &taps[1], &taps[2], &taps[3]
		addFour(sum, a.block(lines), b.block(lines), c.block(lines), d.block(lines), &[4]float32{a.gain, b.gain, c.gain, d.gain})
	}
	for i := range taps {
		in := taps[i].block(lines)
		addFour(sum, in, in, in, in, &[4]float32{taps[i].gain})
	}
}

// block returns the one that was last written to the tap's line, as late as the tap is.
func (t *tap) block(lines []delayLine) *dsp.Block {
	d := &lines[t.line]
	return (*dsp.Block)(d.samples[d.end-dsp.BlockSize-int(t.delay):])
}

// addFourLane only reads its inputs, which may therefore overlap.
//
//lanes:kernel
func addFourLane(i int, sum, a, b, c, d *dsp.Block, gains *[4]float32) {
	for n := range dsp.BlockSize / lanes.Width {
		sum[n*lanes.Width+i] += gains[0]*a[n*lanes.Width+i] + gains[1]*b[n*lanes.Width+i] + gains[2]*c[n*lanes.Width+i] + gains[3]*d[n*lanes.Width+i]
	}
}
