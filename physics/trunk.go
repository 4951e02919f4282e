package physics

import (
	"cmp"
	"math"
	"slices"

	"zawa/internal/tuning"
	"zawa/physics/internal/vibration"
)

const (
	trunkTopHz, branchTopHz = 14_000, 4000

	// A stem ends where it has thinned to this share of its foot, and is heard up to this length.
	stemTaper, longestStem = 0.5, 6.0
	// ringingLimbs is how many of the thickest ring with the trunk.
	ringingLimbs = 12

	// The plate of roots and soil is so many times as wide as the trunk. It rocks freely up to rootHz.
	rootPlate, rootHz = 8, 150
)

// trunkClub is the dry branch that knocks on a trunk.
var trunkClub = Mallet{
	Material: Material{Young: 1.5e9, Poisson: 0.35, Bounce: 0.7},
	Radius:   0.03, Mass: 0.5, Speed: 3,
}

// Trunk returns the sound of a plant's thickest stem, and of the limbs and roots that a blow on it reaches.
// Position 0 is just above the ground.
func Trunk(shape *Shape, wood Material) Body {
	wood.Loss *= tuning.StemLoss
	trunk, limbs := measureStems(shape)
	solid := trunk.solid(wood)
	bar := solid.bar()
	modes := bar.StemModes(trunkTopHz)
	for i := range modes {
		modes[i].Pressure = math.Hypot(modes[i].Pressure, rootPressure(modes[i].Hz, trunk.radius, bar.Mass()))
	}
	modes = append(modes, branchModes(modes, limbs, wood)...)
	rings, _ := bar.RingModes(trunkTopHz) // too many only in a wood softer than any tree's, which then just bends
	modes = append(modes, rings...)
	vibration.Sort(modes)
	modes = vibration.Thin(solid.fitted(modes), playedModes)
	for i, m := range modes {
		modes[i].Shape = func(place float64) float64 { return m.Shape(0.07 + 0.86*place) }
	}

	// Only the wood within a few diameters has time to take part in the blow. A hollow culm has no bark to cushion it.
	b := trunkClub.hit(wood, bar.Mass()*min(10*trunk.radius/trunk.length, 0.5))
	b.cushion((tuning.BarkContact + tuning.RoughBark*trunk.radius) * (1 - wood.Hollow))
	part := solid.struck(modes, b)
	part.Name, part.Spot = "trunk", 0.375
	part.level()
	return Body{Parts: []Part{part}}
}

// rootPressure is the pascals at 1 m from the ground that a stem's mode rocks, as from a piston in a wall.
// A thin stem gives off next to nothing at a low pitch, so this is the thump of a knock.
func rootPressure(hz, radius, mass float64) float64 {
	area := math.Pi * rootPlate * rootPlate * radius * radius
	return vibration.AirDensity * hz * area * tuning.RootGive * math.Sqrt(2/mass) / math.Hypot(1, hz*hz/(rootHz*rootHz))
}

// branchModes returns those that the limbs add. Each moves the trunk too, as the trunk's nearest mode does
// but less, and at a phase of its own. They fill the gaps that make a lone bar sound like a note.
func branchModes(trunk []vibration.Mode, limbs []stem, wood Material) (modes []vibration.Mode) {
	for _, limb := range limbs {
		for _, m := range limb.solid(wood).bar().StemModes(branchTopHz) {
			i, _ := slices.BinarySearchFunc(trunk, m.Hz, func(t vibration.Mode, hz float64) int { return cmp.Compare(t.Hz, hz) })
			if i == len(trunk) || m.Hz < lowestLimbHz {
				continue
			}
			_, shift := math.Modf(float64(len(modes)) * math.Phi)
			near, sign := trunk[i], float64(1-2*(len(modes)%2))
			m.Shape = func(place float64) float64 { return sign * tuning.LimbShare * near.Shape(0.15+0.6*place+0.25*shift) }
			m.Pressure = math.Hypot(m.Pressure, tuning.LimbShare*near.Pressure)
			modes = append(modes, m)
		}
	}
	return modes
}

// lowestLimbHz is the pitch under which a limb sways, and does not ring.
const lowestLimbHz = 50

// stem is a run of wood, in metres.
type stem struct{ length, radius float64 }

func (s stem) solid(wood Material) Solid {
	return Solid{
		Material: wood, Length: s.length, Diameter: 2 * s.radius,
		Thickness: s.radius * (1 - wood.Hollow), Mounting: tuning.TrunkLeak, Split: 0.05,
	}
}

// measureStems parts the wood into runs that each follow the thickest way on, and returns the trunk and the thickest others.
func measureStems(shape *Shape) (trunk stem, limbs []stem) {
	type run struct{ length, section, foot float64 }
	segments := shape.Segments
	thickest := make([]int, len(segments)+1) // 1 + the index of that child, of the ground and of each segment
	for i, s := range segments {
		if best := thickest[s.Parent+1]; best == 0 || s.Radius > segments[best-1].Radius {
			thickest[s.Parent+1] = i + 1
		}
	}
	runs, runOf := []run{{}}, make([]int, len(segments)+1)
	for i, s := range segments {
		r := runOf[s.Parent+1]
		if thickest[s.Parent+1] != i+1 || s.Radius < stemTaper*runs[r].foot || runs[r].length >= longestStem {
			r, runs = len(runs), append(runs, run{})
		}
		runOf[i+1], runs[r] = r, run{runs[r].length + s.Length(), runs[r].section + s.Length()*s.Radius, max(runs[r].foot, s.Radius)}
	}
	slices.SortStableFunc(runs[1:], func(a, b run) int { return cmp.Compare(b.foot, a.foot) })
	for _, r := range runs[:min(len(runs), 1+ringingLimbs)] {
		radius := min(max(r.section/max(r.length, 1e-9), 0.0005), 1)
		limbs = append(limbs, stem{min(max(r.length, 8*radius, 0.1), longestStem), radius})
	}
	return limbs[0], limbs[1:]
}
