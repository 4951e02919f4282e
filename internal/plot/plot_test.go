package plot

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// twoTones is 200 Hz for a second, then 5 kHz, 20 dB down.
func twoTones(rate float64) []float64 {
	x := make([]float64, int(2*rate))
	for n := range x {
		if t := float64(n) / rate; t < 1 {
			x[n] = math.Sin(2 * math.Pi * 200 * t)
		} else {
			x[n] = 0.1 * math.Sin(2*math.Pi*5000*t)
		}
	}
	return x
}

func TestTonesAreDrawnAtTheirTimeAndFrequency(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	for _, rate := range []float64{22050, 96000} {
		s := analyse(twoTones(rate), rate)
		picture := s.image(s.top).(*image.Paletted)
		for column, hz := range map[int]float64{columns / 4: 200, 3 * columns / 4: 5000} {
			want := rows * math.Log(hz/40) / math.Log(min(20000, rate/2)/40)
			row := floats.MaxIdx(s.levels[column][:])
			if math.Abs(float64(row)+0.5-want) > 2 {
				t.Errorf("at %v Hz, %v Hz is in row %d, want %.1f", rate, hz, row, want)
			}
			if tone, between := picture.ColorIndexAt(column, rows-1-row), picture.ColorIndexAt(column, rows/2); tone < shades/3 || between != 0 {
				t.Errorf("at %v Hz, %v Hz has shade %d, and the silence beside it %d", rate, hz, tone, between)
			}
		}
	}
}

func TestAnySoundMakesASmallPicture(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	file, err := Spectrograms(Panel{"tones", twoTones(48000), 48000}, Panel{"two samples", []float64{1, -1}, 1})
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if size := picture.Bounds().Size(); size != image.Pt(width, 2*panelHeight) || len(file) > 50_000 {
		t.Errorf("%v pixels in %d bytes", size, len(file))
	}
}
