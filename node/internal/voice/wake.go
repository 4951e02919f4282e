package voice

import (
	"math"

	"zawa/dsp"
	"zawa/internal/tuning"
	"zawa/node/internal/knob"
	"zawa/node/internal/noise"
	"zawa/node/internal/space"
	"zawa/physics"
)

// Surroundings is how much of the country round the scene is heard, from 0 to 1.
var Surroundings = knob.New()

const (
	// The ear hardly places a low, broad noise, so wakes are summed into half as many directions as the rest.
	quarters = space.Sectors / 2
	// lowestWakeHz keeps out the rumble that would only use up headroom.
	lowestWakeHz = 90
	// surroundingsLag, in seconds, is how soon the country follows its knob.
	surroundingsLag = 0.05
	// Up to a knob of smallStand, like plants stand within standRadius metres of twice each crown's radius.
	smallStand, standRadius = 0.6, 3
)

type wakeSum struct {
	space.Sum
	low, high float64 // each wake's power times its frequencies
}

type wakeFrame [quarters]struct {
	gains     dsp.Gains
	low, high float32 // poles
}

// wake is the body of the wind: the wakes of crowns and ground, and the country. It is 1/f noise between two poles.
type wake struct {
	country physics.Country
	amount  float64   // of it that is heard
	stand   space.Sum // of the scene's plants, by how far the listener is among the like ones round each
	sums    [quarters]wakeSum
	frames  []wakeFrame

	rate     float64
	quarters *noise.Sources
}

func newWake(s Setup) *wake {
	return &wake{frames: make([]wakeFrame, s.Slots), rate: s.Rate, quarters: noise.New(s.Rate, s.Seed^0x77616b65<<32)}
}

func (w *wake) Gather(step *Step, src *Source) {
	wakes := &src.Activity.Wakes
	w.country.Add(wakes, src.Fade)
	_, radius := src.Model.Crown()
	near := min((2*radius+standRadius)/(src.Crown.Distance+1e-9), 1)
	w.stand.Add(&src.Crown, src.Fade*near*near)
	for _, one := range [...]*physics.Wake{&wakes.Crown, &wakes.Ground} {
		if one.Power > 0 {
			b := step.Listener.Bearing(one.Place)
			w.add(&b, one, math.Sqrt(src.Gain*src.Fade)*b.Power) // long waves lose half as many decibels in crowns
		}
	}
}

func (w *wake) add(b *space.Bearing, one *physics.Wake, gain float64) {
	for _, share := range space.Split(b.Direction) {
		sum, power := &w.sums[share.Sector/2], tuning.WhistlePower*one.Power*gain*share.Part
		sum.Add(b, power)
		sum.low, sum.high = sum.low+power*one.Low, sum.high+power*one.High
	}
}

// gatherCountry adds a stand of like plants round the scene, which fades and narrows as the listener walks away.
// As the knob nears its top, the stand grows until it has no end.
func (w *wake) gatherCountry(step *Step) {
	w.amount = knob.Smooth(w.amount, step.Knobs.Get(Surroundings), physics.Step/surroundingsLag, 1e-3)
	endless := math.Pow(max(w.amount-smallStand, 0)/(1-smallStand), 2)
	among, stand := endless+(1-endless)*min(w.stand.Power, 1), w.stand.Bearing()
	for _, one := range w.country.Step(step.Air, step.Listener.Place, w.amount, endless) {
		b := step.Listener.Bearing(one.Place)
		b.Direction = b.Direction.Scale(among).AddScaled(stand.Direction, 1-among).Unit()
		b.Distance += (1 - among) * stand.Distance
		w.add(&b, &one, among)
	}
	w.stand = space.Sum{}
}

func (w *wake) Finish(step *Step, slot int) {
	w.gatherCountry(step)
	for i := range w.sums {
		sum, to := &w.sums[i], &w.frames[slot][i]
		if to.gains = (dsp.Gains{}); sum.Audible() {
			low := math.Hypot(sum.low/sum.Power, lowestWakeHz)
			high := max(sum.high/sum.Power, 1.5*low)
			passed := high * high * math.Log(high/low) / (high*high - low*low) / pinkSpan // of the noise's power
			at := step.Listener.Locate(&sum.Sum, math.Sqrt(sum.Power/passed))
			to.gains, to.low, to.high = at.Gains, space.Pole(1/(low*low), w.rate), space.Pole(1/(high*high)+2*at.Dullness, w.rate)
		}
		*sum = wakeSum{}
	}
}

func (w *wake) Start(slot int, span Span) {
	for i, to := range &w.frames[slot] {
		if w.quarters.Aim(i, to.gains, span.Blocks); to.gains != (dsp.Gains{}) {
			w.quarters.Bandpass(i, to.low, to.high)
		}
	}
}

func (w *wake) Process(out []dsp.Block) { w.quarters.Process(out) }
