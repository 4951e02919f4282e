package engine

import (
	"slices"
	"testing"

	"zawa/node/internal/instrument"
	"zawa/physics"
)

func TestALiveChordStartsOverAFewBlocksAndInOrder(t *testing.T) {
	for live, want := range map[bool][]int{true: {57, 53, 49, 45, 41, 37, 33, 29, 25, 21, 17, 13, 9, 5, 0}, false: {0}} {
		e := started(t, live, bushes(t, physics.Vec{Z: 3}))
		e.Block = 64
		for pitch := range 64 {
			e.Post(0, Event{Sound: instrument.Event{Kind: instrument.NoteOn, Pitch: float64(pitch), Velocity: 1}})
		}
		e.Post(0, Event{Sound: instrument.Event{Kind: instrument.NoteOff, Pitch: 63}})
		var waiting []int
		for range want {
			e.next()
			waiting = append(waiting, len(e.mixer.waiting))
		}
		if !slices.Equal(waiting, want) {
			t.Errorf("live %v: %v events wait after each block, want %v", live, waiting, want)
		}
	}
}
