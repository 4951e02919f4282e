package engine

import (
	"sync/atomic"

	"zawa/dsp"
)

// LongestPull is the most frames that a live engine keeps ready.
const LongestPull = 16384

// output cuts blocks to whatever lengths are pulled.
type output struct {
	width   int          // samples in a frame
	block   []float32    // the latest, interleaved
	unread  []float32    // its end
	samples atomic.Int64 // pulled so far
	pull    atomic.Int64 // frames in the latest pull
}

// Pull fills out, which may have any length, with interleaved samples. It calls prepare, if set, before each block.
func (e *Engine) Pull(out []float32, prepare func()) {
	o := &e.output
	o.pull.Store(int64(len(out) / o.width))
	for rest := out; len(rest) > 0; {
		if len(o.unread) == 0 {
			if prepare != nil {
				prepare()
			}
			o.interleave(e.next())
		}
		copied := copy(rest, o.unread)
		rest, o.unread = rest[copied:], o.unread[copied:]
	}
	o.samples.Add(int64(len(out)))
}

func (o *output) interleave(channels []dsp.Block) {
	for c := range channels {
		to, width := o.block[c:], o.width
		for i, x := range &channels[c] {
			to[i*width] = x
		}
	}
	o.unread = o.block
}

// Pulled is how many frames Pull has given.
func (e *Engine) Pulled() int64 { return e.output.samples.Load() / int64(e.output.width) }

// PullSize is how many frames the next pull is expected to take.
func (e *Engine) PullSize() int64 { return min(max(int64(e.Block), e.output.pull.Load()), LongestPull) }

// Width is the samples in a frame.
func (e *Engine) Width() int { return e.output.width }
