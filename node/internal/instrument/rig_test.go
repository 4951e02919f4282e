package instrument

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"zawa/dsp"
	"zawa/node/internal/space"
	"zawa/physics"
	"zawa/presets"
)

const testRate = 48_000

// nearby returns a listener who stands at the origin, so that no air dulls what is heard there.
func nearby() *space.Listener { return &space.Listener{Layout: dsp.Mono} }

// nearbyGain is how much louder that is than from 4 m.
var nearbyGain = math.Sqrt(nearby().Bearing(physics.Vec{}).Power)

// rig is an instrument with one kit, heard in one channel.
type rig struct {
	*Instrument
	kit *Kit
	out []dsp.Block
}

func newRig(body physics.Body, rate float64) *rig {
	return &rig{New(rate, 1, nearby()), Prepare(body, rate), make([]dsp.Block, 1)}
}

func dropRig(t testing.TB, object, ground string) *rig {
	t.Helper()
	drop, err := presets.LoadDrop(object, ground)
	if err != nil {
		t.Fatal(err)
	}
	return &rig{New(testRate, 1, nearby()), PrepareDrop(drop, testRate), make([]dsp.Block, 1)}
}

var loaded = map[string]physics.Body{}

func builtIn(t testing.TB, name string) physics.Body {
	t.Helper()
	if _, ok := loaded[name]; !ok {
		body, err := presets.LoadBody(name)
		if err != nil {
			t.Fatal(err)
		}
		loaded[name] = body
	}
	return loaded[name]
}

func plain(modes ...physics.Mode) physics.Body {
	return physics.Body{Parts: []physics.Part{{Tap: modes}}}
}

// fork rings with one mode, for long.
var fork = plain(physics.Mode{Hz: 440, Decay: 0.5, Gain: 0.5})

func (r *rig) do(events ...Event) *rig {
	for _, e := range events {
		e.Kit = r.kit
		r.Do(e, 0)
	}
	return r
}

func (r *rig) hear(seconds float64) sound {
	s := sound{rate: r.rate}
	for range r.blocksIn(seconds) {
		r.out[0] = dsp.Block{}
		r.Process(r.out)
		for _, x := range r.out[0] {
			s.samples = append(s.samples, float64(x)/nearbyGain)
		}
	}
	return s
}

// gesture sends an event every 10 ms, as a controller would.
func (r *rig) gesture(seconds float64, at func(t float64) Event) sound {
	s := sound{rate: r.rate}
	for s.seconds() < seconds {
		s = s.then(r.do(at(s.seconds())).hear(0.01))
	}
	return s
}

func strike(velocity, position float64) Event {
	return Event{Kind: Strike, Velocity: velocity, Position: position}
}

func noteOn(channel int, pitch float64) Event {
	return Event{Kind: NoteOn, Channel: channel, Pitch: pitch, Velocity: 1}
}

func touch(normal, tangential, speed float64) Event {
	return Event{Kind: Touch, Position: Usual, Normal: normal, Tangential: tangential, Speed: speed}
}

type sound struct {
	rate    float64
	samples []float64
}

func decibels(ratio float64) float64 { return 20 * math.Log10(ratio) }

func (s sound) seconds() float64 { return float64(len(s.samples)) / s.rate }

func (s sound) then(next sound) sound { return sound{s.rate, append(s.samples, next.samples...)} }

func (s sound) cut(from, to float64) sound {
	return sound{s.rate, s.samples[int(from*s.rate):min(int(to*s.rate), len(s.samples))]}
}

func (s sound) peak() float64 { return floats.Norm(s.samples, math.Inf(1)) }

// level is the RMS in dBFS.
func (s sound) level() float64 {
	return decibels(floats.Norm(s.samples, 2) / math.Sqrt(float64(len(s.samples))))
}

// decay is in 1/s, from the first and last 50 ms.
func (s sound) decay() float64 {
	last := s.seconds() - 0.05
	return (s.cut(0, 0.05).level() - s.cut(last, last+0.05).level()) / decibels(math.E) / last
}

// spectrum returns the power in each bin, which does not depend on the rate, and a bin's width.
func (s sound) spectrum() (power []float64, hz float64) {
	padded := make([]float64, 1<<int(math.Ceil(math.Log2(float64(len(s.samples))))))
	copy(padded, s.samples)
	hz = s.rate / float64(len(padded))
	for _, c := range fourier.NewFFT(len(padded)).Coefficients(nil, padded) {
		power = append(power, math.Pow(cmplx.Abs(c)/s.rate, 2)*hz)
	}
	return power, hz
}

// band is the energy between two frequencies, in decibels.
func (s sound) band(low, high float64) float64 {
	power, hz := s.spectrum()
	return 10 * math.Log10(floats.Sum(power[int(low/hz):int(high/hz)]))
}

func (s sound) centroid() (sum float64) {
	power, hz := s.spectrum()
	for i, p := range power {
		sum += p * float64(i) * hz
	}
	return sum / floats.Sum(power)
}

func (s sound) windowed() sound {
	w := sound{s.rate, make([]float64, len(s.samples))}
	for i, x := range s.samples {
		w.samples[i] = x * math.Pow(math.Sin(math.Pi*float64(i)/float64(len(s.samples))), 2)
	}
	return w
}

// centsFrom returns how far the highest point of the spectrum within a semitone of a MIDI pitch lies from it.
func (s sound) centsFrom(pitch float64) float64 {
	w := s.windowed()
	height := func(cents float64) float64 {
		var sum complex128
		turn := cmplx.Rect(1, 2*math.Pi*440*math.Exp2((pitch-69+cents/100)/12)/s.rate)
		for _, x := range w.samples {
			sum = sum*turn + complex(x, 0)
		}
		return cmplx.Abs(sum)
	}
	best := 0.0
	for _, step := range []float64{10, 1, 0.1} {
		heights := make([]float64, 21)
		for i := range heights {
			heights[i] = height(best + step*float64(i-10))
		}
		best += step * float64(floats.MaxIdx(heights)-10)
	}
	return best
}

func between(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	t.Logf("%s: %.4g", what, got)
	if !(got >= low && got <= high) {
		t.Errorf("%s is %.4g, not from %g to %g", what, got, low, high)
	}
}

func slow(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
}
