package hosted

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
	if p.used || p.setup != p.hostSetup() {
		p.retire()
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

func (p *player) startAt(frame int64) error {
	err := p.build()
	if err == nil {
		p.jump(frame)
	}
	return err
}
