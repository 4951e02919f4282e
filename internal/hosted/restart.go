package hosted

import "zawa/node"

// mostEarly bounds the messages that are kept for a restart before the first sound. Past it, only their settings are.
const mostEarly = 4096

// bounce holds what puts the song back as it was, so that the next one starts alike. What the host has set stays set.
type bounce struct {
	before song
	held   heldControls
	set    []event // the last of each slider
}

// restart acts on the first of some events, and on the sliders that move with it. It returns the rest.
// Without it no two bounces would be alike, since a node runs for a varying time before each.
func (p *player) restart(events []event) (rest []event, err error) {
	frame, rolling, rest := events[0].frame, events[0].id == 1, events[1:]
	if len(rest) > 0 && rest[0].kind == eventRestart && rest[0].frame == frame {
		return rest, nil
	}
	var opening []event
	var early []node.Message
	if p.used || p.setup != p.hostSetup() {
		early = p.rewind()
	}
	if b := p.bounce; b != nil {
		p.song, p.held, opening, p.bounce = b.before, b.held, b.set, nil
	}
	for ; len(rest) > 0 && rest[0].kind == eventParameter && rest[0].frame == frame; rest = rest[1:] {
		opening = append(opening, rest[0])
	}
	if err := p.startAt(frame); err != nil {
		return nil, err
	}
	for _, m := range early {
		_, err := p.node.Send(m)
		p.used = true
		p.report(err)
	}
	for _, e := range opening {
		e.frame = frame
		if err := p.apply(e); err != nil {
			return nil, err
		}
	}
	// A leaf eases to a value that it is sent, so the bounce would depend on where the last one had left it.
	if p.setup.offline && len(opening) > 0 {
		p.retire()
		if err := p.startAt(frame); err != nil {
			return nil, err
		}
	}
	if rolling {
		p.bounce = &bounce{before: p.keeper.pack(p.node.Preset(), p.song.making), held: p.held}
	}
	return rest, nil
}

// rewind retires the node. If that has made no sound, the song stays as it began, and it returns the messages to send
// again: the library learns of long blocks only from the first, and a song holds no ramp, fade or trigger.
func (p *player) rewind() []node.Message {
	began, isWhole := p.song, p.node.Now() == 0 && len(p.early) > 0 && len(p.early) < mostEarly
	if p.retire(); !isWhole {
		return nil
	}
	p.song = began
	return p.early
}

func (p *player) startAt(frame int64) error {
	err := p.build()
	if err == nil {
		p.jump(frame)
	}
	return err
}
