package geom32

// Mat is a 3 × 3 matrix, by rows.
type Mat struct{ X, Y, Z Vec }

// Apply returns m·v.
func (m Mat) Apply(v Vec) Vec { return Vec{m.X.Dot(v), m.Y.Dot(v), m.Z.Dot(v)} }

// Add returns m + b.
func (m Mat) Add(b Mat) Mat { return Mat{m.X.Add(b.X), m.Y.Add(b.Y), m.Z.Add(b.Z)} }

// Mul returns m·b.
func (m Mat) Mul(b Mat) Mat {
	t := b.Transposed()
	return Mat{t.Apply(m.X), t.Apply(m.Y), t.Apply(m.Z)}
}

// Transposed returns mᵀ.
func (m Mat) Transposed() Mat {
	return Mat{Vec{m.X.X, m.Y.X, m.Z.X}, Vec{m.X.Y, m.Y.Y, m.Z.Y}, Vec{m.X.Z, m.Y.Z, m.Z.Z}}
}

// AddCross returns m + [r]·b, where [r]·v is r × v.
func (m Mat) AddCross(r Vec, b Mat) Mat {
	return Mat{
		m.X.AddScaled(b.Z, r.Y).Sub(b.Y.Scale(r.Z)),
		m.Y.AddScaled(b.X, r.Z).Sub(b.Z.Scale(r.X)),
		m.Z.AddScaled(b.Y, r.X).Sub(b.X.Scale(r.Y)),
	}
}

// Sym returns the upper half of a matrix that is known to be symmetric. A kernel works out no more than that.
func (m Mat) Sym() Sym { return Sym{Vec{m.X.X, m.Y.Y, m.Z.Z}, Vec{m.Y.Z, m.X.Z, m.X.Y}} }

// Sym is a symmetric matrix.
type Sym struct {
	Diagonal Vec
	Off      Vec // yz, xz and xy
}

// Axial returns s·I + t·v·vᵀ.
func Axial(s, t float32, v Vec) Sym {
	u := v.Scale(t)
	return Sym{Vec{s + u.X*v.X, s + u.Y*v.Y, s + u.Z*v.Z}, Vec{u.Y * v.Z, u.X * v.Z, u.X * v.Y}}
}

// Mat returns the whole matrix.
func (s Sym) Mat() Mat {
	d, o := s.Diagonal, s.Off
	return Mat{Vec{d.X, o.Z, o.Y}, Vec{o.Z, d.Y, o.X}, Vec{o.Y, o.X, d.Z}}
}

// Add returns s + b.
func (s Sym) Add(b Sym) Sym { return Sym{s.Diagonal.Add(b.Diagonal), s.Off.Add(b.Off)} }

// Sub returns s − b.
func (s Sym) Sub(b Sym) Sym { return Sym{s.Diagonal.Sub(b.Diagonal), s.Off.Sub(b.Off)} }

// Scale returns by·s.
func (s Sym) Scale(by float32) Sym { return Sym{s.Diagonal.Scale(by), s.Off.Scale(by)} }

// Inverse returns that of a positive definite matrix.
func (s Sym) Inverse() Sym {
	unit := 1 / (s.Diagonal.X + s.Diagonal.Y + s.Diagonal.Z) // keeps the determinant in range
	m := s.Scale(unit).Mat()
	adjugate := Mat{m.Y.Cross(m.Z), m.Z.Cross(m.X), m.X.Cross(m.Y)}
	return adjugate.Sym().Scale(unit / m.X.Dot(adjugate.X))
}

// Mats is a matrix for each lane.
type Mats struct{ X, Y, Z Vecs }

// At returns a lane's matrix.
func (m *Mats) At(i int) Mat { return Mat{m.X.At(i), m.Y.At(i), m.Z.At(i)} }

// Set sets it.
func (m *Mats) Set(i int, to Mat) {
	m.X.Set(i, to.X)
	m.Y.Set(i, to.Y)
	m.Z.Set(i, to.Z)
}
