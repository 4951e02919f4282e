package control

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"zawa/node/internal/engine"
	"zawa/node/internal/nodetest"
	"zawa/node/internal/param"
	"zawa/node/internal/schedule"
)

const rate = 48_000

// open returns a live controller of a small tree.
func open(t *testing.T, settings ...string) *Controller {
	t.Helper()
	e := engine.New(engine.Options{Rate: rate, Live: true, Block: 256})
	c, err := New(e, nodetest.Twig(settings...), "", func(err error) { t.Errorf("reported: %v", err) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func played(c *Controller) uint64 {
	_, total := c.StrikesSince(math.MaxUint64)
	return total
}

func send(t *testing.T, c *Controller, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if _, err := c.Send(nodetest.Say(line)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestALivePullNeitherAllocatesNorWaitsForALock(t *testing.T) {
	c := open(t, "/wind/strength 20")
	send(t, c, "/strike", "/note 60", "/drop", "/touch 1 1 0.2")
	c.builder.Lock()
	c.mu.Lock()
	defer c.builder.Unlock()
	defer c.mu.Unlock()
	out := make([]float32, 2*1024)
	for _, frames := range []int{1, 63, 64, 441, 1024} {
		if allocations := testing.AllocsPerRun(50, func() { c.engine.Pull(out[:2*frames], nil) }); allocations != 0 {
			t.Errorf("a pull of %d frames allocates %g times", frames, allocations)
		}
	}
}

func TestEventsReachTheSceneThatTheyWereSentTo(t *testing.T) {
	c := open(t, "/midi/programs sapling")
	c.builder.Lock() // as a long build does
	send(t, c, "/strike 0.1")
	if played(c) != 1 {
		t.Error("a strike with no change before it had to wait")
	}
	send(t, c, "/plant/a/add 30 0 0", "/plant/a/strike 0.2", "/plant/a/position 60 0 0", "/plant/a/strike 0.3", "/plant/a/remove",
		"/plant/b/add 0 1.6 -3", "/midi/in 192 0", "/midi/in 144 60 127", "/wind/strength 3")
	if played(c) != 1 {
		t.Error("an event did not wait for its scene")
	}
	c.builder.Unlock()
	nodetest.Eventually(t, "the strikes", func() bool { return played(c) == 4 })
	strikes, _ := c.StrikesSince(0)
	for i, want := range []Strike{{0.1, [3]float64{}}, {0.2, [3]float64{30}}, {0.3, [3]float64{60}}, {1, [3]float64{}}} {
		if got := strikes[i]; got.Velocity != want.Velocity || math.Hypot(got.At[0]-want.At[0], got.At[2]) > 1 {
			t.Errorf("strike %d is %v, want %v", i, got, want)
		}
	}
}

func TestAFloodOfScenesAndEventsIsBoundedAndLosesNoTrigger(t *testing.T) {
	c := open(t)
	c.builder.Lock()
	for i := range 200 {
		send(t, c, fmt.Sprint("/plant/a/add 0 0 ", i), "/plant/a/strike")
	}
	for range 10_000 {
		_, _ = c.Send(nodetest.Say("/touch 1 1 0.1"))
	}
	send(t, c, "/strike", "/touch 0")
	if waiting := len(c.stage.requests); waiting > maxRequests {
		t.Errorf("%d scenes wait", waiting)
	}
	c.builder.Unlock()
	nodetest.Eventually(t, "the strikes", func() bool { return played(c) == 201 })
}

// pullInStep pulls blocks as a device would, but on a clock that stops until the scheduler has looked ahead.
func pullInStep(t *testing.T, c *Controller, blocks int) (out []float32) {
	block := make([]float32, 2*256)
	for range blocks {
		nodetest.Eventually(t, "the scheduler", func() bool {
			c.mu.Lock()
			defer c.mu.Unlock()
			return c.queue.Next(0).Frame >= c.horizon()
		})
		c.engine.Pull(block, nil)
		out = append(out, block...)
	}
	return out
}

func TestALiveScoreKeepsItsSamplesAndWaitsForItsOpening(t *testing.T) {
	c := open(t, "/wind/strength 0", "/mix/collision 0", "/mix/friction 0", "/mix/whistle 0")
	c.Play(schedule.NewScore([]param.Cue{nodetest.At(0, "/tree/leaves_per_edge 0"), nodetest.At(0, "/ramp /leaf/dryness 1 0.05"), nodetest.At(0.0503, "/strike 1")}, 0))
	if c.Counts().Leaves != 0 {
		t.Error("the score began before its tree was built")
	}
	want := int(c.horizon() + c.rate.Frames(0.0503))
	out := pullInStep(t, c, 10)
	nodetest.Eventually(t, "the strike", func() bool { return played(c) == 1 })
	out = append(out, pullInStep(t, c, 5)...)
	if got := slices.IndexFunc(out, func(x float32) bool { return math.Abs(float64(x)) > 1e-6 }) / 2; got < want || got > want+4 {
		t.Errorf("the strike is on frame %d, want %d", got, want)
	}
	nodetest.Eventually(t, "the ramp", func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		return c.leaf.Dryness == 1
	})
}
