package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"zawa/internal/stft"
)

// Match compares a fitted sound with its recording.
type Match struct {
	// Decibels is the mean distance between their third-octave spectra, level aside,
	// over the Bands that are within 30 dB of the recording's loudest.
	Decibels float64
	Bands    int
	// RecordedHz and FittedHz are their strongest partials.
	RecordedHz, FittedHz float64
}

func compare(recorded, fitted []float64, rate float64) Match {
	var edges []float64
	for band := -16.5; band < 14; band++ { // centres from 25 Hz to 20 kHz
		edges = append(edges, min(2*math.Pi*1000*math.Exp2(band/3)/rate, math.Pi))
	}
	recordedPower, fittedPower := powerSpectrum(recorded), powerSpectrum(fitted)
	want, got := bandEnergies(recordedPower, edges), bandEnergies(fittedPower, edges)
	var gaps []float64
	for i := range want {
		if want[i] > 1e-3*slices.Max(want) {
			gaps = append(gaps, 10*math.Log10(got[i]/want[i]))
		}
	}
	floats.AddConst(-stat.Mean(gaps, nil), gaps)
	return Match{
		Decibels: floats.Norm(gaps, 1) / float64(len(gaps)), Bands: len(gaps),
		RecordedHz: strongest(recordedPower, rate), FittedHz: strongest(fittedPower, rate),
	}
}

// strongest is the frequency of a spectrum's peak, by a parabola through its three highest bins.
func strongest(power []float64, rate float64) float64 {
	binHz := rate / 2 / float64(len(power)-1)
	first := int(lowestHz/binHz) + 1
	k := first + floats.MaxIdx(power[first:len(power)-1])
	below, above := math.Log(power[k]/power[k-1]), math.Log(power[k]/power[k+1])
	if !(below > 0 && above > 0) {
		return binHz * float64(k)
	}
	return binHz * (float64(k) + (below-above)/(below+above)/2)
}

// powerSpectrum is |X|² from 0 to π for the whole of x. A knock needs no window, and would lose its start to one.
func powerSpectrum(x []float64) []float64 {
	padded := make([]float64, stft.SizeFor(max(2*float64(len(x)), 1<<16)))
	copy(padded, x)
	power := make([]float64, len(padded)/2+1)
	for k, bin := range fourier.NewFFT(len(padded)).Coefficients(nil, padded) {
		power[k] = dot(bin, bin)
	}
	return power
}

// bandEnergies integrates a spectrum between each two edges, which are in radians a sample.
func bandEnergies(power, edges []float64) []float64 {
	width := math.Pi / float64(len(power)-1)
	energies := make([]float64, len(edges)-1)
	for i := range energies {
		from, to := edges[i]/width+0.5, edges[i+1]/width+0.5
		for k := int(from); k <= int(to); k++ {
			energies[i] += power[k] * width * (min(to, float64(k+1)) - max(from, float64(k)))
		}
	}
	return energies
}
