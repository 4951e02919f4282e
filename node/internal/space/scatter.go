package space

import (
	"cmp"
	"math"
	"slices"

	"zawa/dsp"
	"zawa/internal/tuning"
	"zawa/physics"
)

const (
	// The strongest mostEchoes are played, of those that come within latestEcho seconds.
	mostEchoes, latestEcho = 512, 1.5
	// Echoes are placed in groups: by sector, and by whether they have come further than farEcho metres.
	echoGroups, farEcho = 2 * Sectors, 60
	// In seconds: how long one set of echoes takes to give way to the next, and how often their places are looked at.
	echoFade, echoControl = 0.04, 0.005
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
	taps          []echoTap
	offset        physics.Vec // their mean, from the listener
	metres, power float64
}

type echoTap struct {
	delay int // samples after the direct sound
	gain  float32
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
		g.taps = append(g.taps, echoTap{int(max(one.metres-direct, 0) / soundSpeed * rate), gain})
		g.offset, g.metres, g.power = g.offset.AddScaled(offset, one.power), g.metres+one.metres*one.power, g.power+one.power
		radius, total = radius+one.power*max(one.last.Radius, thickWood), total+one.power
	}
	e.cornerHz = soundSpeed / (2 * math.Pi * radius / total) // ka = 1
	return e
}

// Scatter plays the listener's Echoes of what Paths send to it. It costs nothing while they send none.
type Scatter struct {
	rate     float64
	in       dsp.Block
	fed      bool
	passing  shelf // takes out the bass
	line     delayLine
	ringing  int // blocks until the line is empty
	level    float64
	now, was *Echoes
	share    ramp // of now
	volume   ramp
	paths    [echoGroups]*Path
	blocks   int
	sum      [2]dsp.Block // of now and of was
}

// NewScatter takes a sample rate in hertz.
func NewScatter(rate float64, layout dsp.Layout) *Scatter {
	s := &Scatter{rate: rate, line: newDelayLine(latestEcho * rate)}
	for i := range s.paths {
		s.paths[i] = NewPath(rate, layout)
	}
	return s
}

func (s *Scatter) blocksIn(seconds float64) int { return int(seconds*s.rate/dsp.BlockSize) + 1 }

// Level is about the amplitude of the echoes that are still to come.
func (s *Scatter) Level() float64 { return s.level }

// Damp fades out the echoes that are on their way.
func (s *Scatter) Damp() { s.volume.aim(0, s.blocksIn(echoFade)) }

// Process adds the next block to each channel.
func (s *Scatter) Process(l *Listener, out []dsp.Block) {
	fresh := s.ringing == 0
	if s.fed && (l.Echoes != nil || !fresh) {
		s.ringing = s.blocksIn(latestEcho)
	}
	if s.ringing > 0 {
		s.follow(l, fresh)
		s.take()
		s.play(out)
	}
	if s.fed {
		s.in, s.fed = dsp.Block{}, false
	}
}

// follow takes up new echoes, and places the groups.
func (s *Scatter) follow(l *Listener, fresh bool) {
	blocks := s.blocksIn(echoControl)
	switch {
	case fresh:
		s.now, s.was, s.blocks, blocks = l.Echoes, nil, 0, 0
		s.share.aim(1, 0)
		s.volume.aim(1, 0)
	case s.now != l.Echoes && s.was == nil:
		s.now, s.was, s.share = l.Echoes, s.now, ramp{}
		s.share.aim(1, s.blocksIn(echoFade))
	}
	if s.blocks++; s.now == nil || !fresh && s.blocks%blocks != 0 {
		return
	}
	s.passing.tune(s.now.cornerHz, s.rate)
	for i := range s.now.groups {
		if g := &s.now.groups[i]; g.power > 0 {
			b := l.Bearing(l.Place.Add(g.offset.Unit()))
			s.paths[i].point(l, &b, 1, g.metres/g.power, blocks)
		}
	}
}

// take writes the input into the line, less its bass.
func (s *Scatter) take() {
	bass := s.in
	s.passing.process(&bass)
	s.level *= 1 - 6*dsp.BlockSize/s.rate
	for k := range bass {
		bass[k] = s.in[k] - bass[k]
	}
	s.level = max(s.level, 0.1*math.Abs(float64(bass[0])))
	s.line.write(&bass)
}

func (s *Scatter) play(out []dsp.Block) {
	from, to := s.share.next()
	loud, soft := s.volume.next()
	for i, path := range s.paths {
		now, was := s.gather(s.now, i, &s.sum[0]), s.gather(s.was, i, &s.sum[1])
		if now || was {
			var both dsp.Block
			addFading(&both, &s.sum[0], from*loud, to*soft)
			addFading(&both, &s.sum[1], (1-from)*loud, (1-to)*soft)
			path.Process(&both, out, nil)
		}
	}
	if to == 1 {
		s.was = nil
	}
	if s.ringing--; s.ringing == 0 || soft == 0 {
		s.line.reset()
		s.ringing, s.level, s.passing.state, s.now, s.was = 0, 0, 0, nil, nil
	}
}

// gather sums the taps of a group, and reports whether it has any.
func (s *Scatter) gather(e *Echoes, group int, sum *dsp.Block) bool {
	if *sum = (dsp.Block{}); e == nil {
		return false
	}
	taps := e.groups[group].taps
	for ; len(taps) >= 4; taps = taps[4:] {
		a, b, c, d := s.line.tap(taps[0].delay), s.line.tap(taps[1].delay), s.line.tap(taps[2].delay), s.line.tap(taps[3].delay)
		ga, gb, gc, gd := taps[0].gain, taps[1].gain, taps[2].gain, taps[3].gain
		for k := range sum {
			sum[k] += (ga*a[k] + gb*b[k]) + (gc*c[k] + gd*d[k])
		}
	}
	for _, t := range taps {
		addFading(sum, s.line.tap(t.delay), t.gain, t.gain)
	}
	return e.groups[group].power > 0
}
