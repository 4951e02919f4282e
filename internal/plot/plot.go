// Package plot draws spectrograms.
package plot

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	imagedraw "image/draw"
	"image/png"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// Sizes are in points, which at 72 to the inch are pixels.
const (
	width, panelHeight = 900, 340
	keyWidth, margin   = 84, 8
	textSize           = 14
	// depth is how many decibels under the loudest point are still drawn.
	depth = 48
)

// Panel is one channel of sound and its heading.
type Panel struct {
	Title   string
	Samples []float64
	Rate    float64 // Hz
}

// Spectrograms returns a PNG of the panels, one above another, on one scale of level.
func Spectrograms(panels ...Panel) ([]byte, error) {
	spectra, top := make([]*spectrogram, len(panels)), math.Inf(-1)
	for i, panel := range panels {
		spectra[i] = analyse(panel.Samples, panel.Rate)
		top = max(top, spectra[i].top)
	}
	picture := vgimg.NewWith(vgimg.UseWH(width, vg.Length(panelHeight*len(panels))), vgimg.UseDPI(72))
	tiles := draw.Tiles{Rows: len(panels), Cols: 1, PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: margin, PadY: 2 * margin}
	for i, s := range spectra {
		tile := tiles.At(draw.New(picture), 0, i)
		chart, left := newChart(panels[i].Title, "Frequency (Hz)"), draw.Crop(tile, 0, -keyWidth-2*margin, 0, 0)
		chart.X.Label.Text = "Time (s)"
		chart.X.Tick.Marker = plot.TickerFunc(timeTicks)
		// The picture's rows are already even in log frequency, so the axis is in decades.
		chart.Add(plotter.NewImage(s.image(top), 0, math.Log10(lowestHz), s.seconds, math.Log10(s.highestHz)))
		chart.Y.Tick.Marker = plot.TickerFunc(frequencyTicks)
		chart.Draw(left)

		data := chart.DataCanvas(left)
		tile.Min.X, tile.Min.Y, tile.Max.Y = tile.Max.X-keyWidth, data.Min.Y, data.Max.Y
		key().Draw(tile)
	}
	return encode(picture.Image())
}

func newChart(title, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Y.Label.Text, p.Title.Padding = title, yLabel, margin/2
	p.X.Padding, p.Y.Padding = 0, 0
	for _, f := range []*font.Font{
		&p.Title.TextStyle.Font, &p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font,
	} {
		f.Variant, f.Size = "Sans", textSize
	}
	return p
}

func key() *plot.Plot {
	const height = 4 * shades
	bar := image.NewPaletted(image.Rect(0, 0, 1, height), palette())
	for y := range height {
		bar.Pix[y] = uint8((height - 1 - y) * shades / height)
	}
	p := newChart("", "Level (dB re loudest)")
	p.Add(plotter.NewImage(bar, 0, -depth, 1, 0))
	p.HideX()
	var ticks plot.ConstantTicks
	for level := 0; level >= -depth; level -= 12 {
		ticks = append(ticks, plot.Tick{Value: float64(level), Label: fmt.Sprint(level)})
	}
	p.Y.Tick.Marker = ticks
	return p
}

func frequencyTicks(low, high float64) (ticks []plot.Tick) {
	for decade := 10; decade <= 10000; decade *= 10 {
		for digit := 1; digit <= 9; digit++ {
			hz := digit * decade
			tick := plot.Tick{Value: math.Log10(float64(hz))}
			if digit == 1 || digit == 2 || digit == 5 {
				if tick.Label = fmt.Sprint(hz); hz >= 1000 {
					tick.Label = fmt.Sprint(hz/1000, "k")
				}
			}
			if tick.Value >= low && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// timeTicks steps by 1, 2 or 5 times a power of ten.
func timeTicks(_, seconds float64) (ticks []plot.Tick) {
	const mostSteps = 12
	step := math.Pow(10, math.Ceil(math.Log10(seconds/mostSteps)))
	for _, finer := range []float64{step / 2, step / 5} {
		if seconds/finer <= mostSteps {
			step = finer
		}
	}
	for i := 0.0; i*step <= seconds; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: fmt.Sprintf("%.6g", i*step)})
	}
	return ticks
}

// encode stores the picture in few colours, which makes the file several times smaller.
func encode(picture image.Image) ([]byte, error) {
	colours := palette()
	for grey := 0; grey <= math.MaxUint8; grey += 17 { // for the lettering
		colours = append(colours, color.Gray{Y: uint8(grey)})
	}
	small := image.NewPaletted(picture.Bounds(), colours)
	imagedraw.Draw(small, small.Rect, picture, image.Point{}, imagedraw.Src)
	var file bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, small)
	return file.Bytes(), err
}
