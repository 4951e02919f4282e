package voice

import (
	"math"
	"math/rand/v2"

	"zawa/internal/tuning"
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
	"zawa/physics"
)

var strikeSpec = Spec{Name: "strike", Help: "The gain of strikes, notes, touches and drops.", CC: 25, Gain: knob.New(), New: newStrike}

// DropGusts is how readily gusts shake things down, from 0 to 1.
var DropGusts = knob.New()

// At a flow of sheddingFlow m/s, with DropGusts at 1, one thing falls each second.
const sheddingFlow = 10

// strike is the instrument: what a player strikes, and the knocks and falls that the wind brings.
type strike struct {
	*instrument.Instrument
	events []instrument.Event // of the step that is being gathered
	frames [][]instrument.Event
}

func newStrike(s Setup) Voice {
	return &strike{Instrument: instrument.New(s.Rate, s.Seed, s.Listener), frames: make([][]instrument.Event, s.Slots)}
}

func (s *strike) Gather(_ *Step, src *Source) {
	for _, k := range src.Activity.Knocks {
		s.events = append(s.events, instrument.Event{
			Kind: instrument.Knock, Kit: src.Trunk, Place: k.Place,
			Velocity: src.Fade * k.Speed / tuning.HardestKnock, Size: k.Radius / src.Model.Shape.Segments[0].Radius,
		})
	}
}

func (s *strike) Finish(step *Step, slot int) {
	s.shakeDown(step)
	clear(s.frames[slot])
	s.frames[slot], s.events = s.events, s.frames[slot][:0]
}

// shakeDown lets gusts drop things from the nearest plant.
func (s *strike) shakeDown(step *Step) {
	readiness, p := step.Knobs.Get(DropGusts), step.Nearest
	if readiness == 0 || p == nil {
		return
	}
	centre, _ := p.Model.Crown()
	gust := step.Air.At(p.Foot.Add(centre)).Len() / sheddingFlow
	if step.Random.Float64() < readiness*min(math.Pow(gust, 4), 8)*physics.Step {
		s.events = append(s.events, instrument.Event{
			Kind: instrument.Drop, Kit: step.Drop, Place: p.Foot.Add(UnderCrown(p.Model, step.Random)),
			Height: centre.Y * (0.5 + step.Random.Float64()),
		})
	}
}

// UnderCrown returns a random place on the ground, counted from a plant's foot, where it could drop something.
func UnderCrown(m *physics.Model, random *rand.Rand) physics.Vec {
	centre, radius := m.Crown()
	x, z := math.Sincos(2 * math.Pi * random.Float64())
	radius *= math.Sqrt(random.Float64())
	return physics.Vec{X: centre.X + radius*x, Z: centre.Z + radius*z}
}

func (s *strike) Start(slot int, span Span) {
	if !span.Repeat {
		for _, e := range s.frames[slot] {
			s.Do(e, 0)
		}
	}
}
