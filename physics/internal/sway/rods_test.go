package sway

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"zawa/physics/internal/geom"
	"zawa/physics/internal/shape"
	"zawa/physics/internal/wind"
)

const step = 0.01

var greenwood = Wood{Density: 950, Young: 9e9, Shear: 0.7e9}

// beam returns a straight cantilever from the origin.
func beam(span geom.Vec, radius float64) *Skeleton {
	const pieces = 12
	var s shape.Shape
	for i := range pieces {
		s.Segments = append(s.Segments, shape.Segment{Parent: i - 1, From: span.Scale(float64(i) / pieces), To: span.Scale(float64(i+1) / pieces), Radius: radius})
	}
	return NewSkeleton(&s, greenwood, pieces, 0)
}

// blowing returns a site in an even wind toward +x, with no shelter.
func blowing(sk *Skeleton, speed float64) *Site {
	var air wind.Field
	air.Advance(wind.Weather{Speed: speed, Direction: 270}, 0)
	return &Site{Air: &air, Foot: geom.Vec{Y: 3}, LeafArea: 0.003, crown: &sk.Crown}
}

// near wants a figure within 5%.
func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if t.Logf("%s: %.5g against %.5g (%+.2f%%)", what, got, want, 100*(got/want-1)); !(math.Abs(got/want-1) <= 0.05) {
		t.Fail()
	}
}

// sagAndRing loads a cantilever with its weight and then lets it go. It returns the tip's sag and the frequency of its ringing.
func sagAndRing(length, radius, dt float64) (sag, hz float64) {
	tip := geom.Vec{X: length}
	sk := beam(tip, radius)
	r, still := NewRods(sk, 1), blowing(sk, 0)
	for range int(15 / dt) {
		for i := 1; i < sk.Limbs; i++ {
			r.Push(i, geom.Up.Scale(-9.81*sk.Parts[i].mass))
		}
		r.Step(still, dt)
	}
	sag = -r.Carry(sk.Limbs-1, tip).Y
	var rises []float64
	for i, was := 0, -sag; len(rises) < 5; i++ {
		r.Step(still, dt)
		now := r.Carry(sk.Limbs-1, tip).Y
		if was < 0 && now >= 0 {
			rises = append(rises, (float64(i)+was/(was-now))*dt)
		}
		was = now
	}
	return sag, 4 / (rises[4] - rises[0])
}

func TestCantileverFollowsBeamTheory(t *testing.T) {
	for _, b := range []struct{ length, radius float64 }{{2, 0.01}, {4, 0.04}, {1.5, 0.0075}, {5, 0.04}} {
		stiffness, perMetre := greenwood.Young*math.Pi*math.Pow(b.radius, 4)/4, greenwood.Density*math.Pi*b.radius*b.radius
		sag, hz := sagAndRing(b.length, b.radius, step)
		near(t, "sag", sag, perMetre*9.81*math.Pow(b.length, 4)/(8*stiffness))
		near(t, "frequency", hz, 3.516/(2*math.Pi*b.length*b.length)*math.Sqrt(stiffness/perMetre))
		finerSag, finerHz := sagAndRing(b.length, b.radius, step/2)
		near(t, "sag at half the step", finerSag, sag)
		near(t, "frequency at half the step", finerHz, hz)
	}
}

func TestTwistFollowsTheShearModulus(t *testing.T) {
	const length, radius, lever, force = 2.0, 0.02, 0.2, 5.0
	corner, end := geom.Vec{X: length}, geom.Vec{X: length, Z: 2 * lever}
	var s shape.Shape
	for i := range 40 {
		s.Segments = append(s.Segments, shape.Segment{Parent: i - 1, From: corner.Scale(float64(i) / 40), To: corner.Scale(float64(i+1) / 40), Radius: radius})
	}
	s.Segments = append(s.Segments, shape.Segment{Parent: 39, From: corner, To: end, Radius: radius})
	sk := NewSkeleton(&s, greenwood, 41, 0)
	r := NewRods(sk, 1)
	for range 100 {
		r.Push(41, geom.Up.Scale(force))
		r.Step(blowing(sk, 0), 0.3)
	}
	twist := (r.Carry(41, end).Y - r.Carry(41, corner).Y) / (2 * lever)
	near(t, "twist", twist, force*lever*length/(greenwood.Shear*math.Pi*math.Pow(radius, 4)/2))
}

