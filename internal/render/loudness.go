package render

import (
	"math"
	"math/bits"
	"slices"

	"zawa/dsp"
)

// Loudness is measured as ITU-R BS.1770-4 says.
const (
	absoluteGate = -70    // LUFS
	relativeGate = -10    // LU
	lufsOffset   = -0.691 // takes away the K filter's gain at 997 Hz
	stepSeconds  = 0.1    // a gating block is four of them
)

// biquad is a second-order filter in transposed direct form II.
type biquad struct{ b0, b1, b2, a1, a2, z1, z2 float64 }

func (f *biquad) next(x float64) float64 {
	y := f.b0*x + f.z1
	f.z1, f.z2 = f.b1*x-f.a1*y+f.z2, f.b2*x-f.a2*y
	return y
}

// kWeighting returns the head's shelf and the high-pass. The standard gives them only at 48 kHz;
// these are the analogue filters whose bilinear transforms they are.
func kWeighting(rate float64) [2]biquad {
	poles := func(hz, q float64) (f biquad, k, scale float64) {
		k = math.Tan(math.Pi * hz / rate)
		scale = 1 / (1 + k/q + k*k)
		return biquad{a1: 2 * (k*k - 1) * scale, a2: (1 - k/q + k*k) * scale}, k, scale
	}
	const shelfHz, shelfQ, highGain, bandGain = 1681.97445, 0.70717524, 1.58486470, 1.25872093
	shelf, k, scale := poles(shelfHz, shelfQ)
	shelf.b0 = (highGain + bandGain*k/shelfQ + k*k) * scale
	shelf.b1 = 2 * (k*k - highGain) * scale
	shelf.b2 = (highGain - bandGain*k/shelfQ + k*k) * scale
	highPass, _, _ := poles(38.1354709, 0.50032704)
	highPass.b0, highPass.b1, highPass.b2 = 1, -2, 1
	return [2]biquad{shelf, highPass}
}

// channelWeights go by the speakers that the file names, as meters do. Of ambisonics, W alone counts.
func channelWeights(layout dsp.Layout) []float64 {
	const lfe, surrounds = 0x8, 0x630
	weights, mask := slices.Repeat([]float64{1}, layout.Channels()), layout.Mask()
	if layout == dsp.AmbiX {
		clear(weights[1:])
	}
	for c := 0; mask != 0; c++ {
		speaker := uint32(1) << bits.TrailingZeros32(mask)
		if mask &^= speaker; speaker == lfe {
			weights[c] = 0
		} else if speaker&surrounds != 0 {
			weights[c] = 1.41
		}
	}
	return weights
}

// loudnessMeter finds the integrated loudness of a sound.
type loudnessMeter struct {
	weights      []float64
	filters      [][2]biquad
	step, filled int       // frames in a step, and in the one that is open
	energy       float64   // of that one
	powers       []float64 // of each whole step
}

func newLoudnessMeter(rate int, layout dsp.Layout) *loudnessMeter {
	return &loudnessMeter{
		weights: channelWeights(layout), step: int(math.Round(stepSeconds * float64(rate))),
		filters: slices.Repeat([][2]biquad{kWeighting(float64(rate))}, layout.Channels()),
	}
}

// add takes one frame, of which it uses the first channels.
func (m *loudnessMeter) add(frame []float32) {
	const noDenormals = 1e-20 // an offset, which the high-pass takes away
	for c, weight := range m.weights {
		y := m.filters[c][1].next(m.filters[c][0].next(float64(frame[c]) + noDenormals))
		m.energy += weight * y * y
	}
	if m.filled++; m.filled == m.step {
		m.powers, m.energy, m.filled = append(m.powers, m.energy/float64(m.step)), 0, 0
	}
}

// lufs is −∞ for silence. A sound that is shorter than a gating block is taken for one.
func (m *loudnessMeter) lufs() float64 {
	var blocks []float64
	for i := 0; i+4 <= len(m.powers); i++ {
		blocks = append(blocks, meanAbove(m.powers[i:i+4], -1))
	}
	if blocks == nil {
		whole := float64(len(m.powers) * m.step)
		blocks = []float64{(meanAbove(m.powers, -1)*whole + m.energy) / max(whole+float64(m.filled), 1)}
	}
	floor := math.Pow(10, (absoluteGate-lufsOffset)/10)
	floor = max(floor, meanAbove(blocks, floor)*math.Pow(10, relativeGate/10))
	return lufsOffset + 10*math.Log10(meanAbove(blocks, floor))
}

func meanAbove(powers []float64, floor float64) float64 {
	var sum, count float64
	for _, p := range powers {
		if p > floor {
			sum, count = sum+p, count+1
		}
	}
	return sum / max(count, 1)
}
