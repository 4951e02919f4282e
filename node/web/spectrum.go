package web

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	bands            = 160 // evenly spaced in pitch
	lowestHz, topHz  = 50, 20_000
	columnsPerSecond = 60
	windowSeconds    = 0.04
	floorDB, ceilDB  = -110, -10. // the levels of a band that read 0 and 255
)

// spectrumScale tells a page how to label the columns.
type spectrumScale struct {
	Bands     int     `json:"bands"`
	Low       float64 `json:"low"` // Hz
	High      float64 `json:"high"`
	PerSecond int     `json:"perSecond"`
}

func powerOfTwoNear(x float64) int { return 1 << max(int(math.Round(math.Log2(x))), 4) }

func (t *tap) scale() spectrumScale {
	return spectrumScale{bands, lowestHz, min(topHz, float64(t.rate)/2), columnsPerSecond}
}

// analyser turns a tap's sound into the columns of one page's spectrogram.
type analyser struct {
	*tap
	next           int64 // the frame that the next window ends before
	fft            *fourier.FFT
	hann, windowed []float64
	bins           []complex128
	edges          [bands + 1]float64 // in bins
}

func newAnalyser(t *tap) *analyser {
	size := powerOfTwoNear(windowSeconds * float64(t.rate))
	a := &analyser{
		tap: t, next: t.written.Load(), fft: fourier.NewFFT(size),
		hann: make([]float64, size), windowed: make([]float64, size), bins: make([]complex128, size/2+1),
	}
	for i := range a.hann { // scaled so that a sine at full scale reads 0 dB
		a.hann[i] = (1 - math.Cos(2*math.Pi*float64(i)/float64(size))) * 2 / float64(size)
	}
	scale := t.scale()
	for i := range a.edges {
		a.edges[i] = scale.Low * math.Pow(scale.High/scale.Low, float64(i)/bands) * float64(size) / float64(t.rate)
	}
	return a
}

// appendColumns adds a byte for each band, from the lowest, of each column that has been heard since the last call.
func (a *analyser) appendColumns(columns []byte) []byte {
	written := a.written.Load()
	for a.next = max(a.next, a.oldest(written)); a.next < written; a.next += int64(max(a.rate/columnsPerSecond, 1)) {
		for i, weight := range a.hann {
			left, right := a.read(a.next - int64(len(a.hann)-i))
			a.windowed[i] = weight * float64(left+right) / 2
		}
		a.fft.Coefficients(a.bins, a.windowed)
		for band := range bands {
			level := 10 * math.Log10(a.power(a.edges[band], a.edges[band+1]))
			columns = append(columns, byte(255*min(max((level-floorDB)/(ceilDB-floorDB), 0), 1)))
		}
	}
	return columns
}

// power is that of the strongest bin in a band, or between two bins for a band that is too narrow to hold one.
func (a *analyser) power(low, high float64) float64 {
	of := func(bin int) float64 {
		c := a.bins[min(bin, len(a.bins)-1)]
		return real(c)*real(c) + imag(c)*imag(c)
	}
	below, share := math.Modf((low + high) / 2)
	power := (1-share)*of(int(below)) + share*of(int(below)+1)
	for bin := math.Ceil(low); bin < high; bin++ {
		power = max(power, of(int(bin)))
	}
	return power
}