func TestDragTakesTheFlowAcrossTheWood(t *testing.T) {
	const length, radius, speed = 2.0, 0.01, 10.0
	bend := func(span geom.Vec) float64 {
		sk := beam(span, radius)
		r := NewRods(sk, 1)
		for range 100 {
			r.Step(blowing(sk, speed), 0.3)
		}
		return r.Carry(sk.Limbs-1, span).Sub(span).Len()
	}
	load := airDensity / 2 * woodDrag * 2 * radius * speed * speed
	want := load * math.Pow(length, 4) / (8 * greenwood.Young * math.Pi * math.Pow(radius, 4) / 4)
	near(t, "across the wind", bend(geom.Vec{Z: length}), want)
	near(t, "at 30° to it", bend(geom.Vec{X: length * math.Sqrt(0.75), Z: length / 2}), want/4)
}

func tree() *shape.Shape {
	return shape.Sketch{Levels: 5, Branching: 5, LeavesPerEdge: 4}.Build(1)
}

// farthest returns how far any part is from its place of rest, and the speed of the fastest.
func farthest(b *Body) (distance, speed float64) {
	for i, f := range b.Frames {
		distance, speed = max(distance, b.Carry(i, b.Parts[i].Centre()).Sub(b.Parts[i].Centre()).Len()), max(speed, f.Velocity.Vec().Len())
	}
	return distance, speed
}

func TestTreeInStillAirDoesNotMove(t *testing.T) {
	sk := NewSkeleton(tree(), greenwood, 300, 3000)
	r := NewRods(sk, 1)
	for range 200 {
		r.Step(blowing(sk, 0), step)
	}
	if distance, _ := farthest(&r.Body); !(distance < 1e-9) {
		t.Errorf("it moved by %g m", distance)
	}
}

func TestTreeTakesGalesAndGrabsAndReturns(t *testing.T) {
	fine, coarse := NewSkeleton(tree(), greenwood, 300, 3000), NewBranchSkeleton(tree(), greenwood, 40)
	rods, nodes := NewRods(fine, 1), NewNodes(coarse, step)
	for name, m := range map[string]struct {
		body *Body
		hand *Hand
		step func(*Site, float64)
	}{"rods": {&rods.Body, &rods.Hand, rods.Step}, "nodes": {&nodes.Body, &nodes.Hand, nodes.Step}} {
		air, random := wind.New(1), rand.New(rand.NewPCG(1, 1))
		site := m.body.Crown.Site(air, geom.Vec{}, 0.003)
		most, fastest := 0.0, 0.0
		for i := range 600 {
			air.Advance(wind.Weather{Speed: 40, Direction: float64(i / 100 * 170), Gustiness: 1}, step)
			if i%7 == 0 {
				limb := 1 + random.IntN(m.body.Limbs-1)
				target := geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Scale(5)
				*m.hand = Hand{limb, m.body.Parts[limb].Centre(), target}
			}
			m.step(&site, step)
			distance, speed := farthest(m.body)
			most, fastest = max(most, distance), max(fastest, speed)
		}
		*m.hand = Hand{}
		air.Advance(wind.Weather{}, step)
		for range 1500 {
			m.step(&site, step)
		}
		left, _ := farthest(m.body)
		if t.Logf("%s: it bent by %.2f m at up to %.0f m/s, and is left %.1g m out", name, most, fastest, left); !(most > 0.3 && fastest < 150 && left < 1e-3) {
			t.Fail()
		}
	}
}

func TestFlowGoesRoundTheCrownAndLeavesItsLeeSheltered(t *testing.T) {
	sk := NewBranchSkeleton(tree(), greenwood, 40)
	site, side := sk.Crown.Site(blowing(sk, 10).Air, geom.Vec{}, 0.003), geom.Vec{X: sk.Crown.Radius}
	windward, lee := site.Flow(sk.Crown.Centre.Sub(side)).Len(), site.Flow(sk.Crown.Centre.Add(side)).Len()
	if open := site.Air.At(sk.Crown.Centre).Len(); windward > 0.9*open || lee > 0.8*windward {
		t.Errorf("%.1f m/s in the open, %.1f to windward and %.1f in the lee", open, windward, lee)
	}
	if flank := site.Flow(sk.Crown.Centre.Add(geom.Vec{Z: side.X})).Len(); flank < 1.2*windward {
		t.Errorf("%.1f m/s on the flank, and %.1f to windward", flank, windward)
	}
	if shoulder := site.Flow(sk.Crown.Centre.AddScaled(geom.Vec{X: -1, Z: 1}.Unit(), side.X)); shoulder.Z < 0.2*shoulder.X {
		t.Errorf("the flow is %.1f between them, and does not turn outward", shoulder)
	}
}

