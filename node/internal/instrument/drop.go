package instrument

import (
	"math"

	"zawa/dsp"
	"zawa/internal/tumble"
)

const (
	// Against the air's drag, nothing lands faster than from a free fall of terminalFall metres.
	terminalFall = 8
	// A thing lands at a tilt between these, in radians, and turns at up to fastestSpin rad/s.
	leastTilt, mostTilt, fastestSpin = 0.1, 0.9, 6
)

// metreSpeed, in m/s, is that after a fall of 1 m, which a Drop counts as a velocity of 1.
var metreSpeed = math.Sqrt(2 * tumble.Gravity)

// fall is the state of a voice that plays a thing on its way to rest.
type fall struct {
	tumble.Fall
	due    float64 // samples from the start of the next block to the next step
	gain   float64 // over the share of the mass that a blow meets
	spread float64 // how far from the middle of the ground the ends lie, as a Position
}

func (i *Instrument) drop(e *Event, offset int) {
	v := i.start(ringing, e.Kit.site(Usual), e.Place)
	if v == nil {
		return
	}
	d := e.Kit.drop
	rod := tumble.Rod{Length: d.Length, Diameter: d.Diameter, Restitution: min(d.Restitution, 0.95)}
	speed := metreSpeed * math.Sqrt(terminalFall*(1-math.Exp(-e.Height/terminalFall)))
	tilt := math.Copysign(leastTilt+(mostTilt-leastTilt)*i.random.Float64(), i.random.Float64()-0.5)
	spin := min(fastestSpin, speed/rod.Length/2) * (2*i.random.Float64() - 1)
	// The Kit's blow meets half of a long thing's mass, and is as loud as the usual one of a stubby thing.
	v.fall = fall{rod.Land(speed, tilt, spin), float64(offset), 1 / max(rod.Share(mostTilt/2), 0.5), 0.1 + 0.3*i.random.Float64()}
}

// tumble moves a fall on by a block. Each contact rings the end that made it, and the ground under that end.
func (v *voice) tumble(rate float64) {
	f := &v.fall
	for ; f.due < dsp.BlockSize; f.due += tumble.Step * rate {
		if c, struck := f.Step(); struck {
			v.along, v.gain = 0.5+0.05*c.End+f.spread*c.End*math.Abs(c.Along), f.gain*c.Share
			v.hit(c.Speed/metreSpeed, int(f.due), rate)
		}
	}
	f.due -= dsp.BlockSize
}

// velocity is about that of the hardest contact to come.
func (f *fall) velocity() float64 {
	if f.Settled() {
		return 0
	}
	return math.Sqrt(max(f.Energy(), 0) / tumble.Gravity)
}
