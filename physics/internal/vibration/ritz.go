package vibration

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
)

// ritz is a Rayleigh-Ritz problem. Both energies are sums of squares, of a strain or a
// motion at a quadrature point, and each of those is a row: a linear form in the unknowns.
type ritz struct {
	unknowns       int
	strain, motion []float64
}

// addStrain returns a new row of zeros to fill in, good until the next call.
func (r *ritz) addStrain() []float64 { return addRow(&r.strain, r.unknowns) }

// addMotion is addStrain for the kinetic energy.
func (r *ritz) addMotion() []float64 { return addRow(&r.motion, r.unknowns) }

func addRow(rows *[]float64, n int) []float64 {
	*rows = append(*rows, make([]float64, n)...)
	return (*rows)[len(*rows)-n:]
}

func (r *ritz) energy(rows []float64) *mat.SymDense {
	var s mat.SymDense
	s.SymOuterK(1, mat.NewDense(len(rows)/r.unknowns, r.unknowns, rows).T())
	return &s
}

// solution is a frequency and its unknowns, at unit modal mass.
type solution struct {
	hz      float64
	weights []float64
}

// solve returns the solutions up to topHz, rising, without the first few, which are rigid.
// It inverts about nearHz, or the stiff shear terms would drown the low modes in rounding.
func (r *ritz) solve(rigid int, nearHz, topHz float64) ([]solution, error) {
	n, shift := r.unknowns, square(2*math.Pi*nearHz)
	stiffness, mass := r.energy(r.strain), r.energy(r.motion)
	var shifted mat.SymDense
	shifted.ScaleSym(shift, mass)
	shifted.AddSym(&shifted, stiffness)
	var vectors mat.Dense
	values, err := Eigen(&shifted, mass, &vectors)
	if err != nil {
		return nil, err
	}
	var found []solution
	for i := n - 1 - rigid; i >= 0 && values[i] > 0; i-- {
		hz := math.Sqrt(1/values[i]-shift) / (2 * math.Pi)
		if !(hz > 0) {
			return nil, errUnsolvable
		}
		if hz > topHz {
			break
		}
		weights := mat.Col(nil, i, &vectors)
		for j := range weights {
			weights[j] /= math.Sqrt(values[i])
		}
		found = append(found, solution{hz, weights})
	}
	return found, nil
}

// Eigen solves M x = μ K x, by Cholesky's reduction of the stiffness K. It returns each μ = 1/ω², rising, as that is
// best known at the low modes. If vectors is not nil, its columns become the x, scaled so that xᵀ K x = 1.
func Eigen(stiffness, mass *mat.SymDense, vectors *mat.Dense) ([]float64, error) {
	var cholesky mat.Cholesky
	if !cholesky.Factorize(stiffness) {
		return nil, errUnsolvable
	}
	var u mat.TriDense
	cholesky.UTo(&u)
	a := mat.DenseCopyOf(mass).RawMatrix()
	blas64.Trsm(blas.Left, blas.Trans, 1, u.RawTriangular(), a)
	blas64.Trsm(blas.Right, blas.NoTrans, 1, u.RawTriangular(), a)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(a.Rows, a.Data), vectors != nil) {
		return nil, errUnsolvable
	}
	if vectors != nil {
		eigen.VectorsTo(vectors)
		blas64.Trsm(blas.Left, blas.NoTrans, 1, u.RawTriangular(), vectors.RawMatrix())
	}
	return eigen.Values(nil), nil
}

// legendre returns the polynomials of degree 0 to count − 1 at x, and their slopes.
func legendre(count int, x float64) (value, slope []float64) {
	value, slope = make([]float64, count+1), make([]float64, count+1)
	value[0], value[1], slope[1] = 1, x, 1
	for n := 1; n+1 < count; n++ {
		k := float64(n)
		value[n+1] = ((2*k+1)*x*value[n] - k*value[n-1]) / (k + 1)
		slope[n+1] = slope[n-1] + (2*k+1)*value[n]
	}
	return value[:count], slope[:count]
}

// series is the first count even (parity 0) or odd (parity 1) Legendre polynomials.
type series struct{ count, parity int }

// opposite is the series that holds the slopes of s.
func (s series) opposite() series { return series{s.count, 1 - s.parity} }

func (s series) at(x float64) (value, slope []float64) {
	value, slope = legendre(2*s.count, x)
	for i := range s.count {
		value[i], slope[i] = value[2*i+s.parity], slope[2*i+s.parity]
	}
	return value[:s.count], slope[:s.count]
}

// termsFor is the length of a series that resolves so many half waves from end to end.
func termsFor(halfWaves float64) int { return int(0.8*halfWaves) + 4 }

// Gauss returns a quadrature rule on −1 to 1, of at least so many points.
func Gauss(points int) (x, weight []float64) {
	if points == 26 { // Gonum 0.17's table for this one rule is wrong: its weights sum to 1.98
		points = 28
	}
	x, weight = make([]float64, points), make([]float64, points)
	quad.Legendre{}.FixedLocations(x, weight, -1, 1)
	return x, weight
}

// evenGauss returns a rule on −1 to 1 for even functions, which needs only the points above 0.
func evenGauss(points int) (x, weight []float64) {
	all, weights := Gauss(2 * points)
	for i := range all {
		if all[i] > 0 {
			x, weight = append(x, all[i]), append(weight, 2*weights[i])
		}
	}
	return x, weight
}
