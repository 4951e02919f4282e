package growth

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"

	"zawa/physics/internal/geom"
)

// ball is a leaf as the paper's light model has it.
type ball struct {
	on     *shoot
	centre geom.Vec
}

// leafBalls sets each leaf out from its node by its own width.
func (p *plant) leafBalls() (balls []ball) {
	for _, s := range p.newShoots() {
		for node := 1; node <= s.nodes(); node++ {
			balls = append(balls, ball{s, s.path[node].AddScaled(p.outward(s, node, 0), 2*math.Sqrt(p.LeafShade/math.Pi))})
		}
	}
	return balls
}

// plainLight is the paper's quadratic model: each ray from a tip is tested against every other shoot's leaves.
func (p *plant) plainLight(s *shoot, balls []ball, rays []geom.Vec) (light float64, toward geom.Vec) {
	stopped := make([]bool, len(rays))
	for _, leaf := range balls {
		to := leaf.centre.Sub(s.tip())
		grazing := math.Sqrt(max(to.Dot(to)-p.LeafShade/math.Pi, 0))
		for i, ray := range rays {
			if to.Dot(ray) > grazing && leaf.on != s {
				stopped[i] = true
			}
		}
	}
	for i, ray := range rays {
		if !stopped[i] {
			light, toward = light+1/float64(len(rays)), toward.Add(ray)
		}
	}
	return light, toward.Unit()
}

func TestTheGridGivesTheLightOfThePlainModel(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	var rays []geom.Vec // many, since each of the plain model's is all or nothing
	for i := range 8 {
		sky := skyDirections(float64(i) * math.Pi / 4)
		rays = append(rays, sky[:]...)
	}
	for _, age := range []int{8, 12} {
		p := grown(t, shaded(), age)
		balls, shoots := p.leafBalls(), p.newShoots()
		var fast, slow []float64
		var miss, turn, turnFromUp float64
		for i := 0; i < len(shoots); i += len(shoots) / 100 {
			s := shoots[i]
			light, toward := p.plainLight(s, balls, rays)
			fast, slow = append(fast, s.light), append(slow, light)
			miss += math.Abs(s.light - light)
			turn += degreesBetween(s.toLight, toward)
			turnFromUp += degreesBetween(geom.Up, toward)
		}
		n := float64(len(fast))
		within(t, "the bias", stat.Mean(fast, nil)-stat.Mean(slow, nil), -0.05, 0.05)
		within(t, "the mean error", miss/n, 0, 0.13)
		within(t, "the correlation", stat.Correlation(fast, slow, nil), 0.75, 1)
		within(t, "the mean error of direction, in degrees", turn/n, 0, 35)
		within(t, "that error over a guess of straight up", turn/turnFromUp, 0, 0.8)
	}
}

func TestALayerOfLeavesDimsByBeersLaw(t *testing.T) {
	var c canopy
	c.reset(geom.Vec{}, geom.Vec{X: 10, Y: 10, Z: 10}, leastCell)
	for i := range 200 * 200 { // 2 m² of leaf over each m² of ground, 4 to 8 m up
		x, z := float64(i%200)/20, float64(i/200)/20
		c.add(geom.Vec{X: x, Y: 4 + 4*math.Mod(float64(i)*math.Phi, 1), Z: z}, 2.0/400)
	}
	for _, toward := range []geom.Vec{geom.Up, geom.Vec{X: 1, Y: 1}.Unit()} {
		var depth float64
		var r ray
		c.aim(&r, toward)
		for i := range 100 {
			depth += float64(c.depthAlong(c.locate(geom.Vec{X: 1, Y: 1 + float64(i)/100, Z: 0.5 + 0.09*float64(i)}), &r)) / 100
		}
		within(t, "the depth", depth, 1.9/toward.Y, 2.1/toward.Y)
	}
}

func TestShootsDieInShade(t *testing.T) {
	s := shaded()
	s.LeafShade = 0.01
	p := grown(t, s, 12)
	shoots := p.newShoots()
	p.ShadeDeath = 0.5
	p.winter(false)
	var dark, dim, dimDead, bright float64
	for _, s := range shoots {
		switch {
		case s.light < 0.25:
			if dark++; !s.dead {
				t.Fatalf("a shoot lives on %.2f of the light", s.light)
			}
		case s.light < 0.5:
			if dim++; s.dead {
				dimDead++
			}
		default:
			if bright++; s.dead {
				t.Fatalf("a shoot dies with %.2f of the light", s.light)
			}
		}
	}
	within(t, "the least of the three groups", min(dark, dim, bright), 20, math.Inf(1))
	within(t, "the share that dies between k/2 and k", dimDead/dim, 0.3, 0.7)
}

