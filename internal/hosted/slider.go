package hosted

import (
	"math"
	"slices"
	"strconv"

	"zawa/internal/sliders"
	"zawa/node"
)

// setSlider returns only an error that leaves no node.
func (p *player) setSlider(e event) error {
	if p.bounce != nil {
		p.bounce.set = append(slices.DeleteFunc(p.bounce.set, func(old event) bool { return old.id == e.id }), e)
	}
	s := sliders.All[e.id]
	value := strconv.FormatFloat(e.value, 'f', -1, 32) // as the host has rounded it, so that 0.2 is saved as 0.2
	if s.Choices != nil {
		place := int(e.value)
		if place < 0 || place >= len(s.Choices) || s.Choices[place] == sliders.Custom {
			return nil
		}
		value = s.Choices[place]
	}
	isOwn, err := p.setOwn(s.Address, value)
	if p.node == nil {
		return err
	}
	if p.report(err); !isOwn {
		p.send(e.frame, node.Message{Address: s.Address, Args: []node.Arg{node.Text(value)}})
	}
	return nil
}

// publish shows the host the value of each slider, and how many of its events those reflect.
func (s *shared) publish(n *node.Node, own []node.Message, settled uint64) {
	for _, m := range append(n.Settings(), own...) {
		id := sliders.All.Find(m.Address)
		if id < 0 {
			continue
		}
		number, _ := m.Args[0].Number()
		if choices := sliders.All[id].Choices; choices != nil {
			number = float64(max(slices.Index(choices, m.Args[0].String()), 0)) // or else Custom
		}
		s.values[id].Store(math.Float32bits(float32(number)))
	}
	s.settled.Store(settled)
}
