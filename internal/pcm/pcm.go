// Package pcm turns the samples of sound files into floats, and floats into integer samples.
package pcm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
)

// MaxSamples is the most that is read from a file, counting every channel.
const MaxSamples = 1 << 26

// The faults that every format shares.
var (
	ErrTooLong  = fmt.Errorf("the file is too long: the limit is %d samples, or 11 minutes of stereo at 48 kHz", MaxSamples)
	ErrCutOff   = errors.New("the file is cut off")
	ErrEncoding = errors.New("the sound is not plain PCM")
)

// Encoding is how a file stores its samples.
type Encoding struct {
	Rate, Channels int
	Width          int // bytes a sample; fewer valid bits stand at the top of them
	Float          bool
	BigEndian      bool
	Unsigned       bool // as 8-bit WAV is
}

// Decode returns interleaved samples with a full scale of ±1. It ignores a last frame that is not whole.
func (e Encoding) Decode(data []byte) ([]float32, error) {
	samples := make([]float32, len(data)/(e.Width*e.Channels)*e.Channels)
	for i := range samples {
		samples[i] = e.sample(data[i*e.Width:][:e.Width])
		if !(math.Abs(float64(samples[i])) <= math.MaxFloat32) {
			return nil, fmt.Errorf("the sample at %.3f s is not a finite number", float64(i/e.Channels)/float64(e.Rate))
		}
	}
	return samples, nil
}

func (e Encoding) sample(b []byte) float32 {
	var padded [8]byte
	var top uint64 // the sample, in the highest bytes
	if e.BigEndian {
		copy(padded[:], b)
		top = binary.BigEndian.Uint64(padded[:])
	} else {
		copy(padded[len(padded)-len(b):], b)
		top = binary.LittleEndian.Uint64(padded[:])
	}
	switch {
	case e.Float && len(b) == 4:
		return math.Float32frombits(uint32(top >> 32))
	case e.Float:
		return float32(math.Float64frombits(top))
	case e.Unsigned:
		top ^= 1 << 63
	}
	return float32(int32(top>>32)) / (1 << 31)
}

// roundingBias is such that a number plus it is rounded to even, and has that integer in its lowest bits.
const roundingBias = 0x1.8p52

// Quantizer rounds samples to integers, and clips them at full scale.
type Quantizer struct {
	fullScale float64
	dither    *rand.PCG // nil for none
}

// NewQuantizer returns one for so many bits. At 16 it dithers.
func NewQuantizer(bits int, seed uint64) Quantizer {
	q := Quantizer{fullScale: float64(int(1) << (bits - 1))}
	if bits == 16 {
		q.dither = rand.NewPCG(seed, 0x776176)
	}
	return q
}

// Round takes a sample that is not finite for 0. Its dither is triangular noise of ±1 step, which turns the
// distortion of rounding into an even hiss. Digital silence stays silent.
func (q Quantizer) Round(sample float32) int32 {
	steps := float64(sample) * q.fullScale
	if steps == 0 || !(math.Abs(float64(sample)) <= math.MaxFloat32) {
		return 0
	}
	if q.dither != nil {
		r := q.dither.Uint64()
		steps += (float64(uint32(r)) - float64(r>>32)) / (1 << 32)
	}
	if math.Abs(steps) > q.fullScale-1 {
		steps = max(-q.fullScale, min(steps, q.fullScale-1))
	}
	return int32(math.Float64bits(steps + roundingBias))
}

// Append24 appends samples that are rounded to 24 bits, with their lowest byte first.
func (q Quantizer) Append24(b []byte, samples []float32) []byte {
	const bias = 0x1.8p23 // as roundingBias, for samples under a half
	for _, sample := range samples {
		n := math.Float32bits(sample*(1<<23)+bias) - math.Float32bits(bias)
		if math.Float32bits(sample)<<1 > math.Float32bits(0.49)<<1 { // true of NaN too
			n = uint32(q.Round(sample))
		}
		b = append(b, byte(n), byte(n>>8), byte(n>>16))
	}
	return b
}
