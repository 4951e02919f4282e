package blade

import (
	"math"
	"strings"
	"testing"
)

func within(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("%s: %.4g against %.4g (%+.2f%%)", name, got, want, 100*(got/want-1))
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s is off by more than %g%%", name, 100*tolerance)
	}
}

func ellipse() (o Outline) {
	for y := range Rows {
		for x := range Columns {
			if math.Hypot((float64(x)-9.5)/10, (float64(y)-14.5)/15) < 1 {
				o.rows[y] |= 1 << x
			}
		}
	}
	return o
}

// The values are Leissa's (1973), for a cantilever with ν = 0.3.
func TestRectanglesMatchLeissa(t *testing.T) {
	for _, c := range []struct {
		name          string
		columns, rows int
		want          []float64
	}{
		{"square", 20, 20, []float64{3.471, 8.508, 21.29, 27.20, 30.96}},
		{"one cell", 1, 1, []float64{3.471, 8.508, 21.29, 27.20, 30.96}},
		{"2 by 5", 20, 8, []float64{3.511, 4.786, 8.115, 13.88, 21.64}},
		{"2 by 3", 18, 12, []float64{3.502, 6.406, 14.54, 22.04, 26.07}},
		{"3 by 2", 20, 30, []float64{3.477, 11.68, 21.62, 39.49, 53.88}},
		{"5 by 2", 12, 30, []float64{3.456, 17.99, 21.56, 57.46, 60.58}},
	} {
		s := Solve(rectangle(t, c.columns, c.rows))
		for n, want := range c.want {
			within(t, c.name, s.Lambda(float64(n)), want, 0.02)
		}
	}
}

func TestANeedleIsABeam(t *testing.T) {
	s := Solve(rectangle(t, 1, 30))
	for n, root := range []float64{1.8751, 4.6941, 7.8548, 10.9955} {
		// A narrow strip curls across freely, so its stiffness is D (1 − ν²).
		within(t, "bending", s.Lambda(float64(n)), root*root*math.Sqrt(1-poisson*poisson), 0.01)
	}
	const lambda = 10000
	bending := math.Sqrt(lambda/math.Sqrt(1-poisson*poisson)) / math.Pi
	twisting := lambda / (30 * math.Pi * math.Sqrt(24*(1-poisson)))
	within(t, "count", s.Count(lambda)+0.5, bending+twisting, 0.06)
}

func TestDensityTendsToWeylsLaw(t *testing.T) {
	s := Solve(ellipse())
	area := math.Pi / 4 * 20 / 30
	within(t, "density", 1/(s.Lambda(5001)-s.Lambda(5000)), area/(4*math.Pi), 0.04)
}

func TestContinuedModesMatchAFinerSolve(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	for name, o := range map[string]Outline{"square": rectangle(t, 20, 20), "strip": rectangle(t, 3, 30), "ellipse": ellipse()} {
		s := Solve(o)
		fine, _ := lowModes(o, 600)
		last := len(s.solved) - 1
		within(t, name, s.solved[last], fine[last], 0.02)
		for n, lambda := range fine {
			if got := s.Count(lambda); math.Abs(got-float64(n)) > 2+0.1*float64(n) { // true modes come in bunches
				t.Errorf("%s: mode %d of %d counts as %.1f", name, n, len(fine), got)
			}
		}
	}
}

func TestAnyOutlineHasARisingSpectrumThatCountInverts(t *testing.T) {
	diagonal, dots := Outline{}, Outline{}
	for y := range Rows {
		diagonal.rows[y], dots.rows[y] = 1<<(y*Columns/Rows), 0x55555*uint32(y%2)
	}
	outlines := []Outline{{}, diagonal, dots, rectangle(t, 20, 1), parse(t, "x"+strings.Repeat("/.", 29)+"..................x")}
	for seed := range 20 {
		outlines = append(outlines, scribbles.Example(seed))
	}
	for _, o := range outlines {
		s := Solve(o)
		if first := s.Lambda(0); !(first > 0.1 && first < 30) || first == firstBeamMode {
			t.Errorf("%s: the first mode is %v", o, first)
		}
		for n := -0.75; n < 400; n += 0.25 {
			if lambda := s.Lambda(n); !(lambda > s.Lambda(n-0.25) && math.Abs(s.Count(lambda)-n) < 1e-6) {
				t.Fatalf("%s: mode %v is at %v, which counts as %v", o, n, lambda, s.Count(lambda))
			}
		}
	}
}

func TestIslandsAreJoinedByAStalk(t *testing.T) {
	if got := parse(t, "xxx/.../.../.x.").joined(); got != parse(t, "xxx/.x./.x./.x.") {
		t.Errorf("got %s", got)
	}
}

func BenchmarkSolve(b *testing.B) {
	o := ellipse()
	for b.Loop() {
		Solve(o)
	}
}
