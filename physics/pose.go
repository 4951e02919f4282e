package physics

// Pose is a plant at one moment.
type Pose struct {
	Shape    *Shape // at rest; the same pointer for as long as it is the same plant
	Foot     Vec
	Ends     []Vec  // of each of the shape's segments; each starts as far along its parent as it does at rest
	Leaves   []Vec  // the middle of each blade, in an order that may differ from the shape's
	Touching []bool // for each leaf; all false unless the plant moves by rods
}

// Pose returns the plant as it stands, in the world's axes.
func (p *Plant) Pose(air Air) Pose {
	m, site := p.rates.model, p.site(air)
	carry := func(segment int, rest Vec) Vec {
		switch {
		case p.detail != nil:
			rest = p.detail.rods.Carry(m.fine.PartOf[segment], rest)
		case p.nodes != nil:
			rest = p.nodes.Carry(m.coarse.PartOf[segment], rest)
		default:
			rest = rest.Add(site.Sway(rest, site.Flow(rest)))
		}
		return rest.Add(p.Foot)
	}
	leaves := len(m.Shape.Leaves)
	pose := Pose{m.Shape, p.Foot, make([]Vec, len(m.Shape.Segments)), make([]Vec, leaves), make([]bool, leaves)}
	for i, s := range m.Shape.Segments {
		pose.Ends[i] = carry(i, s.To)
	}
	for i, leaf := range m.Shape.Leaves {
		switch {
		case p.cloth != nil:
			pose.Leaves[i] = p.cloth.Now[i].Vec().Add(p.Foot)
		case p.detail != nil:
			pose.Leaves[i] = p.detail.leaves.Place(i).Vec().Add(p.Foot)
		default:
			pose.Leaves[i] = carry(leaf.Segment, leaf.At.AddScaled(leaf.Toward, p.leaf.Size/2))
		}
	}
	if p.detail != nil && p.cloth == nil {
		pose.Touching = p.detail.leaves.Touching()
	}
	return pose
}
