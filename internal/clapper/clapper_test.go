package clapper

import (
	"math"
	"testing"

	"zawa/physics"
)

func TestTheClapperSwingsAsAPendulum(t *testing.T) {
	c, crossings, last := New(1), 0.0, 0.0
	c.place.X = 0.005
	for step := range 1000 {
		was := c.place.X
		if c.Step(nil, 0, physics.Vec{}, physics.Vec{}); was > 0 && c.place.X <= 0 {
			crossings, last = crossings+1, float64(step)*physics.Step
		}
	}
	if got, want := last/(crossings-0.75), 2*math.Pi*math.Sqrt(cord/gravity); math.Abs(got/want-1) > 0.01 {
		t.Errorf("its period is %.3f s, want %.3f", got, want)
	}
}

// The wind that holds the clapper against a tube is where ½ρ·C·A·U² = m·g·gap / cord.
func TestItTakesTheWindThatTheWeightAsksFor(t *testing.T) {
	leaning := math.Sqrt(mass * gravity * gap / cord / (airDensity / 2 * sailDrag * sailArea))
	play := func(speed float64) (count int, hardest float64, tubes map[int]bool) {
		c, tubes := New(1), map[int]bool{}
		for range 6000 {
			for _, b := range c.Step(nil, 6, physics.Vec{X: speed}, physics.Vec{}) {
				count, hardest, tubes[b.Tube] = count+1, max(hardest, b.Speed), true
			}
		}
		return count, hardest, tubes
	}
	calm, _, _ := play(leaning / 3)
	some, soft, tubes := play(1.5 * leaning)
	many, hard, _ := play(5 * leaning)
	if calm != 0 || some < 30 || many < some || hard < 1.5*soft || len(tubes) != 6 {
		t.Errorf("%d, %d and %d blows in a minute, at up to %.2f and %.2f m/s, on %d tubes", calm, some, many, soft, hard, len(tubes))
	}
}
