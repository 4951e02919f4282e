package noise

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"zawa/dsp"
	"zawa/internal/lanes"
)

// octaves returns the levels of a sound from 190 Hz up, at 48 kHz.
func octaves(next func(out []dsp.Block)) (levels [7]float64) {
	const length, frames = 1024, 150
	fft := fourier.NewFFT(length)
	for range frames {
		var frame []float64
		for len(frame) < length {
			var out [1]dsp.Block
			next(out[:])
			for _, x := range out[0] {
				frame = append(frame, float64(x))
			}
		}
		for bin, c := range fft.Coefficients(nil, window.Hann(frame))[4 : length/2] {
			levels[int(math.Log2(float64(bin+4)/4))] += real(c * cmplx.Conj(c))
		}
	}
	for i, power := range levels {
		levels[i] = 10 * math.Log10(power)
	}
	return levels
}

func wantAlike(t *testing.T, got, want func(out []dsp.Block)) {
	t.Helper()
	a, b := octaves(got), octaves(want)
	for i := range a {
		if !(math.Abs(a[i]-b[i]) < 0.8) {
			t.Fatalf("the octaves are at %.1f dB, want %.1f", a, b)
		}
	}
}

func TestSourcesSoundLikePinkNoiseThroughPoles(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	s := New(96_000, 1)
	s.Lowpass(2, 0.9, 0.5)
	s.Bandpass(7, 0.98, 0.3)
	s.Aim(2, dsp.Gains{2}, 0)
	s.Aim(7, dsp.Gains{1}, 0)
	s.Lowpass(7, float32(math.NaN()), 0)
	noise, other := dsp.NewNoise(96_000, 1), dsp.NewNoise(96_000, 2)
	var a, b, c, d float32
	wantAlike(t, s.Process, func(out []dsp.Block) {
		var x, y dsp.Block
		noise.Pink(&x)
		other.Pink(&y)
		for k := range x {
			a, c = 0.9*a+0.1*x[k], 0.98*c+0.02*y[k]
			b, d = 0.5*b+0.5*a, 0.3*d+0.7*(y[k]-c)
			out[0][k] = 2*b + d
		}
	})
}

func TestTonesSoundLikePinkNoiseThroughResons(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	tones := NewTones(48_000, 1, 4)
	tones.Lowpass(5, 0, 0)
	tones.Aim(5, dsp.Gains{1}, 0)
	var noises []*dsp.Noise
	var resons []*dsp.Reson
	for band, hz := range []float64{700, 900, 6000} { // the first two overlap, and must not add in step
		tones.Tune(5, band, 100, 10, 0.1, 1)
		tones.Process(make([]dsp.Block, 1))
		tones.Tune(5, band, hz, hz/2, 3, 15)
		noises, resons = append(noises, dsp.NewNoise(48_000, uint64(band))), append(resons, dsp.NewReson(48_000))
		resons[band].Tune(hz, hz/2)
	}
	tones.Tune(5, 3, math.NaN(), 10, 1, 15)
	wantAlike(t, tones.Process, func(out []dsp.Block) {
		for band := range resons {
			var x dsp.Block
			noises[band].Pink(&x)
			resons[band].Process(&x)
			for k := range x {
				out[0][k] += 3 * x[k]
			}
		}
	})
}

func TestVectorKernelsMakeWhatGoDoes(t *testing.T) {
	var takes [][Count]dsp.Block
	lanes.Each(func(string) {
		sources, tones := New(48_000, 1), NewTones(48_000, 2, 3)
		for i := range Count {
			var own dsp.Gains
			own[i] = 1
			sources.Bandpass(i, 0.99, 0.1*float32(i))
			sources.Aim(i, own, 3)
			tones.Lowpass(i, 0.1*float32(i), 0.2)
			tones.Aim(i, own, 0)
			tones.Tune(i, i%3, 300*float64(i+1), 100, 5, 8)
		}
		var out [Count]dsp.Block
		if allocations := testing.AllocsPerRun(10, func() { sources.Process(out[:]); tones.Process(out[:]) }); allocations > 0 {
			t.Errorf("%v allocations", allocations)
		}
		takes = append(takes, out)
	})
	for c, block := range takes[0] {
		for k, x := range block {
			if want := takes[len(takes)-1][c][k]; x == 0 || !(math.Abs(float64(x-want)) < 1e-4) {
				t.Fatalf("sample %d of noise %d is %v, and %v in Go", k, c, x, want)
			}
		}
	}
}

func BenchmarkNoises(b *testing.B) {
	sources, tones, out := New(48_000, 1), NewTones(48_000, 2, 10), make([]dsp.Block, 2)
	for n := range Count * 10 {
		sources.Aim(n%Count, dsp.Gains{1, 1}, 0)
		tones.Aim(n%Count, dsp.Gains{1, 1}, 0)
		tones.Tune(n%Count, n/Count, 1000, 100, 1, 1)
	}
	for name, process := range map[string]func([]dsp.Block){"8 noises": sources.Process, "80 tones": tones.Process} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				process(out)
			}
		})
	}
}
