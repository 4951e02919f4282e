package fit

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"zawa/internal/stft"
)

const (
	// onsetShare of its peak marks the start of a knock. To start late costs little; to start early spoils every decay.
	onsetShare = 0.1
	// gapSeconds of quiet part one knock from another.
	gapSeconds = 0.03
	// The longest that is fitted, which bounds the time that a fit takes.
	longestSeconds, longestSamples = 8, 1 << 19
)

// knock is a sound from its onset on.
type knock struct {
	samples []float64
	rate    float64
	onset   int     // in the recording
	noise   float64 // the variance of the hiss under it
}

func (k knock) seconds() float64 { return float64(len(k.samples)) / k.rate }

// angle turns hertz into radians a sample.
func (k knock) angle(hz float64) float64 { return 2 * math.Pi * hz / k.rate }

// band is the lowest and highest angle that a mode may have.
func (k knock) band() (low, high float64) {
	return k.angle(lowestHz), k.angle(min(highestHz, 0.48*k.rate))
}

func (k knock) windowSize() int { return stft.SizeFor(windowSeconds * k.rate) }

func (k knock) diesAway() bool {
	third := len(k.samples) / 3
	return floats.Norm(k.samples[len(k.samples)-third:], 2) < 0.95*floats.Norm(k.samples[:third], 2)
}

// cutKnock cuts a knock out of a recording that has no offset.
func cutKnock(x []float64, rate float64, found Knock) knock {
	top, onset := found.top, found.start
	loud, gap := onsetShare*math.Abs(x[top]), int(gapSeconds*rate)
	x = x[onset:min(len(x), onset+int(min(longestSeconds*rate, longestSamples)))]

	// Another knock is a rise too sudden to be the beating of two modes.
	for n, step := top-onset+gap, gap/3; n+step <= len(x); n += step {
		if peak(x[n:n+step]) > max(loud/2, 4*peak(x[n-gap:n])) {
			x = x[:n-step]
			break
		}
	}
	k := knock{samples: x, rate: rate, onset: onset, noise: hiss(x, rate)}
	k.trimEnd()
	return k
}

// withoutOffset takes away the median, which unlike the mean is not moved by the knock itself.
func withoutOffset(recording []float64) []float64 {
	x := slices.Clone(recording)
	floats.AddConst(-median(recording), x)
	return x
}

// hiss is the median of the spectrum, which partials hardly move, in the quietest window that is not digital silence.
func hiss(x []float64, rate float64) float64 {
	size := stft.SizeFor(gapSeconds * rate)
	window, least := stft.New(size), 0.0
	for start := 0; start+size <= len(x); start += size {
		if variance := median(window.Power(x, start)) / math.Ln2; variance > 0 && (least == 0 || variance < least) {
			least = variance
		}
	}
	return least
}

// trimEnd drops most of a tail that is only hiss, or is 80 dB down.
func (k *knock) trimEnd() {
	step, end := int(gapSeconds*k.rate), len(k.samples)
	quiet := max(2*k.noise, 1e-8*math.Pow(peak(k.samples), 2))
	for end > step && stat.Variance(k.samples[end-step:end], nil) < quiet {
		end -= step
	}
	k.samples = k.samples[:min(len(k.samples), end+end/2+step)]
}

// knockLike returns the shortest knock that has a scrape's mean spectrum: its minimum-phase response.
// A scrape does not die away, but the width of each peak still tells that mode's decay.
func knockLike(scrape []float64, rate float64) knock {
	size := stft.SizeFor(windowSeconds * rate)
	power := stft.New(size).Mean(withoutOffset(scrape), -size/2, len(scrape)-size/2, size/overlap)
	floor := 1e-9*slices.Max(power) + math.SmallestNonzeroFloat32
	spectrum := make([]complex128, len(power))
	for i := range spectrum {
		spectrum[i] = complex(math.Log(power[i]+floor)/float64(size), 0)
	}
	// The causal half of the cepstrum of the power is the cepstrum of that response.
	fft := fourier.NewFFT(size)
	cepstrum := fft.Sequence(nil, spectrum)
	cepstrum[0] /= 2
	clear(cepstrum[size/2:])
	for i, bin := range fft.Coefficients(nil, cepstrum) {
		spectrum[i] = cmplx.Exp(bin) / complex(float64(size), 0)
	}
	x := fft.Sequence(nil, spectrum)[:size/2]
	// A mean of few windows is rough, and that roughness is hiss in the response.
	return knock{samples: x, rate: rate, noise: hiss(x, rate)}
}

func peak(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }

func median(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }
