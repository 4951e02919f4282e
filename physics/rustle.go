package physics

import (
	"math"

	"zawa/internal/tuning"
	"zawa/physics/internal/canopy"
)

// Rustle is how leaves of one kind hit and rub each other.
type Rustle struct {
	ContactHz float64 // at which the force of a hit has fallen by 6 dB
	Chatter   float64 // s between the impacts of one hit, on average
	Scatter   float64 // the standard deviation of the logarithm of a hit's strength
	Friction  float64 // the power of rubbing, against a common leaf's of the same energy in a hit
	Grain     float64 // m between the bumps over which they slide
	Slope     float64 // the power of frequency by which the force of rubbing falls: near 1 for soft waves of all sizes, and 0 for hard teeth
}

// Blow returns the share of a hit's impulse that reaches a frequency.
func (r *Rustle) Blow(hz float64) float64 { return 1 / (1 + hz*hz/(r.ContactHz*r.ContactHz)) }

// Rustle works that out from the leaf's tissue, and from how its edge moves in its lowest modes.
func (b *Blade) Rustle(l Leaf) Rustle {
	const closing = 0.5 // m/s, a usual speed of two blades
	// The edge lands with the mass that those modes give it, and stays in contact as Hertz has it (Nishiguchi eq. 9).
	// The far parts of a very large blade have no time to take part.
	area := l.area() / math.Hypot(1, l.area()/tuning.StruckArea) / b.plate.Whip
	mass, speed := l.density()*l.Thickness*area, closing*math.Sqrt(b.plate.Whip)
	contact := 2.87 * math.Pow(mass*mass/(l.Thickness/2*l.young()*l.young()*speed), 0.2)
	// It also bends away, for a time that goes as that mass over the impedance of a plate's free edge.
	bending := tuning.EdgeGive * area / (2.3 * l.bending())
	hz := tuning.ContactCycles / math.Hypot(contact, bending)
	// The blow runs across the blade as a bending wave, and its echo throws the edge against the other leaf again.
	group := 2 * math.Sqrt(2*math.Pi*hz*l.bending())
	return Rustle{
		ContactHz: hz,
		Chatter:   min(max(2*math.Sqrt(l.area())/group, tuning.ShortestChatter), tuning.LongestChatter),
		Scatter:   lerp(tuning.GreenScatter, tuning.DeadScatter, l.Dryness*l.Dryness),
		// Sliding noise grows about as the height of the bumps (Ben Abdelounis et al. 2010). A curled, dead leaf touches at few points.
		Friction: math.Pow(tuning.RoughFriction, l.Roughness-0.3) * lerp(1, tuning.DeadFriction, l.Dryness*l.Dryness),
		Grain:    tuning.SmoothGrain * math.Pow(tuning.RoughGrain/tuning.SmoothGrain, l.Roughness) * lerp(1, tuning.DeadGrain, l.Dryness),
		Slope:    lerp(0.8, -0.1, l.Roughness*l.Roughness) - 0.3*l.Dryness,
	}
}

// stalk returns how the leaf flutters.
func (b *Blade) stalk(l *Leaf) canopy.Stalk {
	// A plate flutters in a flow that can pull its two lowest modes together. The stalk yields first, the more so if it is flat.
	const usualMerging = 2 // m/s
	merging := (b.plate.Lambda(1) - b.plate.Lambda(0)) * l.bending() / (4 * l.Size)
	return canopy.Stalk{
		Size: l.Size, Length: l.Stalk * l.Size,
		Onset:  lerp(2.4, 0.8, l.Flutter) * min(max(math.Pow(merging/usualMerging, 0.25), 0.7), 1.5),
		Share:  lerp(0.063, 0.121, l.Flutter) * math.Pow((0.5+l.Stalk)/0.8, 0.2),
		Follow: tuning.Follow * lerp(0.5, 1, l.Flutter),
	}
}
