package physics

import (
	"cmp"
	"math"

	"zawa/internal/tuning"
	"zawa/physics/internal/blade"
)

// Outline is a leaf's shape on a grid of 20 × 30 cells, with its tip at the top. It is comparable.
// Area is the blade's over the square of its length, and String is what ParseOutline reads.
type Outline = blade.Outline

// ParseOutline reads rows of x and . that are parted by / or line ends, and fills what they enclose.
func ParseOutline(text string) (Outline, error) { return blade.Parse(text) }

// Leaf is a plant's typical leaf. It is comparable.
type Leaf struct {
	Outline   Outline
	Springs   bool    // Matsuura's springs and masses in place of a plate
	Size      float64 // m, the blade's length
	Thickness float64 // m
	Dryness   float64 // 0 in spring, 1 when dead
	Flutter   float64 // 0 on a stiff stalk, 1 on an aspen's flat one

	// Its tissue in spring. Each of these three is a common leaf's if it is 0.
	Stiffness float64 // GPa, Young's modulus
	Density   float64 // kg/m³
	Damping   float64 // the loss factor

	Roughness float64 // 0 for smooth wax, 1 for hairs and teeth of silica
	Veins     float64 // side veins along the blade
	Stalk     float64 // its length over the blade's
}

func (l *Leaf) numbers() [10]*float64 {
	return [...]*float64{&l.Size, &l.Thickness, &l.Dryness, &l.Flutter, &l.Stiffness, &l.Density, &l.Damping, &l.Roughness, &l.Veins, &l.Stalk}
}

// Toward returns the leaf with each of its numbers a share of the way to another's, or there if it is close.
func (l Leaf) Toward(goal Leaf, share float64) Leaf {
	goals := goal.numbers()
	for i, x := range l.numbers() {
		if to := *goals[i]; math.Abs(to-*x) > 0.005*to+1e-7 {
			*x = lerp(*x, to, share)
		} else {
			*x = to
		}
	}
	return l
}

// The tissue of a common leaf in spring.
const (
	greenYoung   = 0.5e9 // Pa
	greenDensity = 850   // kg/m³
	greenLoss    = 0.14
	leafPoisson  = 0.3
)

// A dead leaf has lost its water, and so is five times as stiff, half as heavy and less damped.
func (l *Leaf) young() float64   { return cmp.Or(1e9*l.Stiffness, greenYoung) * lerp(1, 5, l.Dryness) }
func (l *Leaf) density() float64 { return cmp.Or(l.Density, greenDensity) * lerp(1, 0.47, l.Dryness) }
func (l *Leaf) loss() float64    { return cmp.Or(l.Damping, greenLoss) * lerp(1, 0.43, l.Dryness) }

// bending is √(D/ρh) in m²/s: a bending wave's angular frequency over the square of its wave number.
func (l *Leaf) bending() float64 {
	return l.Thickness * math.Sqrt(l.young()/l.density()/(12*(1-leafPoisson*leafPoisson)))
}

// hzPerLambda turns a plate's frequency without dimension into hertz.
func (l *Leaf) hzPerLambda() float64 { return l.bending() / (2 * math.Pi * l.Size * l.Size) }

func (l *Leaf) area() float64 { return l.Outline.Area() * l.Size * l.Size }

// slenderness is near 1 for a needle, and near 0 for a broad leaf.
func (l *Leaf) slenderness() float64 {
	const halfway = 0.06 // width over length
	return 1 / (1 + math.Pow(l.Outline.Area()/halfway, 4))
}

// wake is the diameter, in metres, of the cylinder that sheds vortices as the leaf does.
// A needle stands across the flow. A blade turns edge on, and shows only how far it is cupped.
func (l *Leaf) wake() float64 {
	const cupping = 0.09
	return lerp(cupping*l.Outline.Area()*l.Size+l.Thickness, l.Thickness, l.slenderness())
}

// shedding is the area of rigid cylinder, in m², that whistles as loudly as the leaf does in a flow of 1 m/s.
// A needle counts for its whole tuft.
func (l *Leaf) shedding() float64 {
	return l.Size * l.Size * lerp(tuning.BladeShedding*l.Outline.Area(), tuning.NeedleShedding, l.slenderness())
}
