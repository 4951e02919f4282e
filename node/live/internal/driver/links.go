package driver

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// Link is a connection in JACK, between one of our ports, named without its client, and another's.
type Link struct{ Port, Peer string }

// Patch carries a client's connections over the loss of its server.
type Patch struct {
	Links []Link       // to make, as soon as their peers are there; nil for the usual ones
	Tell  func([]Link) `json:"-"` // gets the connections when they change, never as nil; it may be nil
}

// A server that shuts down first takes its clients' ports and connections away. So a link that is gone is remembered for a while:
// briefly if its peer is still there, as when the user has undone it.
const (
	linkPeriod      = 30 * time.Millisecond
	looksIfUndone   = 3
	looksIfPeerGone = 25
	awaited         = -1
)

// graph is a JACK client's view of the server.
type graph interface {
	links() []Link
	has(port string) bool
	connect(Link) bool
}

// linkMemory knows which connections the user wants.
type linkMemory struct {
	missed map[Link]int // the looks since each was seen, or awaited
	usual  []Link       // to the device, which is waited for whenever it goes
	told   []Link
	tell   func([]Link)
}

func newLinkMemory(p Patch, usual []Link) *linkMemory {
	m := &linkMemory{missed: map[Link]int{}, usual: usual, tell: p.Tell}
	for _, l := range p.Links {
		m.missed[l] = awaited
	}
	return m
}

func (m *linkMemory) look(g graph) {
	present := g.links()
	for _, l := range present {
		m.missed[l] = 0
	}
	for l, missed := range m.missed {
		switch {
		case slices.Contains(present, l):
		case missed == awaited:
			if g.has(l.Peer) && g.connect(l) {
				m.missed[l] = 0
			}
		case slices.Contains(m.usual, l) && !g.has(l.Peer):
			m.missed[l] = awaited
		case missed >= looksIfPeerGone || missed >= looksIfUndone && g.has(l.Peer):
			delete(m.missed, l)
		default:
			m.missed[l]++
		}
	}
	links := slices.AppendSeq([]Link{}, maps.Keys(m.missed))
	slices.SortFunc(links, func(a, b Link) int { return cmp.Or(cmp.Compare(a.Port, b.Port), cmp.Compare(a.Peer, b.Peer)) })
	if m.tell != nil && (m.told == nil || !slices.Equal(links, m.told)) {
		m.told = links
		m.tell(links)
	}
}
