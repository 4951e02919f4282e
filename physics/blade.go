package physics

import (
	"math"
	"sort"

	"zawa/internal/tuning"
	"zawa/physics/internal/blade"
)

// The tissue of a leaf in spring, and when dead: it loses its water, and so is lighter, stiffer and less damped.
const (
	greenYoung, deadYoung     = 0.5e9, 2.5e9 // Pa
	greenDensity, deadDensity = 850, 400     // kg/m³
	greenLoss, deadLoss       = 0.14, 0.06
	leafPoisson               = 0.3
)

// Matsuura's constants (2023, Table 6.2), for unit masses.
const (
	springConstant                = 1e7
	stiffnessDamping, massDamping = 1e-8, 1000
)

const (
	// A leaf of the usual size, in metres, is taken to have that size in Matsuura's model too.
	usualLeaf      = 0.08
	usualArea      = 0.003  // m²
	usualThickness = 0.0002 // m
	// mostLeafModes bounds a listing. A large, thin leaf has tens of thousands.
	mostLeafModes = 20_000
)

// The range in which Sample looks for a leaf's modes.
const (
	LowestLeafHz  = 100
	HighestLeafHz = 20_000
)

// Blade is an outline with its modes solved for. They serve for any size, thickness and dryness.
type Blade struct {
	plate   blade.Spectrum
	springs []float64
}

// NewBlade solves an outline, in some milliseconds.
func NewBlade(o Outline) *Blade { return &Blade{blade.Solve(o), blade.Springs(o)} }

// hzPerLambda turns a plate's frequency without dimension into hertz.
func (l *Leaf) hzPerLambda() float64 {
	young, density := lerp(greenYoung, deadYoung, l.Dryness), lerp(greenDensity, deadDensity, l.Dryness)
	return l.Thickness * math.Sqrt(young/density/(12*(1-leafPoisson*leafPoisson))) / (2 * math.Pi * l.Size * l.Size)
}

// under returns how many modes lie under a frequency.
func (b *Blade) under(l *Leaf, hz float64) int {
	if l.Springs {
		return sort.Search(len(b.springs), func(n int) bool { return b.mode(l, n).Hz >= hz })
	}
	return max(int(math.Ceil(b.plate.Count(hz/l.hzPerLambda()))), 0)
}

// mode returns the nth mode as a hit rings it, at a gain that is right only against the others.
func (b *Blade) mode(l *Leaf, n int) Mode {
	if l.Springs { // eq. 5.6
		square := springConstant * b.springs[n] * usualLeaf * usualLeaf / (l.Size * l.Size)
		decay := (stiffnessDamping*square + massDamping) / 2
		ring := math.Sqrt(max(square-decay*decay, 0))
		return Mode{ring / (2 * math.Pi), decay, ring / math.Sqrt(square)}
	}
	hz := b.plate.Lambda(float64(n)) * l.hzPerLambda()

	// Far under its critical frequency, a plate radiates only from its edges, with an efficiency that rises
	// about as the frequency. Where it is small against a wavelength, its two faces cancel too.
	const soundSpeed = 343
	compact := 2 * math.Pi * hz / soundSpeed * math.Sqrt(l.area())
	radiation := hz * compact * compact / (1 + compact*compact)
	// A small, narrow, thick or dry leaf rebounds sooner.
	soft := hz / (tuning.ContactHz * math.Pow(usualArea/l.area()*l.Thickness/usualThickness, 0.25) * (1 + 1.8*l.Dryness))
	return Mode{hz, math.Pi * hz * lerp(greenLoss, deadLoss, l.Dryness), math.Sqrt(radiation) / (1 + soft*soft)}
}

// Modes returns a leaf's modes up to 20 kHz, rising. The strongest has a gain of 1.
func (b *Blade) Modes(l Leaf) []Mode {
	var modes []Mode
	strongest := 1e-300
	for n := b.under(&l, 1e-6); n < min(b.under(&l, HighestLeafHz), mostLeafModes); n++ {
		modes = append(modes, b.mode(&l, n))
		strongest = max(strongest, modes[len(modes)-1].Gain)
	}
	for i := range modes {
		modes[i].Gain /= strongest
	}
	return modes
}

// Sample fills bands, which share the range of hearing at even ratios, each with one mode that has the energy of all in
// its band. A phase from 0 to 1 picks them. A band with no mode gets its middle frequency and no gain.
// A green leaf of the usual size has an energy of 1 in all.
func (b *Blade) Sample(l Leaf, phase float64, bands []Mode) {
	ratio := math.Pow(HighestLeafHz/LowestLeafHz, 1/float64(len(bands)))
	edge, energy := float64(LowestLeafHz), 1e-300
	first := b.under(&l, edge)
	for i := range bands {
		end := b.under(&l, edge*ratio)
		bands[i] = Mode{Hz: edge * math.Sqrt(ratio), Decay: edge}
		if end > first {
			phase = math.Mod(phase+math.Phi, 1)
			bands[i] = b.mode(&l, first+int(phase*float64(end-first)))
			bands[i].Gain *= math.Sqrt(float64(end - first))
			energy += bands[i].Energy()
		}
		first, edge = end, edge*ratio
	}
	scale := math.Sqrt(math.Pow(l.area()/usualArea, 0.85) * math.Cbrt(l.Thickness/usualThickness) * (1 + l.Dryness) / energy)
	for i := range bands {
		bands[i].Gain *= scale
	}
}
