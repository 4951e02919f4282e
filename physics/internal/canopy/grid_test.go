package canopy

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"zawa/internal/lanes"
)

// cloud returns points in clumps, as leaves are, within a cube of some side.
func cloud(random *rand.Rand, count int, side float32) []Point {
	points := make([]Point, count)
	for i := range points {
		near, reach := Point{}, side
		if i%5 > 0 {
			near, reach = points[i-1], side/20
		}
		step := func() float32 { return reach * (random.Float32() - 0.5) }
		points[i] = Point{X: near.X + step(), Y: near.Y + step(), Z: near.Z + step()}
	}
	return points
}

func bruteForce(points []Point, distance float32) map[[2]int32]int {
	pairs := map[[2]int32]int{}
	for a := range points {
		for b := range a {
			if d := points[a].Sub(points[b]); float32(d.X*d.X)+float32(d.Y*d.Y)+float32(d.Z*d.Z) < distance*distance {
				pairs[[2]int32{int32(b), int32(a)}]++
			}
		}
	}
	return pairs
}

func TestVectorAndGoGridsFindWhatBruteForceFinds(t *testing.T) {
	random, total := rand.New(rand.NewPCG(1, 2)), 0
	for _, count := range []int{0, 1, 2, 9, 300, 2500} {
		for _, side := range []float32{0, 0.3, 3, 3000} { // from all in one place, to many times round the table
			if side < 1 && count > 300 {
				continue
			}
			g := newGrid(count)
			for _, distance := range []float32{0.013, 0.1, 0.5} {
				points := cloud(random, count, side)
				want := bruteForce(points, distance)
				total += len(want)
				lanes.Each(func(kernel string) {
					got := map[[2]int32]int{}
					for n := range g.find(points, distance) {
						a, b := g.index[g.first[n]], g.index[g.second[n]]
						got[[2]int32{min(a, b), max(a, b)}]++
					}
					if !maps.Equal(got, want) {
						t.Errorf("%s, %d points in %g m, within %g m: %d pairs, want %d", kernel, count, side, distance, len(g.first), len(want))
					}
				})
			}
		}
	}
	if total < 10_000 {
		t.Errorf("only %d pairs were compared", total)
	}
}

func TestVectorAndGoGridsTakePointsThatAreNotFinite(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	points := []Point{{X: nan}, {X: inf, Y: -inf}, {}, {X: 0.01}, {X: 1e30}}
	lanes.Each(func(kernel string) {
		if found := newGrid(len(points)).find(points, 0.1); found != 1 {
			t.Errorf("%s: %d pairs, want 1", kernel, found)
		}
	})
}

func BenchmarkGrid(b *testing.B) {
	for _, count := range []int{5000, 50_000} {
		points, g := cloud(rand.New(rand.NewPCG(1, 2)), count, 2), newGrid(count)
		distance := float32(crowdedAt(points))
		lanes.Each(func(kernel string) {
			b.Run(fmt.Sprint(kernel, "/", count), func(b *testing.B) {
				for b.Loop() {
					g.find(points, distance)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*count), "ns/leaf")
			})
		})
	}
}
