package web

import (
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/coder/websocket"

	"zawa/node"
	"zawa/node/internal/news"
	"zawa/node/internal/oscwire"
)

// listener is an OSCQuery client, which is sent each change at the addresses that it has asked for.
type listener struct {
	*client
	tree *entry // for its addresses and types; the values are stale

	watching sync.Mutex // guards all below
	watch    *news.Watch
	wanted   map[string]bool
}

func newListener(c *client) dialect {
	l := &listener{client: c, tree: treeOf(c.node), watch: news.NewWatch(c.node), wanted: map[string]bool{}}
	c.every(newsPeriod, l.publish)
	c.followPresets(func([]string) { c.writeJSON(command{"PATH_CHANGED", "/preset"}) })
	return l
}

func (l *listener) obey(order command) error {
	if order.Command != "LISTEN" && order.Command != "IGNORE" {
		return errCommand
	}
	e := l.tree.find(order.Data)
	if e == nil {
		return fmt.Errorf("%s: there is no address %.80q", order.Command, order.Data)
	}
	l.publish() // what changed before the order is not news after it
	l.watching.Lock()
	defer l.watching.Unlock()
	l.wanted[e.FullPath] = order.Command == "LISTEN"
	return nil
}

func (l *listener) publish() {
	l.watching.Lock()
	defer l.watching.Unlock()
	for _, m := range l.newsFor(l.watch) {
		if l.wanted[m.Address] {
			l.answer(m)
		}
		if m.Address == news.Strike && l.wanted["/strike"] {
			l.answer(node.Message{Address: "/strike", Args: m.Args[:1]})
		}
	}
}

// answer keeps to the type that the tree gives, since clients hold a method to it.
func (l *listener) answer(m node.Message) {
	packet := oscwire.Encode(m)
	if e := l.tree.find(m.Address); e != nil && e.Type == "i" {
		whole, _ := m.Args[0].Number()
		packet = binary.BigEndian.AppendUint32(append(packet[:len(packet)-8], ",i\x00\x00"...), uint32(int32(whole)))
	}
	l.write(websocket.MessageBinary, packet)
}

// complain says nothing, as OSCQuery has no message for a fault. The log and the monitor have it.
func (*listener) complain(error) {}
