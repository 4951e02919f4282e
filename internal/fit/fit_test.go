package fit

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"zawa/dsp"
	"zawa/physics"
)

type modes = []physics.Mode

func mode(hz, decay, gain float64) physics.Mode {
	return physics.Mode{Hz: hz, Decay: decay, Gain: gain}
}

var bar = modes{mode(440, 8, 1), mode(1213.7, 20, -0.6), mode(2377, 45, 0.4), mode(3931, 90, 0.3)}

// synthesize rings modes after 0.1 s, with noise 50 dB under their peak. Seeds over 0 give them random phases.
func synthesize(body modes, rate, seconds float64, seed uint64) []float64 {
	r, lead := rand.New(rand.NewPCG(seed, 1)), int(0.1*rate)
	x := make([]float64, lead+int(seconds*rate))
	for _, m := range body {
		phase := float64(min(seed, 1)) * 2 * math.Pi * r.Float64()
		for n := range x[lead:] {
			t := float64(n) / rate
			x[lead+n] += m.Gain * math.Exp(-m.Decay*t) * math.Sin(2*math.Pi*m.Hz*t+phase)
		}
	}
	hiss := peak(x) * math.Pow(10, -50.0/20)
	for n := range x {
		x[n] += hiss * r.NormFloat64()
	}
	return x
}

