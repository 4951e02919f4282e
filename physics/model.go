package physics

import (
	"math"
	"runtime"

	"zawa/physics/internal/canopy"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/sway"
)

// How finely a plant is cut up. More limbs than this are not heard.
const (
	rodLimbs, rodTwigs = 300, 3000
	nodeBranches       = 40
)

// largeShape is the segments of a plant that takes tens of megabytes to grow.
const largeShape = 10_000

// Model is what all plants of one form and wood share. It does not change, so any goroutine may use it.
type Model struct {
	Shape *Shape

	kind         Kind
	seed         uint64
	wood         Material
	fine, coarse *sway.Skeleton
	layout       *canopy.Layout
	closeLimbs   []sway.Neighbours
	regions      [canopy.Patches]region
	stem         []int // the segments of the trunk and its leader
}

// region is a patch at rest.
type region struct {
	centre Vec
	node   int                   // the part of the coarse skeleton that carries it
	leaves float64               // its share of them
	side   [WhistleBands]float64 // m² of wood
	wood   [WhistleBands]sway.Cylinders
}

// NewModel builds a form, and makes it ready to move.
func NewModel(form Form, material Material) (*Model, error) {
	whole, err := form.Shape()
	if err != nil {
		return nil, err
	}
	if len(whole.Segments) > largeShape {
		runtime.GC() // so that the rest is built in the memory that growth has left, and not in new pages
	}
	solid := whole
	if form.Kind == Flag {
		solid = &Shape{Segments: whole.Segments} // the cloth moves by itself
	}
	wood := sway.Wood{Density: material.Density, Young: material.Young, Shear: material.Shear, Hollow: material.Hollow}
	m := &Model{
		Shape: whole, kind: form.Kind, seed: form.Seed, wood: material,
		fine: sway.NewSkeleton(solid, wood, rodLimbs, rodTwigs), coarse: sway.NewBranchSkeleton(solid, wood, nodeBranches),
	}
	m.layout, m.closeLimbs = canopy.NewLayout(solid, m.fine, form.Seed), m.fine.CloseLimbs()
	m.findCylinders()
	m.findRegions(solid)
	m.findStem()
	return m, nil
}

// findCylinders makes one of all the wood of one band of diameter that moves with one part.
func (m *Model) findCylinders() {
	type cylinder struct {
		first int // segment
		side  float64
	}
	found := make([][WhistleBands]cylinder, len(m.fine.Parts))
	for i, s := range m.Shape.Segments {
		c := &found[m.fine.PartOf[i]][bandOf(2*s.Radius)]
		if c.side == 0 {
			c.first = i
		}
		c.side += 2 * s.Radius * s.Length()
	}
	for part := range found {
		for band, c := range &found[part] {
			if c.side > 0 {
				s := &m.Shape.Segments[c.first]
				r := &m.regions[canopy.PatchOf(&m.fine.Crown, s.To)]
				r.side[band] += c.side
				r.wood[band].Add(part, s.To.Sub(s.From).Unit(), c.side, 2*s.Radius)
			}
		}
	}
}

// findRegions centres each patch on its leaves, or on its wood if it has none.
func (m *Model) findRegions(solid *Shape) {
	crown := &m.fine.Crown
	var weights [canopy.Patches]float64
	add := func(at Vec, weight float64) *region {
		patch := canopy.PatchOf(crown, at)
		weights[patch] += weight
		m.regions[patch].centre = m.regions[patch].centre.AddScaled(at.Sub(crown.Centre), weight)
		return &m.regions[patch]
	}
	for _, s := range solid.Segments {
		add(s.To, 0.01*s.Length())
	}
	for _, leaf := range solid.Leaves {
		add(leaf.At, 1).leaves += 1 / float64(len(solid.Leaves))
	}
	for i := range m.regions {
		r := &m.regions[i]
		r.centre = crown.Centre.AddScaled(r.centre, 1/(weights[i]+1e-12))
		segment, _ := m.nearest(r.centre)
		r.node = m.coarse.LimbOf(segment)
	}
}

func (m *Model) findStem() {
	thickest := map[int]int{} // of each segment's children
	for i, s := range m.Shape.Segments {
		if best, known := thickest[s.Parent]; !known || s.Radius > m.Shape.Segments[best].Radius {
			thickest[s.Parent] = i
		}
	}
	for i, more := thickest[-1]; more; i, more = thickest[i] {
		m.stem = append(m.stem, i)
	}
}

func (m *Model) nearest(to Vec) (segment int, point Vec) {
	least := math.Inf(1)
	for i := range m.Shape.Segments {
		s := &m.Shape.Segments[i]
		if from, span := s.From.Sub(to), s.To.Sub(s.From); from.Dot(from) > 2*(least+span.Dot(span)) {
			continue // no part of it can be nearer
		}
		p := geom.Nearest(s.From, s.To, to)
		if gap := p.Sub(to); gap.Dot(gap) < least {
			segment, point, least = i, p, gap.Dot(gap)
		}
	}
	return segment, point
}

// Spot is a point on a model's wood.
type Spot struct {
	Place   Vec // at rest, from the plant's foot
	segment int
}

// Nearest returns the wood that is nearest to a point, which is counted from the plant's foot.
func (m *Model) Nearest(to Vec) Spot {
	segment, point := m.nearest(to)
	return Spot{point, segment}
}

// OnTrunk returns a spot on the trunk, from 0 near the ground to 1 halfway up the tree.
func (m *Model) OnTrunk(position float64) Spot {
	top := m.Shape.Segments[m.stem[len(m.stem)-1]].To.Y
	height := top * (0.1 + 0.4*min(max(position, 0), 1))
	for _, i := range m.stem {
		if s := m.Shape.Segments[i]; s.To.Y >= height {
			return Spot{geom.Nearest(s.From, s.To, Vec{X: s.From.X, Y: height, Z: s.From.Z}), i}
		}
	}
	return Spot{m.Shape.Segments[m.stem[0]].To, m.stem[0]}
}

// Crown returns the ball that holds most of the plant's twigs.
func (m *Model) Crown() (centre Vec, radius float64) { return m.fine.Crown.Centre, m.fine.Crown.Radius }