// Each node turns by the rate times the angle that is left (eq. 2.9), so that angle falls geometrically.
func TestShootsBendToLightAndAgainstGravity(t *testing.T) {
	level, toLight := geom.Vec{X: 1}, geom.Vec{Z: 1}
	for name, c := range map[string]struct {
		light, sky, most float64
		aim              geom.Vec
		left             float64 // degrees, after ten nodes
	}{
		"neither":  {0, 0, 90, level, 0},
		"to light": {0.1, 0, 90, toLight, 90 * math.Pow(0.9, 10)},
		"to sky":   {0, 0.2, 90, geom.Up, 90 * math.Pow(0.8, 10)},
		"weeping":  {0, -0.1, 90, geom.Vec{Y: -1}, 90 * math.Pow(0.9, 10)},
		"both":     {0.03, 0.04, 90, geom.Vec{Y: 0.8, Z: 0.6}, 90 * math.Pow(0.95, 10)},
		"stiff":    {0, 0.2, 2, geom.Up, 90 - 2*10},
	} {
		s := plain()
		s.ToLight, s.ToSky, s.NodeBend, s.ForkBend = Span{c.light, c.light}, Span{c.sky, c.sky}, c.most, c.most
		branch := &shoot{hormone: s.fullHormone(), habit: &habit{course: geom.Up}}
		p := newPlant(s, 1)
		p.extend(branch, geom.Vec{Y: 5}, level, toLight)
		p.lay()
		near(t, name+": the angle left", degreesBetween(branch.heading(10), c.aim), c.left)
	}
}

func TestAWallMakesTheCrownLeanAway(t *testing.T) {
	s := shaded()
	s.ToLight, s.ToSky = Span{0.1, 0.03}, Span{0.01, 0.02}
	aside := func(s Species) float64 {
		return mean(grown(t, s, 12).newShoots(), func(s *shoot) float64 { return math.Atan2(s.tip().X, s.tip().Y) / degree })
	}
	within(t, "the crown's lean in the open, in degrees", aside(s), -5, 5)
	s.WallDistance, s.WallHeight = 3, 12 // beyond the crown's reach, so that only its shade counts
	within(t, "its lean by a wall", aside(s), -45, -10)

	s.WallDistance, s.ToLight = 0.2, Span{}
	for _, shoot := range grown(t, s, 12).shoots {
		if shoot.tip().X > 0.2 {
			t.Fatalf("a shoot grows through the wall, to x = %.2f", shoot.tip().X)
		}
	}
}

// BenchmarkLight shows the cost for each leaf as the crown grows: level for the grid, rising for the plain model.
func BenchmarkLight(b *testing.B) {
	for _, leaves := range []int{2000, 20000, 200000} {
		s := shaded()
		s.Leaves, s.HalfAge, s.Rise = leaves, 12, 5
		p := grown(b, s, 20)
		run := func(name string, catch func()) {
			b.Run(fmt.Sprintf("%s/%d", name, p.leafCount()), func(b *testing.B) {
				for b.Loop() {
					catch()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*p.leafCount()), "ns/leaf")
			})
		}
		run("grid", p.catchLight)
		if sky, balls := skyDirections(0), p.leafBalls(); leaves <= 20000 {
			run("plain", func() {
				for _, s := range p.newShoots() {
					p.plainLight(s, balls, sky[:])
				}
			})
		}
	}
}

func TestRememberedTransmissionsAreExact(t *testing.T) {
	known := new(transmissions)
	for i := range 4 * len(known) { // more depths than fit, each twice
		depth := float32(i%(2*len(known))) / 1000
		if got, want := known.through(depth), math.Exp(-float64(depth)); got != want {
			t.Fatalf("%g passes a depth of %g, want %g", got, depth, want)
		}
	}
}

func TestTheLastSummersLightChangesNoShape(t *testing.T) {
	if got, err := shaded().Grow(9, 1); err != nil || !reflect.DeepEqual(got, grown(t, shaded(), 9).shape()) {
		t.Error("the plants differ", err)
	}
}
