package sound

import (
	"math"
	"testing"

	"zawa/dsp"
	"zawa/node"
)

const chiming = "sapling tree/motion=noise chime/count=5"

func chimes(t *testing.T, settings, score string, seconds float64) take {
	t.Helper()
	return scene{preset: chiming + settings, score: score, seconds: seconds, Options: node.Options{Rate: 8000, Layout: dsp.Mono}}.render(t)
}

// share returns that of the power under 1 kHz which lies within a third of a semitone of some pitches.
func (k take) share(pitches ...float64) (share float64) {
	for _, pitch := range pitches {
		hz := 440 * math.Exp2((pitch-69)/12)
		share += math.Pow(10, (k.band(hz*0.98, hz*1.02)-k.band(200, 1000))/10)
	}
	return share
}

func TestTheWindPlaysTheChimesInTheirScale(t *testing.T) {
	within(t, "in still air", chimes(t, still, "", 1).peak(), math.Inf(-1), math.Inf(-1))
	k := chimes(t, rainAlone+wind(5), "", 6)
	within(t, "the level", k.level(), -45, -20)
	within(t, "the pentatonic notes' share", k.share(72, 74, 76, 79, 81), 0.95, 1.01)
	within(t, "the hirajoshi notes' share", chimes(t, rainAlone+wind(5)+" chime/scale=hirajoshi", "", 6).share(72, 74, 75, 79, 80), 0.95, 1.01)
	within(t, "after a panic", chimes(t, rainAlone+wind(5), "2 /panic", 2.05).part(2.04, 2.05).level()-k.part(2.04, 2.05).level(), math.Inf(-1), -20)
}

func TestShakingTheTreeRingsTheChimes(t *testing.T) {
	const shake = "0 /grab 0 2 0\n0.1 /grab/move 0.4 0 0\n0.5 /grab/move -0.4 0 0\n0.9 /release"
	within(t, "the level", chimes(t, rainAlone+still+" tree/motion=rods", shake, 2).level(), -50, -15)
}

func TestTheWindPlaysTheNotesThatAreHeld(t *testing.T) {
	const held = " chime/scale=held" + strikesAlone
	const pedalled = "1 /midi/in 176 64 127\n1 /note 65\n1 /note 68\n1.1 /note 65 0\n1.1 /note 68 0\n5 /midi/in 176 64 0\n5 /note 71"
	k := chimes(t, held+wind(5), pedalled, 14)
	within(t, "before any key", k.part(0, 1).peak(), math.Inf(-1), math.Inf(-1))
	within(t, "the pedalled notes' share", k.part(1, 5).share(65, 68), 0.95, 1.01)
	within(t, "the next note's", k.part(12, 14).share(71), 0.9, 1.01)
	within(t, "keys in still air", chimes(t, held+still, pedalled, 1.5).peak(), math.Inf(-1), math.Inf(-1))
}
