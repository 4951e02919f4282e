// Package stft takes the spectra of short windows of a signal.
package stft

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Window is a Hann window and the room to transform it.
type Window struct {
	shape, frame, power []float64
	bins                []complex128
	fft                 *fourier.FFT
}

// SizeFor is the power of two nearest to a length in samples, and at least 16.
func SizeFor(samples float64) int {
	return 1 << int(math.Round(math.Log2(max(samples, 16))))
}

// New returns a window of so many samples.
func New(size int) *Window {
	return &Window{
		shape: Hann(size), frame: make([]float64, size), fft: fourier.NewFFT(size),
		power: make([]float64, size/2+1), bins: make([]complex128, size/2+1),
	}
}

// Hann returns the weights of a Hann window.
func Hann(size int) []float64 {
	shape := make([]float64, size)
	for n := range shape {
		shape[n] = 0.5 - 0.5*math.Cos(2*math.Pi*float64(n)/float64(size))
	}
	return shape
}

// Power is the spectrum of the window that begins at a sample of x, which is silent beyond its ends.
// White noise gives its variance in each bin. The result is good until the next call.
func (w *Window) Power(x []float64, start int) []float64 {
	clear(w.frame)
	for n := max(0, -start); n < min(len(w.frame), len(x)-start); n++ {
		w.frame[n] = w.shape[n] * x[start+n]
	}
	scale := 8 / (3 * float64(len(w.frame)))
	for k, bin := range w.fft.Coefficients(w.bins, w.frame) {
		w.power[k] = scale * (real(bin)*real(bin) + imag(bin)*imag(bin))
	}
	return w.power
}

// Mean is the mean Power of the windows that begin at first, first + hop and so on, before end.
func (w *Window) Mean(x []float64, first, end, hop int) []float64 {
	mean, count := make([]float64, len(w.power)), (end-first+hop-1)/hop
	for start := first; start < end; start += hop {
		for k, power := range w.Power(x, start) {
			mean[k] += power / float64(count)
		}
	}
	return mean
}
