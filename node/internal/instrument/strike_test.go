package instrument

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"zawa/physics"
	"zawa/presets"
)

func TestAPlainBodyRingsWithJustItsGainsFromItsSample(t *testing.T) {
	modes := []physics.Mode{{Hz: 132, Decay: 6, Gain: 1}, {Hz: 211, Decay: 9.5, Gain: 0.4}, {Hz: 9000, Decay: 50, Gain: -0.1}}
	for offset, position := range map[int]float64{0: Usual, 7: 0, 19: 0.4, 31: 1} {
		r := newRig(plain(modes...), testRate)
		r.Do(Event{Kind: Strike, Kit: r.kit, Velocity: 1, Position: position}, offset)
		for n, got := range r.hear(0.3).samples {
			want, at := 0.0, float64(max(n-offset, 0))/testRate
			for _, m := range modes {
				want += m.Gain * math.Exp(-m.Decay*at) * math.Sin(2*math.Pi*m.Hz*at)
			}
			if math.Abs(got-want) > 2e-4 {
				t.Fatalf("position %v, sample %d: got %v, want %v", position, n, got, want)
			}
		}
	}
}

func TestEveryBuiltInBodyPeaksWithHeadroomWhereverItIsStruck(t *testing.T) {
	slow(t)
	for _, name := range presets.Bodies() {
		r := newRig(builtIn(t, name), testRate)
		peaks := []float64{r.do(strike(0.9, Usual)).hear(1).peak()}
		for n := range 21 {
			r.do(Event{Kind: Damp}).hear(0.04)
			peaks = append(peaks, r.do(strike(0.9, float64(n)/20)).hear(0.3).peak())
		}
		between(t, name+", quietest", decibels(slices.Min(peaks)), -12, -3)
		between(t, name+", loudest", decibels(slices.Max(peaks)), -12, -3)
	}
}

// post is the shape of a bare stem.
func post(length, radius float64) *physics.Shape {
	var shape physics.Shape
	shape.Segments = slices.Grow(shape.Segments, 1)[:1]
	s := &shape.Segments[0]
	s.Parent, s.To.Y, s.Radius = -1, length, radius
	return &shape
}

func TestAThickerTrunkKnocksLower(t *testing.T) {
	wood, _ := presets.LoadMaterial("greenwood")
	last := math.Inf(1)
	for _, radius := range []float64{0.1, 0.2, 0.4} {
		body := physics.Trunk(post(3, radius), wood)
		// A solid cylinder's section rings at ωa/c = 2.35, where c is the speed of shear across the grain.
		ring := 2.35 * math.Sqrt(wood.Across/(2*(1+wood.Poisson))/wood.Density) / (2 * math.Pi * radius)
		if !slices.ContainsFunc(body.Parts[0].Tap, func(m physics.Mode) bool { return math.Abs(m.Hz/ring-1) < 0.02 }) {
			t.Errorf("radius %v: no mode at %.0f Hz", radius, ring)
		}
		centroid := newRig(body, testRate).do(strike(0.9, Usual)).hear(0.2).centroid()
		between(t, "centroid", centroid, 95, 0.85*last)
		last = centroid
	}
}

func TestAnyTrunkPeaksWithHeadroom(t *testing.T) {
	slow(t)
	for _, material := range []string{"greenwood", "bamboo"} {
		wood, _ := presets.LoadMaterial(material)
		for _, shape := range []*physics.Shape{{}, post(0.2, 0.001), post(0.6, 0.01), post(1.5, 0.04), post(9, 0.15), post(20, 1)} {
			heard := newRig(physics.Trunk(shape, wood), testRate).do(strike(0.9, Usual)).hear(0.1)
			between(t, fmt.Sprint(material, shape.Segments), decibels(heard.peak()), -12, -3)
		}
	}
}

func TestAFasterStrikeIsLouderAndBrighter(t *testing.T) {
	slow(t)
	bodies := map[string]physics.Body{"plain": plain(physics.Mode{Hz: 500, Decay: 20, Gain: 1}, physics.Mode{Hz: 900, Decay: 20, Gain: 1})}
	for _, name := range presets.Bodies() {
		bodies[name] = builtIn(t, name)
	}
	for name, body := range bodies {
		soft := newRig(body, testRate).do(strike(0.1, Usual)).hear(0.1)
		hard := newRig(body, testRate).do(strike(1, Usual)).hear(0.1)
		between(t, name+", dB", hard.level()-soft.level(), 20, 32)
		between(t, name+", centroids' ratio", hard.centroid()/soft.centroid(), 1.03, 4)
	}
}

