package physics

import (
	"math"
	"sort"
	"sync"

	"zawa/internal/tuning"
	"zawa/physics/internal/blade"
	"zawa/physics/internal/vibration"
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

// Blade is an outline with its modes solved for. They serve for any size, thickness and tissue.
type Blade struct {
	outline Outline
	plate   blade.Spectrum
	springs []float64
}

// solved keeps the last few outlines, as each voice and each model of a plant asks for its own.
var solved struct {
	sync.Mutex
	blades map[Outline]func() *Blade
}

// NewBlade solves an outline, in some milliseconds.
func NewBlade(o Outline) *Blade {
	const kept = 32
	solved.Lock()
	solve := solved.blades[o]
	if solve == nil {
		if len(solved.blades)%kept == 0 {
			solved.blades = map[Outline]func() *Blade{}
		}
		solve = sync.OnceValue(func() *Blade { return &Blade{o, blade.Solve(o), blade.Springs(o)} })
		solved.blades[o] = solve
	}
	solved.Unlock()
	return solve()
}

// under returns how many modes lie under a frequency.
func (b *Blade) under(l *Leaf, hz float64) int {
	if l.Springs {
		return sort.Search(len(b.springs), func(n int) bool { return b.mode(l, nil, n).Hz >= hz })
	}
	return max(int(math.Ceil(b.plate.Count(hz/l.hzPerLambda()))), 0)
}

// mode returns the nth mode as a hit rings it, at a gain that is right only against the others.
func (b *Blade) mode(l *Leaf, r *Rustle, n int) Mode {
	if l.Springs { // eq. 5.6
		square := springConstant * b.springs[n] * usualLeaf * usualLeaf / (l.Size * l.Size)
		decay := (stiffnessDamping*square + massDamping) / 2
		ring := math.Sqrt(max(square-decay*decay, 0))
		return Mode{ring / (2 * math.Pi), decay, ring / math.Sqrt(square)}
	}
	hz := b.plate.Lambda(float64(n)) * l.hzPerLambda()
	return Mode{hz, math.Pi * hz * l.loss(), math.Sqrt(b.radiation(l, hz)) * r.Blow(hz)}
}

// radiation returns how well the blade radiates, against itself at other frequencies.
func (b *Blade) radiation(l *Leaf, hz float64) float64 {
	// Far under its critical frequency, a plate radiates only from its edges, with an efficiency that rises about as the
	// frequency. Its two faces cancel too, while the way round it is short against a wavelength.
	area := l.Outline.Area()
	round := 2 * math.Pi * hz / vibration.SoundSpeed * tuning.WayRound * l.Size * area / b.plate.Perimeter
	// Veins radiate as more edges do (Maidanik 1962), but only from the pitch at which the panels between them
	// bend by themselves. At that pitch each panel moves as one piston, and is louder still.
	panelHz := math.Hypot(22.4*l.Veins*l.Veins, 14/(area*area)) * l.hzPerLambda()
	veins, x := 2*(area*l.Veins+min(l.Veins, 1))/b.plate.Perimeter, hz*hz/(panelHz*panelHz)
	panels := x * x / ((1-x)*(1-x) + x/(tuning.PanelQ*tuning.PanelQ))
	return hz * round * round / (1 + round*round) * (1 + veins*panels)
}

// Modes returns a leaf's modes up to 20 kHz, rising. The strongest has a gain of 1.
func (b *Blade) Modes(l Leaf) []Mode {
	var modes []Mode
	strongest, r := 1e-300, b.Rustle(l)
	for n := b.under(&l, 1e-6); n < min(b.under(&l, HighestLeafHz), mostLeafModes); n++ {
		modes = append(modes, b.mode(&l, &r, n))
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
	first, r := b.under(&l, edge), b.Rustle(l)
	for i := range bands {
		end := b.under(&l, edge*ratio)
		bands[i] = Mode{Hz: edge * math.Sqrt(ratio), Decay: edge}
		if end > first {
			phase = math.Mod(phase+math.Phi, 1)
			bands[i] = b.mode(&l, &r, first+int(phase*float64(end-first)))
			bands[i].Gain *= math.Sqrt(float64(end - first))
			energy += bands[i].Energy()
		}
		first, edge = end, edge*ratio
	}
	scale := math.Sqrt(math.Pow(l.area()/usualArea, 0.85) * math.Cbrt(l.Thickness/usualThickness) * math.Pow(greenLoss/l.loss(), 0.8) * (1 + 0.3*l.Dryness) / energy)
	for i := range bands {
		bands[i].Gain *= scale
	}
}
