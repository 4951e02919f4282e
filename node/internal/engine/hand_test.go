package engine

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"zawa/node/internal/instrument"
	"zawa/physics"
)

// lean returns how far the nearest plant's wood stands to the right of its rest, on average.
func lean(e *Engine) (metres float64) {
	pose := e.worker.nearest.Pose(e.worker.world.Air)
	for i, end := range pose.Ends {
		metres += (end.X - pose.Foot.X - pose.Shape.Segments[i].To.X) / float64(len(pose.Ends))
	}
	return metres
}

func TestTheHandKeepsHoldAcrossARebuild(t *testing.T) {
	for name, stretchesBefore := range map[string]int{"held already": 5, "the grab is on its way": 0} {
		scene := bushes(t, ahead)
		e := started(t, false, scene)
		e.Set(WindStrength, 0)
		e.Post(0, Event{Kind: Grab, Point: ahead.Add(physics.Vec{Y: 5})})
		e.Post(0, Event{Kind: MoveHand, Point: physics.Vec{X: 1}})
		levels(e, stretchesBefore)
		scene.Plants[0].Form.LeavesPerEdge++
		show(t, e, scene, 0)
		if levels(e, 15); lean(e) < 0.02 {
			t.Errorf("%s: the new plant leans by %.3f m towards the hand", name, lean(e))
		}
		show(t, e, bushes(t), 0)
		if levels(e, 1); e.worker.hand.held != nil {
			t.Errorf("%s: the hand holds a plant that has gone", name)
		}
	}
}

func TestAFloodLeavesNothingStuck(t *testing.T) {
	e := started(t, true, bushes(t, ahead))
	e.worker.stop()
	e.Post(0, Event{Kind: Grab})
	for range 3 { // until the queues to the audio side and to the stalled worker are both full
		levels(e, 1)
		for range queuedEvents {
			e.Post(0, Event{Sound: instrument.Event{Kind: instrument.Strike}})
		}
	}
	for _, kind := range []instrument.Kind{instrument.NoteOff, instrument.Sustain, instrument.Touch, instrument.AllNotesOff, instrument.Damp} {
		if _, ok := e.Post(0, Event{Sound: instrument.Event{Kind: kind}}); !ok {
			t.Errorf("an event of kind %d was refused", kind)
		}
	}
	levels(e, 1)
	if e.worker.step(); e.worker.hand.held != nil {
		t.Error("the hand still holds the plant")
	}
}

func TestPlantsThatLeaveGiveUpTheirTimeAndMemory(t *testing.T) {
	e := started(t, false, bushes(t, ahead, ahead, ahead))
	show(t, e, bushes(t, ahead), 0.5)
	e.worker.governor.allowance = 0.25
	if levels(e, 2); e.worker.plants[1].Motion != physics.Noise {
		t.Error("short of time, a plant that fades out keeps its detail")
	}
	levels(e, 5)
	ranked := e.worker.ranked
	if slices.ContainsFunc(ranked[:cap(ranked)], func(p *plant) bool { return p != nil && p.leaving() }) {
		t.Error("a plant that has gone is still kept")
	}
}

func TestAFloodOfStagesDoesNotPileUpAndAnOldOneSoundsAgain(t *testing.T) {
	e := started(t, false, bushes(t, ahead))
	want, first, other := stat.Mean(levels(e, 10), nil), e.showing.Load(), bushes(t, ahead)
	other.Plants[0].Leaf = &other.Leaf
	for range 40 {
		other.Leaf.Dryness += 0.01
		show(t, e, other, 60)
		for range 30 { // 20 ms
			e.next()
		}
		if plants, foliages := len(e.worker.plants), len(e.worker.foliages); plants > 5 || foliages > 5+tailSteps/2 {
			t.Fatalf("%d plants and %d foliages play at once", plants, foliages)
		}
	}
	first.fade = Fade{}
	e.Show(first)
	steady(t, "shown again", levels(e, 5)[2:], want)
}
