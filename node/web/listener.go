package web

import (
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/coder/websocket"

	"zawa/node"
	"zawa/node/internal/news"
	"zawa/node/internal/oscwire"
	"zawa/node/internal/param"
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
	c.followNames(c.node.Presets, func([]string) { c.writeJSON(command{"PATH_CHANGED", param.Preset.Address}) })
	c.followNames(c.node.Bodies, func([]string) {
		for _, address := range bodyAddresses() {
			c.writeJSON(command{"PATH_CHANGED", address})
		}
	})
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
		l.offer(m)
		if m.Address == news.Strike {
			l.offer(param.Strike.With(m.Args[0]).Message())
		}
	}
}

func (l *listener) offer(m node.Message) {
	for e := l.tree.find(m.Address); e != nil; e = e.leaf {
		if l.wanted[e.FullPath] {
			l.answer(node.Message{Address: e.FullPath, Args: m.Args})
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
