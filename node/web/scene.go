package web

import (
	"math"
	"slices"
	"time"

	"zawa/node"
	"zawa/physics"
)

const scenePeriod = time.Second / 10

// scene is what stands where. Plants share shapes and leaves, so those are listed once.
type scene struct {
	Plants []standing     `json:"plants"`
	Shapes map[int]extent `json:"shapes"`
	Leaves []leafLook     `json:"leaves"`
}

type standing struct {
	Name  string     `json:"name"`
	At    [3]float64 `json:"at"`
	Shape int        `json:"shape"`
	Leaf  int        `json:"leaf"` // −1 for the scene's own
}

type extent struct {
	Height float64 `json:"height"` // m
	Reach  float64 `json:"reach"`  // m from the foot, seen from above
	Leaves int     `json:"leaves"`
}

type leafLook struct {
	Outline string  `json:"outline"`
	Size    float64 `json:"size"`
	Dryness float64 `json:"dryness"`
}

// still is a shape at rest, from which a page paints the plants that it gets no poses of.
type still struct {
	Shape  int     `json:"shape"`
	Sketch *sketch `json:"sketch"`
	Pose   []byte  `json:"pose"`
}

type knownShape struct {
	extent
	id   int
	sent bool // its still
}

// survey remembers what one page has been told of the scene.
type survey struct {
	plants []node.Plant
	shapes map[*physics.Shape]*knownShape // nil before the first news
	lastID int
}

// news returns the scene if it has changed, and at most one still, since they are large and sound shares the socket.
func (s *survey) news(plants []node.Plant) (b bulletin) {
	if s.shapes == nil || !slices.EqualFunc(plants, s.plants, samePlant) {
		s.plants, b.Scene = plants, s.describe(plants)
	}
	for _, p := range plants {
		if known := s.shapes[p.Shape]; !known.sent && len(plants) > 1 {
			known.sent, b.Still = true, stillOf(known.id, p.Shape)
			break
		}
	}
	return b
}

func samePlant(a, b node.Plant) bool {
	if a.Leaf != nil && b.Leaf != nil && *a.Leaf == *b.Leaf {
		a.Leaf = b.Leaf
	}
	return a == b
}

func (s *survey) describe(plants []node.Plant) *scene {
	described := &scene{Plants: []standing{}, Shapes: map[int]extent{}, Leaves: []leafLook{}}
	earlier, leaves := s.shapes, map[physics.Leaf]int{}
	s.shapes = map[*physics.Shape]*knownShape{}
	for _, p := range plants {
		if s.shapes[p.Shape] == nil {
			if s.shapes[p.Shape] = earlier[p.Shape]; earlier[p.Shape] == nil {
				s.lastID++
				s.shapes[p.Shape] = &knownShape{extent: extentOf(p.Shape), id: s.lastID}
			}
		}
		shape, leaf := s.shapes[p.Shape], -1
		if own := p.Leaf; own != nil {
			if _, listed := leaves[*own]; !listed {
				leaves[*own] = len(leaves)
				described.Leaves = append(described.Leaves, leafLook{own.Outline.String(), own.Size, own.Dryness})
			}
			leaf = leaves[*own]
		}
		described.Shapes[shape.id] = shape.extent
		described.Plants = append(described.Plants, standing{p.Name, [3]float64{p.Position.X, p.Position.Y, p.Position.Z}, shape.id, leaf})
	}
	return described
}

func extentOf(shape *physics.Shape) extent {
	e := extent{Leaves: len(shape.Leaves)}
	hold := func(p physics.Vec) { e.Height, e.Reach = max(e.Height, p.Y), max(e.Reach, math.Hypot(p.X, p.Z)) }
	for _, segment := range shape.Segments {
		hold(segment.To)
	}
	for _, leaf := range shape.Leaves {
		hold(leaf.At)
	}
	return e
}

func stillOf(id int, shape *physics.Shape) *still {
	pose := physics.Pose{Shape: shape, Touching: make([]bool, len(shape.Leaves))}
	for _, segment := range shape.Segments {
		pose.Ends = append(pose.Ends, segment.To)
	}
	for _, leaf := range shape.Leaves {
		pose.Leaves = append(pose.Leaves, leaf.At)
	}
	sketch := sketchOf(pose)
	return &still{id, sketch, sketch.encode(pose)}
}

func (v *viewer) followScene() {
	var told survey
	tell := func() {
		if b := told.news(v.node.Plants()); b.Scene != nil || b.Still != nil {
			v.writeJSON(b)
		}
	}
	tell()
	v.every(scenePeriod, tell)
}
