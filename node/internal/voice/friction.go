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

var frictionSpec = Spec{Name: "friction", Help: "The level of leaves that slide on each other, which is the hiss.", CC: 23, Gain: knob.New(), PerLeaf: true, New: newFriction}

// frictionLeak is the share of the sums that each step renews: friction follows the leaves in 0.02 s.
const frictionLeak = physics.Step / 0.02

// stickingSpeed, in m/s, is that under which leaves cling as much as they slide.
const stickingSpeed = 0.1

type frictionSum struct {
	space.Sum
	slide float64
}

type frictionFrame struct {
	timbre  *timbre
	sectors [space.Sectors]struct {
		space.Placement
		grainHz float64
	}
}

// friction is the force of a rough surface that slides: 1/f noise, up to the rate at which its grain goes by.
// The blade radiates that as it does a hit.
type friction struct {
	foliage *Foliage
	sums    [space.Sectors]frictionSum
	frames  []frictionFrame

	rate    float64
	tuned   *timbre
	banks   []*dsp.Bank
	inputs  []dsp.Block
	sectors *noise.Sources
}

func newFriction(s Setup) Voice {
	f := &friction{foliage: s.Foliage, frames: make([]frictionFrame, s.Slots), rate: s.Rate, inputs: make([]dsp.Block, s.Layout.Channels())}
	for range f.inputs {
		f.banks = append(f.banks, dsp.NewBank(s.Rate, bands))
	}
	f.sectors = noise.New(s.Rate, s.Seed<<8)
	f.tune(s.Foliage.timbre)
	return f
}

func (f *friction) Gather(_ *Step, src *Source) {
	blades := src.Gain * src.Activity.Blades
	for i := range src.Patches {
		p, heard := &src.Activity.Patches[i], &src.Patches[i]
		for _, share := range heard.Sectors {
			if share.Part > 0 && p.Slide > 0 {
				// Hits grow as the cube of the speed, but sliding noise only as its square (Ben Abdelounis et al. 2010).
				speed := p.Slide / p.Rub
				sum, scale := &f.sums[share.Sector], frictionLeak*tuning.RubPower*blades*heard.Power*share.Part/(speed+stickingSpeed)
				sum.Add(&heard.Bearing, scale*p.Rub)
				sum.slide += scale * p.Slide
			}
		}
	}
}

func (f *friction) Finish(step *Step, slot int) {
	frame := &f.frames[slot]
	*frame = frictionFrame{timbre: f.foliage.timbre}
	for i := range f.sums {
		sum, to := &f.sums[i], &frame.sectors[i]
		if !sum.Audible() {
			*sum = frictionSum{}
			continue
		}
		to.Placement, to.grainHz = step.Listener.Locate(&sum.Sum, math.Sqrt(sum.Power)), (0.3+sum.slide/sum.Power)/frame.timbre.Grain
		sum.Scale(1 - frictionLeak)
		sum.slide *= 1 - frictionLeak
	}
}

func (f *friction) tune(t *timbre) {
	if f.tuned != t {
		for _, bank := range f.banks {
			bank.Tune(t.rub[:])
		}
	}
	f.tuned = t
}

func (f *friction) Start(slot int, span Span) {
	frame := &f.frames[slot]
	f.tune(frame.timbre)
	for i := range frame.sectors {
		to := &frame.sectors[i]
		f.sectors.Aim(i, to.Gains, span.Blocks)
		if to.grainHz > 0 {
			f.sectors.Lowpass(i, space.Pole(1/(to.grainHz*to.grainHz)+to.Dullness, f.rate), space.Pole(to.Dullness, f.rate))
		}
	}
}

func (f *friction) Process(out []dsp.Block) {
	clear(f.inputs)
	f.sectors.Process(f.inputs)
	for channel, bank := range f.banks {
		bank.Process(&f.inputs[channel], &out[channel])
	}
}
