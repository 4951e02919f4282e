package growth

import (
	"flag"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"zawa/internal/cputime"
	"zawa/physics/internal/shape"
)

func TestASeedGivesOnePlant(t *testing.T) {
	grow := func(seed uint64) *shape.Shape {
		grown, err := shaded().Grow(8, seed)
		if err != nil {
			t.Fatal(err)
		}
		return grown
	}
	if first := grow(1); !reflect.DeepEqual(first, grow(1)) || reflect.DeepEqual(first, grow(2)) {
		t.Error("the same seed must give the same plant, and another seed another")
	}
}

func TestAnOldCrownRestsWhileItsWoodThickens(t *testing.T) {
	s := shaded()
	s.Leaves = 500
	prime, resting, older := grown(t, s, 30), grown(t, s, 34), grown(t, s, 35)
	near(t, "the shoots at 34", float64(len(resting.shoots)), float64(len(prime.shoots)))
	within(t, "the newest shoots' year at 35", float64(older.newShoots()[0].born), 31, 31)
	twig := len(prime.shoots) - 1
	within(t, "a twig's wood at 34, over that at 30", resting.shoots[twig].rings/prime.shoots[twig].rings, 4.9, 5.1)
}

func TestGrowRefusesWithTheCause(t *testing.T) {
	for want, change := range map[string]func(s *Species, age *int){
		"age is 0, but must be from 1 to 100":              func(_ *Species, age *int) { *age = 0 },
		"age is 101":                                       func(_ *Species, age *int) { *age = 101 },
		"leaves is 1000000, but must be from 10 to 200000": func(s *Species, _ *int) { s.Leaves = 1e6 },
		"reach is NaN":                                     func(s *Species, _ *int) { s.Reach = math.NaN() },
		"prune_year needs a prune_height":                  func(s *Species, _ *int) { s.PruneYear = 3 },
		"dead at age 4":                                    func(s *Species, _ *int) { s.PruneYear, s.PruneHeight, s.Trunk = 3, 0.3, 1 },
		"limit of 200000 leaves": func(s *Species, _ *int) { // woken buds sprout whatever the roots can feed
			s.LeavesPerNode, s.Nodes, s.Stems, s.Spread, s.Leaves, s.HalfAge = 8, Span{40, 40}, 30, 60, MaxLeaves, 1
			s.Drop, s.PruneYear, s.PruneHeight = Waking{At: 1, Chance: 1, Most: 8}, 4, 1.5
		},
	} {
		s, age := plain(), 10
		change(&s, &age)
		if _, err := s.Grow(age, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}

func TestAnyTableGrowsASoundShapeOrSaysWhyNot(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		_ = flag.Set("rapid.seed", "1") // a number, for a flag that exists
	}
	rapid.Check(t, func(t *rapid.T) {
		s := shaded()
		for _, trait := range s.Traits() {
			if rapid.IntRange(0, 2).Draw(t, "keep "+trait.Key) > 0 {
				continue
			}
			number := rapid.Float64Range(trait.Low, trait.High)
			switch {
			case trait.Whole != nil:
				*trait.Whole = int(number.Draw(t, trait.Key))
			case trait.Real != nil:
				*trait.Real = number.Draw(t, trait.Key)
			default:
				*trait.Span = Span{number.Draw(t, trait.Key), number.Draw(t, trait.Key)}
			}
		}
		s.Leaves = min(s.Leaves, 2000)
		completePairs(&s)
		grown, err := s.Grow(rapid.IntRange(1, 12).Draw(t, "age"), rapid.Uint64().Draw(t, "seed"))
		if err == nil {
			err = flaw(grown)
		} else if strings.Contains(err.Error(), "is dead") || strings.Contains(err.Error(), "limit of") {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

// completePairs sets the keys that another key needs.
func completePairs(s *Species) {
	s.CulmRadius, s.CulmYears = max(s.CulmRadius, 0.01), max(s.CulmYears, 1)
	if s.CulmHeight > 0 {
		s.CulmHeight = max(s.CulmHeight, leastCulm)
	}
	if s.PruneYear > 0 || s.PruneHeight > 0 {
		s.PruneYear, s.PruneHeight = 1+s.PruneYear%8, 0.1+math.Mod(s.PruneHeight, 3)
	}
	if s.WallDistance > 0 || s.WallHeight > 0 {
		s.WallDistance, s.WallHeight = max(s.WallDistance, 0.01), max(s.WallHeight, 1)
	}
}

// flaw finds what would trouble a solver: a gap, a stub, a number that is not finite.
func flaw(s *shape.Shape) error {
	for i, seg := range s.Segments {
		if length := seg.To.Sub(seg.From).Len(); !(length > 1e-5 && length < 100 && seg.Radius > 0 && seg.To.Y > 0) {
			return fmt.Errorf("segment %d is %+v", i, seg)
		}
		if seg.Parent >= i || seg.Parent < 0 && seg.From.Y != 0 {
			return fmt.Errorf("segment %d stands on nothing: %+v", i, seg)
		}
		if on := s.Segments[max(seg.Parent, 0)]; seg.Parent >= 0 && nearestOn(on.From, on.To, seg.From).Sub(seg.From).Len() > 1e-9 {
			return fmt.Errorf("segment %d starts off its parent", i)
		}
	}
	for i, leaf := range s.Leaves {
		on := s.Segments[leaf.Segment]
		if !(nearestOn(on.From, on.To, leaf.At).Sub(leaf.At).Len() < 1e-9 && math.Abs(leaf.Toward.Len()-1) < 1e-6) {
			return fmt.Errorf("leaf %d is %+v", i, leaf)
		}
	}
	return nil
}

// BenchmarkTargetGrowth grows trees of one age with ten and a hundred times the leaves, turn about.
// It gives the median of the rounds, as the speed of a shared machine drifts between them.
func BenchmarkTargetGrowth(b *testing.B) {
	const rounds = 15
	var times, from, to []float64
	for range rounds {
		var took [3]float64
		for i, leaves := range []int{2000, 20000, 200000} {
			s := shaded()
			s.Leaves, s.HalfAge, s.Rise = leaves, 12, 5
			trees := min(200000/leaves, 10) // so that each has its share of the collector
			runtime.GC()                    // as between benchmarks, or the small trees would grow in the heap that the largest has left
			took[i] = cputime.Of(func() {
				for range trees {
					if _, err := s.Grow(20, 1); err != nil {
						b.Fatal(err)
					}
				}
			}).Seconds() / float64(trees)
		}
		times, from, to = append(times, took[1]), append(from, took[1]/took[0]), append(to, took[2]/took[1])
	}
	b.ReportMetric(0, "ns/op")
	for unit, values := range map[string][]float64{"s/18,520-leaves": times, "x-from-1,854": from, "x-to-185,183": to} {
		slices.Sort(values)
		b.ReportMetric(values[rounds/2], unit)
	}
}
