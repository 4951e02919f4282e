// Package mix sums and measures blocks with vectors.
package mix

import (
	"zawa/dsp"
	"zawa/internal/lanes"
)

//go:generate go run zawa/internal/lanes/lanegen

// FadeInto scales a stem in place, by a gain that moves in a line, and adds it to the mix.
func FadeInto(mix, stem []dsp.Block, from, to float32) {
	slope := (to - from) / dsp.BlockSize
	for c := range mix {
		addFaded(&mix[c], &stem[c], &from, &slope, &lanes.Counting)
	}
}

//lanes:kernel
func addFadedLane(i int, sum, block *dsp.Block, from, slope *float32, count *lanes.Floats) {
	gain := *from + *slope*count[i]
	for n := range dsp.BlockSize / lanes.Width {
		k := n*lanes.Width + i
		block[k] *= gain
		sum[k] += block[k]
		gain += *slope * lanes.Width
	}
}

// MeanSquare returns that of all samples.
func MeanSquare(channels []dsp.Block) float64 {
	var sum lanes.Floats
	for c := range channels {
		addSquares(&sum, &channels[c])
	}
	return lanes.Drain(&sum) / float64(len(channels)*dsp.BlockSize)
}

//lanes:kernel
func addSquaresLane(i int, sum *lanes.Floats, block *dsp.Block) {
	total := sum[i]
	for n := range dsp.BlockSize / lanes.Width {
		total += block[n*lanes.Width+i] * block[n*lanes.Width+i]
	}
	sum[i] = total
}
