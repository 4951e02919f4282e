package space

import (
	"cmp"
	"math"
	"slices"

	"zawa/internal/tuning"
	"zawa/physics"
)

const (
	// The strongest mostEchoes are played, of those that come within latestEcho seconds.
	mostEchoes, latestEcho = 512, 1.5
	// Echoes are placed in groups: by sector, and by whether they have come further than farEcho metres.
	echoGroups, farEcho = 2 * Sectors, 60
	// thickWood, in metres, is the radius from which wood throws sound back.
	thickWood = 0.01
)

// Obstacle is a plant, as sound meets it.
type Obstacle struct {
	Foot   physics.Vec
	Radius float64 // m, of its trunk
	Limbs  float64 // m² of other thick wood, seen from the side
}

// ObstacleOf measures a plant that stands at the origin. Its trunk is the wood at the height of a head.
func ObstacleOf(shape *physics.Shape) (o Obstacle) {
	const height = 1.5 // m
	for _, s := range shape.Segments {
		switch {
		case s.Radius < thickWood:
		case s.From.Y <= height && s.To.Y > height && s.Radius > o.Radius:
			o.Radius = s.Radius
		case s.From.Y > height:
			o.Limbs += 2 * s.Radius * s.Length()
		}
	}
	return o
}

// throwsBack returns the power that reaches the listener, against that of the source at 1 m. A trunk is a long
// cylinder as wide as it looks, which spreads sound in a plane. Limbs lie at all angles, and spread it all round.
func (o *Obstacle) throwsBack(out, back float64) float64 {
	return o.Radius/math.Pi/(out*back*(out+back)) + o.Limbs/(4*math.Pi)/(out*out*back*back)
}

// Echoes is what the trunks return of a source. It does not change.
type Echoes struct {
	groups   [echoGroups]echoGroup
	cornerHz float64 // under which sound passes round the trunks
}

type echoGroup struct {
	taps          []tap
	offset        physics.Vec // their mean, from the listener
	metres, power float64
}

// echo is one way from the source to the listener.
type echo struct {
	last          *Obstacle
	metres, power float64
}

// apart is the distance over the ground.
func apart(a, b physics.Vec) float64 { return math.Hypot(a.X-b.X, a.Z-b.Z) }

// singleEchoes follows a sound to each obstacle and on to the listener, and returns the strongest.
func singleEchoes(source, listener physics.Vec, obstacles []Obstacle) (found []echo) {
	for i := range obstacles {
		o := &obstacles[i]
		out, back := apart(source, o.Foot), apart(o.Foot, listener)
		// The plant that sounds is no obstacle to itself.
		if power := o.throwsBack(max(out, 2*nearDistance), max(back, 2*nearDistance)); power > 0 && out > 1 {
			found = append(found, echo{o, math.Hypot(out+back, source.Y-listener.Y), power})
		}
	}
	slices.SortStableFunc(found, func(a, b echo) int { return cmp.Compare(b.power, a.power) })
	return found[:min(len(found), mostEchoes)]
}

// doubleEchoes follows it by way of two obstacles, which makes the tail. A sample of the pairs stands for them all.
func doubleEchoes(source, listener physics.Vec, obstacles []Obstacle) (found []echo) {
	const shortestLeg = 20 // m; a pair with a shorter one is lost among the single echoes, and would stand out in a sample
	count := len(obstacles)
	tries := min(count*count, mostEchoes/2)
	for n := range tries {
		pair := n * count * count / tries
		a, b := &obstacles[pair/count], &obstacles[(pair+pair/count*7)%count]
		out, across, back := apart(source, a.Foot), apart(a.Foot, b.Foot), apart(b.Foot, listener)
		if power := a.throwsBack(out, across) * b.throwsBack(across, back) * across * across; power > 0 && min(out, across, back) > shortestLeg {
			found = append(found, echo{b, out + across + back, power * float64(count*count) / float64(tries)})
		}
	}
	return found
}

// FindEchoes returns those of a source, or nil if there are none.
func FindEchoes(source, listener physics.Vec, obstacles []Obstacle, rate float64) *Echoes {
	direct := source.Sub(listener).Len()
	found := append(singleEchoes(source, listener, obstacles), doubleEchoes(source, listener, obstacles)...)
	if found = slices.DeleteFunc(found, func(e echo) bool { return e.metres-direct >= latestEcho*soundSpeed }); len(found) == 0 {
		return nil
	}

	// A Path sends the root of its amplitude, so that a sound from elsewhere has an echo of about the right strength.
	scale := tuning.EchoPower * (unityDistance*unityDistance + nearDistance*nearDistance) / math.Sqrt(spreading(direct*direct))
	e, radius, total := new(Echoes), 0.0, 0.0
	for _, one := range found {
		offset := physics.Vec{X: one.last.Foot.X - listener.X, Z: one.last.Foot.Z - listener.Z}
		group := int((math.Atan2(offset.X, offset.Z)/(2*math.Pi)+1)*Sectors) % Sectors
		if one.metres-direct > farEcho {
			group += Sectors
		}
		g := &e.groups[group]
		// Bark is no mirror: with one sign, the echoes would add up to a boom.
		gain := float32(1-len(g.taps)%2*2) * float32(math.Sqrt(scale*one.power))
		g.taps = append(g.taps, tap{delay: int32(max(one.metres-direct, 0) / soundSpeed * rate), gain: gain})
		g.offset, g.metres, g.power = g.offset.AddScaled(offset, one.power), g.metres+one.metres*one.power, g.power+one.power
		radius, total = radius+one.power*max(one.last.Radius, thickWood), total+one.power
	}
	e.cornerHz = soundSpeed / (2 * math.Pi * radius / total) // ka = 1
	return e
}
