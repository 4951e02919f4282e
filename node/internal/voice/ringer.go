package voice

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"zawa/dsp"
	"zawa/internal/tuning"
	"zawa/node/internal/space"
	"zawa/physics"
)

const (
	// longestPulse, in seconds, is the most that an impact is spread to either side.
	longestPulse = 0.0005
	// masked is the amplitude, against the loudest specimen's, under which another stops ringing. The second is for a quality of 0.
	masked, soonMasked = 0.003, 0.05
)

// struckSpecimens is how many specimens the hits of one step fall on, by quality. Those are spread
// over the sizes, and each step draws others. The rest only ring, which takes half the time, or sleep.
var struckSpecimens = [...]int{2, 3, 4, 6}

type hit struct {
	time, dullness float32 // time is within the step, from 0 to 1
	gains          dsp.Gains
}

type ringerFrame struct {
	timbre *timbre
	hits   []hit
	struck int // how many specimens share them
	masked float64
}

// ringer rings the specimens of a leaf. A bank is linear, so a hit only adds a pulse to its input,
// and the cost does not grow with their number. Hits are panned on the way in: each channel has its own banks.
type ringer struct {
	foliage *Foliage
	hits    []hit // of the step that is being gathered
	frames  []ringerFrame

	rate     float64
	channels int
	random   *rand.Rand
	banks    []*dsp.Bank // for each specimen, each channel's

	// The inputs to come: a ring of blocks for each bank, and a bit for each specimen that has some in a block.
	pending [][]dsp.Block
	due     []uint16
	awake   uint16 // a bit for each that still rings
	now     int64  // the first sample of the next block

	tuned   [specimens]*timbre
	turn    int // the next specimen to be renewed
	gains   [bands]float64
	pulse   []float32 // scratch
	loudest float64   // bank's level in the last block
	masked  float64
}

func newRinger(s Setup) *ringer {
	span := (physics.Step+2*longestPulse+2*tuning.ChatterCount*tuning.LongestChatter)*s.Rate/dsp.BlockSize + 3
	blocks := 1 << bits.Len(uint(span))
	r := &ringer{
		foliage: s.Foliage, frames: make([]ringerFrame, s.Slots),
		rate: s.Rate, channels: s.Layout.Channels(), random: rand.New(rand.NewPCG(s.Seed, 0x686974)), due: make([]uint16, blocks),
		pulse: make([]float32, 2*int(longestPulse*s.Rate)+1),
	}
	for range specimens * r.channels {
		r.banks, r.pending = append(r.banks, dsp.NewBank(s.Rate, bands)), append(r.pending, make([]dsp.Block, blocks))
	}
	for range specimens {
		r.renew(s.Foliage.timbre)
	}
	return r
}

func (r *ringer) Finish(step *Step, slot int) {
	f := &r.frames[slot]
	quality := step.Knobs.Get(Quality)
	f.struck, f.masked = struckSpecimens[int(quality*float64(len(struckSpecimens)-1))], soonMasked+quality*(masked-soonMasked)
	f.timbre, f.hits, r.hits = r.foliage.timbre, r.hits, f.hits[:0]
}

// renew has the next specimen struck in a new place from here on, so that no mode stands out for long.
func (r *ringer) renew(t *timbre) {
	s := r.turn
	r.turn = (s + 1) % specimens
	for band, mode := range &t.specimens[s] {
		r.gains[band] = mode.Gain * math.Sqrt(3) * (2*r.random.Float64() - 1)
	}
	for _, bank := range r.banks[s*r.channels : (s+1)*r.channels] {
		if r.tuned[s] != t {
			bank.Tune(t.specimens[s][:])
		}
		bank.SetGains(r.gains[:])
	}
	r.tuned[s] = t
}

func (r *ringer) Start(slot int, span Span) {
	f := &r.frames[slot]
	r.now, r.masked = span.Now, f.masked
	r.renew(f.timbre)
	for n := 0; n < 3 && r.tuned[r.turn] != f.timbre; n++ {
		r.renew(f.timbre)
	}
	first := r.random.IntN(specimens)
	for i := range f.hits {
		h := &f.hits[i]
		time := float64(h.time)
		if span.Repeat {
			time = r.random.Float64()
		}
		time = time*physics.Step + longestPulse
		specimen, pole := (first+r.random.IntN(f.struck)*specimens/f.struck)%specimens, space.Pole(float64(h.dullness), r.rate)
		strength := math.Sqrt(1 - tuning.ChatterFall*tuning.ChatterFall)
		pulse := r.shapePulse(pole)
		for range tuning.ChatterCount {
			r.addPulse(specimen, span.Start+int64(time*r.rate), float32(strength), pulse, &h.gains)
			time, strength = time+2*f.timbre.Chatter*r.random.Float64(), -strength*tuning.ChatterFall
		}
	}
}

// shapePulse returns an impulse that has been through a pole forward and backward, and so is 6 dB down where one pole is 3.
func (r *ringer) shapePulse(pole float32) []float32 {
	middle, reach, height := len(r.pulse)/2, 0, (1-pole)/(1+pole)
	r.pulse[middle] = height
	for tail := pole; tail > 0.02 && reach < middle; tail *= pole {
		reach++
		r.pulse[middle-reach], r.pulse[middle+reach] = height*tail, height*tail
	}
	return r.pulse[middle-reach : middle+reach+1]
}

// addPulse centres a pulse on a sample of a specimen's input.
func (r *ringer) addPulse(specimen int, at int64, strength float32, pulse []float32, gains *dsp.Gains) {
	for sample := uint64(at) - uint64(len(pulse)/2); len(pulse) > 0; {
		block, offset := sample/dsp.BlockSize&uint64(len(r.due)-1), sample%dsp.BlockSize
		part := pulse[:min(len(pulse), int(dsp.BlockSize-offset))]
		r.due[block] |= 1 << specimen
		for channel, input := range r.pending[specimen*r.channels : (specimen+1)*r.channels] {
			to, gain := input[block][offset:][:len(part)], strength*gains[channel]
			for k, x := range part {
				to[k] += gain * x
			}
		}
		pulse, sample = pulse[len(part):], sample+uint64(len(part))
	}
}

func (r *ringer) Process(out []dsp.Block) {
	block := r.now / dsp.BlockSize & int64(len(r.due)-1)
	r.now += dsp.BlockSize
	due, faintest := r.due[block], r.masked*r.loudest
	sounding := due | r.awake
	r.due[block], r.loudest, r.awake = 0, 0, 0
	for ; sounding != 0; sounding &= sounding - 1 {
		specimen := bits.TrailingZeros16(sounding)
		for channel := range out {
			i := specimen*r.channels + channel
			switch bank := r.banks[i]; {
			case due>>specimen&1 == 1:
				bank.Process(&r.pending[i][block], &out[channel])
				r.pending[i][block] = dsp.Block{}
			case bank.Asleep():
				continue
			case bank.Level() < faintest:
				bank.Reset()
			default:
				bank.Process(nil, &out[channel])
			}
			if !r.banks[i].Asleep() {
				r.loudest, r.awake = max(r.loudest, r.banks[i].Level()), r.awake|1<<specimen
			}
		}
	}
}