func mustFit(t *testing.T, x []float64, rate float64, o Options) *Result {
	t.Helper()
	result, err := Modes(x, rate, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func nearest(found modes, hz float64) physics.Mode {
	return slices.MinFunc(found, func(a, b physics.Mode) int { return cmp.Compare(math.Abs(a.Hz-hz), math.Abs(b.Hz-hz)) })
}

// wantModes returns the worst errors of frequency and decay, as shares.
func wantModes(t *testing.T, found, want modes) (hzOff, decayOff float64) {
	t.Helper()
	for _, m := range want {
		got := nearest(found, m.Hz)
		hz, decay := math.Abs(got.Hz/m.Hz-1), math.Abs(got.Decay/m.Decay-1)
		if hz > 0.001 || decay > 0.1 {
			t.Errorf("%.2f came out as %.2f, among %d", m, got, len(found))
		}
		hzOff, decayOff = max(hzOff, hz), max(decayOff, decay)
	}
	return hzOff, decayOff
}

func TestFindsTheModesOfSyntheticKnocks(t *testing.T) {
	var many modes
	for i := range 40 {
		n := float64(i)
		many = append(many, mode(150+97*n+6*n*n, 6+2*n, 1/(1+n/8)))
	}
	for _, c := range []struct {
		name          string
		body          modes
		rate, seconds float64
	}{
		{"bar", bar, 44100, 1},
		{"bar at a low rate", bar, 11025, 1},
		{"bar at a high rate", bar, 192000, 0.4},
		{"bell, cut off", modes{mode(220, 0.5, 1), mode(523, 1.2, 0.8), mode(7011, 4, 0.1)}, 48000, 1.5},
		{"shorter than a window", modes{mode(620, 120, 1), mode(1490, 200, 0.7), mode(3100, 350, 0.6)}, 48000, 0.06},
		{"short, in a long file", modes{mode(620, 120, 1), mode(1490, 200, 0.7), mode(3100, 350, 0.6)}, 44100, 3},
		{"beating in one bin", modes{mode(800, 4, 1), mode(806, 5, 0.9), mode(61.3, 9, 0.5)}, 44100, 1.5},
		{"overlapping", modes{mode(500, 60, 1), mode(560, 80, 0.8), mode(2000, 30, 0.1)}, 44100, 0.5},
		{"a close, low pair", modes{mode(163, 11.3, 0.8), mode(174, 20, 0.9), mode(1419, 15, 0.3)}, 48000, 0.43},
		{"close and short", modes{mode(174, 43, 0.5), mode(236, 55, 1), mode(748, 70, 0.5), mode(948, 90, 0.4)}, 96000, 0.07},
		{"many", many, 44100, 1},
	} {
		for seed := range uint64(3) {
			t.Run(fmt.Sprint(c.name, " ", seed), func(t *testing.T) {
				if testing.Short() && (seed > 0 || c.seconds > 0.1 && c.rate > 11025) {
					t.Skip("long numerics")
				}
				result := mustFit(t, synthesize(c.body, c.rate, c.seconds, seed), c.rate, Options{Modes: 200})
				hz, decay := wantModes(t, result.Modes, c.body)
				t.Logf("%d modes; frequency within %.4f%%, decay within %.1f%%", len(result.Modes), 100*hz, 100*decay)
				if math.Abs(result.Onset-0.1) > 0.001 || len(result.Modes) > len(c.body)+2 {
					t.Errorf("onset at %v s, and %d modes for %d", result.Onset, len(result.Modes), len(c.body))
				}
			})
		}
	}
}

func TestGainsKeepTheirSignsAndPeakAtAHalf(t *testing.T) {
	found := mustFit(t, synthesize(bar, 44100, 1, 0), 44100, Options{Modes: 200}).Modes
	for _, m := range bar {
		if got := nearest(found, m.Hz).Gain / nearest(found, bar[0].Hz).Gain; math.Abs(got/m.Gain-1) > 0.05 {
			t.Errorf("the gain at %v Hz is %v, want %v", m.Hz, got, m.Gain)
		}
	}
	if got := peak(strike(found, 44100, 4096)); math.Abs(got-0.5) > 0.01 {
		t.Errorf("the strike peaks at %v", got)
	}
}

func TestKeepsTheStrongestWhenAskedForFew(t *testing.T) {
	found := mustFit(t, synthesize(bar, 44100, 1, 0), 44100, Options{Modes: 2}).Modes
	if wantModes(t, found, bar[:2]); len(found) != 2 {
		t.Errorf("%d modes", len(found))
	}
}

func TestIgnoresOtherKnocksHumAndOffset(t *testing.T) {
	other := synthesize(modes{mode(700, 30, 0.6)}, 44100, 0.4, 0)
	x := slices.Concat(other, synthesize(bar, 44100, 0.8, 0), other)
	for n := range x {
		x[n] += 0.2 + 0.01*math.Sin(2*math.Pi*50*float64(n)/44100)
	}
	found := mustFit(t, x, 44100, Options{Modes: 200}).Modes
	if wantModes(t, found, bar); len(found) != len(bar) {
		t.Errorf("found %.2f", found)
	}
}

func TestFitsAScrapeByTheWidthOfItsPeaks(t *testing.T) {
	body := modes{mode(900, 150, 1), mode(2500, 300, 1.5)}
	bank, noise := bankOf(body, 44100), dsp.NewNoise(44100, 1)
	var scrape []float64
	for range 4 * 44100 / dsp.BlockSize {
		var in, out dsp.Block
		noise.White(&in)
		bank.Process(&in, &out)
		scrape = appendBlock(scrape, &out)
	}
	found := mustFit(t, scrape, 44100, Options{Modes: 2, Scrape: true}).Modes
	for _, m := range body {
		if got := nearest(found, m.Hz); math.Abs(got.Hz/m.Hz-1) > 0.01 || math.Abs(got.Decay/m.Decay-1) > 0.2 {
			t.Errorf("%v came out as %.2f", m, got)
		}
	}
}

func TestAScrapeIsMadeAsStrongAsTheKnock(t *testing.T) {
	knock, scrape := Result{Modes: modes{mode(100, 1, 0.3), mode(200, 1, -0.4)}}, Result{Modes: modes{mode(900, 50, -7)}}
	if got := Body(&knock, &scrape).Parts[0].Scrape[0].Gain; math.Abs(got+0.5) > 1e-9 {
		t.Errorf("the scrape's gain is %v, want -0.5", got)
	}
}

func TestPitchIsWithinACentOfTheStrongestPartial(t *testing.T) {
	for _, hz := range []float64{61.3, 440, 3333} {
		x := synthesize(modes{mode(hz/2, 30, 1), mode(hz, 3, 0.8)}, 44100, 1, 0)
		if got := Body(mustFit(t, x, 44100, Options{Modes: 200}), nil).Pitch; math.Abs(1200*math.Log2(got/hz)) > 1 {
			t.Errorf("the pitch is %v Hz, want %v", got, hz)
		}
	}
}

func TestSaysWhyItCannotFit(t *testing.T) {
	hiss, r := make([]float64, 20000), rand.New(rand.NewPCG(1, 1))
	for n := range hiss {
		hiss[n] = r.NormFloat64()
	}
	for _, c := range []struct {
		x    []float64
		rate float64
		want string
	}{
		{synthesize(bar, 100, 1, 0), 100, "too low"},
		{[]float64{0, 1, -1}, 44100, "too short"},
		{synthesize(bar, 44100, 0.002, 0), 44100, "cut off"},
		{synthesize(modes{mode(440, 0, 1)}, 44100, 0.5, 0), 44100, "dies away"},
		{synthesize(modes{mode(440, -3, 1)}, 44100, 0.5, 0), 44100, "dies away"},
		{hiss, 44100, "dies away"},
		{make([]float64, 9000), 44100, "dies away"},
	} {
		if result, err := Modes(c.x, c.rate, Options{Modes: 200}); err == nil {
			t.Errorf("found %d modes, want an error with %q", len(result.Modes), c.want)
		} else if !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %q, want %q", err, c.want)
		}
	}
}

func bankOf(body modes, rate float64) *dsp.Bank {
	var tuning []dsp.Mode
	for _, m := range body {
		tuning = append(tuning, dsp.Mode(m))
	}
	bank := dsp.NewBank(rate, len(tuning))
	bank.Tune(tuning)
	return bank
}

func appendBlock(x []float64, block *dsp.Block) []float64 {
	for _, sample := range block {
		x = append(x, float64(sample))
	}
	return x
}

// strike plays modes on the real bank.
func strike(body modes, rate float64, length int) (x []float64) {
	for bank, in := bankOf(body, rate), (&dsp.Block{1}); len(x) < length; in = nil {
		var out dsp.Block
		bank.Process(in, &out)
		x = appendBlock(x, &out)
	}
	return x[:length]
}
