// Package rainfall is rain: the sizes, speeds and blows of its drops, and the water that a crown holds and lets drip.
package rainfall

import "math"

const (
	waterDensity, gravity = 1000, 9.80665
	millimetre            = 0.001
	// An mm/h is so many m/s.
	perHour = millimetre / 3600

	classes = 16
	// The diameters, in metres, of raindrops that are heard, and of drips from leaves.
	smallestDrop, largestDrop = 0.0003, 0.006
	smallestDrip, largestDrip = 0.002, 0.0036
)

// Surface is what drops land on, as the force with which it resists them: N for each m/s.
type Surface float64

// A common leaf is a plate that resists by 8√(Dρh), and gives way before a large drop. The ground does not.
const (
	Leaf   Surface = 0.06
	Ground Surface = 1e3
)

// Blow is the force of one drop.
type Blow struct {
	Impulse float64 // N·s
	Seconds float64
}

// blowOf has a peak of 0.83·ρ·v²·D² on a rigid surface, and lasts for D / v.
func blowOf(diameter, speed float64, on Surface) Blow {
	own := 0.83 * waterDensity * speed * diameter * diameter
	return Blow{own * diameter * float64(on) / (float64(on) + own), diameter / speed}
}

// terminalSpeed is that of a drop in still air (Atlas et al. 1973).
func terminalSpeed(diameter float64) float64 { return 9.65 - 10.3*math.Exp(-0.6*diameter/millimetre) }

func volumeOf(diameter float64) float64 { return math.Pi / 6 * diameter * diameter * diameter }

// Spray is drops of many sizes.
type Spray struct {
	blows  [classes]Blow
	counts [classes]float64
	sums   [classes]float64 // of the squared impulses, up to each class
}

func (s *Spray) set(class int, count float64, b Blow) {
	s.blows[class], s.counts[class], s.sums[class] = b, count, count*b.Impulse*b.Impulse
	if class > 0 {
		s.sums[class] += s.sums[class-1]
	}
}

// Power is the sum of the squares of all the impulses.
func (s *Spray) Power() float64 { return s.sums[classes-1] }

// Pick returns the drop at a share of the way through the Power. Even shares pick each size as often as it is heard.
func (s *Spray) Pick(share float64) Blow {
	class := 0
	for class < classes-1 && s.sums[class] < share*s.Power() {
		class++
	}
	return s.blows[class]
}

// dropOf returns the middle and the width of a class of raindrops. The classes are at even ratios.
func dropOf(class int) (diameter, width float64) {
	span := math.Log(largestDrop/smallestDrop) / classes
	diameter = smallestDrop * math.Exp(span*(float64(class)+0.5))
	return diameter, diameter * span
}

// Rain returns what falls in a second, at a rate in mm/h, on a square metre that faces it. A wind, in m/s, slants
// the drops: more of them come, and harder. Their sizes are Marshall and Palmer's (1948).
func Rain(rate, wind float64, on Surface) (s Spray) {
	if rate <= 0 {
		return s
	}
	slope := 4.1 * math.Pow(rate, -0.21) / millimetre
	for class := range classes {
		diameter, width := dropOf(class)
		speed := math.Hypot(terminalSpeed(diameter), wind)
		s.set(class, 8000*math.Exp(-slope*diameter)*width/millimetre*speed, blowOf(diameter, speed, on))
	}
	return s
}

// Drips returns what a cubic metre of water makes, when it drips from leaves and falls for some metres.
func Drips(height float64, on Surface) (s Spray) {
	for class := range classes {
		diameter := smallestDrip + (largestDrip-smallestDrip)*(float64(class)+0.5)/classes
		most := terminalSpeed(diameter)
		speed := most * math.Sqrt(1-math.Exp(-2*gravity*height/(most*most)))
		s.set(class, 1/volumeOf(diameter)/classes, blowOf(diameter, speed, on))
	}
	return s
}
