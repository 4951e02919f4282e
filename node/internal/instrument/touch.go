package instrument

import (
	"math"

	"zawa/dsp"
	"zawa/physics"
)

// The method is that of JP 2009-205626, whose equations are cited here.
const (
	forcePeriod = 0.001 // s

	// α and β of eq. 3, in 1/s: how soon a contact stops being a tap, and starts being a scrape.
	// They are those of a body that a mallet stays on for usualContact seconds, at the usual roughness.
	tapFade, scrapeRise          = 40, 25
	usualContact, usualRoughness = 0.001, 0.5
	// The roughest surface has a grain so many times the usual, and the smoothest as many times finer.
	roughnessSpan = 5

	// A stylus slower than stillSpeed (m/s) for two periods is held, and feeds nothing. It mutes the body only
	// after muteDelay seconds, as a controller's tap stays down far longer than a stick does.
	stillSpeed, muteDelay = 0.002, 0.07

	// heldDecay (1/s) adds to eq. 4, which alone would let a bell ring on for seconds under a hand.
	heldDecay = 25

	// Forces and speeds are heard in full as they pass these, in N and m/s.
	firmForce, briskSpeed = 2.5, 0.25
	scrapeLevel           = 0.45

	// The sizes of the surface's finest grain and of its bumps, in metres.
	grainSize, bumpSize = 4e-5, 2e-3

	// A new force is reached in the time since the last one came, within these bounds in seconds.
	shortestGlide, longestGlide = 0.002, 0.05
)

// surface is where the stylus goes, and what it finds there.
type surface struct{ position, roughness float64 }

// coarseness is the size of the grain and the bumps, over the usual.
func (s surface) coarseness() float64 { return math.Pow(roughnessSpan, s.roughness/usualRoughness-1) }

// blend returns α and β of eq. 3 (¶82). The time of contact is Hertz's, from the elasticity of the material: a hard
// body is soon done with a tap. A stylus grips sooner on a hard surface, and on a rough one.
func (p *part) blend(coarseness float64) (alpha, beta float64) {
	hardness := clamp(math.Sqrt(usualContact/p.Contact), 0.25, 4)
	return tapFade * hardness, scrapeRise * math.Sqrt(hardness*coarseness)
}

// SetSurface takes the roughness of all bodies, and the Position of a touch that gives none. Both run from 0 to 1,
// and a position of 0 is where the body was last struck. A stylus that is down slides there.
func (i *Instrument) SetSurface(position, roughness float64) {
	was, s := i.surface, &i.stylus
	i.surface = surface{clamp(position, 0, 1), clamp(roughness, 0, 1)}
	if !s.down || i.surface == was {
		return
	}
	s.coarseness = i.surface.coarseness()
	if at := i.touched(s.kit, Usual); at.part != s.part && i.surface.position != was.position {
		i.settle(at, s.place, 0, 0)
	}
}

// touched returns the site of a touch.
func (i *Instrument) touched(k *Kit, position float64) site {
	switch {
	case position < 0 && i.surface.position > 0:
		return k.site(i.surface.position)
	case position < 0 && i.lastStruck.kit == k:
		return i.lastStruck
	}
	return k.site(position)
}

// slide has the stylus feed each mode as strongly as that moves at the chosen position.
func (i *Instrument) slide(v *voice) {
	if v.slid == i.surface.position {
		return
	}
	if at := i.touched(v.kit, Usual); at.part == v.part && v.scrapes {
		v.site, v.slid = at, i.surface.position
		v.bank.SetGains(v.scrapeGains(v.count))
	}
}

// forces is what a controller sends.
type forces struct{ normal, tangential, speed float64 }

// stylus is the one point of contact of eq. 2. It makes the inputs of a tap model and a scrape model.
type stylus struct {
	down bool
	site
	place      physics.Vec
	coarseness float64

	now, goal   forces
	glide       float64 // s left to reach the goal
	sinceEvent  float64 // s
	touching    float64 // s: τ of eq. 3
	still       float64 // s
	untilUpdate float64 // samples

	tapGain, scrapeGain slope
	grain               float64 // low-passed noise
	grainPole           float64
	bump, bumpGoal      float64 // the swell of the roughness, about 1
	travel              float64 // m since the last bump

	tap, scrape dsp.Block
}

