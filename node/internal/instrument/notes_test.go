package instrument

import (
	"math"
	"testing"

	"zawa/physics"
	"zawa/presets"
)

func TestNotesAreInTuneOverTheKeyboard(t *testing.T) {
	slow(t)
	for _, name := range presets.Bodies() {
		// The trunk's modes overlap, and its knock is too short to have a pitch within cents.
		if name == "trunk" {
			continue
		}
		r, worst, loudest := newRig(builtIn(t, name), testRate), 0.0, 0.0
		for pitch := 21.0; pitch <= 108; pitch += 3 {
			heard := r.do(noteOn(0, pitch)).hear(min(0.1*math.Exp2((69-pitch)/12), 1))
			worst, loudest = max(worst, math.Abs(heard.centsFrom(pitch))), max(loudest, heard.peak())
			r.do(Event{Kind: Damp}).hear(0.04)
		}
		between(t, name+", worst in cents", worst, 0, 3)
		between(t, name+", loudest peak", decibels(loudest), -12, 0)
	}
}

func TestEveryPitchAndItsFractionsAreExact(t *testing.T) {
	for _, pitch := range []float64{0, 21, 60.5, 69.01, 127} {
		heard := newRig(fork, testRate).do(noteOn(0, pitch)).hear(0.1 * math.Exp2((69-pitch)/18))
		between(t, "cents", heard.centsFrom(pitch), -0.3, 0.3)
	}
}

func TestSixtyFourNotesRingAndTheQuietestIsTakenWithNoClick(t *testing.T) {
	const quietest = 30 // of the notes
	pitch := func(n int) float64 { return 69 + 12*math.Log2((200+25*float64(n))/440) }
	notes := func() *rig {
		r := newRig(fork, testRate)
		for n := range 64 {
			e := noteOn(0, pitch(n))
			if n == quietest {
				e.Velocity = 0.8
			}
			r.do(e)
		}
		r.hear(0.05)
		return r
	}
	full, robbed := notes().hear(0.3), notes().do(Event{Kind: NoteOn, Pitch: 20, Velocity: 1e-9}).hear(0.3)
	for n := range 64 {
		hz := 200 + 25*float64(n)
		before, after := full.windowed().band(hz-10, hz+10), robbed.windowed().band(hz-10, hz+10)
		if before < -35 || (n == quietest) != (after < before-30) {
			t.Errorf("note %d went from %.1f to %.1f dB", n, before, after)
		}
	}
	// What was taken away must set in as smoothly as the note itself moves.
	steepest, last := 0.0, 0.0
	for n := range full.samples {
		full.samples[n] -= robbed.samples[n]
		steepest, last = max(steepest, math.Abs(full.samples[n]-last)), full.samples[n]
	}
	between(t, "steepest step over the note's own", steepest/(full.peak()*2*math.Pi*(200+25*quietest)/testRate), 0.9, 1.02)
	between(t, "share taken in the first millisecond", full.cut(0, 0.001).peak()/full.peak(), 0, 0.15)
}

func TestKeysAndThePedalDamp(t *testing.T) {
	off, pedal := Event{Kind: NoteOff, Pitch: 69}, Event{Kind: Sustain, Value: 1}
	const free, lifted = 0.5, 4.5
	for name, c := range map[string]struct {
		events []Event
		decay  float64
	}{
		"held":                    {nil, free},
		"lifted":                  {[]Event{off}, lifted},
		"velocity 0":              {[]Event{{Kind: NoteOn, Pitch: 69}}, lifted},
		"another key":             {[]Event{{Kind: NoteOff, Pitch: 70}}, free},
		"pedal":                   {[]Event{pedal, off}, free},
		"pedal up":                {[]Event{pedal, off, {Kind: Sustain}}, lifted},
		"another channel's pedal": {[]Event{{Kind: Sustain, Channel: 1, Value: 1}, off}, lifted},
		"the master's pedal":      {[]Event{{Kind: Sustain, Channel: 15, Zone: EveryChannel, Value: 1}, off}, free},
		"all notes off":           {[]Event{{Kind: AllNotesOff}}, lifted},
		"all notes off, pedalled": {[]Event{pedal, {Kind: AllNotesOff}}, free},
		"the off of a later note": {[]Event{{Kind: NoteOff, Pitch: 69, Key: 2}}, lifted},
		"reset":                   {[]Event{pedal, off, {Kind: ResetControls}}, lifted},
	} {
		heard := newRig(fork, testRate).do(noteOn(0, 69)).do(c.events...).hear(0.6)
		between(t, name, heard.cut(0.15, 0.6).decay(), c.decay-0.05, c.decay+0.05)
	}
}

func TestBendsReachTheirOwnNotes(t *testing.T) {
	bend := func(channel int, semitones float64) Event {
		return Event{Kind: Bend, Channel: channel, Value: semitones}
	}
	first, second := noteOn(1, 60), noteOn(2, 84)
	first.MPE, second.MPE = true, true
	r := newRig(fork, testRate).do(first, second)
	expect := func(what string, pitches ...float64) {
		heard := r.hear(0.3).cut(0.1, 0.3)
		for _, pitch := range pitches {
			hz := 440 * math.Exp2((pitch-69)/12)
			between(t, what+", cents", heard.centsFrom(pitch), -0.5, 0.5)
			between(t, what+", dB", heard.windowed().band(0.95*hz, 1.05*hz), -50, 0)
		}
	}
	expect("unbent", 60, 84)
	r.do(bend(1, 7.5))
	expect("one channel", 67.5, 84)
	r.do(Event{Kind: Bend, Zone: 0b111, Value: -2}, Event{Kind: Bend, Channel: 15, Zone: 0xff00, Value: 5})
	expect("the master", 65.5, 82)
	r.do(Event{Kind: NoteOff, Channel: 1, Pitch: 60}, bend(1, 0))
	expect("a lifted MPE note stays", 65.5, 82)
	r.do(Event{Kind: ResetControls, Zone: 0b111})
	expect("a reset moves only what is held", 65.5, 84)
}

func TestTimbreMovesTheStrike(t *testing.T) {
	body := physics.Body{Parts: []physics.Part{{Tap: fork.Parts[0].Tap, Shapes: [][]float64{{1, 0}}}}}
	heard := newRig(body, testRate).do(Event{Kind: Timbre, Position: 0.75}, noteOn(0, 69)).hear(0.01)
	between(t, "peak", heard.peak(), 0.124, 0.126)
}

func TestSteadyPressureHoldsAndMovingPressureScrapes(t *testing.T) {
	pitch := 69 + 12*math.Log2(500.0/440)
	for _, kind := range []Kind{Pressure, NotePressure} {
		steady := newRig(twoTone, testRate).do(noteOn(0, pitch)).gesture(0.6, func(float64) Event {
			return Event{Kind: kind, Pitch: pitch, Value: 1}
		})
		between(t, "steady: level", steady.cut(0.5, 0.6).level(), math.Inf(-1), -90)
		moving := newRig(twoTone, testRate).do(noteOn(0, pitch)).gesture(1.5, func(t float64) Event {
			return Event{Kind: kind, Pitch: pitch, Value: 0.5 + 0.3*math.Sin(20*t)}
		})
		between(t, "moving: level", moving.cut(1.2, 1.5).level(), -35, -15)
		between(t, "moving: scrape model over tap model", scrapeOverTap(moving.cut(1.2, 1.5)), 20, math.Inf(1))
	}
}
