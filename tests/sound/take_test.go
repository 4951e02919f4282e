// Package sound renders scenes through the node, and measures what would be heard.
package sound

import (
	"math"
	"math/cmplx"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"zawa/node"
	"zawa/node/score"
	"zawa/presets"
)

// Settings that tests share.
const (
	still        = " wind/strength=0"
	steady       = " wind/gustiness=0"
	dry          = " wind/surroundings=0"
	bare         = " tree/leaves_per_edge=0"
	strikesAlone = " mix/collision=0 mix/friction=0 mix/whistle=0"
)

// scene is what to render.
type scene struct {
	preset  string // a name, and then settings as for --set
	score   string
	seconds float64
	node.Options
}

// take is what was rendered.
type take struct {
	samples  []float32
	channels int
	rate     float64
	stats    node.Stats
}

func (s scene) open(t testing.TB) *node.Node {
	t.Helper()
	if testing.Short() {
		t.Skip("renders are on one goroutine, and slow under the race detector")
	}
	words := strings.Fields(s.preset)
	preset, err := presets.Load(words[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, setting := range words[1:] {
		address, value, _ := strings.Cut(setting, "=")
		preset.Set("/"+address, strings.Split(value, ",")...)
	}
	s.Seed, s.Report = max(s.Seed, 1), func(err error) { t.Error(err) }
	n, err := node.New(preset, s.Options)
	if err != nil {
		t.Fatal(err)
	}
	if s.score != "" {
		parsed, err := score.Decode("score.txt", []byte(s.score))
		if err != nil {
			t.Fatal(err)
		}
		n.Play(parsed.Cues, 0)
	}
	return n
}

func (s scene) render(t testing.TB) take {
	t.Helper()
	n := s.open(t)
	defer n.Close()
	k := take{channels: s.Layout.Channels(), rate: 48_000}
	if s.Rate > 0 {
		k.rate = float64(s.Rate)
	}
	k.samples = make([]float32, int(s.seconds*k.rate)*k.channels)
	n.Process(k.samples)
	k.stats = n.Stats()
	return k
}

func hear(t testing.TB, preset string, seconds float64) take {
	t.Helper()
	return scene{preset: preset, seconds: seconds}.render(t)
}

func wind(speed float64) string { return " wind/strength=" + strconv.FormatFloat(speed, 'g', -1, 64) }

func within(t testing.TB, what string, got, low, high float64) {
	t.Helper()
	if got >= low && got <= high {
		t.Logf("%s: %.4g", what, got)
	} else {
		t.Errorf("%s is %.4g, want %g to %g", what, got, low, high)
	}
}

func (k take) part(from, to float64) take {
	k.samples = k.samples[int(from*k.rate)*k.channels : int(to*k.rate)*k.channels]
	return k
}

func (k take) channel(c int) take {
	one := take{channels: 1, rate: k.rate}
	for i := c; i < len(k.samples); i += k.channels {
		one.samples = append(one.samples, k.samples[i])
	}
	return one
}

// level is the RMS in dBFS.
func (k take) level() float64 {
	sum := 1e-30
	for _, x := range k.samples {
		sum += float64(x) * float64(x)
	}
	return 10 * math.Log10(sum/float64(len(k.samples)))
}

// peak is in dBFS.
func (k take) peak() float64 {
	most := 0.0
	for _, x := range k.samples {
		most = max(most, math.Abs(float64(x)))
	}
	return 20 * math.Log10(most)
}

// levels returns the level of each stretch of some seconds.
func (k take) levels(seconds float64) (levels []float64) {
	for at := 0.0; int((at+seconds)*k.rate)*k.channels <= len(k.samples); at += seconds {
		levels = append(levels, k.part(at, at+seconds).level())
	}
	return levels
}

// spectrum calls a function with each frequency and the power there, over all channels.
func (k take) spectrum(each func(hz, power float64)) {
	const length = 2048
	fft, frame := fourier.NewFFT(length), make([]float64, length)
	frames := len(k.samples) / k.channels / length
	for n := range frames * k.channels {
		for i := range frame {
			frame[i] = float64(k.samples[(n/k.channels*length+i)*k.channels+n%k.channels])
		}
		for bin, c := range fft.Coefficients(nil, window.Hann(frame)) {
			each(float64(bin)*k.rate/length, real(c*cmplx.Conj(c))/float64(frames*k.channels*length*length)/0.1875)
		}
	}
}

// band is the level between two frequencies, in dBFS.
func (k take) band(low, high float64) float64 {
	sum := 1e-30
	k.spectrum(func(hz, power float64) {
		if hz >= low && hz < high {
			sum += power
		}
	})
	return 10 * math.Log10(sum)
}

// centroid is the mean frequency from 125 Hz to 12 kHz, by power.
func (k take) centroid() float64 {
	var moment, sum float64
	k.spectrum(func(hz, power float64) {
		if hz >= 125 && hz <= 12_000 {
			moment, sum = moment+hz*power, sum+power
		}
	})
	return moment / sum
}
