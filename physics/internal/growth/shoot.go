package growth

import (
	"math"

	"zawa/physics/internal/geom"
)

const degree = math.Pi / 180

// shoot is the wood that one bud made in one year.
type shoot struct {
	parent    *shoot
	node      int        // of the parent, where it starts
	path      []geom.Vec // its foot, then each node
	born      int
	culm      float64 // radius at the foot, if it is a bamboo's stem
	dead, cut bool
	leads     bool    // its axis is a stem
	limb      bool    // its axis is one of the limbs that a stem parted into
	needed    int     // scratch: the last node that leads to living wood
	farthest  float64 // scratch: from the root to the farthest tip beyond it
	carried   int     // scratch: leaves on and beyond it

	hormone            float64
	inflow, lastInflow float64 // hormone from its children
	rings              float64 // m² of wood
	internode          float64
	fromRoot           float64 // along the wood, to its foot
	*habit
}

// habit is the part of a shoot that the yearly passes over all wood do not read. It lies apart, so that they read half the memory.
type habit struct {
	face    geom.Vec // across the shoot, where the spiral of leaves starts
	course  geom.Vec // unit: what its axis takes for up
	axisAge int      // years since its axis branched off
	rank    float64  // Branch to the power of the forks between it and the stem
	spent   uint64   // a bit for each node whose bud has sprouted
	light   float64  // 0 to 1
	toLight geom.Vec // unit

	next  *shoot  // scratch: the one that its axis runs on through
	seats []int32 // scratch: the segment of each node
}

// store hands out memory in order, so that a pass over the shoots reads it in order too.
type store[T any] []T

func (s *store[T]) take(n int) []T {
	if len(*s) < n {
		*s = make([]T, 512)
	}
	taken := (*s)[:n:n]
	*s = (*s)[n:]
	return taken
}

func (s *shoot) nodes() int { return len(s.path) - 1 }

func (s *shoot) fromRootAt(node int) float64 { return s.fromRoot + float64(node)*s.internode }

func (s *shoot) heading(node int) geom.Vec { return s.path[node].Sub(s.path[node-1]).Unit() }

// outward points from the axis to a node's leaf and bud, or to a place some more turns round.
func (p *plant) outward(s *shoot, node int, turns float64) geom.Vec {
	axis := s.heading(node)
	face, round := across(s.face, axis), p.spiral[node]
	if turns != 0 {
		round = angleOf(2 * math.Pi * (float64(node)*p.Phyllotaxis + turns))
	}
	return round.lean(face, axis.Cross(face)).AddScaled(axis, axis.Dot(face)*(1-round.cos))
}

// across is the unit vector at right angles to axis that is nearest to v.
func across(v, axis geom.Vec) geom.Vec {
	if v = geom.Across(v, axis); v.Dot(v) > 1e-12 {
		return v.Unit()
	}
	return geom.Normal(axis)
}

// angle is one that is used often, with its sine and cosine.
type angle struct{ sin, cos float64 }

func angleOf(radians float64) angle {
	sin, cos := math.Sincos(radians)
	return angle{sin, cos}
}

// lean tilts a unit heading towards a unit vector at right angles to it.
func (a angle) lean(heading, towards geom.Vec) geom.Vec {
	return heading.Scale(a.cos).AddScaled(towards, a.sin)
}

func lean(heading, towards geom.Vec, radians float64) geom.Vec {
	return angleOf(radians).lean(heading, towards)
}

func (p *plant) anyWayAcross(axis geom.Vec) geom.Vec {
	return geom.Turn(geom.Normal(axis), axis, p.between(0, 2*math.Pi))
}

// goldenAngle spaces any number of things evenly round a circle.
var goldenAngle = math.Pi * (3 - math.Sqrt(5))

// fountain gives the i-th of n courses that fill a cone evenly, out to Spread. None is upright, or it would spike.
func (p *plant) fountain(first geom.Vec, i, n int) geom.Vec {
	if n == 1 {
		return geom.Up
	}
	out := geom.Turn(first, geom.Up, goldenAngle*float64(i))
	return lean(geom.Up, out, p.Spread*degree*math.Sqrt(float64(i+1)/float64(n)))
}

// germinate raises the first year's stems.
func (p *plant) germinate() {
	first := p.anyWayAcross(geom.Up)
	for i := range p.Stems {
		s := &shoot{leads: true, hormone: p.fullHormone(), habit: &habit{rank: 1, course: p.fountain(first, i, p.Stems)}}
		foot := geom.Across(s.course, geom.Up).Scale(0.06)
		if p.inWall(foot) {
			foot = geom.Vec{}
		}
		p.extend(s, foot, geom.Lerp(s.course, geom.Up, 0.4).Unit(), geom.Up)
	}
}

