package voice

import (
	"math"

	"zawa/dsp"
	"zawa/physics"
)

const (
	// No two leaves are alike, and a few shared modes would ring like metal. So each kind of leaf
	// is heard as some specimens of different sizes, each with a mode in every band.
	specimens, bands = 12, 32
	// sizeSpread is the largest specimen over the typical leaf, and that over the smallest.
	sizeSpread = 1.35
)

// pinkSpan is the frequency times the power in one hertz there, inverted, of dsp's 1/f noise.
const pinkSpan = 8.6

// Foliage is one kind of leaf, on however many plants. It is the worker's.
type Foliage struct {
	blade  *physics.Blade
	rate   float64
	leaf   physics.Leaf
	timbre *timbre
}

// NewFoliage solves a leaf's modes, in some milliseconds.
func NewFoliage(leaf physics.Leaf, rate float64) *Foliage {
	f := &Foliage{blade: physics.NewBlade(leaf.Outline), rate: rate}
	f.SetLeaf(leaf)
	return f
}

// Leaf returns the leaf as it is now.
func (f *Foliage) Leaf() physics.Leaf { return f.leaf }

// SetLeaf takes another leaf of the same outline.
func (f *Foliage) SetLeaf(leaf physics.Leaf) {
	if leaf != f.leaf {
		f.leaf, f.timbre = leaf, newTimbre(f.blade, leaf, f.rate)
	}
}

// timbre is the modes of a kind of leaf. It does not change.
type timbre struct {
	physics.Rustle
	specimens [specimens][bands]dsp.Mode
	// rub is the specimens' mean response to a steady force. It turns 1/f noise of unit power into their rubbing.
	rub [bands]dsp.Mode
}

func newTimbre(blade *physics.Blade, leaf physics.Leaf, rate float64) *timbre {
	var (
		t        = timbre{Rustle: blade.Rustle(leaf)}
		hit, rub float64 // the energies of all bands
		modes    [bands]physics.Mode
		energy   [bands]float64
	)
	for s := range specimens {
		specimen := leaf
		scale := math.Pow(sizeSpread, 2*float64(s)/(specimens-1)-1)
		specimen.Size, specimen.Thickness = scale*leaf.Size, scale*leaf.Thickness
		rustle := blade.Rustle(specimen)
		blade.Sample(specimen, float64(s)/specimens, modes[:])
		for band, m := range modes {
			t.specimens[s][band] = dsp.Mode(m)
			steady := m.Energy() / (math.Pow(m.Hz, rustle.Slope) * rustle.Blow(m.Hz)) // the edge bends, but does not rebound
			energy[band], hit, rub = energy[band]+steady, hit+m.Energy()/specimens, rub+steady
		}
	}

	// Modes that overlap, with signs in turn, sum to a smooth curve through their gains.
	const overlap = 0.65 // each one's decay over their spacing in rad/s
	spacing := math.Log(physics.HighestLeafHz/physics.LowestLeafHz) / bands
	for band := range t.rub {
		hz := physics.LowestLeafHz * math.Exp(spacing*(float64(band)+0.5))
		apart := 2 * math.Pi * hz * spacing
		response := math.Sqrt(t.Friction * hit * energy[band] / (rub + 1e-300) * pinkSpan / spacing)
		// The sum would ring at its two ends, were they not tapered.
		sign := float64(1-2*(band%2)) * min(0.2+0.5*float64(min(band, bands-1-band)), 1)
		t.rub[band] = dsp.Mode{Hz: hz, Decay: overlap * apart, Gain: sign * response * 2 * apart * math.Sinh(math.Pi*overlap) / (math.Pi * rate)}
	}
	return &t
}
