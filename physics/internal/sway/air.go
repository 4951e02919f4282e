package sway

import (
	"math"

	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
	"zawa/physics/internal/wind"
)

const (
	airDensity = 1.2 // kg/m³
	// Drag coefficients: of a cylinder, and of leaves at all angles on their one-sided area.
	woodDrag, leafDrag = 1.1, 0.4
	// foldingSpeed, in m/s, is where leaves have streamlined to half their drag (Vogel 1989).
	foldingSpeed = 10
	// deepestShelter is the share of the wind that is lost behind the densest crown.
	deepestShelter = 0.7
)

// Crown is the ball that holds most of a plant's twigs.
type Crown struct {
	Centre       geom.Vec
	Radius       float64
	side, leaves float64
}

func crownOf(plant *shape.Shape) Crown {
	var wood sums
	for _, s := range plant.Segments {
		wood.addMass(s.Length()+1e-9, s.To, 0)
		wood.side += 2 * s.Radius * s.Length()
	}
	centre := wood.moment.Scale(1 / wood.mass)
	radius := 1.3 * math.Sqrt(max(wood.square/wood.mass-centre.Dot(centre), 0.01))
	return Crown{centre, radius, wood.side, float64(len(plant.Leaves))}
}

// Site is where a plant stands in the wind, at one moment.
type Site struct {
	Air      *wind.Field
	Foot     geom.Vec
	LeafArea float64 // m² of one leaf

	crown   *Crown
	shelter float64
}

// Site stands the crown in the wind.
func (c *Crown) Site(air *wind.Field, foot geom.Vec, leafArea float64) Site {
	return Site{air, foot, leafArea, c, deepestShelter * c.Cover(leafArea)}
}

// Cover returns about the share of the crown's outline that wood and leaves fill.
func (c *Crown) Cover(leafArea float64) float64 {
	solidity := (c.side + c.leaves*leafArea/2) / (math.Pi * c.Radius * c.Radius)
	return solidity / (1 + solidity)
}

// depth runs from 0 on the windward side of the crown to 1 in its lee.
func (s *Site) depth(p geom.Vec) float64 {
	return min(max(0.5+p.Sub(s.crown.Centre).Dot(s.Air.Downwind)/(2*s.crown.Radius), 0), 1)
}

// Flow returns the wind that reaches a point of the plant, which is counted from its foot.
func (s *Site) Flow(p geom.Vec) geom.Vec {
	air, out := s.Air.At(p.Add(s.Foot)), p.Sub(s.crown.Centre).Scale(1/s.crown.Radius)
	depth, square := s.depth(p), out.Dot(out)
	// What the crown stops goes round it (Kanayama §5.2), as round a ball: along its surface, at 1.5 sin θ times
	// the speed. That flow leaves the surface behind the flanks, and is not felt deep inside or far below.
	round := air.AddScaled(out, -air.Dot(out)/(square+1e-9)).Scale(1.5)
	const turned = 0.6 // of what is stopped; the rest is lost inside
	share := turned * s.shelter * min(square, 1/(square+1e-9)) * min(max(4*(0.85-depth), 0), 1)
	return geom.Lerp(air.Scale(1-s.shelter*depth), round, share)
}

// Sway returns how far a point is bent from its place of rest by the flow there, with no memory (Chiba, §3.3).
// It leans downwind, and the gusts move it up and down on the windward side and from side to side in the lee.
func (s *Site) Sway(p, flow geom.Vec) geom.Vec {
	const reach, stiffSpeed = 0.25, 25 // the most it leans, in radians, and the speed for half of that
	speed, depth := flow.Len(), s.depth(p)
	gust := 2 * flow.Y / (speed + 1e-9) // the field's small eddies
	lean := s.Air.Downwind.AddScaled(geom.Up, gust*(1-depth)).AddScaled(geom.Up.Cross(s.Air.Downwind), gust*depth)
	height := max(p.Y, 0) / (s.crown.Centre.Y + s.crown.Radius)
	return lean.Scale(reach * p.Y * height * speed * speed / (speed*speed + stiffSpeed*stiffSpeed))
}
