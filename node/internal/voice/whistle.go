package voice

import (
	"math"

	"zawa/dsp"
	"zawa/internal/tuning"
	"zawa/node/internal/knob"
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
	block   dsp.Block
	sum     [1]dsp.Block
	sectors [space.Sectors]struct {
		tones [physics.WhistleBands]struct {
			noise *dsp.Noise
			reson *dsp.Reson
			level dsp.Panner
		}
		lowpass space.Lowpass
		panner  dsp.Panner
	}
}

func newWhistle(s Setup) Voice {
	w := &whistle{frames: make([]whistleFrame, s.Slots), rate: s.Rate}
	for sector := range w.sectors {
		seed := s.Seed*space.Sectors + uint64(sector)
		for i := range physics.WhistleBands {
			t := &w.sectors[sector].tones[i]
			t.noise, t.reson = dsp.NewNoise(s.Rate, ^(seed<<8+uint64(i))), dsp.NewReson(s.Rate)
		}
	}
	return w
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
	for i := range w.sums {
		if sum := &w.sums[i]; sum.Audible() {
			frame[i].Placement = step.Listener.Locate(&sum.Sum, 1)
			sum.finish(&frame[i].tones)
		} else {
			*sum = whistleSum{}
		}
	}
}

func (s *whistleSum) finish(tones *[physics.WhistleBands]tone) {
	const (
		ownWidth = 0.05 // of one cylinder's tone, over its frequency
		rumbleHz = 70   // under which a tone would only use up headroom
		masked   = 1e-4 // the share of a sector's power that is not heard
	)
	for i := range s.bands {
		band := &s.bands[i]
		hz := band.Hz / (band.Power + 1e-300)
		if power := band.Power * hz * hz / (hz*hz + rumbleHz*rumbleHz); power > max(masked*s.Power, space.Faintest) {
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
	for sector := range w.sectors {
		s, frame := &w.sectors[sector], &w.frames[slot][sector]
		s.panner.Aim(frame.Gains, span.Blocks)
		s.lowpass.First = space.Pole(frame.Dullness, w.rate)
		s.lowpass.Second = s.lowpass.First
		for i, to := range &frame.tones {
			t, gain := &s.tones[i], 0.0
			if to.amplitude > 0 {
				t.reson.Tune(to.hz, to.width)
				gain = to.amplitude * math.Sqrt(pinkSpan*to.hz/(math.Pi/2*to.width)) // makes up for what the band leaves out
			}
			t.level.Aim(dsp.Gains{float32(gain)}, span.Blocks)
		}
	}
}

func (w *whistle) Process(out []dsp.Block) {
	for sector := range w.sectors {
		s := &w.sectors[sector]
		if s.panner.Silent() {
			continue
		}
		w.sum[0] = dsp.Block{}
		for i := range s.tones {
			if t := &s.tones[i]; !t.level.Silent() {
				t.noise.Pink(&w.block)
				t.reson.Process(&w.block)
				t.level.Process(&w.block, w.sum[:])
			}
		}
		s.lowpass.Process(&w.sum[0])
		s.panner.Process(&w.sum[0], out)
	}
}
