package blade

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"zawa/physics/internal/vibration"
)

const (
	poisson      = 0.3
	ritzUnknowns = 144
	fewestTerms  = 4
	// ridge stiffens the shapes that vanish all over the leaf, which rounding would leave with no energy.
	ridge = 1e-11
	// A beam's first mode, and the whip of its tip, stand in if the solver fails.
	firstBeamMode, beamWhip = 3.516, 4
	// flutterModes is how many of the lowest modes the wind drives.
	flutterModes = 3
)

// lowModes solves Kirchhoff's plate by Rayleigh-Ritz, and returns the modes that the basis resolves, and their Whip.
// The shapes are Pᵢ(x) y² Pⱼ(y), with Legendre's polynomials stretched over the leaf's bounds.
func lowModes(o Outline, unknowns int) (modes []float64, whip float64) {
	box := o.bounds()
	cell := 1 / float64(box.Dy())
	width := float64(box.Dx()) * cell
	alongTerms := min(max(int(math.Sqrt(float64(unknowns)/width)), fewestTerms+2), unknowns/fewestTerms)
	across, along := newAxis(unknowns/alongTerms, width, false), newAxis(alongTerms, 1, true)

	n := across.terms * along.terms
	stiffness, mass := mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
	for foot := box.Max.Y - 1; foot >= box.Min.Y; {
		head := foot // like rows are one strip
		for head > 0 && o.rows[head-1] == o.rows[foot] {
			head--
		}
		x, y := across.newIntegrals(), along.newIntegrals()
		along.integrate(y, float64(box.Max.Y-1-foot)*cell, float64(box.Max.Y-head)*cell)
		for column := range Columns {
			if o.has(column, foot) && !o.has(column-1, foot) {
				run := bits.TrailingZeros32(^(o.rows[foot] >> column))
				across.integrate(x, float64(column-box.Min.X)*cell, float64(column+run-box.Min.X)*cell)
			}
		}
		addProduct(mass, 1, x.values, y.values)
		addProduct(stiffness, 1, x.curves, y.values)
		addProduct(stiffness, 1, x.values, y.curves)
		addProduct(stiffness, poisson, x.curveValue, y.valueCurve)
		addProduct(stiffness, poisson, x.valueCurve, y.curveValue)
		addProduct(stiffness, 2*(1-poisson), x.slopes, y.slopes)
		foot = head - 1
	}
	k := min(across.resolves(), along.resolves())
	modes, shapes := frequencies(stiffness, mass, k*k, across.terms)
	if shapes == nil {
		return modes, beamWhip
	}
	return modes, edgeWhip(o, shapes, across, along)
}

// edgeWhip takes shapes of unit modal mass. Each place on the edge counts by its squared speed, as the fastest hit most.
func edgeWhip(o Outline, shapes []*mat.Dense, across, along axis) float64 {
	box := o.bounds()
	cell := 1 / float64(box.Dy())
	var squares, fourths float64
	for y := box.Min.Y; y < box.Max.Y; y++ {
		ofY, _, _ := along.at((float64(box.Max.Y-y) - 0.5) * cell)
		for x := box.Min.X; x < box.Max.X; x++ {
			if !o.has(x, y) || o.has(x-1, y) && o.has(x+1, y) && o.has(x, y-1) {
				continue
			}
			ofX, _, _ := across.at((float64(x-box.Min.X) + 0.5) * cell)
			square := 0.0
			for _, shape := range shapes {
				square += math.Pow(mat.Inner(ofX, shape, ofY), 2) * o.Area() / float64(len(shapes))
			}
			squares, fourths = squares+square, fourths+square*square
		}
	}
	return max(fourths/(squares+1e-300), 1)
}

// addProduct adds a multiple of the Kronecker product of x and y to the upper triangle of sum.
func addProduct(sum *mat.SymDense, scale float64, x, y *mat.Dense) {
	raw, nx, ny := sum.RawSymmetric(), x.RawMatrix().Rows, y.RawMatrix().Rows
	for i := range nx {
		for j := i; j < nx; j++ {
			for row := range ny {
				floats.AddScaled(raw.Data[(i*ny+row)*raw.Stride+j*ny:][:ny], scale*x.At(i, j), y.RawRowView(row))
			}
		}
	}
}

