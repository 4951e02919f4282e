package voice

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"zawa/dsp"
	"zawa/internal/tuning"
	"zawa/node/internal/knob"
	"zawa/node/internal/space"
	"zawa/physics"
)

var collisionSpec = Spec{Name: "collision", Help: "The level of leaves that hit each other, which is the ticking and pattering.", CC: 22, Gain: knob.New(), PerLeaf: true, New: newCollision}

const (
	// hitsPerStep is about the most hits that are played in a step. Any more would blur into the same hiss,
	// so faint ones are dropped by chance, and those that stay take over their energy.
	hitsPerStep = 56
	// longestPulse, in seconds, is the most that an impact is spread to either side.
	longestPulse = 0.0005
)

// HitBudget shares a step's hits out among all kinds of leaf, by their energy.
type HitBudget struct {
	Count              float64 // in this step, played or not
	energy, lastEnergy float64
}

// Reset starts the next step.
func (b *HitBudget) Reset() { *b = HitBudget{lastEnergy: b.energy} }

// grant returns how many hits may be played for some energy.
func (b *HitBudget) grant(energy float64) float64 {
	b.energy += energy
	return hitsPerStep * energy / (max(b.energy, b.lastEnergy) + 1e-300)
}

type hit struct {
	time, dullness float32 // time is within the step, from 0 to 1
	gains          dsp.Gains
}

type collisionFrame struct {
	timbre *timbre
	hits   []hit
}

// collision rings the specimens of a leaf. A bank is linear, so a hit only adds a pulse to its input,
// and the cost does not grow with their number. Hits are panned on the way in: each channel has its own banks.
type collision struct {
	foliage *Foliage
	hits    []hit // of the step that is being gathered
	frames  []collisionFrame

	rate     float64
	channels int
	random   *rand.Rand
	banks    []*dsp.Bank // for each specimen, each channel's

	// The inputs to come: a ring of blocks for each bank, and a bit for each specimen that has some in a block.
	pending [][]dsp.Block
	due     []uint16
	now     int64 // the first sample of the next block

	tuned [specimens]*timbre
	turn  int // the next specimen to be renewed
	gains [bands]float64
}

func newCollision(s Setup) Voice {
	span := (physics.Step+2*longestPulse+2*tuning.ChatterCount*tuning.LongestChatter)*s.Rate/dsp.BlockSize + 3
	blocks := 1 << bits.Len(uint(span))
	c := &collision{
		foliage: s.Foliage, frames: make([]collisionFrame, s.Slots),
		rate: s.Rate, channels: s.Layout.Channels(), random: rand.New(rand.NewPCG(s.Seed, 0x686974)), due: make([]uint16, blocks),
	}
	for range specimens * c.channels {
		c.banks, c.pending = append(c.banks, dsp.NewBank(s.Rate, bands)), append(c.pending, make([]dsp.Block, blocks))
	}
	for range specimens {
		c.renew(s.Foliage.timbre)
	}
	return c
}

func (c *collision) Gather(step *Step, src *Source) {
	a := &src.Activity
	blades := src.Gain * a.Blades
	for i := range a.Hits {
		h := &a.Hits[i]
		b := src.Bearing(&step.Listener, h.Place)
		energy := tuning.HitEnergy * blades * b.Power * h.Weight * h.Speed * h.Speed
		count, time := min(step.Hits.grant(energy), a.Blades), h.Time
		for n := step.Random.Float64(); n < count; n++ {
			c.addHit(step, &b, time, h.Speed, energy/count, count/a.Blades)
			time = step.Random.Float64()
		}
	}
	step.Hits.Count += float64(len(a.Hits))
	for i := range a.Patches {
		if p, b := &a.Patches[i], &src.Patches[i].Bearing; p.HitPower > 0 {
			c.drawHits(step, b, p, a.Blades, tuning.HitEnergy*blades*b.Power*p.HitPower)
		}
	}
}

// drawHits makes up the hits of a patch that has only their rate.
func (c *collision) drawHits(step *Step, b *space.Bearing, p *physics.Patch, blades, energy float64) {
	step.Hits.Count += p.HitCount
	count := min(blades*p.HitCount, step.Hits.grant(energy))
	alone := count / (blades * p.HitCount)
	for time := step.Random.ExpFloat64(); time < count; time += step.Random.ExpFloat64() {
		// Speeds of closing follow Rayleigh's law, unless a hit stands for many.
		strength := 1 + (step.Random.ExpFloat64()-1)*alone
		c.addHit(step, b, time/count, math.Sqrt(strength*p.HitPower/p.HitCount), strength*energy/count, alone)
	}
}

