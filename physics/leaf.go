package physics

import (
	"math"

	"zawa/internal/tuning"
	"zawa/physics/internal/blade"
	"zawa/physics/internal/canopy"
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
}

// Toward returns the leaf with each of its numbers a share of the way to another's, or there if it is close.
func (l Leaf) Toward(goal Leaf, share float64) Leaf {
	move := func(x *float64, to, tolerance float64) {
		if math.Abs(to-*x) > tolerance {
			to = lerp(*x, to, share)
		}
		*x = to
	}
	move(&l.Size, goal.Size, l.Size/1000)
	move(&l.Thickness, goal.Thickness, l.Thickness/100)
	move(&l.Dryness, goal.Dryness, 0.005)
	move(&l.Flutter, goal.Flutter, 0.005)
	return l
}

func (l *Leaf) area() float64 { return l.Outline.Area() * l.Size * l.Size }

func (l *Leaf) stalk() canopy.Stalk { return canopy.Stalk{Size: l.Size, Flutter: l.Flutter} }

// slenderness is near 1 for a needle, and near 0 for a broad leaf.
func (l *Leaf) slenderness() float64 {
	const halfway = 0.09 // width over length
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
	return l.Size * l.Size * lerp(tuning.BladeShedding, tuning.NeedleShedding, l.slenderness())
}
