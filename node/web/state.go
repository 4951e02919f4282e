package web

import (
	"zawa/node"
	"zawa/node/internal/news"
)

// values returns all that can be read.
func values(n *node.Node) []node.Message { return append(n.Settings(), news.Meters(n)...) }

// newsFor returns the values that have changed, by whatever hand, and the events since the last call.
func (c *client) newsFor(w *news.Watch) []node.Message {
	return append(w.Changed(values(c.node)), w.Events()...)
}

// plain returns arguments as JSON has them.
func plain(args []node.Arg) (values []any) {
	for _, a := range args {
		if x, _ := a.Number(); a.IsText() {
			values = append(values, a.String())
		} else {
			values = append(values, x)
		}
	}
	return values
}
