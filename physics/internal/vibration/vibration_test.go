package vibration

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// aluminium is from Nishiguchi's Table 2, and steel has the ν of the published plate values.
var (
	aluminium = Material{Density: 2698.9, Young: 70.3e9, Across: 70.3e9, Shear: 26.1e9, Poisson: 0.345}
	steel     = Material{Density: 7850, Young: 208e9, Across: 208e9, Shear: 80e9, Poisson: 0.3}
)

func solved(t *testing.T, solid interface{ Modes(float64) ([]Mode, error) }, topHz float64) []Mode {
	t.Helper()
	modes, err := solid.Modes(topHz)
	if err != nil {
		t.Fatal(err)
	}
	return modes
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("%s: %.5g against %.5g (%+.2f%%)", what, got, want, 100*(got/want-1))
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s is %g, not within %g%% of %g", what, got, 100*tolerance, want)
	}
}

func TestGaussIsExactForPolynomials(t *testing.T) {
	for points := 2; points < 130; points++ {
		x, weight := Gauss(points)
		degree, sum := float64(2*points-2), 0.0
		for i := range x {
			sum += weight[i] * math.Pow(x[i], degree)
		}
		if math.Abs(sum*(degree+1)/2-1) > 1e-9 {
			t.Errorf("%d points give %v, not 2/%v", points, sum, degree+1)
		}
	}
}

func TestASlenderBarIsEulerAndBernoullis(t *testing.T) {
	bar := Bar{Material: steel, Length: 2, Width: 0.01, Thickness: 0.001}
	modes := solved(t, bar, 2500)
	scale := bar.Thickness * math.Sqrt(steel.Young/steel.Density/12) / (2 * math.Pi * square(bar.Length))
	for n, root := range map[int]float64{0: 4.7300, 1: 7.8532, 2: 10.9956, 47: 48.5 * math.Pi, 60: 61.5 * math.Pi} {
		within(t, "frequency", modes[n].Hz, root*root*scale, 0.003)
		within(t, "motion of the end", math.Abs(modes[n].Shape(0)), 2/math.Sqrt(bar.Mass()), 0.01)
	}
	if node := modes[0].Shape(0.2242) / modes[0].Shape(0); math.Abs(node) > 0.001 {
		t.Errorf("the first mode moves by %v at its node", node)
	}
}

// lambda is ω a² √(ρh/D).
func (p Plate) lambda(hz float64) float64 {
	return 2 * math.Pi * hz * square(p.Length) / p.Thickness * math.Sqrt(12*p.Density*(1-square(p.Poisson))/p.Young)
}

// kirchhoffSquare is for free edges and ν = 0.3 (Leissa 1973).
var kirchhoffSquare = []float64{13.489, 19.789, 24.432, 35.024, 35.024, 61.526}

func TestAThinPlateIsKirchhoffs(t *testing.T) {
	for aspect, want := range map[float64][]float64{1: kirchhoffSquare, 2.5: {21.643, 33.050, 60.137, 71.484, 117.45, 119.38}} {
		plate := Plate{Material: steel, Length: 0.3, Width: 0.3 / aspect, Thickness: 0.001, Unknowns: 150}
		modes := solved(t, plate, 1000)
		for n := range want {
			within(t, "λ", plate.lambda(modes[n].Hz), want[n], 0.02)
		}
	}
}

func TestAThickPlateFallsBelowKirchhoffs(t *testing.T) {
	if testing.Short() {
		t.Skip("numerics on one goroutine, which are slow under the race detector")
	}
	plate := Plate{Material: steel, Length: 0.3, Width: 0.3, Thickness: 0.03, Unknowns: 300}
	modes := solved(t, plate, 8000)
	// These are by three-dimensional elasticity (Liew, Hung and Lim 1995), given there over π².
	for n, want := range []float64{1.2887, 1.9194, 2.3633, 3.2344, 3.2344} {
		got := plate.lambda(modes[n].Hz)
		if within(t, "λ", got, want*math.Pi*math.Pi, 0.01); got > 0.97*kirchhoffSquare[n] {
			t.Errorf("mode %d is %v, hardly under the thin plate's", n, got)
		}
	}
}

