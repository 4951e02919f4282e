// Package fit finds the modes of a body in a recording of it.
//
// It follows JP 2009-205626, paragraphs 94 to 107: the peaks of a windowed transform give frequencies, and a line
// through each one's log magnitude gives its decay. Each mode is then refined by least squares on the waveform and
// taken out of it, and at last the gains are balanced for modes that all start as sines.
package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"zawa/physics"
)

const (
	lowestHz, highestHz = 20, 20000
	lowestRate          = 4000 // Hz
	// windowSeconds is 4,096 samples at 44.1 kHz, and overlap is how many windows cover each sample (¶96).
	windowSeconds, overlap = 4096.0 / 44100, 4
	// The least that is worth fitting, in seconds. A scrape needs a few windows to average.
	shortestKnock, shortestScrape = 0.005, 0.2
	// fittedPeak is where the sum of the fitted modes peaks.
	fittedPeak = 0.5
)

var errNoKnock = errors.New("nothing there rings and dies away; the recording should hold a clear knock")

// Options says what kind of recording it is and how much to take from it.
type Options struct {
	Modes  int  // the most to find
	Scrape bool // the recording is a steady scrape, not a knock
	Knock  int  // which of those that FindKnocks gives, counted from 1; 0 for the likeliest
}

// Result is a fit and how good it is.
type Result struct {
	Modes []physics.Mode // by rising frequency
	Rate  float64        // Hz
	Onset float64        // s: where the knock starts in the recording
	// Recorded is the knock from its onset to its end, or the knock that has the scrape's spectrum.
	// Fitted is the sound of the modes for as long, with the same energy.
	Recorded, Fitted []float64
	Match
}

// Modes fits one channel of sound at a rate in hertz.
func Modes(samples []float64, rate float64, o Options) (*Result, error) {
	if rate < lowestRate {
		return nil, fmt.Errorf("the rate of %g Hz is too low to fit; the least is %d Hz", rate, lowestRate)
	}
	shortest := shortestKnock
	if o.Scrape {
		shortest = shortestScrape
	}
	if float64(len(samples)) < shortest*rate {
		return nil, fmt.Errorf("the recording is too short to fit: it needs at least %g ms", 1000*shortest)
	}
	k, err := prepare(samples, rate, o)
	if err != nil {
		return nil, err
	}
	if k.seconds() < shortestKnock {
		return nil, fmt.Errorf("the knock is cut off: it lasts under %g ms", 1000*shortestKnock)
	}
	var partials []partial
	if k.diesAway() {
		partials = findPartials(k, o.Modes)
	}
	if len(partials) == 0 {
		return nil, errNoKnock
	}
	modes := balance(partials, k)
	slices.SortFunc(modes, func(a, b physics.Mode) int { return cmp.Compare(a.Hz, b.Hz) })

	fitted := ring(modes, rate, len(k.samples))
	scaleGains(modes, fittedPeak/peak(fitted))
	floats.Scale(floats.Norm(k.samples, 2)/floats.Norm(fitted, 2), fitted)
	return &Result{
		Modes: modes, Rate: rate, Onset: float64(k.onset) / rate,
		Recorded: k.samples, Fitted: fitted, Match: compare(k.samples, fitted, rate),
	}, nil
}

func prepare(samples []float64, rate float64, o Options) (knock, error) {
	if o.Scrape {
		return knockLike(samples, rate), nil
	}
	knocks := FindKnocks(samples, rate)
	switch {
	case len(knocks) == 0:
		return knock{}, errNoKnock
	case o.Knock > len(knocks):
		return knock{}, fmt.Errorf("there is no knock %d; the last is number %d", o.Knock, len(knocks))
	case o.Knock <= 0:
		o.Knock = Likeliest(knocks) + 1
	}
	return cutKnock(withoutOffset(samples), rate, knocks[o.Knock-1]), nil
}

// Body makes a body of the fits of a knock and of a scrape, which may be nil. Recordings do not share
// a level, so the scrape model is made as strong as the tap model.
func Body(knock, scrape *Result) physics.Body {
	part := physics.Part{Name: "body", Tap: knock.Modes}
	if scrape != nil {
		part.Scrape = slices.Clone(scrape.Modes)
		scaleGains(part.Scrape, strength(knock.Modes)/strength(scrape.Modes))
	}
	return physics.Body{Parts: []physics.Part{part}, Pitch: knock.FittedHz}
}

// strength is the root of the sum of the squared gains.
func strength(modes []physics.Mode) (root float64) {
	for _, m := range modes {
		root = math.Hypot(root, m.Gain)
	}
	return root
}

func scaleGains(modes []physics.Mode, by float64) {
	for i := range modes {
		modes[i].Gain *= by
	}
}

// ring is the sound of modes after a strike at velocity 1.
func ring(modes []physics.Mode, rate float64, length int) []float64 {
	sound := make([]float64, length)
	for _, m := range modes {
		partial{angle: 2 * math.Pi * m.Hz / rate, decay: m.Decay / rate, sin: m.Gain}.addTo(sound, 1)
	}
	return sound
}
