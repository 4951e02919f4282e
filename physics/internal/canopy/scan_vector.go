//go:build (amd64 || arm64) && !purego

package canopy

import (
	"slices"

	"zawa/internal/lanes"
)

// setLanes lists, for each mask of lanes, the lanes that are set in it.
var setLanes = func() (table [1 << lanes.Width][lanes.Width]uint8) {
	for mask := range table {
		list := table[mask][:0]
		for lane := range uint8(lanes.Width) {
			if mask>>lane&1 == 1 {
				list = append(list, lane)
			}
		}
	}
	return table
}()

// scanFrom is scan for the entries from one on, after so many pairs. It writes up to the length of first,
// and returns the entry for which there was no room, and the pairs before that entry.
//
//go:noescape
func scanFrom(cells *grid, table *[1 << lanes.Width][lanes.Width]uint8, entry, end, pairs int) (stopped, found int)

// scanVector is scan, with AVX2 or NEON.
func (g *grid) scanVector() {
	// Assembly cannot be preempted, so it runs in short turns, lest it hold up the collector and with that the audio.
	const turn = 2048
	room, pairs := min(cap(g.first), cap(g.second)), 0
	for entry := 0; entry < len(g.cell); {
		end := min(entry+turn, len(g.cell))
		g.first, g.second = slices.Grow(g.first[:pairs], room-pairs)[:room], slices.Grow(g.second[:pairs], room-pairs)[:room]
		if entry, pairs = scanFrom(g, &setLanes, entry, end, pairs); entry < end {
			room = 2*room + 1024
		}
	}
	g.first, g.second = g.first[:pairs], g.second[:pairs]
}
