package instrument

import (
	"math"
	"testing"

	"zawa/physics"
	"zawa/presets"
)

// twoTone taps at 500 Hz and scrapes at 3 kHz, so that the two models can be told apart.
var twoTone = physics.Body{Parts: []physics.Part{{
	Tap:    []physics.Mode{{Hz: 500, Decay: 4, Gain: 0.5}},
	Scrape: []physics.Mode{{Hz: 3000, Decay: 200, Gain: 0.5}},
}}}

func scrapeOverTap(s sound) float64 {
	return s.windowed().band(2500, 3500) - s.windowed().band(450, 550)
}

func (r *rig) tap(ringFor float64) sound {
	return r.do(touch(4, 0, 0)).hear(0.02).then(r.do(touch(0, 0, 0)).hear(ringFor))
}

// The gesture of JP 2009-205626.
func TestTapScrapeTapHold(t *testing.T) {
	r := newRig(twoTone, testRate)
	first := r.tap(2)
	between(t, "tap: peak", decibels(first.peak()), -12, -6)
	between(t, "tap: scrape model over tap model", scrapeOverTap(first.cut(0, 0.2)), math.Inf(-1), -60)
	between(t, "tap: decay", first.decay(), 3.9, 4.1)

	scrape := r.gesture(1.5, func(float64) Event { return touch(1, 1.5, 0.2) })
	between(t, "scrape, at first: scrape model over tap model", scrapeOverTap(scrape.cut(0, 0.03)), -40, 0)
	between(t, "scrape, at last: scrape model over tap model", scrapeOverTap(scrape.cut(1.2, 1.5)), 25, math.Inf(1))
	between(t, "scrape: level", scrape.cut(1, 1.5).level(), -30, -15)
	between(t, "scrape: change of level", scrape.cut(1, 1.5).level()-scrape.cut(0.5, 1).level(), -2, 2)
	between(t, "lifted: level", r.do(touch(0, 0, 0)).hear(0.5).cut(0.1, 0.5).level(), math.Inf(-1), -60)

	second := r.tap(0.2)
	between(t, "second tap over the first", second.cut(0, 0.2).level()-first.cut(0, 0.2).level(), -0.2, 0.2)

	held := r.gesture(0.4, func(float64) Event { return touch(1, 0.5, 0) })
	between(t, "hold: decay", held.cut(0.08, 0.2).decay(), 4*13, 100) // eq. 4, with D = 12
	between(t, "hold: level against a free ring", held.cut(0.3, 0.4).level()-first.cut(0.52, 0.62).level(), math.Inf(-1), -60)
}

func TestAHoldMutesOnlyThePartThatItIsOn(t *testing.T) {
	body := physics.Body{Parts: []physics.Part{fork.Parts[0], twoTone.Parts[0]}}
	for position, decay := range map[float64]float64{0.2: 31.5, 0.8: 0.5} {
		r := newRig(body, testRate).do(strike(1, 0.2), Event{Kind: Touch, Position: position, Normal: 1e-4})
		between(t, "decay", r.hear(0.3).cut(0.1, 0.3).decay(), 0.9*decay, 1.1*decay)
	}
}

func TestAScrapeFollowsItsForceAndSpeed(t *testing.T) {
	slow(t)
	scrape := func(name string, force, speed float64) sound {
		return newRig(builtIn(t, name), testRate).do(touch(0.01, force, speed)).hear(0.6).cut(0.2, 0.6)
	}
	for _, name := range presets.Bodies() {
		between(t, name+": level", scrape(name, 2, 0.3).level(), -30, -12)
	}
	light, firm, fast := scrape("woodblock", 0.2, 0.02), scrape("woodblock", 2, 0.02), scrape("woodblock", 2, 0.5)
	between(t, "ten times the force, dB", firm.level()-light.level(), 14, 20)
	between(t, "faster, dB", fast.level()-firm.level(), 6, 30)
	between(t, "faster, centroids' ratio", fast.centroid()/firm.centroid(), 1.3, 10)
}

func TestForcesGlideBetweenAControllersMessages(t *testing.T) {
	r := newRig(twoTone, testRate)
	r.do(touch(1, 1, 0.1)).hear(0.04)
	r.do(touch(1, 5, 0.1))
	for _, want := range []float64{2, 3, 4, 5, 5} {
		r.hear(0.01)
		between(t, "force", r.stylus.now.tangential, want-0.15, want+0.15)
	}
}

func TestAScrapeAtANodeMissesThatMode(t *testing.T) {
	body := steelRod(t, "steel")
	hz, r := body.Parts[0].Tap[1].Hz, newRig(body, testRate).do(touch(0.01, 2, 0.3))
	second := func(position float64) float64 {
		r.SetSurface(position, usualRoughness) // while the stylus is down
		return r.hear(1).cut(0.6, 1).windowed().band(0.99*hz, 1.01*hz)
	}
	between(t, "the second mode at an end over the middle, dB", second(0.01)-second(0.5), 8, math.Inf(1)) // the grain is left
}

func TestARoughSurfaceIsLouderAndCoarser(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	scrape := func(roughness float64) sound {
		r := newRig(builtIn(t, "woodblock"), testRate)
		r.SetSurface(0, roughness)
		return r.do(touch(0.01, 2, 0.1)).hear(0.6).cut(0.2, 0.6)
	}
	smooth, rough := scrape(0), scrape(1)
	between(t, "dB", rough.level()-smooth.level(), 6, 30)
	between(t, "centroids' ratio", rough.centroid()/smooth.centroid(), 0.2, 0.9)
}

func TestAHardBodyTurnsFromTapToScrapeSooner(t *testing.T) {
	early := func(contact float64) float64 {
		part := twoTone.Parts[0]
		part.Contact = contact
		s := newRig(physics.Body{Parts: []physics.Part{part}}, testRate).do(touch(1e-4, 2, 0.3)).hear(0.5)
		return s.cut(0, 0.02).level() - s.cut(0.3, 0.5).level()
	}
	// Nine times the contact is a β of 1/√3, and at first the scrape is in proportion to β.
	between(t, "in the first 20 ms, dB", early(0.001)-early(0.009), 3, decibels(math.Sqrt(3)))
}
