package instrument

import (
	"math"
	"testing"

	"zawa/physics"
	"zawa/presets"
)

func TestEveryDropIsHeardAtOnceAndSettles(t *testing.T) {
	slow(t)
	for _, object := range presets.DropObjects() {
		for _, ground := range presets.DropGrounds() {
			t.Run(object+" on "+ground, func(t *testing.T) {
				r := dropRig(t, object, ground).do(Event{Kind: Drop, Height: 1})
				between(t, "peak", decibels(r.hear(0.02).peak()), -35, 0)
				seconds := 0.02
				for ; len(r.active) > 0 && !r.active[0].fall.Settled(); seconds += 0.05 {
					r.hear(0.05)
				}
				between(t, "at rest after, s", seconds, 0.05, 3.5)
			})
		}
	}
}

func TestEachEndRingsItsOwnPlace(t *testing.T) {
	// One mode moves only under the first end, and the other under the second.
	ends := physics.Drop{Length: 0.5, Diameter: 0.01, Restitution: 0.5, Impact: physics.Part{
		Tap: []physics.Mode{{Hz: 1000, Decay: 400, Gain: 0.5}, {Hz: 3000, Decay: 400, Gain: 0.5}}, Contact: 1e-5,
		Shapes: [][]float64{append(ones(16), make([]float64, 17)...), append(make([]float64, 17), ones(16)...)},
	}}
	r := &rig{New(testRate, 1, nearby()), PrepareDrop(ends, testRate), newRig(fork, testRate).out}
	heard := r.do(Event{Kind: Drop, Height: 0.5}).hear(0.3)
	lowOverHigh := func(s sound) float64 { return s.band(500, 1500) - s.band(2500, 3500) }
	between(t, "the first contact's one mode over the other, dB", math.Abs(lowOverHigh(heard.cut(0, 0.008))), 12, math.Inf(1))
	between(t, "that of the whole fall", math.Abs(lowOverHigh(heard)), 0, 6)
}

func ones(count int) (all []float64) {
	for range count {
		all = append(all, 1)
	}
	return all
}

func TestTheAirLimitsTheSpeedOfAFall(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	level := func(height float64) float64 {
		return dropRig(t, "twig", "stone").do(Event{Kind: Drop, Height: height}).hear(0.002).level()
	}
	between(t, "from 0.25 to 1 m, dB", level(1)-level(0.25), 5.5, 9)
	between(t, "from 25 to 100 m, dB", level(100)-level(25), 0, 0.5)
}