// frequencies returns the first mode and all others up to top, and the weights of the lowest few at unit modal mass, in so many rows.
func frequencies(stiffness, mass *mat.SymDense, top float64, rows int) (found []float64, shapes []*mat.Dense) {
	n := mass.SymmetricDim()
	for i := range n {
		stiffness.SetSym(i, i, stiffness.At(i, i)*(1+ridge))
	}
	var vectors mat.Dense
	values, err := vibration.Eigen(stiffness, mass, &vectors)
	if err != nil {
		return []float64{firstBeamMode}, nil
	}
	for i := n - flutterModes; i < n; i++ {
		weights := mat.Col(nil, i, &vectors)
		floats.Scale(1/math.Sqrt(values[i]), weights)
		shapes = append(shapes, mat.NewDense(rows, n/rows, weights))
	}
	found = []float64{1 / math.Sqrt(values[n-1])}
	for i := n - 2; i >= 0 && values[i]*top*top > 1; i-- {
		found = append(found, 1/math.Sqrt(values[i]))
	}
	return found, shapes
}

// axis is the polynomials of one direction, on 0 to length.
type axis struct {
	terms          int
	length         float64
	clamped        bool      // at 0
	points, weight []float64 // a rule on −1 to 1 that is exact for their products
}

func newAxis(terms int, length float64, clamped bool) axis {
	points, weight := vibration.Gauss(terms + 2)
	return axis{terms, length, clamped, points, weight}
}

// resolves returns the highest wave number that the polynomials follow: each half wave takes about two of them.
func (a axis) resolves() float64 { return 1.8 * float64(a.terms-3) / a.length }

// integrals holds those of the products of two polynomials, or of their derivatives.
type integrals struct{ values, slopes, curves, curveValue, valueCurve *mat.Dense }

func (a axis) newIntegrals() integrals {
	zero := func() *mat.Dense { return mat.NewDense(a.terms, a.terms, nil) }
	return integrals{zero(), zero(), zero(), zero(), zero()}
}

func (a axis) integrate(sum integrals, from, to float64) {
	for i, point := range a.points {
		value, slope, curve := a.at(from + (point+1)/2*(to-from))
		weight := a.weight[i] * (to - from) / 2
		sum.values.RankOne(sum.values, weight, value, value)
		sum.slopes.RankOne(sum.slopes, weight, slope, slope)
		sum.curves.RankOne(sum.curves, weight, curve, curve)
		sum.curveValue.RankOne(sum.curveValue, weight, curve, value)
		sum.valueCurve.RankOne(sum.valueCurve, weight, value, curve)
	}
}

// at returns the polynomials at x, with their first and second derivatives.
func (a axis) at(x float64) (value, slope, curve *mat.VecDense) {
	p, dp, ddp := make([]float64, a.terms), make([]float64, a.terms), make([]float64, a.terms)
	stretch := 2 / a.length
	u := x*stretch - 1
	p[0], p[1], dp[1] = 1, u, stretch
	for n := 1; n+1 < a.terms; n++ {
		k := float64(n)
		p[n+1] = ((2*k+1)*u*p[n] - k*p[n-1]) / (k + 1)
		dp[n+1] = dp[n-1] + (2*k+1)*stretch*p[n]
		ddp[n+1] = ddp[n-1] + (2*k+1)*stretch*dp[n]
	}
	if a.clamped {
		for n := range p {
			p[n], dp[n], ddp[n] = x*x*p[n], x*x*dp[n]+2*x*p[n], x*x*ddp[n]+4*x*dp[n]+2*p[n]
		}
	}
	return mat.NewVecDense(a.terms, p), mat.NewVecDense(a.terms, dp), mat.NewVecDense(a.terms, ddp)
}
