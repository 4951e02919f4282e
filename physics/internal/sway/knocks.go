package sway

import (
	"cmp"
	"math"
	"slices"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/geom32"
)

const (
	watchedPairs = 160
	// softestKnock, in m/s, is the speed under which limbs meet with no sound.
	softestKnock = 0.08
)

// Knock is the start of a contact between two limbs.
type Knock struct {
	Place  geom.Vec
	Speed  float64 // m/s
	Radius float64 // m, of the thinner limb
}

// Neighbours are up to eight pairs of limbs that stand close, on different branches.
type Neighbours struct {
	a, b  sticks
	gap   lanes.Floats // m, between their bark
	nears lanes.Floats // m, by which that last shrank
	place geom32.Vecs  // where the first is closest to the second
}

// sticks is a limb for each lane.
type sticks struct {
	index          lanes.Indices
	axis           geom32.Vecs
	length, radius lanes.Floats
}

func (s *sticks) set(i, limb int, p *Part) {
	s.index[i], s.length[i], s.radius[i] = int32(limb), float32(p.Length), float32(p.Radius)
	s.axis.Set(i, geom32.From(p.Axis))
}

// limbPair is two limbs, and how unlikely it is that they are heard meeting.
type limbPair struct {
	a, b       int
	remoteness float64
}

// CloseLimbs returns the pairs of limbs that are most likely to be heard meeting.
func (sk *Skeleton) CloseLimbs() []Neighbours {
	var pairs []limbPair
	for a := 1; a < sk.Limbs; a++ {
		for b := 1; b < a; b++ {
			apart, reach := sk.Parts[a].Base.Sub(sk.Parts[b].Base), sk.Parts[a].Length+sk.Parts[b].Length+0.3
			if apart.Dot(apart) < reach*reach && !sk.akin(a, b) {
				pairs = append(pairs, limbPair{a: a, b: b})
			}
		}
	}
	// Thick limbs are worth watching from further apart, since only they are heard over the leaves.
	all := sk.watch(pairs)
	for n := range pairs {
		at, i := &all[n/lanes.Width], n%lanes.Width
		pairs[n].remoteness = math.Abs(float64(at.gap[i])) / sk.thinner(at, i)
	}
	// Only the few that are kept need be sorted.
	if len(pairs) > 8*watchedPairs {
		var some []float64
		for n := 0; n < len(pairs); n += len(pairs) / (4 * watchedPairs) {
			some = append(some, pairs[n].remoteness)
		}
		slices.Sort(some)
		pairs = slices.DeleteFunc(pairs, func(p limbPair) bool { return p.remoteness > some[watchedPairs] })
	}
	slices.SortFunc(pairs, func(p, q limbPair) int { return cmp.Compare(p.remoteness, q.remoteness) })
	return sk.watch(pairs[:min(len(pairs), watchedPairs)])
}

// watch returns pairs with their gaps at rest.
func (sk *Skeleton) watch(pairs []limbPair) []Neighbours {
	watched := make([]Neighbours, lanes.Blocks(len(pairs)))
	for n, p := range pairs {
		at, i := &watched[n/lanes.Width], n%lanes.Width
		at.a.set(i, p.a, &sk.Parts[p.a])
		at.b.set(i, p.b, &sk.Parts[p.b])
	}
	rest := atRest(sk)
	rest.Knocks(nil, watched, math.Inf(1))
	return watched
}

// akin reports whether two limbs are too few joints apart to move against each other.
func (sk *Skeleton) akin(a, b int) bool {
	for range 6 {
		if a == b {
			return a != 0
		}
		a, b = sk.Parts[max(a, b)].Parent, min(a, b)
	}
	return false
}

// approachLane brings a pair's gap up to date, and reports whether it has just closed.
//
//lanes:kernel
func approachLane(i int, n *Neighbours, frames []Frame) bool {
	f, g := &frames[n.a.index[i]], &frames[n.b.index[i]]
	base, u, v := f.Base, f.Turn.Apply(n.a.axis.At(i)), g.Turn.Apply(n.b.axis.At(i))
	between, cos := g.Base.Sub(base), u.Dot(v)
	along := min(max((between.Dot(u)-cos*between.Dot(v))/max(1-cos*cos, 1e-6), 0), n.a.length[i])
	onSecond := between.AddScaled(v, min(max(along*cos-between.Dot(v), 0), n.b.length[i]))
	onFirst := u.Scale(min(max(onSecond.Dot(u), 0), n.a.length[i]))
	was, gap := n.gap[i], onSecond.Sub(onFirst).Len()-n.a.radius[i]-n.b.radius[i]
	n.gap[i], n.nears[i] = gap, was-gap
	n.place.Set(i, base.Add(onFirst))
	return gap <= 0 && was > 0
}

// Knocks appends the pairs that have met in the last dt seconds. It keeps their gaps up to date.
func (b *Body) Knocks(knocks []Knock, pairs []Neighbours, dt float64) []Knock {
	for n := range pairs {
		at := &pairs[n]
		for i := range lanes.Set(approach(at, b.Frames)) {
			if speed := float64(at.nears[i]) / dt; speed > softestKnock {
				knocks = append(knocks, Knock{at.place.At(i).Vec(), speed, b.thinner(at, i)})
			}
		}
	}
	return knocks
}

func (sk *Skeleton) thinner(n *Neighbours, i int) float64 {
	return min(sk.Parts[n.a.index[i]].Radius, sk.Parts[n.b.index[i]].Radius)
}
