package plot

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"zawa/internal/stft"
)

const (
	columns, rows       = 730, 260 // about one for each pixel
	lowestHz, highestHz = 40, 20000
	// shades is how many colours stand for levels: one for every 2 dB.
	shades = depth / 2
	// The window is about a thirtieth of the sound, within these bounds (s).
	shortestWindow, longestWindow = 0.012, 0.085
)

// spectrogram is power per hertz, in decibels, over time and log frequency.
type spectrogram struct {
	levels             [columns][rows]float64 // from the lowest frequency up
	top                float64
	seconds, highestHz float64
}

func analyse(x []float64, rate float64) *spectrogram {
	s := &spectrogram{top: math.Inf(-1), seconds: float64(len(x)) / rate, highestHz: max(min(highestHz, rate/2), 2*lowestHz)}
	size := stft.SizeFor(rate * max(shortestWindow, min(s.seconds/30, longestWindow)))
	window := stft.New(size)
	var edges [rows + 1]float64 // in bins
	for row := range edges {
		edges[row] = lowestHz * math.Pow(s.highestHz/lowestHz, float64(row)/rows) * float64(size) / rate
	}
	for column := range columns {
		// A column of a long sound is the mean of many windows, so that nothing falls between them.
		first, end := column*len(x)/columns-size/2, (column+1)*len(x)/columns-size/2
		power := window.Mean(x, first, max(end, first+1), size/4)
		for row := range rows {
			s.levels[column][row] = 10 * math.Log10(between(power, edges[row], edges[row+1])+math.SmallestNonzeroFloat32)
		}
		s.top = max(s.top, slices.Max(s.levels[column][:]))
	}
	return s
}

// between is the mean of the bins that a row covers or, where rows are narrower than bins, a blend of two.
func between(power []float64, from, to float64) float64 {
	last := len(power) - 1
	if to-from > 1 {
		return stat.Mean(power[min(int(from+0.5), last):min(int(to+0.5), last+1)], nil)
	}
	bin, share := math.Modf((from + to) / 2)
	return math.Pow(power[min(int(bin), last)], 1-share) * math.Pow(power[min(int(bin)+1, last)], share)
}

func (s *spectrogram) image(top float64) image.Image {
	picture := image.NewPaletted(image.Rect(0, 0, columns, rows), palette())
	for column := range columns {
		for row, level := range &s.levels[column] {
			shade := (1 + (level-top)/depth) * shades
			picture.SetColorIndex(column, rows-1-row, uint8(max(0, min(shade, shades-1))))
		}
	}
	return picture
}

// palette runs from black through purple and orange to pale yellow. Its lightness rises evenly,
// so it reads in grey and to the colour-blind.
func palette() color.Palette {
	stops := [][3]float64{{0, 0, 6}, {44, 16, 92}, {116, 30, 128}, {184, 55, 118}, {240, 98, 92}, {254, 176, 118}, {252, 252, 190}}
	colours := make(color.Palette, shades)
	for i := range colours {
		stop, share := math.Modf(float64(i*(len(stops)-1)) / (shades - 1))
		from, to := stops[int(stop)], stops[min(int(stop)+1, len(stops)-1)]
		blend := func(c int) uint8 { return uint8(from[c] + share*(to[c]-from[c])) }
		colours[i] = color.RGBA{blend(0), blend(1), blend(2), math.MaxUint8}
	}
	return colours
}
