package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"zawa/dsp"
	"zawa/node/internal/instrument"
	"zawa/node/internal/mix"
	"zawa/node/internal/voice"
	"zawa/physics"
)

const rate = 48_000

func bushes(t *testing.T, places ...physics.Vec) Scene {
	outline, err := physics.ParseOutline(strings.Repeat("xxxxxxxxxxxx/", 28))
	if err != nil {
		t.Fatal(err)
	}
	scene := Scene{Leaf: physics.Leaf{Outline: outline, Size: 0.08, Thickness: 0.0002, Flutter: 0.3}}
	for i, place := range places {
		scene.Plants = append(scene.Plants, Plant{
			Name: fmt.Sprint(i), Position: place,
			Form: physics.Form{Kind: physics.Shrub, Levels: 3, Branching: 4, LeavesPerEdge: 8, Seed: 1},
			Wood: physics.Material{Density: 950, Young: 9e9, Across: 0.7e9, Shear: 0.7e9, Poisson: 0.38, Loss: 0.035, Bounce: 0.6},
		})
	}
	return scene
}

func show(t *testing.T, e *Engine, scene Scene, seconds float64) {
	scene.Fade = Fade{e.builder.preset + 1, seconds}
	stage, err := e.Build(scene)
	if err != nil {
		t.Fatal(err)
	}
	e.Show(stage)
}

// started returns an engine in a steady wind, with the listener at the origin.
func started(t *testing.T, live bool, scene Scene) *Engine {
	e := New(Options{Rate: rate, Seed: 1, Live: live, Block: 256})
	e.Set(WindStrength, 12)
	e.Set(voice.Quality, 1)
	e.SetLeaf(scene.Leaf)
	for _, v := range voice.All {
		e.Set(v.Gain, 1)
	}
	show(t, e, scene, 0)
	e.Start()
	t.Cleanup(e.Close)
	return e
}

// levels returns the level in dBFS of so many stretches of 0.1 s.
func levels(e *Engine, count int) (all []float64) {
	const blocks = rate / 10 / dsp.BlockSize
	for range count {
		power := 0.0
		for range blocks {
			power += mix.MeanSquare(e.next()) / blocks
		}
		all = append(all, 10*math.Log10(power))
	}
	return all
}

func steady(t *testing.T, what string, got []float64, want float64) {
	t.Helper()
	const tolerance = 3.0 // dB
	if !(slices.Min(got) > want-tolerance && slices.Max(got) < want+tolerance) {
		t.Errorf("%s: the levels are %.1f, want %.1f ± %g dB", what, got, want, tolerance)
	}
}

var ahead = physics.Vec{Z: 3}

func TestStalledWorkerIsNotHeardAsAGap(t *testing.T) {
	want := levels(started(t, false, bushes(t, ahead)), 3)[2]
	e := started(t, true, bushes(t, ahead))
	e.worker.stop()
	const stalls = 20 // one frame has a few hits, and so may be 4 dB from the mean
	mean := 0.0
	for range stalls {
		stalled := levels(e, 3)
		steady(t, "through a stall", stalled[1:], stalled[0])
		mean += stalled[2] / stalls
		e.worker.step()
	}
	steady(t, "stalled", []float64{mean}, want)
	if late := e.Status().Late; late < 28*stalls {
		t.Errorf("%d steps are counted as late, want nearly %d", late, 30*stalls)
	}
	e.Post(0, Event{Sound: instrument.Event{Kind: instrument.Strike, Velocity: 1, Position: instrument.Usual}})
	// A club stays on the bark for longer than one block.
	if got := 10 * math.Log10((mix.MeanSquare(e.next())+mix.MeanSquare(e.next()))/2); got < want+10 {
		t.Errorf("a strike with no worker gives %.1f dBFS in the next two blocks, over %.1f", got, want)
	}
}

func TestVoicesRecoverFromAStepThatIsNotFinite(t *testing.T) {
	e := started(t, false, bushes(t, ahead))
	want, w := levels(e, 3)[2], e.worker
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		w.source.Plant, w.source.Gain = &w.plants[0].Plant, bad
		for _, v := range slices.Concat(w.voices, w.foliages[0].voices) {
			v.Gather(&w.world, &w.source)
		}
		levels(e, 1)
	}
	steady(t, "after it", levels(e, 4), want)
}

func TestStagesCrossFadeAndLeaveNothingBehind(t *testing.T) {
	e := started(t, false, bushes(t, ahead))
	want, other := levels(e, 3)[2], bushes(t, ahead)
	other.Plants[0].Name, other.Plants[0].Leaf = "other", &other.Leaf
	show(t, e, other, 0.5)
	steady(t, "through the fade", levels(e, 10), want)
	if plants, foliages := len(e.worker.plants), len(e.worker.foliages); plants != 1 || foliages != 1 {
		t.Errorf("%d plants and %d foliages are left, want 1 of each", plants, foliages)
	}
	kept := e.worker.plants[0]
	other.Plants[0].Position.Z *= 4
	show(t, e, other, 0)
	if far := levels(e, 8)[7]; e.worker.plants[0] != kept || math.Abs(want-far-11) > 3 {
		t.Errorf("moved four times as far, it is %.1f dB quieter, and the same plant: %v", want-far, e.worker.plants[0] == kept)
	}
}

func TestNearestPlantsGetTheFinestMotion(t *testing.T) {
	scene := bushes(t, physics.Vec{Z: 100}, physics.Vec{X: 30}, ahead, physics.Vec{Z: -200})
	scene.Plants[3].Motion = physics.Rods
	e := started(t, false, scene)
	motions := func() (all []physics.Motion) {
		levels(e, 2)
		for _, p := range e.worker.plants {
			all = append(all, p.Motion)
		}
		return all
	}
	if got := motions(); !slices.Equal(got, []physics.Motion{physics.Noise, physics.Nodes, physics.Rods, physics.Rods}) || e.Status().Reduced {
		t.Errorf("the motions are %v, and reduced is %v", got, e.Status().Reduced)
	}
	want := levels(e, 1)[0]
	e.worker.governor.allowance = leastAllowance
	steady(t, "as detail drops", levels(e, 8), want)
	if got := motions(); slices.Contains(got, physics.Rods) || !e.Status().Reduced {
		t.Errorf("short of time, the motions are %v, and reduced is %v", got, e.Status().Reduced)
	}
}

func TestGovernorCutsUnderLoadAndTriesAgainLater(t *testing.T) {
	g := governor{allowance: 1}
	run := func(steps int, load float64) float64 {
		for range steps {
			g.note(load * physics.Step)
		}
		return g.allowance
	}
	if run(1000, 0.5) != 1 || run(1, 500) != 1 || run(100, 0.2) != 1 {
		t.Fatal("half a core, or one stall, cut the detail")
	}
	if run(60, 1.2) >= 1 {
		t.Fatal("0.6 s of overload did not cut the detail")
	}
	if run(300, 0.1) == 1 || run(300, 0.1) != 1 {
		t.Error("the detail must come back after 5 s, and no sooner")
	}
}

func TestGesturesCannotCrowdOutTriggers(t *testing.T) {
	e := started(t, false, bushes(t, ahead))
	for range 2 * queuedEvents {
		e.Post(0, Event{Kind: MoveHand})
	}
	if _, ok := e.Post(0, Event{Sound: instrument.Event{Kind: instrument.Strike, Velocity: 1}}); !ok {
		t.Error("a strike was refused")
	}
}
