package sway

import (
	"math/rand/v2"
	"slices"

	"zawa/physics/internal/geom"
	"zawa/physics/internal/geom32"
)

// Rods moves limbs as Cosserat rods (Kugelstadt and Schömer 2016), and the twigs on them as driven oscillators.
//
// Each step is one implicit solve for the new positions and orientations (BDF2). The stretch-shear constraint is met
// exactly, by taking each joint's Darboux vector as the unknown, and the bend-twist constraint has the compliance of
// the wood. As in Deul et al. 2018, the solve is direct: one sweep from the tips down, and one back up.
// The shape as built is the shape under gravity, so weight acts only as inertia.
type Rods struct {
	Body
	Hand Hand

	burdens []burdens // for each block, as are the next two
	links   []links
	twigs   []twigs
	loads   []load // for each part, as is the next
	motions []motion

	steps  int
	random *rand.PCG
}

// NewRods returns a plant at rest.
func NewRods(sk *Skeleton, seed uint64) *Rods {
	return &Rods{
		Body: atRest(sk), burdens: slices.Clone(sk.rods.burdens),
		links: make([]links, sk.limbBlocks), twigs: make([]twigs, len(sk.rods.blocks)-sk.limbBlocks),
		loads: make([]load, len(sk.Parts)+1), motions: make([]motion, len(sk.Parts)+1),
		random: rand.NewPCG(seed, 0x726f6473),
	}
}

// Push adds a force, in newtons, to a limb for the next step.
func (r *Rods) Push(limb int, force geom.Vec) {
	r.pullAt(limb, r.Frames[limb].Centre.Sub(r.Frames[limb].Base), geom32.From(force), 0)
}

func (r *Rods) pullAt(limb int, arm, force geom32.Vec, stiffness float32) {
	l := &r.loads[limb]
	*l = l.attach(arm, stiffness, force)
	l.tension = l.tension.Add(force)
}

// Bend returns the bend and twist of a limb's joint: its Darboux vector in radians, in the parent's axes at rest.
func (r *Rods) Bend(limb int) geom.Vec {
	at := r.rods.slots[limb]
	return r.links[at.block].darboux.At(at.lane).Vec()
}

// SetShare scales a part's mass and drag: 0 takes it away, and 1 puts it back.
func (r *Rods) SetShare(part int, share float64) {
	at := r.rods.slots[part]
	r.burdens[at.block].set(at.lane, &r.Parts[part].burden, share)
}

// Step moves the plant on by dt seconds.
func (r *Rods) Step(site *Site, dt float64) {
	now, blocks, frames := newStepping(site, dt), r.rods.blocks, r.withSpare()
	if r.Hand.Limb > 0 {
		arm, force, stiffness := r.pull(r.Hand)
		r.pullAt(r.Hand.Limb, arm, force, stiffness)
	}
	for n := len(r.links) - 1; n >= 0; n-- {
		if r.steps == 0 || (r.steps+n)%windSteps == 0 {
			blocks[n].sample(&r.links[n].wind, site, frames)
		}
		condense(&blocks[n], &r.burdens[n], &r.links[n], frames, r.loads, &now)
	}
	clear(r.loads[:r.Limbs])
	r.loads[len(r.Parts)] = load{}
	for n := range r.links {
		solve(&blocks[n], &r.links[n], frames, r.motions, &now)
	}
	frames[0].Airflow = geom32.From(site.Flow(r.Crown.Centre)) // for twigs that stand in the ground
	for n := range r.twigs {
		at := len(r.links) + n
		swing(&blocks[at], &r.burdens[at], &r.twigs[n], frames, &eddies[r.random.Uint64()%uint64(len(eddies))], &now)
	}
	r.steps++
}
