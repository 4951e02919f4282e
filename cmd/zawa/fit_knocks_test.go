package main

import (
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"zawa/internal/soundfile"
)

// Each recording is fitted, and its body is struck in a render with the tree's own voices turned off.
func TestFittedBodiesSoundLikeTheirRecordings(t *testing.T) {
	clips, _ := filepath.Glob("../../../shared/sound/clips/knock/*.flac")
	if len(clips) == 0 || testing.Short() {
		t.Skip("needs the recordings in ../shared/sound/clips/knock, and is not run with -short")
	}
	for _, clip := range clips {
		name := filepath.Base(clip)
		t.Run(name, func(t *testing.T) {
			recording, err := filepath.Abs(clip)
			if err != nil {
				t.Fatal(err)
			}
			t.Chdir(t.TempDir())
			printed := fitAndStrike(t, recording, "struck.wav")
			want, wantHz := thirdOctaves(t, recording)
			got, gotHz := thirdOctaves(t, "struck.wav")
			distance := meanBandDistance(got[:], want[:])
			t.Logf("%.2f dB apart (printed: %.1f); strongest %.1f Hz for %.1f", distance, printed, gotHz, wantHz)
			if !(distance < 4) || math.Abs(distance-printed) > 1 {
				t.Errorf("the spectra are %.1f dB apart, and the fit says %.1f", distance, printed)
			}
			if pitched := strings.Contains(name, "bell") || strings.Contains(name, "tabla"); pitched && math.Abs(gotHz/wantHz-1) > 0.01 {
				t.Errorf("the strongest partial is at %.1f Hz, want %.1f", gotHz, wantHz)
			}
		})
	}
}

// fitAndStrike returns the match that fit prints, in decibels.
func fitAndStrike(t *testing.T, recording, struck string) float64 {
	report, err := executeLine("fit", recording, "-o", "body.toml")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("score.txt", []byte("0.1 /strike 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const render = "render --preset sapling --set strike/body=body.toml --score score.txt --duration 4.1 --channels 1 " +
		"--set wind/strength=0 -o"
	if _, err := executeLine(append(strings.Fields(render), struck)...); err != nil {
		t.Fatal(err)
	}
	printed, err := strconv.ParseFloat(strings.TrimSuffix(regexp.MustCompile(`\S+ dB,`).FindString(report), " dB,"), 64)
	if err != nil {
		t.Fatal(err, report)
	}
	return printed
}

// thirdOctaves measures apart from the code under test: band levels in dB, and the strongest frequency.
func thirdOctaves(t *testing.T, path string) (levels [30]float64, strongestHz float64) {
	sound, err := soundfile.Read(t.Context(), path, func(warning string) { t.Error(warning) })
	if err != nil {
		t.Fatal(err)
	}
	x, err := sound.Mono()
	if err != nil {
		t.Fatal(err)
	}
	rate := float64(sound.Rate)
	padded, top := make([]float64, 1<<18), 0.0
	copy(padded, x)
	for k, bin := range fourier.NewFFT(len(padded)).Coefficients(nil, padded) {
		hz, size := float64(k)*rate/float64(len(padded)), cmplx.Abs(bin)
		if band := math.Round(3*math.Log2(hz/1000)) + 16; band >= 0 && band < 30 {
			if levels[int(band)] += size * size; size > top {
				top, strongestHz = size, hz
			}
		}
	}
	for i, energy := range levels {
		levels[i] = 10 * math.Log10(energy)
	}
	return levels, strongestHz
}

func meanBandDistance(got, want []float64) (distance float64) {
	var gaps []float64
	var offset float64
	for i := range want {
		if want[i] > slices.Max(want)-30 {
			gaps, offset = append(gaps, got[i]-want[i]), offset+got[i]-want[i]
		}
	}
	for _, gap := range gaps {
		distance += math.Abs(gap-offset/float64(len(gaps))) / float64(len(gaps))
	}
	return distance
}
