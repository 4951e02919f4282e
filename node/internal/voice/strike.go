package voice

import (
	"math"
	"math/rand/v2"

	"zawa/internal/tuning"
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
	"zawa/physics"
)

var strikeSpec = Spec{
	Name: "strike", Help: "The level of knocks, notes, touches, drops and limbs that break.", CC: 25, Gain: knob.New(), Placed: true, New: newStrike,
}

// DropGusts is how readily gusts shake things down, from 0 to 1.
var DropGusts = knob.New()

// TouchPosition and TouchRoughness are the instrument's surface.
var (
	TouchPosition  = knob.New()
	TouchRoughness = knob.New()
)

// At a flow of sheddingFlow m/s, with DropGusts at 1, one thing falls each second.
const sheddingFlow = 10

// strike is the instrument: what a player strikes, and the knocks, breaks and falls that the wind brings.
type strike struct {
	player
	knobs knob.Panel
}

func newStrike(s Setup) Voice { return &strike{newPlayer(s, 0), s.Knobs} }

func (s *strike) Gather(step *Step, src *Source) {
	for _, k := range src.Activity.Knocks {
		s.add(0, instrument.Event{
			Kind: instrument.Knock, Kit: src.Trunk, Place: k.Place,
			Velocity: src.Fade * k.Speed / tuning.HardestKnock, Size: k.Radius / src.Model.Shape.Segments[0].Radius,
		})
	}
	for i := range src.Strain.Cracks {
		s.addSlip(src, &src.Strain.Cracks[i], step.Random.Float64())
	}
	for _, l := range src.Strain.Landings {
		s.add(0, instrument.Event{Kind: instrument.Drop, Kit: step.Drop.For(l.Limb, s.rate), Place: l.Place, Height: src.Fade * l.Height})
	}
}

func (s *strike) Finish(step *Step, slot int) {
	s.shakeDown(step)
	s.player.Finish(step, slot)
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
		s.add(0, instrument.Event{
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
	s.followSurface()
	s.player.Start(slot, span)
}

func (s *strike) Do(e instrument.Event, offset int) {
	if e.Kind == instrument.Touch {
		s.followSurface()
	}
	s.bodies.Do(e, offset)
}

func (s *strike) followSurface() {
	s.bodies.SetSurface(s.knobs.Get(TouchPosition), s.knobs.Get(TouchRoughness))
}

func (s *strike) Level() float64 { return s.bodies.Level() }
