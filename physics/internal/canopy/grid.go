package canopy

import (
	"math"
	"math/bits"
	"slices"

	"zawa/internal/lanes"
)

// grid finds the points that are close to each other. Its cells are cubes, laid in one line that wraps round
// a table. So it takes the same memory however far the points spread, and a row of three cells is one run.
type grid struct {
	mask       int32
	row, layer int32 // the steps in the table for one cell along y and along z
	// Of a cell's 26 neighbours half are enough: the next in its row, and the runs of three that start this far on.
	runs   [4]int32
	square float32 // of the distance that is looked for

	cell  []int32 // of each point
	start []int32 // of each cell among the entries

	// The entries are the points, sorted by cell. Those of the first cells are repeated at the end, for runs that wrap.
	x, y, z    []float32
	index, own []int32 // the point, and its cell

	first, second []int32 // the entries of each pair that is found
}

func newGrid(points int) *grid {
	size := int32(1) << max(bits.Len(uint(3*points/2)), 10)
	side := math.Cbrt(float64(size))
	row, layer := int32(side)|1, int32(side*side*0.93)|1
	return &grid{
		mask: size - 1, row: row, layer: layer, runs: [4]int32{row - 1, layer - row - 1, layer - 1, layer + row - 1},
		cell: make([]int32, points), start: make([]int32, size+4),
	}
}

// sort files the points in cells of a given width.
func (g *grid) sort(points []Point, width float32) {
	const margin = 1 << 20 // makes coordinates positive, so that they round down
	perMetre := 0.9999 / float64(width)
	cells, cellOf, row, layer, mask := g.start[:g.mask+1], g.cell[:len(points)], g.row, g.layer, g.mask
	clear(cells)
	for i, p := range points {
		x, y, z := int32(float64(p.X)*perMetre+margin), int32(float64(p.Y)*perMetre+margin), int32(float64(p.Z)*perMetre+margin)
		cell := (x + y*row + z*layer) & mask
		cellOf[i] = cell
		cells[cell]++
	}
	total := int32(0)
	for c, count := range cells {
		total += count
		cells[c] = total
	}
	wrapped := cells[2]
	room := int(total+wrapped) + lanes.Width // the kernels read past the end
	xs, ys, zs, index, own := resize(g.x, room), resize(g.y, room), resize(g.z, room), resize(g.index, room), resize(g.own, room)
	for i, p := range points {
		cell := cellOf[i]
		at := cells[cell] - 1
		cells[cell], xs[at], ys[at], zs[at], index[at], own[at] = at, p.X, p.Y, p.Z, int32(i), cell
	}
	for c := range int32(4) {
		g.start[mask+1+c] = total + cells[c]
	}
	for i := range wrapped {
		xs[total+i], ys[total+i], zs[total+i], index[total+i] = xs[i], ys[i], zs[i], index[i]
	}
	g.x, g.y, g.z, g.index, g.own = xs, ys, zs, index, own
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// find finds each pair of points that are closer than a distance, once, and returns how many there are.
func (g *grid) find(points []Point, distance float32) int {
	g.sort(points, distance)
	g.square, g.first, g.second = distance*distance, g.first[:0], g.second[:0]
	if lanes.Vector {
		g.scanVector()
	} else {
		g.scan()
	}
	return len(g.first)
}

func (g *grid) scan() {
	for i, cell := range g.own[:len(g.cell)] {
		g.scanRun(int32(i), int32(i)+1, g.start[cell+2])
		for _, run := range g.runs {
			first := (cell + run) & g.mask
			g.scanRun(int32(i), g.start[first], g.start[first+3])
		}
	}
}

func (g *grid) scanRun(i, from, to int32) {
	for j := from; j < to; j++ {
		// The conversions forbid fusing, so that every machine finds the same pairs.
		if x, y, z := g.x[j]-g.x[i], g.y[j]-g.y[i], g.z[j]-g.z[i]; float32(x*x)+float32(y*y)+float32(z*z) < g.square {
			g.first, g.second = append(g.first, i), append(g.second, j)
		}
	}
}
