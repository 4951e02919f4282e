package voice

import (
	"zawa/dsp"
	"zawa/node/internal/instrument"
	"zawa/physics"
)

// mostCues bounds the events of one step.
const mostCues = 256

// cue is an event, and its time within a step from 0 to 1.
type cue struct {
	instrument.Event
	time float64
}

// player is what the voices share that ring bodies: an instrument, and the events that the physics has for it.
type player struct {
	bodies *instrument.Instrument
	cues   []cue // of the step that is being gathered
	frames [][]cue

	rate float64
	due  []cue // the audio side's, with times in samples from the start of the next block
}

func newPlayer(s Setup, stream uint64) player {
	return player{
		bodies: instrument.New(s.Rate, s.Seed^stream, s.Listener), frames: make([][]cue, s.Slots),
		rate: s.Rate, due: make([]cue, 0, 2*mostCues),
	}
}

func (p *player) add(time float64, e instrument.Event) {
	if len(p.cues) < mostCues {
		p.cues = append(p.cues, cue{e, time})
	}
}

// addSlip rings a limb, at a position from 0 to 1.
func (p *player) addSlip(src *Source, s *physics.Slip, position float64) {
	p.add(s.Time, instrument.Event{
		Kind: instrument.Tap, Kit: src.kitOf(s.Limb, p.rate), Place: s.Place, Position: position, Velocity: 1, Value: s.Strength * src.Fade,
	})
}

func (p *player) Finish(_ *Step, slot int) {
	clear(p.frames[slot])
	p.frames[slot], p.cues = p.cues, p.frames[slot][:0]
}

func (p *player) Start(slot int, span Span) {
	for i := range p.frames[slot] {
		p.schedule(&p.frames[slot][i], span)
	}
}

func (p *player) schedule(c *cue, span Span) {
	if !span.Repeat && len(p.due) < cap(p.due) {
		p.due = append(p.due, cue{c.Event, float64(span.Start-span.Now) + c.time*physics.Step*p.rate})
	}
}

func (p *player) Process(out []dsp.Block) {
	for i := 0; i < len(p.due); {
		c, last := &p.due[i], len(p.due)-1
		if c.time -= dsp.BlockSize; c.time >= 0 {
			i++
			continue
		}
		p.bodies.Do(c.Event, int(c.time+dsp.BlockSize))
		*c, p.due[last], p.due = p.due[last], cue{}, p.due[:last]
	}
	p.bodies.Process(out)
}

// Damp fades all that rings, and forgets what was about to.
func (p *player) Damp() {
	clear(p.due)
	p.due = p.due[:0]
	p.bodies.Do(instrument.Event{Kind: instrument.Damp}, 0)
}

// kitOf returns a limb, ready to ring.
func (p *Plant) kitOf(l *physics.Limb, rate float64) *instrument.Kit {
	if p.limbs == nil {
		p.limbs = map[*physics.Limb]*instrument.Kit{}
	}
	if p.limbs[l] == nil {
		p.limbs[l] = instrument.Prepare(l.Body(), rate)
	}
	return p.limbs[l]
}
