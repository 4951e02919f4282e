package web

import (
	"encoding/binary"
	"math"
	"sync/atomic"

	"zawa/dsp"
)

const keptSeconds = 0.5 // at least, for a page that is late

// tap is a ring of the latest sound, mixed to stereo. Its one writer never waits; a reader that lags skips ahead.
type tap struct {
	rate, channels int
	weights        [][2]float32    // of each channel, in the left and the right
	frames         []atomic.Uint64 // two float32 each, a power of two of them
	written        atomic.Int64
}

func newTap(rate, channels int, layout dsp.Layout) *tap {
	return &tap{rate: rate, channels: channels, weights: stereoMix(layout), frames: make([]atomic.Uint64, 4*powerOfTwoNear(keptSeconds*float64(rate)))}
}

// stereoMix pans each speaker to where it stands. Ambisonics gets a cardioid to each side.
func stereoMix(layout dsp.Layout) [][2]float32 {
	const half = math.Sqrt2 / 2
	switch {
	case layout == dsp.AmbiX:
		return [][2]float32{{half, half}, {half, -half}}
	case layout.Channels() == 1:
		return [][2]float32{{half, half}}
	case layout.Channels() == 2:
		return [][2]float32{{1, 0}, {0, 1}}
	}
	weights, loudest := make([][2]float32, layout.Channels()), dsp.Gains{}
	for degrees := range 360 {
		x, z := math.Sincos(float64(degrees) * math.Pi / 180)
		for c, gain := range layout.Pan(x, 0, z) {
			if gain > loudest[c] {
				pan := dsp.Stereo.Pan(x, 0, z)
				loudest[c], weights[c] = gain, [2]float32(pan[:])
			}
		}
	}
	return weights
}

func (t *tap) at(frame int64) *atomic.Uint64 { return &t.frames[frame&int64(len(t.frames)-1)] }

func (t *tap) write(sound []float32) {
	frame := t.written.Load()
	for ; len(sound) >= t.channels; sound, frame = sound[t.channels:], frame+1 {
		var left, right float32
		for c, weight := range t.weights {
			left, right = left+weight[0]*sound[c], right+weight[1]*sound[c]
		}
		t.at(frame).Store(uint64(math.Float32bits(left))<<32 | uint64(math.Float32bits(right)))
	}
	t.written.Store(frame)
}

func (t *tap) read(frame int64) (left, right float32) {
	both := t.at(frame).Load()
	return math.Float32frombits(uint32(both >> 32)), math.Float32frombits(uint32(both))
}

// oldest is the first frame that the writer is still far from.
func (t *tap) oldest(written int64) int64 { return written - int64(len(t.frames)/2) }

// encode returns what is left of some frames, little-endian: its mark in eight bytes, the number of its first frame
// as a float64, and then pairs of int16.
func (t *tap) encode(from, to int64) []byte {
	from = max(from, t.oldest(to))
	data := binary.LittleEndian.AppendUint64(make([]byte, 0, 16+4*(to-from)), soundMark)
	data = binary.LittleEndian.AppendUint64(data, math.Float64bits(float64(from)))
	for frame := from; frame < to; frame++ {
		left, right := t.read(frame)
		for _, x := range [...]float32{left, right} {
			data = binary.LittleEndian.AppendUint16(data, uint16(int16(math.Round(float64(min(max(x, -1), 1))*math.MaxInt16))))
		}
	}
	return data
}
