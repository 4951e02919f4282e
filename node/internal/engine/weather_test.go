package engine

import (
	"runtime"
	"testing"

	"zawa/dsp"
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
	"zawa/node/internal/space"
	"zawa/node/internal/voice"
	"zawa/physics"
	"zawa/presets"
)

func TestAVoiceIsMadeOnlyWhileItIsWanted(t *testing.T) {
	e := started(t, false, bushes(t, ahead))
	always := len(e.worker.voices)
	after := func(creak float64, steps int) int {
		e.Set(voice.WoodCreak, creak)
		for range steps {
			e.worker.simulate()
		}
		return len(e.worker.voices) - always
	}
	if off, on, ringing, gone := after(0, 1), after(1, 1), after(0, 10), after(0, 200); always != 2 || off != 0 || on != 1 || ringing != 1 || gone != 0 {
		t.Errorf("there are %d voices, and then %d, %d, %d and %d more", always, off, on, ringing, gone)
	}
}

func TestWeatherAllocatesNothingOnTheAudioSide(t *testing.T) {
	scene := bushes(t, ahead, physics.Vec{X: 8})
	chime, err := presets.LoadBody("woodblock")
	if err != nil {
		t.Fatal(err)
	}
	drop, err := presets.LoadDrop("twig", "soil")
	if err != nil {
		t.Fatal(err)
	}
	scene.Chimes, scene.Chime, scene.Drop = 5, &chime, &drop
	e := New(Options{Rate: 8000, Layout: dsp.Binaural, Seed: 1})
	e.Set(WindStrength, 25)
	e.SetLeaf(scene.Leaf)
	for id, value := range map[knob.ID]float64{voice.RainRate: 20, voice.WoodCreak: 1, space.Echo: 1} {
		e.Set(id, value)
	}
	show(t, e, scene, 0)
	e.Start()
	e.Post(0, Event{Kind: Break, Sound: instrument.Event{Size: 0.5}})

	// The runtime may allocate by itself now and then, but not in most steps.
	var before, after runtime.MemStats
	allocating := 0
	for range 150 {
		e.worker.step()
		runtime.ReadMemStats(&before)
		for e.mixer.takeFrame(); !e.mixer.stepIsDue(); e.mixer.next() {
			e.mixer.takeEvents()
		}
		if runtime.ReadMemStats(&after); after.Mallocs > before.Mallocs {
			allocating++
		}
	}
	if _, breaks := e.BreaksSince(0); allocating > 2 || breaks != 1 {
		t.Errorf("%d steps allocate, and %d limbs broke", allocating, breaks)
	}
}