func TestNoiseBobsToWindwardAndSwingsInTheLee(t *testing.T) {
	sk := NewBranchSkeleton(tree(), greenwood, 40)
	site, side, gust := blowing(sk, 10), geom.Vec{X: sk.Crown.Radius}, geom.Vec{X: 10, Y: 1}
	windward, lee := site.Sway(sk.Crown.Centre.Sub(side), gust), site.Sway(sk.Crown.Centre.Add(side), gust)
	if windward.X <= 0 || math.Abs(windward.Y) <= 10*math.Abs(windward.Z) || math.Abs(lee.Z) <= 10*math.Abs(lee.Y) {
		t.Errorf("it sways by %.3f to windward and by %.3f in the lee", windward, lee)
	}
}

func TestStiffNodesAreFixedOrFollow(t *testing.T) {
	var s shape.Shape
	for i, radius := range []float64{0.2, 0.01, 0.15} { // a stump, a pole, and a block on top
		s.Segments = append(s.Segments, shape.Segment{Parent: i - 1, From: geom.Vec{Y: float64(i)}, To: geom.Vec{Y: float64(i + 1)}, Radius: radius})
	}
	s.Segments = append(s.Segments, shape.Segment{Parent: 2, From: geom.Vec{Y: 3}, To: geom.Vec{Y: 3.1}, Radius: 0.05})
	sk := NewSkeleton(&s, greenwood, 4, 0)
	n := NewNodes(sk, step)
	if got := [4]Role(n.Roles[1:]); got != [4]Role{Fixed, Free, Free, Follower} {
		t.Fatalf("the roles are %v", got)
	}
	for range 300 {
		n.Step(blowing(sk, 10), step)
	}
	if n.Frames[1].Turn.V.Len() != 0 || n.Frames[4].Turn != n.Frames[3].Turn || n.Frames[4].Centre.X < 0.01 {
		t.Errorf("the stump is at %.3f, and the follower at %.3f", n.Frames[1].Centre, n.Frames[4].Centre)
	}
}

func TestLimbsKnockWhenTheyMeet(t *testing.T) {
	sk := NewSkeleton(&shape.Shape{Segments: []shape.Segment{
		{Parent: -1, To: geom.Vec{Y: 2}, Radius: 0.01},
		{Parent: -1, From: geom.Vec{X: 0.1, Y: 1.5, Z: -1}, To: geom.Vec{X: 0.1, Y: 1.5, Z: 1}, Radius: 0.05},
	}}, greenwood, 2, 0)
	for impulse, want := range map[float64]int{0.05: 0, 1: 1} {
		r, pairs := NewRods(sk, 1), sk.CloseLimbs()
		r.Push(1, geom.Vec{X: impulse / step})
		var knocks []Knock
		for range 8 {
			r.Step(blowing(sk, 0), step)
			knocks = r.Knocks(knocks, pairs, step)
		}
		if len(knocks) != want || want == 1 && (math.Abs(knocks[0].Place.Y-1.5) > 0.01 || knocks[0].Radius != 0.01) {
			t.Errorf("after %g N·s: %+v, want %d at a height of 1.5 m", impulse, knocks, want)
		}
	}
}

func BenchmarkRods(b *testing.B) {
	sk := NewSkeleton(tree(), greenwood, 300, 0)
	r, site := NewRods(sk, 1), blowing(sk, 10)
	for b.Loop() {
		r.Step(site, step)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*300), "ns/segment")
}

// Wood twists far more easily than it bends, which makes a crooked limb under load the hard case.
func TestCrookedLimbComesToRestInASteadyWind(t *testing.T) {
	var s shape.Shape
	at := geom.Vec{}
	for i := range 10 {
		next := at.Add(geom.Vec{X: 0.05 * float64(i%3-1), Y: 0.15, Z: 0.15 * float64(i%2)})
		s.Segments, at = append(s.Segments, shape.Segment{Parent: i - 1, From: at, To: next, Radius: 0.002}), next
		s.Leaves = append(s.Leaves, slices.Repeat([]shape.Leaf{{Segment: i, At: next}}, 3)...)
	}
	sk := NewSkeleton(&s, greenwood, 10, 0)
	for _, speed := range []float64{1, 2, 4, 8} {
		r := NewRods(sk, 1)
		for range 2000 {
			r.Step(blowing(sk, speed), step)
		}
		if _, fastest := farthest(&r.Body); !(fastest < 1e-3) {
			t.Errorf("at %g m/s it still moves at %.3f m/s", speed, fastest)
		}
	}
}
