package dsp

import (
	"math"

	"zawa/dsp/internal/kernel"
)

// Panner spreads one signal over channels, with gains that move in straight lines. The zero value is silent.
type Panner struct {
	now, to Gains
	blocks  int  // left of the ramp
	heard   bool // some gain of the ramp's end is not 0
}

// Aim moves the gains from where they are to new ones over a number of blocks, or at once if that is 0.
// A gain that is not finite, or is under −240 dB, counts as 0.
func (p *Panner) Aim(to Gains, blocks int) {
	moves := false
	p.heard = false
	for c, gain := range &to {
		if magnitude(gain) >= magnitude(1e-12) && magnitude(gain) <= magnitude(math.MaxFloat32) {
			p.heard = true
		} else {
			gain = 0
		}
		p.to[c], moves = gain, moves || gain != p.now[c]
	}
	if p.blocks = blocks; blocks <= 0 || !moves {
		p.now, p.blocks = p.to, 0
	}
}

// Process adds in to out, which has one Block for each channel.
func (p *Panner) Process(in *Block, out []Block) {
	from := p.now
	switch {
	case p.blocks == 1:
		p.now, p.blocks = p.to, 0
	case p.blocks > 1:
		share := 1 / float32(p.blocks)
		for c := range p.now {
			p.now[c] += (p.to[c] - p.now[c]) * share
		}
		p.blocks--
	}
	for c := range min(len(out), MaxChannels) {
		if from[c] != 0 || p.now[c] != 0 {
			kernel.AddRamp((*[BlockSize]float32)(&out[c]), (*[BlockSize]float32)(in), from[c], (p.now[c]-from[c])/BlockSize)
		}
	}
}

// Silent reports whether every gain is 0 and will stay so, in which case the source need not be computed.
func (p *Panner) Silent() bool { return p.blocks == 0 && !p.heard }
