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

var whistleSpec = Spec{
	Name: "whistle", CC: 24, Gain: knob.New(),
	Help: "The level of the air itself: the whistle of twigs and needles, and the roar of crowns, ground and country.",
	New:  func(s Setup) Voice { return group{newWhistle(s), newWake(s)} },
}

// whistleLeak is the share of the sums that each step renews. A tone needs many cycles, some 0.16 s, to build up.
const whistleLeak = physics.Step / 0.16

// sparedWhistle is the share of the power of all tones under which one is left out, at a quality of 0.
const sparedWhistle = 0.015

type whistleSum struct {
	space.Sum
	bands [physics.WhistleBands]physics.Whistle
}

type tone struct{ hz, width, amplitude float64 }

type whistleFrame [space.Sectors]struct {
	space.Placement
	tones [physics.WhistleBands]tone
}

// whistle is 1/f noise through a reson for each class of diameter (Matsuura 2023, §5.3), in each sector.
type whistle struct {
	sums   [space.Sectors]whistleSum
	frames []whistleFrame

	rate    float64
	sectors *noise.Tones
}

func newWhistle(s Setup) Voice {
	return &whistle{frames: make([]whistleFrame, s.Slots), rate: s.Rate, sectors: noise.NewTones(s.Rate, ^s.Seed, physics.WhistleBands)}
}

func (w *whistle) Gather(_ *Step, src *Source) {
	for i := range src.Patches {
		p, heard := &src.Activity.Patches[i], &src.Patches[i]
		for _, share := range heard.Sectors {
			if share.Part > 0 {
				w.sums[share.Sector].add(&heard.Bearing, p, whistleLeak*tuning.WhistlePower*src.Gain*heard.Power*share.Part)
			}
		}
	}
}

func (s *whistleSum) add(b *space.Bearing, p *physics.Patch, scale float64) {
	power := 0.0
	for band := range p.Whistles {
		power += p.Whistles[band].Power
		s.bands[band].Add(&p.Whistles[band], scale)
	}
	s.Add(b, scale*power)
}

func (w *whistle) Finish(step *Step, slot int) {
	frame := &w.frames[slot]
	*frame = whistleFrame{}
	faintest := 0.0
	for i := range w.sums {
		faintest += w.sums[i].Power
	}
	faintest = max(faintest*sparedWhistle*(1-step.Knobs.Get(Quality)), space.Faintest)
	for i := range w.sums {
		if sum := &w.sums[i]; sum.Audible() {
			frame[i].Placement = step.Listener.Locate(&sum.Sum, 1)
			sum.finish(&frame[i].tones, faintest)
		} else {
			*sum = whistleSum{}
		}
	}
}

func (s *whistleSum) finish(tones *[physics.WhistleBands]tone, faintest float64) {
	const (
		ownWidth = 0.05 // of one cylinder's tone, over its frequency
		rumbleHz = 70   // under which a tone would only use up headroom
		masked   = 1e-4 // the share of a sector's power that is not heard
	)
	for i := range s.bands {
		band := &s.bands[i]
		hz := band.Hz / (band.Power + 1e-300)
		if power := band.Power * hz * hz / (hz*hz + rumbleHz*rumbleHz); power > max(masked*s.Power, faintest) {
			spread := math.Sqrt(max(band.Square/band.Power-hz*hz, 0))
			// Cylinders that are nearly alike pull each other into step, and sing. Those that differ widely hiss.
			tones[i] = tone{hz, ownWidth*hz + spread*(0.3+2.2*spread/hz), math.Sqrt(power)}
		}
		if band.Add(band, -whistleLeak); band.Power < space.Faintest*masked {
			*band = physics.Whistle{}
		}
	}
	s.Scale(1 - whistleLeak)
}

func (w *whistle) Start(slot int, span Span) {
	for sector := range w.frames[slot] {
		frame := &w.frames[slot][sector]
		pole := space.Pole(frame.Dullness, w.rate)
		w.sectors.Aim(sector, frame.Gains, span.Blocks)
		w.sectors.Lowpass(sector, pole, pole)
		for band, to := range &frame.tones {
			gain := 0.0
			if to.amplitude > 0 {
				gain = to.amplitude * math.Sqrt(pinkSpan*to.hz/(math.Pi/2*to.width)) // makes up for what the band leaves out
			}
			w.sectors.Tune(sector, band, to.hz, to.width, gain, span.Blocks)
		}
	}
}

func (w *whistle) Process(out []dsp.Block) { w.sectors.Process(out) }