// addHit takes alone as one over the number of hits that this one stands for. The scatter of many evens out.
func (c *collision) addHit(step *Step, b *space.Bearing, time, speed, energy, alone float64) {
	spread := c.foliage.timbre.Scatter * math.Sqrt(alone)
	energy *= math.Exp(2 * spread * (min(step.Random.NormFloat64(), 2) - spread))
	dullness := 1/(tuning.SoftHitHz*tuning.SoftHitHz*(0.15+0.85*speed)) + space.AirLoss*b.Distance
	c.hits = append(c.hits, hit{float32(time), float32(dullness), step.Listener.Pan(b.Direction, math.Sqrt(energy))})
}

func (c *collision) Finish(_ *Step, slot int) {
	f := &c.frames[slot]
	f.timbre, f.hits, c.hits = c.foliage.timbre, c.hits, f.hits[:0]
}

// renew has the next specimen struck in a new place from here on, so that no mode stands out for long.
func (c *collision) renew(t *timbre) {
	s := c.turn
	c.turn = (s + 1) % specimens
	for band, mode := range &t.specimens[s] {
		c.gains[band] = mode.Gain * math.Sqrt(3) * (2*c.random.Float64() - 1)
	}
	for _, bank := range c.banks[s*c.channels : (s+1)*c.channels] {
		if c.tuned[s] != t {
			bank.Tune(t.specimens[s][:])
		}
		bank.SetGains(c.gains[:])
	}
	c.tuned[s] = t
}

func (c *collision) Start(slot int, span Span) {
	f := &c.frames[slot]
	c.now = span.Now
	c.renew(f.timbre)
	for n := 0; n < 3 && c.tuned[c.turn] != f.timbre; n++ {
		c.renew(f.timbre)
	}
	for i := range f.hits {
		h := &f.hits[i]
		time := float64(h.time)
		if span.Repeat {
			time = c.random.Float64()
		}
		time = time*physics.Step + longestPulse
		specimen, pole := c.random.IntN(specimens), space.Pole(float64(h.dullness), c.rate)
		strength := math.Sqrt(1 - tuning.ChatterFall*tuning.ChatterFall)
		for range tuning.ChatterCount {
			c.addPulse(specimen, span.Start+int64(time*c.rate), float32(strength), pole, &h.gains)
			time, strength = time+2*f.timbre.Chatter*c.random.Float64(), -strength*tuning.ChatterFall
		}
	}
}

// addPulse adds an impulse that has been through a pole forward and backward, and so is 6 dB down where one pole is 3.
func (c *collision) addPulse(specimen int, at int64, strength, pole float32, gains *dsp.Gains) {
	reach := int64(0)
	for tail := pole; tail > 0.02 && reach < int64(longestPulse*c.rate); tail *= pole {
		reach++
	}
	strength *= (1 - pole) / (1 + pole)
	inputs, mask := c.pending[specimen*c.channels:(specimen+1)*c.channels], int64(len(c.due)-1)
	add := func(sample int64, x float32) {
		block := sample / dsp.BlockSize & mask
		c.due[block] |= 1 << specimen
		for channel, input := range inputs {
			input[block][sample%dsp.BlockSize] += x * gains[channel]
		}
	}
	add(at, strength)
	for away := range reach {
		strength *= pole
		add(at-1-away, strength)
		add(at+1+away, strength)
	}
}

func (c *collision) Process(out []dsp.Block) {
	block := c.now / dsp.BlockSize & int64(len(c.due)-1)
	c.now += dsp.BlockSize
	due := c.due[block]
	c.due[block] = 0
	for specimen := range specimens {
		for channel := range out {
			i := specimen*c.channels + channel
			if due>>specimen&1 == 0 {
				c.banks[i].Process(nil, &out[channel])
				continue
			}
			c.banks[i].Process(&c.pending[i][block], &out[channel])
			c.pending[i][block] = dsp.Block{}
		}
	}
}