// sprout grows a bud into a shoot, and returns its number of leaves.
func (p *plant) sprout(b bud) int {
	on, s := b.on, &p.shootStore.take(1)[0]
	s.habit = &p.habitStore.take(1)[0]
	s.parent, s.node, s.rank, s.hormone, s.course = on, b.node, b.rank, b.hormone, on.course
	s.fromRoot = on.fromRootAt(b.node)
	degrees := p.SideAngle
	switch b.kind {
	case tipBud:
		degrees, s.axisAge, s.leads, s.limb = p.TipAngle, on.axisAge+1, on.leads, on.limb
	case limbBud:
		s.axisAge, s.leads, s.limb, s.course = on.axisAge+1, true, true, b.out
		degrees, b.out = 0.6*tiltOf(b.out)/degree, across(b.out, on.heading(b.node))
	case whorlBud:
		degrees = p.WhorlAngle
	case heirBud:
		s.axisAge, s.leads, s.limb = on.axisAge, on.leads, on.limb
		fallthrough
	case sideBud, wokenBud:
		on.spent |= 1 << b.node
	}
	if b.kind >= whorlBud {
		s.course = p.fanOut(on.course, b.out)
	}
	heading := lean(on.heading(b.node), b.out, degrees*degree)
	crook := p.Crook * degree * p.random.Float64()
	if s.leads {
		crook /= 2
	}
	p.extend(s, on.path[b.node], lean(heading, p.anyWayAcross(heading), crook), on.toLight)
	return p.leavesOn(s)
}

// fanOut gives a branch a course of its own. With one course for all, the twigs of a limb close up like a brush.
func (p *plant) fanOut(course, out geom.Vec) geom.Vec {
	fanned := lean(course, across(out, course), p.Fan*degree)
	tilt := max(tiltOf(fanned), 0.75*tiltOf(course)) // a level bough's twigs stay nearly level
	return lean(geom.Up, across(fanned, geom.Up), min(tilt, p.Spread*degree))
}

// tiltOf is a unit vector's angle from upright.
func tiltOf(v geom.Vec) float64 { return math.Acos(max(-1, min(v.Y, 1))) }

// extend adds a new shoot to the plant. Its nodes have their places after the next call of lay.
func (p *plant) extend(s *shoot, foot, heading, toLight geom.Vec) {
	vigour := p.vigour(s.hormone)
	aim := toLight.Scale(p.ToLight.at(vigour)).AddScaled(s.course, p.ToSky.at(vigour)) // eq. 2.4, 2.5
	rate, aim := aim.Len(), aim.Unit()

	// Far from the root, water runs short: shoots have fewer nodes, and at last shorter ones too.
	room := max(1-s.fromRoot/p.Reach, 0)
	nodes := int(p.Nodes.at(vigour*room) + p.random.Float64())
	nodes = min(nodes, maxNodes)
	s.internode = p.Internode.at(vigour*room) * p.between(0.85, 1.15) * min(0.15+3*room, 1)

	s.born, s.toLight, s.face = p.year, toLight, p.anyWayAcross(heading)
	s.path = p.pathStore.take(nodes + 1)[:1]
	s.path[0] = foot
	p.tips = append(p.tips, tip{s, nodes, heading, aim, rate})
	if p.WallHeight > 0 || foot.Y <= float64(nodes+1)*s.internode {
		p.lay() // it may stop short
	} else if s.path = s.path[:nodes+1]; len(p.tips) == laidTogether {
		p.lay()
	}
	if s.nodes() > 0 {
		p.shoots = append(p.shoots, s)
	}
}

// laidTogether is how many shoots are laid side by side, as each node waits on a chain of slow functions.
const laidTogether = 16

// tip is the end of a shoot that is being laid.
type tip struct {
	*shoot
	length   int // in nodes
	way, aim geom.Vec
	rate     float64
}

// lay places the nodes of new shoots, bending at each towards light and sky (§2.4.3). They stop at the ground or the wall.
func (p *plant) lay() {
	most, zigzag := p.ForkBend*degree, angleOf(p.Zigzag*degree/2)
	var bends [laidTogether]float64
	var sides [laidTogether]geom.Vec
	for node := 0; len(p.tips) > 0; node++ {
		for i := len(p.tips) - 1; i >= 0; i-- {
			if last := len(p.tips) - 1; p.tips[i].length <= node {
				p.tips[i], p.tips = p.tips[last], p.tips[:last]
			}
		}
		for i := range p.tips {
			t := &p.tips[i]
			off := math.Acos(max(-1, min(t.way.Dot(t.aim), 1))) // eq. 2.6, 2.8
			bends[i], sides[i] = min(t.rate*off, most), across(t.aim, t.way)
		}
		for i := range p.tips {
			p.tips[i].way = lean(p.tips[i].way, sides[i], bends[i]) // eq. 2.7, 2.9
		}
		for i := range p.tips {
			t := &p.tips[i]
			step := t.way
			if zigzag.sin != 0 {
				step = zigzag.lean(t.way, across(t.face, t.way))
			}
			if next := t.path[node].AddScaled(step, t.internode); next.Y <= 0 || p.inWall(next) {
				t.length = 0
			} else if len(t.path) == node+1 {
				t.path = append(t.path, next)
			} else {
				t.path[node+1] = next
			}
		}
		most, zigzag.sin = p.NodeBend*degree, -zigzag.sin
	}
}

func (p *plant) inWall(at geom.Vec) bool { return at.X >= p.WallDistance && at.Y < p.WallHeight }