func steelRod(t *testing.T, malletMaterial string) physics.Body {
	steel, _ := presets.LoadMaterial("steel")
	head, _ := presets.LoadMaterial(malletMaterial)
	part, err := physics.Solid{Form: "bar", Material: steel, Length: 0.3, Diameter: 0.02}.Part(
		physics.PartOptions{Mallet: physics.Mallet{Material: head, Radius: 0.01, Mass: 0.02, Speed: 2}})
	if err != nil {
		t.Fatal(err)
	}
	return physics.Body{Parts: []physics.Part{part}}
}

func TestAHarderMalletIsBrighter(t *testing.T) {
	last := 0.0
	for _, head := range []string{"rubber", "oak", "steel"} {
		centroid := newRig(steelRod(t, head), testRate).do(strike(1, Usual)).hear(0.1).centroid()
		between(t, head, centroid, 1.3*last, 20_000)
		last = centroid
	}
}

func TestAStrikeInTheMiddleMissesTheModesWithANodeThere(t *testing.T) {
	body := steelRod(t, "steel")
	second := func(position float64) float64 {
		hz := body.Parts[0].Tap[1].Hz
		return newRig(body, testRate).do(strike(1, position)).hear(0.1).windowed().band(0.95*hz, 1.05*hz)
	}
	between(t, "the second mode's loss, dB", second(0)-second(0.5), 40, math.Inf(1))
}

func TestTheClickFollowsTheMalletsAcceleration(t *testing.T) {
	body := physics.Body{Parts: []physics.Part{{Tap: []physics.Mode{{Hz: 100, Decay: 10}}, Contact: 0.001, Click: 0.2}}}
	for velocity, contact := range map[float64]float64{1: 0.001, 1.0 / 32: 0.002} {
		heard := newRig(body, testRate).do(strike(velocity, Usual)).hear(0.01)
		between(t, "peak over velocity/contact", heard.cut(0, contact).peak()/(velocity/contact), 1.99e-4, 2.01e-4)
		between(t, "near its end", heard.cut(0.9*contact, contact).peak()/heard.peak(), 0.05, 0.15)
		between(t, "after it", heard.cut(1.03*contact, 1).peak(), 0, 0)
	}
}

func TestASmallLimbKnocksHigherAndQuieter(t *testing.T) {
	knock := func(size float64) sound {
		return newRig(builtIn(t, "trunk"), testRate).do(Event{Kind: Knock, Velocity: 1, Size: size}).hear(0.1)
	}
	between(t, "centroids' ratio", knock(0.25).centroid()/knock(1).centroid(), 1.5, 2.5)
	between(t, "dB", knock(0.25).level()-knock(1).level(), -12, -4)
}

func TestTheSoundIsTheSameAtEveryRate(t *testing.T) {
	slow(t)
	plays := map[string]func(r *rig) sound{
		"strike": func(r *rig) sound { return r.do(strike(0.8, Usual)).hear(0.2) },
		"note":   func(r *rig) sound { return r.do(noteOn(0, 72), Event{Kind: Bend, Value: 1}).hear(0.2) },
		"scrape": func(r *rig) sound { return r.do(touch(0.01, 2, 0.2)).hear(2) },
	}
	rates := []float64{22_050, 44_100, 96_000, 192_000}
	for what, play := range plays {
		body, tolerance := builtIn(t, "bamboo"), 0.3
		if what == "scrape" {
			tolerance = 1.5 // each rate has its own noise
		}
		want := play(newRig(body, testRate))
		for _, rate := range rates {
			got, worst := play(newRig(body, rate)), 0.0
			for low := 250.0; low < 8000; low *= 2 {
				worst = max(worst, math.Abs(got.band(low, 2*low)-want.band(low, 2*low)))
			}
			between(t, fmt.Sprint(what, " at ", rate, ", worst octave in dB"), worst, 0, tolerance)
		}
	}
}
