package growth

import (
	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
)

// One straight segment stands for a run of nodes, however many years they took, within these bounds.
const (
	strayAlways = 0.012 // m that a node may lie off the segment
	strayShare  = 0.035 // or this share of the segment's length, if that is more
	mostTaper   = 1.5   // radius at its foot over radius at its top
	longestRun  = 64    // nodes
)

// joint is a node of a shoot.
type joint struct {
	shoot  *shoot
	node   int
	at     geom.Vec
	radius float64
}

// seat is where a node has come to lie in the shape.
type seat struct {
	segment int
	at      geom.Vec
}

func seatOf(grown *shape.Shape, s *shoot, node int) seat {
	on := &grown.Segments[s.seats[node]]
	return seat{int(s.seats[node]), nearestOn(on.From, on.To, s.path[node])}
}

// shape turns the shoots into few straight segments, and seats the leaves on them.
func (p *plant) shape() *shape.Shape {
	// An axis runs on through the thickest shoot at each tip.
	nodes := 0
	for _, s := range p.shoots {
		s.next, s.seats, nodes = nil, nil, nodes+len(s.path)
		if on := s.parent; on != nil && on.culm == 0 && s.node == on.nodes() && (on.next == nil || s.rings > on.next.rings) {
			on.next = s
		}
	}
	grown := &shape.Shape{Leaves: make([]shape.Leaf, 0, p.leafCount()), Segments: make([]shape.Segment, 0, len(p.shoots))}
	seats := make([]int32, nodes)
	var axis []joint
	for n, first := range p.shoots {
		if n%prefetched == 0 {
			p.prefetchAxes(grown, p.shoots[n:min(n+prefetched, len(p.shoots))])
		}
		if first.seats != nil {
			continue
		}
		axis = axis[:0]
		for s := first; s != nil; s = s.next {
			s.seats, seats = seats[:len(s.path)], seats[len(s.path):]
			for node := 1; node <= s.nodes(); node++ {
				axis = append(axis, joint{s, node, s.path[node], p.radius(s, node)})
			}
		}
		foot := seat{segment: -1, at: first.path[0]}
		if first.parent != nil {
			foot = seatOf(grown, first.parent, first.node)
		}
		p.layAxis(grown, foot, axis)
	}
	return grown
}

// prefetchAxes is prefetch for the axes that start at some shoots.
func (p *plant) prefetchAxes(grown *shape.Shape, shoots []*shoot) {
	for _, s := range shoots {
		if s.seats != nil {
			continue
		}
		if s.parent != nil && s.parent.seats != nil {
			p.fetched += grown.Segments[s.parent.seats[s.node]].To.X + s.parent.path[s.node].X
		}
		for s = s.next; s != nil; s = s.next {
			p.fetched += s.rings + s.face.X + s.path[1].X + s.path[s.nodes()].Z
		}
	}
}

func (p *plant) layAxis(grown *shape.Shape, foot seat, axis []joint) {
	for len(axis) > 0 {
		n := 1
		for n < min(len(axis), longestRun) && straight(foot.at, axis[:n+1]) {
			n++
		}
		top := seat{segment: len(grown.Segments), at: axis[n-1].at}
		grown.Segments = append(grown.Segments, shape.Segment{
			Parent: foot.segment, From: foot.at, To: top.at, Radius: axis[n/2].radius,
		})
		for i := range n {
			j := &axis[i]
			if j.shoot.seats[j.node] = int32(top.segment); p.leavesOn(j.shoot) > 0 {
				p.addLeaves(grown, j)
			}
		}
		foot, axis = top, axis[n:]
	}
}

// straight reports whether one segment from foot can stand for a run of nodes.
func straight(foot geom.Vec, run []joint) bool {
	first, last := &run[0], &run[len(run)-1]
	span := last.at.Sub(foot)
	length := span.Len()
	if length < 4*strayAlways {
		return true // a stub would only stiffen the solver's task
	}
	if length > 0.2 && first.radius > mostTaper*last.radius {
		return false
	}
	stray, way := max(strayAlways, strayShare*min(length, 1)), span.Scale(1/length)
	for i := range run {
		off := run[i].at.Sub(foot)
		along := off.Dot(way)
		square := off.Dot(off)
		if along > length {
			square += length * (length - 2*along)
		} else if along > 0 {
			square -= along * along
		}
		if square > stray*stray {
			return false
		}
	}
	return true
}

func nearestOn(from, to, point geom.Vec) geom.Vec {
	span := to.Sub(from)
	along := point.Sub(from).Dot(span) / (span.Dot(span) + 1e-300)
	if along >= 1 {
		return to
	}
	return from.AddScaled(span, max(along, 0))
}

// addLeaves adds a node's leaves. They point out by the phyllotaxis and a little forward.
func (p *plant) addLeaves(grown *shape.Shape, j *joint) {
	place := seatOf(grown, j.shoot, j.node)
	for i := range p.LeavesPerNode {
		out := p.outward(j.shoot, j.node, float64(i)/float64(p.LeavesPerNode))
		toward := lean(j.shoot.heading(j.node), out, p.between(45, 75)*degree)
		grown.Leaves = append(grown.Leaves, shape.Leaf{Segment: place.segment, At: place.at, Toward: toward})
	}
}
