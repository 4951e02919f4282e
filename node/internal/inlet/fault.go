package inlet

import (
	"fmt"
	"net/netip"
	"slices"

	"zawa/internal/shortlog"
	"zawa/node"
	"zawa/node/internal/param"
)

// FaultKind returns what faults have in common that a log need tell only once.
// All bad numbers at one address are of one kind, and all bad texts there of another.
func FaultKind(m node.Message, err error) string {
	switch {
	case m.Address == "":
		return err.Error()
	case slices.ContainsFunc(m.Args, node.Arg.IsText):
		return m.Address + " text"
	default:
		return m.Address
	}
}

// TellClamped logs a number that was out of range, once for each address. From is such as "OSC from".
// A pattern is left out, as its one number meets many ranges.
func TellClamped(log *shortlog.Log, from string, sender netip.AddrPort, m node.Message) {
	if err := param.Clamped(m); err != nil {
		log.Tell(m.Address+" clamped", func() string { return fmt.Sprintf("%s %v: %v", from, sender, err) })
	}
}
