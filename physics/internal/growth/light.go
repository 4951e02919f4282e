package growth

import (
	"math"
	"slices"

	"zawa/physics/internal/geom"
)

const (
	skyRays   = 32
	lowestRay = -0.3 // sine of its elevation: the ground and the horizon give light too
	gridCells = 28   // along the crown's longest side
	leastCell = 0.05 // m
)

// canopy is the leaves as a fog on a grid. Kanayama tests each shoot against every other. Here a ray
// crosses a bounded number of cells, and the shoots in one cell share their rays, so the cost is linear.
type canopy struct {
	corner geom.Vec
	cell   float64
	size   [3]int
	depth  []float32 // optical, across one cell
	slot   []int32   // of each cell in lit, plus 1; or 0 if no new shoot ends there
	lit    []lighting
	ray    ray // scratch
	passed transmissions
}

// voxel is a cell's place in the grid. As an array it would not stay in registers.
type voxel struct{ x, y, z int }

type lighting struct {
	cell   voxel
	light  float64 // 1 under the open sky
	toward geom.Vec
}

// catchLight finds how much light each new shoot gets, and from where.
func (p *plant) catchLight() {
	azimuth := p.between(0, 2*math.Pi)
	if p.age == p.lastAge {
		return // light tells only on the next year's growth
	}
	p.fillCanopy()
	c := &p.canopy
	for _, s := range p.bornSince(p.year) {
		c.slot[c.index(c.locate(s.path[s.nodes()]))] = 1
	}
	for i, wanted := range c.slot {
		if wanted > 0 {
			c.lit = append(c.lit, lighting{cell: voxel{i % c.size[0], i / c.size[0] % c.size[1], i / c.size[0] / c.size[1]}})
			c.slot[i] = int32(len(c.lit))
		}
	}
	for _, toward := range skyDirections(azimuth) {
		p.shine(toward)
	}
	for _, s := range p.bornSince(p.year) {
		cell := c.locate(s.path[s.nodes()])
		l := &c.lit[c.slot[c.index(cell)]-1]
		s.light, s.toLight = l.light*math.Exp(-p.depthNear(s, cell)), l.toward.Unit()
	}
}

// depthNear is the optical depth of the half cell that every ray skips, less the shoot's own leaves.
func (p *plant) depthNear(s *shoot, cell voxel) float64 {
	c, own := &p.canopy, 0.0
	for _, at := range slices.Backward(s.path[1:]) {
		if c.locate(at) != cell || s.culm > 0 {
			break
		}
		own += p.LeafShade * float64(p.LeavesPerNode)
	}
	return max(float64(c.depth[c.index(cell)])-own/(c.cell*c.cell), 0) / 2
}

func (p *plant) fillCanopy() {
	var low, high geom.Vec
	for _, s := range p.inLeaf() {
		if s.born == p.year || p.leavesOn(s) > 0 {
			for _, at := range s.path {
				if at.X < low.X || at.Y < low.Y || at.Z < low.Z || at.X > high.X || at.Y > high.Y || at.Z > high.Z {
					low = geom.Vec{X: min(low.X, at.X), Y: min(low.Y, at.Y), Z: min(low.Z, at.Z)}
					high = geom.Vec{X: max(high.X, at.X), Y: max(high.Y, at.Y), Z: max(high.Z, at.Z)}
				}
			}
		}
	}
	// A cell is no smaller than the shade of a few leaves, or one leaf would black it out.
	p.canopy.reset(low, high, max(leastCell, 1.5*math.Sqrt(p.LeafShade)))
	for _, s := range p.inLeaf() {
		if p.leavesOn(s) > 0 {
			for _, at := range s.path[1:] {
				p.canopy.add(at, p.LeafShade*float64(p.LeavesPerNode))
			}
		}
	}
}

// skyDirections spreads rays evenly over the sky, on a spiral that starts at an azimuth.
func skyDirections(azimuth float64) (sky [skyRays]geom.Vec) {
	for i := range sky {
		y := 1 - (1-lowestRay)*(float64(i)+0.5)/skyRays
		sin, cos := math.Sincos(azimuth + goldenAngle*float64(i))
		r := math.Sqrt(1 - y*y)
		sky[i] = geom.Vec{X: r * cos, Y: y, Z: r * sin}
	}
	return sky
}

// shine adds the light of one part of the sky. It goes through the cells in order, as neighbours' rays are much alike.
func (p *plant) shine(toward geom.Vec) {
	c := &p.canopy
	c.aim(&c.ray, toward)
	for i := range c.lit {
		l := &c.lit[i]
		if p.WallHeight > 0 && p.wallHides(c.centre(l.cell), toward) {
			continue
		}
		through := c.passed.through(c.depthAlong(l.cell, &c.ray))
		l.light += through / skyRays
		l.toward = l.toward.AddScaled(toward, through)
	}
}

func (c *canopy) centre(cell voxel) geom.Vec {
	return c.corner.AddScaled(geom.Vec{X: float64(cell.x) + 0.5, Y: float64(cell.y) + 0.5, Z: float64(cell.z) + 0.5}, c.cell)
}

func (p *plant) wallHides(at, ray geom.Vec) bool {
	return ray.X > 0 && at.Y+ray.Y/ray.X*max(p.WallDistance-at.X, 0) < p.WallHeight
}

// reset empties the grid and fits it round a box.
func (c *canopy) reset(low, high geom.Vec, leastCell float64) {
	box := high.Sub(low)
	c.corner, c.cell = low, max(max(box.X, box.Y, box.Z)/gridCells, leastCell)
	c.size = [3]int{int(box.X/c.cell) + 1, int(box.Y/c.cell) + 1, int(box.Z/c.cell) + 1}
	n := c.size[0] * c.size[1] * c.size[2]
	c.depth, c.slot, c.lit = slices.Grow(c.depth[:0], n)[:n], slices.Grow(c.slot[:0], n)[:n], c.lit[:0]
	clear(c.depth)
	clear(c.slot)
}

// locate returns the cell that holds a point of the box.
func (c *canopy) locate(at geom.Vec) voxel {
	at = at.Sub(c.corner)
	return voxel{int(at.X / c.cell), int(at.Y / c.cell), int(at.Z / c.cell)}
}

func (c *canopy) index(cell voxel) int { return (cell.z*c.size[1]+cell.y)*c.size[0] + cell.x }

// add puts in something that shades an area, in m².
func (c *canopy) add(at geom.Vec, area float64) {
	c.depth[c.index(c.locate(at))] += float32(area / (c.cell * c.cell))
}
