package space

import (
	"math"

	"zawa/dsp"
)

// Pole returns that of a low-pass filter which is 3 dB down at f, for a dullness of 1/f². Those of several causes add up.
// It matches the curve from 0 Hz upward, so it holds for a corner past the Nyquist frequency too.
func Pole(dullness, rate float64) float32 {
	k := dullness * rate * rate / (math.Pi * math.Pi)
	return float32(k / (k + 2 + 2*math.Sqrt(k+1)))
}

// Lowpass is two poles in a row.
type Lowpass struct {
	First, Second float32
	a, b          float32
}

// Process filters a block in place. It starts afresh after input that is not finite.
func (l *Lowpass) Process(io *dsp.Block) {
	a, b := l.a, l.b
	for k, x := range io {
		a = l.First*a + (1-l.First)*x
		b = l.Second*b + (1-l.Second)*a
		io[k] = b
	}
	if square := a*a + b*b; !(square > 1e-24 && square < 1e24) {
		a, b = 0, 0
	}
	l.a, l.b = a, b
}
