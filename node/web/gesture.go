package web

import (
	"zawa/node"
	"zawa/node/internal/param"
)

// endingOf returns what ends the gesture that a message belongs to, if it is one that lasts, and whether this message does.
// A client that goes in the middle of a gesture cannot end it itself.
func endingOf(m node.Message) (ending node.Message, ends bool) {
	has := func(i int, arg node.Arg) bool { return i < len(m.Args) && m.Args[i] == arg }
	switch none := node.Text(param.None); m.Address {
	case param.Grab.Address, param.Release.Address:
		return node.Message{Address: param.Release.Address}, m.Address == param.Release.Address
	case param.Touch.Address:
		return node.Message{Address: param.Touch.Address, Args: []node.Arg{node.Number(0)}}, has(0, node.Number(0))
	case param.MIDILearn.Address:
		return node.Message{Address: m.Address, Args: []node.Arg{none}}, has(0, none)
	case param.Note.Address:
		if len(m.Args) == 0 { // a timed message is noted as it came
			break
		}
		return node.Message{Address: m.Address, Args: []node.Arg{m.Args[0], node.Number(0)}}, has(1, node.Number(0))
	}
	return node.Message{}, true
}

// gesture is one that is under way. It belongs to the last client that began it.
type gesture struct {
	holder *client
	ending node.Message
}

// maxGestures bounds the notes of a client that never lifts a key, since a pitch may be any fraction.
const maxGestures = 512

// noteGestures keeps track of who holds what. Only a page holds notes: a script may well send one and go.
func (c *client) noteGestures(d dialect, applied []node.Message) {
	_, isPage := d.(*viewer)
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, m := range applied {
		if ending, ends := endingOf(m); ends {
			delete(c.gestures, ending.String())
		} else if m.Address != param.Note.Address || isPage && len(c.gestures) < maxGestures {
			c.gestures[ending.String()] = gesture{c, ending}
		}
	}
}

func (c *client) letGo() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for key, g := range c.gestures {
		if g.holder == c {
			delete(c.gestures, key)
			result, err := c.node.Send(g.ending)
			c.tell(c.from, g.ending, result, err)
		}
	}
}
