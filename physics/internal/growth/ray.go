package growth

import (
	"math"

	"zawa/physics/internal/geom"
)

// ray is a way through the canopy's grid, in steps of one cell's width. From the centre of any cell it
// meets the same pattern of cells, so that is worked out once.
type ray struct {
	offsets []int                 // of the cell at each step
	steps   [3][gridCells + 1]int // before it leaves the grid, by each coordinate of the cell that it starts from
}

// aim points a ray along a unit vector.
func (c *canopy) aim(r *ray, toward geom.Vec) {
	r.offsets, r.steps = r.offsets[:0], [3][gridCells + 1]int{}
	for at := (geom.Vec{X: 0.5, Y: 0.5, Z: 0.5}); ; {
		at = at.Add(toward)
		away := [3]int{int(math.Floor(at.X)), int(math.Floor(at.Y)), int(math.Floor(at.Z))}
		for axis, size := range c.size {
			if away[axis] <= -size || away[axis] >= size {
				return
			}
			for from := max(-away[axis], 0); from < min(size-away[axis], size); from++ {
				r.steps[axis][from]++
			}
		}
		r.offsets = append(r.offsets, c.index(voxel{away[0], away[1], away[2]}))
	}
}

// depthAlong sums the optical depth from one step out, so that no shoot shades itself.
func (c *canopy) depthAlong(from voxel, r *ray) float32 {
	var depth float32
	first := c.index(from)
	for _, offset := range r.offsets[:min(r.steps[0][from.x], r.steps[1][from.y], r.steps[2][from.z])] {
		depth += c.depth[first+offset]
	}
	return depth
}

// transmissions remembers Beer's law. Every leaf casts the same shade, so the same depths come again and again.
type transmissions [1 << 13]struct {
	key   uint32 // the depth's bits, inverted so that an empty entry matches none
	share float64
}

// through returns the share of light that passes an optical depth.
func (t *transmissions) through(depth float32) float64 {
	key := ^math.Float32bits(depth)
	known := &t[key*0x9e3779b1>>19] // Fibonacci hashing
	if known.key != key {
		known.key, known.share = key, math.Exp(-float64(depth))
	}
	return known.share
}
