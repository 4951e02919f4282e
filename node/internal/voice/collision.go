package voice

import (
	"math"

	"zawa/internal/tuning"
	"zawa/node/internal/knob"
	"zawa/node/internal/space"
	"zawa/physics"
)

var collisionSpec = Spec{Name: "collision", Help: "The level of leaves that hit each other, which is the ticking and pattering.", CC: 22, Gain: knob.New(), PerLeaf: true, New: newCollision}

// hitsPerStep is about the most hits that are played in a step, and fewestHits that at a quality of 0. Any more would blur
// into the same hiss, so faint ones are dropped by chance, and those that stay take over their energy.
const hitsPerStep, fewestHits = 56, 14

// HitBudget shares a step's hits out among all kinds of leaf, by their energy.
type HitBudget struct {
	Count              float64 // in this step, played or not
	energy, lastEnergy float64
	spared             float64 // of hitsPerStep
}

// Reset starts the next step, at a quality.
func (b *HitBudget) Reset(quality float64) {
	*b = HitBudget{lastEnergy: b.energy, spared: (1 - quality) * (hitsPerStep - fewestHits)}
}

// grant returns how many hits may be played for some energy.
func (b *HitBudget) grant(energy float64) float64 {
	b.energy += energy
	return (hitsPerStep - b.spared) * energy / (max(b.energy, b.lastEnergy) + 1e-300)
}

// collision plays the hits of one kind of leaf.
type collision struct{ *ringer }

func newCollision(s Setup) Voice { return &collision{newRinger(s)} }

func (c *collision) Gather(step *Step, src *Source) {
	a := &src.Activity
	blades := src.Gain * a.Blades
	for i := range a.Hits {
		h := &a.Hits[i]
		energy := tuning.HitEnergy * blades * step.Listener.Power(h.Place) * h.Weight * h.Speed * h.Speed
		count, time := min(step.Hits.grant(energy), a.Blades), h.Time
		for n := step.Random.Float64(); n < count; n++ {
			b := src.Bearing(&step.Listener, h.Place)
			c.addHit(step, &b, time, h.Speed, energy/count, count/a.Blades)
			time = step.Random.Float64()
		}
	}
	step.Hits.Count += float64(len(a.Hits))
	for i := range a.Patches {
		if p, b := &a.Patches[i], &src.Patches[i].Bearing; p.HitPower > 0 {
			step.Hits.Count += src.Steps * p.HitCount
			c.drawHits(step, b, p, src.Steps*a.Blades, tuning.HitEnergy*blades*b.Power*p.HitPower)
		}
	}
}

// drawHits makes up the hits of a patch that has only their rate.
func (c *collision) drawHits(step *Step, b *space.Bearing, p *physics.Patch, blades, energy float64) {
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
