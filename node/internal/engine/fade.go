package engine

import "zawa/physics"

const (
	// In seconds: how long plants take to give way after an edit, and a fade that seems instant but does not click.
	editFade, quickestFade = 0.25, 0.05
	// A preset that has reached less than barelyBegun of its power is replaced by the next, and one that has
	// fallen under nearlyOver is cut short. So a flood of long fades does not pile plants up.
	barelyBegun, nearlyOver = 0.25, 0.03
)

// fader is a share of power that moves in a line.
type fader struct{ level, step float64 }

var full = fader{level: 1}

func (f *fader) aim(goal, seconds float64) {
	f.step = (goal - f.level) * physics.Step / max(seconds, quickestFade)
}

func (f *fader) advance() { f.level = min(max(f.level+f.step, 0), 1) }

// presence is how much of a plant is heard. Presets and edits fade it apart, so that neither cuts the other short.
type presence struct {
	preset, edit fader
	dismissed    bool
}

func (p *presence) share() float64 { return p.preset.level * p.edit.level }
func (p *presence) leaving() bool  { return p.dismissed }

// advance reports whether the plant is still needed.
func (p *presence) advance() bool {
	p.preset.advance()
	p.edit.advance()
	return !p.dismissed || p.share() > 1e-9
}

// hurry speeds up a plant that an earlier edit has replaced.
func (p *presence) hurry() {
	if p.edit.step < 0 {
		p.edit.step = -physics.Step / quickestFade
	}
}

func (g *grove) fadeToEdit(earlier map[identity]*plant) {
	for _, p := range g.plants {
		switch was, is := earlier[p.identity()] == p, g.current[p.identity()] == p; {
		case is && !was:
			p.edit.aim(1, editFade)
		case was && !is:
			p.dismissed = true
			p.edit.aim(0, editFade)
		default:
			p.hurry()
		}
	}
}

// fadeToPreset takes every plant from the level that it has, so that their powers keep their sum.
func (g *grove) fadeToPreset(earlier map[identity]*plant, seconds float64) {
	if g.incoming.level >= barelyBegun {
		g.incoming.level = 0
	}
	g.incoming.aim(1, seconds)
	for _, p := range g.plants {
		was, is := earlier[p.identity()] == p, g.current[p.identity()] == p
		switch {
		case is && !was:
			p.preset = g.incoming
			p.edit.aim(1, quickestFade)
			if g.incoming.level == 0 {
				p.edit = full
			}
		case is:
			p.preset.aim(1, seconds)
		case p.preset.level < nearlyOver || was && p.preset.level < barelyBegun:
			p.dismissed, p.edit.step = true, -physics.Step/quickestFade
		default:
			p.dismissed = true
			p.preset.aim(0, seconds)
			p.hurry()
		}
	}
}
