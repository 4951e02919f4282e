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

	diameter float32 // that they were listed for
	last     int     // the last move that they serve
	slack    float32 // m that pairs may yet drift
	drift    float32 // m that the loud pairs went in the last step
	tested   int     // the move after which that was

	grid   *grid
	places []Point
}

// update lists the pairs anew, unless the last list still serves.
func (n *neighbours) update(b *blades, patches []uint8, diameter float32) {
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
	n.file(n.grid.find(n.places, diameter+skin), patches, int32(len(b.leaves)))
}

// file sorts the pairs that the grid has found by patch. It fills the last blocks up with the last two leaves.
func (n *neighbours) file(found int, patches []uint8, leaves int32) {
	var counts [Patches]uint
	for pair := range found {
		a, b := n.grid.pair(pair)
		patch := patches[a] % Patches
		at := counts[patch]
		if counts[patch]++; at/lanes.Width == uint(len(n.lists[patch])) {
			n.lists[patch] = append(n.lists[patch], pairs{})
		}
		block := &n.lists[patch][at/lanes.Width]
		block.a[at%lanes.Width], block.b[at%lanes.Width] = a, b
	}
	for patch, at := range counts {
		for ; at%lanes.Width > 0; at++ {
			block := &n.lists[patch][at/lanes.Width]
			block.a[at%lanes.Width], block.b[at%lanes.Width] = leaves-2, leaves-1
		}
		n.lists[patch] = n.lists[patch][:at/lanes.Width]
	}
}

// age takes the sums of the squares, and of the fourth powers, of how far the pairs went in a move.
func (n *neighbours) age(move int, squares, fourths float64) {
	n.drift, n.tested = float32(math.Sqrt(fourths/(squares+1e-30))), move
	n.slack -= n.drift
}
