package render

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"zawa/node"
)

// The loudness that can be aimed at, in LUFS.
const (
	QuietestLUFS = -60
	LoudestLUFS  = -5
)

const (
	peakCeiling  = -1    // dB true peak, as EBU R 128 asks
	mostLimiting = 12    // dB; more would flatten every strike
	gainSeconds  = 0.005 // between the points of the limiter's gain
	// How fast the gain may fall before a peak, and rise after it, in dB a second.
	attack, release = 600, 60
	closeEnough     = 0.02 // LU
)

// Loudness tells what came of aiming at one.
type Loudness struct {
	LUFS     float64 // as reached
	Gain     float64 // dB
	Limiting float64 // dB by which the highest peak was held down
}

// normalizer keeps a render in a temporary file, since its loudness is known only at its end.
// The mix decides the gain. Stems get the same, and so still sum to it.
type normalizer struct {
	Job
	ctx   context.Context
	spool *os.File
	width int       // samples in a frame
	span  int       // frames between the points of the gain
	peaks []float64 // dB true peak, in each span
}

// runAtLoudness is Run, with the gain that gives the loudness and a limiter for the peaks that then stand too high.
func (j Job) runAtLoudness(ctx context.Context, lufs float64, write func([]float32) error) (node.Stats, Loudness, error) {
	spool, err := os.CreateTemp("", "zawa-*.raw")
	if err != nil {
		return node.Stats{}, Loudness{}, fmt.Errorf("aiming at a loudness needs a temporary file: %w", err)
	}
	defer os.Remove(spool.Name())
	defer spool.Close()
	stats, err := j.Run(ctx, func(frames []float32) error { return binary.Write(spool, binary.NativeEndian, frames) })
	if err != nil {
		return stats, Loudness{}, err
	}
	n := &normalizer{Job: j, ctx: ctx, spool: spool, width: j.Node.Layout.Channels() * j.trackCount(), span: int(j.frames(gainSeconds))}
	reached, err := n.findGain(lufs)
	if err == nil {
		err = n.replay(n.gains(reached.Gain), write)
	}
	return stats, reached, err
}

// findGain tries again after limiting, which takes some loudness away, and after the gates have let other blocks in.
func (n *normalizer) findGain(lufs float64) (reached Loudness, err error) {
	if err := n.findPeaks(); err != nil {
		return reached, err
	}
	const inaudible, mostTries = -120, 12
	top := slices.Max(append(n.peaks, inaudible))
	gain, slope := peakCeiling-top, 1.0 // in LU for each dB
	for try := range mostTries {
		meter := newLoudnessMeter(n.rate(), n.Node.Layout)
		err := n.replay(n.gains(gain), func(frames []float32) error {
			for frame := range slices.Chunk(frames, n.width) {
				meter.add(frame)
			}
			return nil
		})
		if err != nil {
			return reached, err
		}
		if top == inaudible || math.IsInf(meter.lufs(), -1) {
			return reached, errors.New("the render is silent, so it cannot be given a loudness")
		}
		if try > 0 {
			slope = min(max((meter.lufs()-reached.LUFS)/(gain-reached.Gain), 0.1), 1)
		}
		reached = Loudness{LUFS: meter.lufs(), Gain: gain, Limiting: max(0, top+gain-peakCeiling)}
		if gain = min(gain+(lufs-reached.LUFS)/slope, peakCeiling-top+mostLimiting); math.Abs(gain-reached.Gain) < closeEnough {
			break
		}
	}
	return reached, nil
}

// findPeaks looks between the samples too, at four times the rate (BS.1770-4, annex 2).
func (n *normalizer) findPeaks() error {
	const taps, oversampling = 16, 4
	var kernels [oversampling - 1][taps]float64
	for phase := range kernels {
		for i := range taps {
			x := math.Pi * (float64(i-taps/2+1) - float64(phase+1)/oversampling)
			kernels[phase][i] = math.Sin(x) / x * (0.5 + 0.5*math.Cos(2*x/taps))
		}
	}
	history := make([][]float64, n.Node.Layout.Channels())
	for c := range history {
		history[c] = make([]float64, taps-1)
	}
	return n.replay(nil, func(frames []float32) error {
		peak := 0.0
		for c, x := range history {
			for frame := range slices.Chunk(frames, n.width) {
				x, peak = append(x, float64(frame[c])), max(peak, math.Abs(float64(frame[c])))
				for phase := range kernels {
					between := 0.0
					for i, sample := range x[len(x)-taps:] {
						between += kernels[phase][i] * sample
					}
					peak = max(peak, math.Abs(between))
				}
			}
			history[c] = append(x[:0], x[len(x)-taps+1:]...)
		}
		n.peaks = append(n.peaks, 20*math.Log10(peak))
		return nil
	})
}

// gains returns the linear gain at each end of each span. It dips before a peak and comes back after it,
// and in a loop it does so across the seam.
func (n *normalizer) gains(decibels float64) []float64 {
	last := len(n.peaks)
	gains := slices.Repeat([]float64{decibels}, last+1)
	for i, peak := range n.peaks {
		for at := max(i-1, 0); at <= i+1; at++ { // a peak between samples is found a little late
			gains[at] = min(gains[at], peakCeiling-peak)
		}
	}
	for range 2 {
		if n.Ending == Loop {
			seam := min(gains[0], gains[last])
			gains[0], gains[last] = seam, seam
		}
		for i := range last {
			gains[i+1] = min(gains[i+1], gains[i]+release*gainSeconds)
		}
		for i := last; i > 0; i-- {
			gains[i-1] = min(gains[i-1], gains[i]+attack*gainSeconds)
		}
	}
	for i, gain := range gains {
		gains[i] = math.Pow(10, gain/20)
	}
	return gains
}

// replay hands over the render a span at a time. With no gains, it is as it was made.
func (n *normalizer) replay(gains []float64, take func([]float32) error) error {
	in := bufio.NewReaderSize(io.NewSectionReader(n.spool, 0, math.MaxInt64), 1<<16)
	data, buffer := make([]byte, 4*n.span*n.width), make([]float32, n.span*n.width)
	for span := 0; n.ctx.Err() == nil; span++ {
		size, err := io.ReadFull(in, data)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return err
		}
		samples := buffer[:size/4]
		for i := range samples {
			samples[i] = math.Float32frombits(binary.NativeEndian.Uint32(data[4*i:]))
			if gains != nil {
				along := float64(i/n.width) / float64(len(samples)/n.width)
				samples[i] *= float32(gains[span] + along*(gains[span+1]-gains[span]))
			}
		}
		if err := take(samples); err != nil {
			return err
		}
	}
	return ErrInterrupted
}
