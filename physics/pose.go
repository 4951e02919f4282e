package physics

import "zawa/physics/internal/sway"

// Pose is a plant at one moment.
type Pose struct {
	Shape    *Shape // at rest; the same pointer for as long as it is the same plant
	Foot     Vec
	Ends     []Vec  // of each of the shape's segments; each starts as far along its parent as it does at rest
	Leaves   []Vec  // the middle of each blade, in an order that may differ from the shape's
	Touching []bool // for each leaf; all false unless the plant moves by rods

	// For each of Ends and of Leaves, whether it has broken off. Both are nil while the plant is whole.
	Lost, LostLeaves []bool
}

// Carry returns where a spot is now, in the world's axes.
func (p *Plant) Carry(air Air, at Spot) Vec {
	site := p.site(air)
	return p.carry(&site, at.segment, at.Place)
}

func (p *Plant) carry(site *sway.Site, segment int, rest Vec) Vec {
	switch m := p.rates.model; {
	case p.detail != nil:
		rest = p.detail.rods.Carry(m.fine.PartOf[segment], rest)
	case p.nodes != nil:
		rest = p.nodes.Carry(m.coarse.PartOf[segment], rest)
	default:
		rest = rest.Add(site.Sway(rest, site.Flow(rest)))
	}
	return rest.Add(p.Foot)
}

// Pose returns the plant as it stands, in the world's axes.
func (p *Plant) Pose(air Air) Pose {
	m, site := p.rates.model, p.site(air)
	leaves := len(m.Shape.Leaves)
	pose := Pose{Shape: m.Shape, Foot: p.Foot, Ends: make([]Vec, len(m.Shape.Segments)), Leaves: make([]Vec, leaves), Touching: make([]bool, leaves)}
	for i, s := range m.Shape.Segments {
		pose.Ends[i] = p.carry(&site, i, s.To)
	}
	for i, leaf := range m.Shape.Leaves {
		switch {
		case p.cloth != nil:
			pose.Leaves[i] = p.cloth.Now[i].Vec().Add(p.Foot)
		case p.detail != nil:
			pose.Leaves[i] = p.detail.leaves.Place(i).Vec().Add(p.Foot)
		default:
			pose.Leaves[i] = p.carry(&site, leaf.Segment, leaf.At.AddScaled(leaf.Toward, p.leaf.Size/2))
		}
	}
	if p.detail != nil && p.cloth == nil {
		pose.Touching = p.detail.leaves.Touching()
	}
	if p.timber != nil && p.timber.gone != nil {
		p.markLost(&pose)
	}
	return pose
}

func (p *Plant) markLost(pose *Pose) {
	m, gone := p.rates.model, p.timber.gone
	pose.Lost, pose.LostLeaves = make([]bool, len(pose.Ends)), make([]bool, len(pose.Leaves))
	for i := range pose.Lost {
		pose.Lost[i] = gone[m.fine.PartOf[i]]
	}
	for i, leaf := range m.Shape.Leaves {
		if pose.LostLeaves[i] = pose.Lost[leaf.Segment]; p.detail != nil && p.cloth == nil {
			pose.LostLeaves[i] = gone[m.layout.PartOf(i)]
		}
	}
}