// slope is a value that moves in a straight line, sample by sample.
type slope struct{ value, step float64 }

func (s *slope) aim(goal, samples float64) { s.step = (goal - s.value) / samples }

func (s *slope) next() float64 {
	s.value += s.step
	return s.value
}

// felt takes a force to a share of full strength.
func felt(force float64) float64 { return 1 - math.Exp(-force/firmForce) }

func (i *Instrument) touch(e *Event, offset int) {
	s, sent := &i.stylus, forces{e.Normal, e.Tangential, e.Speed}
	if e.Normal == 0 || !e.Kit.playable() {
		s.lift()
		return
	}
	at := i.touched(e.Kit, e.Position)
	if s.down && s.part == at.part {
		s.goal, s.glide, s.sinceEvent = sent, clamp(s.sinceEvent, shortestGlide, longestGlide), 0
		return
	}
	tap := 0.0 // it slides on to another part with none
	if !s.down {
		*s = stylus{down: true, coarseness: i.surface.coarseness(), now: sent, untilUpdate: float64(offset), bump: 1, bumpGoal: 1}
		tap = max(felt(e.Normal), 1e-6)
	}
	s.goal = sent
	i.settle(at, e.Place, tap, offset)
}

// settle puts the stylus on a part, with a tap of some velocity.
func (i *Instrument) settle(at site, place physics.Vec, tap float64, offset int) {
	i.stylus.site, i.stylus.place = at, place
	for _, v := range i.active {
		if v.role == touched {
			v.role = ringing
		}
	}
	if v := i.start(touched, at, place); v != nil && tap > 0 {
		v.hit(tap, offset, i.rate)
	}
	if v := i.start(touched, at, place); v != nil {
		v.scrapes = true
	}
}

func (s *stylus) lift() { s.down, s.site = false, site{} }

func (s *stylus) mutes(p *part) bool { return s.part == p && s.still >= muteDelay }

// advance fills tap and scrape for one block: each force, weighted, times the roughness under the stylus.
func (s *stylus) advance(noise *dsp.Noise, rate float64) {
	if !s.down {
		return
	}
	noise.White(&s.scrape)
	for k, white := range s.scrape {
		if s.untilUpdate <= 0 {
			s.update(float64(white)*math.Sqrt(48_000/rate), rate)
		}
		s.untilUpdate--
		s.grain += (float64(white) - s.grain) * s.grainPole
		s.tap[k], s.scrape[k] = float32(s.grain*s.tapGain.next()), float32(s.grain*s.scrapeGain.next())
	}
}

// update moves the forces on by one period. Chance is a random number of unit variance.
func (s *stylus) update(chance, rate float64) {
	s.untilUpdate += forcePeriod * rate
	share := forcePeriod / max(s.glide, forcePeriod)
	s.now.normal += (s.goal.normal - s.now.normal) * share
	s.now.tangential += (s.goal.tangential - s.now.tangential) * share
	s.now.speed += (s.goal.speed - s.now.speed) * share
	s.glide -= forcePeriod
	s.sinceEvent += forcePeriod
	s.touching += forcePeriod
	if s.still += forcePeriod; s.now.speed >= stillSpeed {
		s.still = 0
	}

	// A faster stylus crosses the grain and the bumps sooner, so it is brighter and busier.
	s.grainPole = 1 - math.Exp(-2*math.Pi*(300+s.now.speed/(grainSize*s.coarseness))/rate)
	crossed := s.now.speed * forcePeriod / s.coarseness
	if s.travel += crossed; s.travel > bumpSize {
		s.travel, s.bumpGoal = 0, 0.5+0.45*chance*chance
	}
	s.bump += (s.bumpGoal - s.bump) * min(3*crossed/bumpSize, 1)

	rough := scrapeLevel * s.bump * s.coarseness * math.Sqrt(s.now.speed/(s.now.speed+briskSpeed*s.coarseness))
	if s.still >= 2*forcePeriod { // the hold flag ρ
		rough = 0
	}
	samples := math.Ceil(s.untilUpdate)
	alpha, beta := s.part.blend(s.coarseness)
	s.tapGain.aim(math.Exp(-alpha*s.touching)*felt(s.now.normal)*rough, samples) // eq. 3
	s.scrapeGain.aim((1-math.Exp(-beta*s.touching))*felt(s.now.tangential)*rough, samples)
}
