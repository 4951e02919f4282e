package canopy

import (
	"math"

	"zawa/internal/lanes"
)

const (
	// A list holds the pairs that are within a skin of touching at the middle of its life. The skin is
	// skinPerDrift times the way that the loud pairs go from then to either end, and within these shares of a diameter.
	skinPerDrift               = 1.8
	thinnestSkin, thickestSkin = 0.2, 0.8
	// longestLife, in steps, is for limbs that come from afar.
	longestLife = 5
)

// pairs is two leaves for each lane.
type pairs struct{ a, b lanes.Indices }

// neighbours lists the leaves that may touch in the next few steps (Verlet 1967), so that the grid need not be
// searched in each. A pair that outruns the skin is met late or missed, which loses a hundredth or two of the hits' energy.
type neighbours struct {
	lists [Patches][]pairs
	all   []pairs // holds them
	met   []uint8 // scratch: which of a list's pairs have

	diameter float32 // that they were listed for
	last     int     // the last move that they serve
	slack    float32 // m that pairs may yet drift
	drift    float32 // m that the loud pairs went in the last step
	tested   int     // the move after which that was

	grid   *grid
	places []Point
}

// update lists the pairs anew, unless the last list still serves.
func (n *neighbours) update(b *blades, lots []uint8, diameter float32) {
	follows := n.tested > 0 && b.moves == n.tested+1
	if follows && b.moves <= n.last && n.slack >= 0 && diameter < 1.02*n.diameter {
		return
	}
	life, skin := 1, float32(0)
	if pace := skinPerDrift * n.drift; follows && pace < 2*thickestSkin*diameter {
		life += int(min(2*thickestSkin*diameter/(pace+1e-9), longestLife-1))
		skin = max(pace*float32(life-1)/2, thinnestSkin*diameter)
	}
	n.diameter, n.last, n.slack = diameter, b.moves+life-1, 2*skin
	for i := range n.places {
		n.places[i] = b.leaves[i].at.AddScaled(b.leaves[i].shift, float32(life-1)/2)
	}
	n.grid.find(n.places, diameter+skin)
	n.file(lots, int32(len(b.leaves)))
}

// file sorts the pairs that the grid has found by lot, so that a test of them all finds its leaves in the cache.
// It fills each patch's last block up with the last two leaves.
func (n *neighbours) file(lots []uint8, leaves int32) {
	var next [1 << 8]uint
	first, second, index := n.grid.first, n.grid.second[:len(n.grid.first)], n.grid.index
	for _, entry := range first {
		next[lots[index[entry]]]++
	}
	n.all = resize(n.all, len(first)/lanes.Width+Patches)
	all, at := n.all, uint(0)
	for patch := range n.lists {
		start := at
		for lot := patch * patchLots; lot < (patch+1)*patchLots; lot++ {
			next[lot], at = at, at+next[lot]
		}
		for ; at%lanes.Width > 0; at++ {
			all[at/lanes.Width].set(at, leaves-2, leaves-1)
		}
		n.lists[patch] = all[start/lanes.Width : at/lanes.Width]
	}
	for pair, entry := range first {
		a := index[entry]
		at := next[lots[a]]
		next[lots[a]] = at + 1
		all[at/lanes.Width].set(at, a, index[second[pair]])
	}
}

func (p *pairs) set(at uint, a, b int32) { p.a[at%lanes.Width], p.b[at%lanes.Width] = a, b }

// age takes the sums of the squares, and of the fourth powers, of how far the pairs went in a move.
func (n *neighbours) age(move int, squares, fourths float64) {
	n.drift, n.tested = float32(math.Sqrt(fourths/(squares+1e-30))), move
	n.slack -= n.drift
}