func TestContinuedPlateModesKeepWeylsCount(t *testing.T) {
	plate := Plate{Material: steel, Length: 0.6, Width: 0.4, Thickness: 0.001, Unknowns: 150}
	const topHz = 10_000
	k := math.Sqrt(plate.lambda(topHz)) / plate.Length
	want := (plate.Length*plate.Width*k*k + 1.7*2*(plate.Length+plate.Width)*k) / (4 * math.Pi)
	within(t, "modes", float64(len(solved(t, plate, topHz))), want, 0.04)
}

func TestContinuedPlateModesLieNearSolvedOnes(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	plate := Plate{Material: steel, Length: 0.3, Width: 0.2, Thickness: 0.003, Unknowns: 100}
	continued := solved(t, plate, 10_000)
	plate.Unknowns = 480
	fine, mean := solved(t, plate, 9000), 0.0
	for n, m := range fine {
		mean += math.Abs(continued[n].Hz/m.Hz-1) / float64(len(fine))
	}
	if t.Logf("%d modes are off by %.1f%% on average", len(fine), 100*mean); mean > 0.03 {
		t.Error("that is over 3%")
	}
}

func TestASkinRingsAtBesselsZeros(t *testing.T) {
	skin := Skin{Material: steel, Diameter: 0.5, Thickness: 0.01, Tension: 1e5} // too heavy to feel the air
	modes := skin.Modes(500)
	for n, zero := range []float64{2.4048, 3.8317, 5.1356, 5.5201, 6.3802} {
		within(t, "frequency", modes[n].Hz, zero/(math.Pi*skin.Diameter)*math.Sqrt(skin.Tension/(steel.Density*skin.Thickness)), 0.003)
	}
}

// ringHz is Hoppe's frequency for a thin ring with n waves around it.
func ringHz(n, radius, wall float64) float64 {
	return n * (n*n - 1) / math.Sqrt(n*n+1) * wall / square(radius) * math.Sqrt(steel.Young/steel.Density/12) / (2 * math.Pi)
}

func TestAShortBellAndAThinTubeAreRings(t *testing.T) {
	const radius, wall = 0.2, 0.004
	hoop := solved(t, Bell{Material: steel, Profile: [][3]float64{{radius, 0, wall}, {radius, 0.02, wall}}}, 300)
	for _, n := range []float64{2, 3} {
		want := ringHz(n, radius, wall)
		if !slices.ContainsFunc(hoop, func(m Mode) bool { return math.Abs(m.Hz/want-1) < 0.01 }) {
			t.Errorf("the hoop has no mode at %.1f Hz", want)
		}
	}
	rings, err := Bar{Material: steel, Length: 1, Diameter: 2*radius + wall, Bore: 2*radius - wall}.RingModes(300)
	if err != nil {
		t.Fatal(err)
	}
	within(t, "the tube's ring", rings[0].Hz, ringHz(2, radius, wall), 0.01)
}

func TestThinKeepsTheEnergy(t *testing.T) {
	var modes []Mode
	for n := range 1000 {
		modes = append(modes, Mode{100 + 10*float64(n), func(float64) float64 { return 1 }, 2 + math.Sin(float64(n))})
	}
	energy := func(modes []Mode) (sum float64) {
		for _, m := range modes {
			sum += square(m.Pressure * m.Shape(0))
		}
		return sum
	}
	thinned := Thin(modes, 100)
	within(t, "count", float64(len(thinned)), 90, 0.112)
	within(t, "energy", energy(thinned), energy(modes), 1e-9)
}

// The closed form and the wave equation share nothing, and a slender rod suits both.
func TestTheAirAroundARodAgreesWithTheClosedForm(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	rod := Bar{Material: aluminium, Length: 0.3, Diameter: 0.006}
	all := solved(t, rod, 12_000)
	closed := []Mode{all[0], all[3], all[8]}
	modes := slices.Clone(closed)
	var reports []float64
	if err := rod.Radiate(modes, func(done, _ int) { reports = append(reports, float64(done)) }); err != nil {
		t.Fatal(err)
	}
	for i := range modes {
		if within(t, "pressure", modes[i].Pressure, closed[i].Pressure, 0.15); modes[i].Pressure == closed[i].Pressure {
			t.Error("the air was not solved")
		}
	}
	if !floats.Equal(reports, []float64{0, 1, 2, 3}) {
		t.Errorf("progress was %v", reports)
	}
}
