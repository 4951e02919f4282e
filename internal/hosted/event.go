package hosted

import (
	"slices"

	"zawa/internal/sliders"
	"zawa/node"
	"zawa/node/midi"
)

// rank orders the events of one frame, which hosts give in any order: what sets much comes before what sets little.
func (e event) rank() int {
	switch {
	case e.kind == eventRestart:
		return 0
	case e.kind == eventMIDI || int(e.id) >= len(sliders.All):
		return 2 + 2*maxParameters
	case sliders.All[e.id].Choices != nil:
		return 1 + int(e.id) // the preset is first
	}
	return 1 + maxParameters + int(e.id)
}

// apply returns only an error that leaves no node.
func (p *player) apply(e event) error {
	switch {
	case e.kind == eventMIDI:
		const noteOn = 0x90
		if isStale := e.frame < p.first.Load(); !isStale || e.id&0xf0 != noteOn {
			p.held.note(e.id)
			p.send(e.frame, midiMessage(e.id))
		}
	case e.kind == eventParameter && int(e.id) < len(sliders.All):
		return p.setSlider(e)
	}
	return nil
}

func (p *player) send(frame int64, m node.Message) {
	seconds := float64(frame-p.origin) / float64(p.setup.rate)
	if p.used = true; p.setup.offline && frame > p.position() {
		p.due = max(p.due, frame+1)
		p.report(p.node.SendAt(seconds, m))
		return
	}
	_, err := p.node.SendAhead(seconds, m)
	p.report(err)
}

func midiMessage(packed uint32) node.Message {
	var parser midi.Parser
	if all := parser.Parse([]byte{byte(packed), byte(packed >> 8), byte(packed >> 16)}); len(all) > 0 {
		return all[0]
	}
	return node.Message{}
}

// heldControls is the last message from each channel's wheels, breath and pedal, or 0. No preset holds these,
// so they are played again to each new node.
type heldControls [16][4]uint32

func (h *heldControls) note(packed uint32) {
	const controlChange, pitchWheel, resetControls = 0xb0, 0xe0, 121
	kind, channel, control := packed&0xf0, &h[packed&0xf], packed>>8&0xff
	switch i := slices.Index([]uint32{1, 2, 64}, control); {
	case kind == pitchWheel:
		channel[3] = packed
	case kind == controlChange && i >= 0:
		h.forgetWind(i)
		channel[i] = packed
	case kind == controlChange && control == resetControls:
		clear(channel[:])
	}
}

// forgetWind drops every channel's wheel, or breath, as the last to move sets the wind for all.
func (h *heldControls) forgetWind(control int) {
	for c := range h {
		if control < 2 {
			h[c][control] = 0
		}
	}
}

func (h *heldControls) messages() (all []node.Message) {
	for _, channel := range h {
		for _, packed := range channel {
			if packed != 0 {
				all = append(all, midiMessage(packed))
			}
		}
	}
	return all
}
