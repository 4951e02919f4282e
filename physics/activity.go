package physics

import (
	"math"

	"zawa/physics/internal/canopy"
	"zawa/physics/internal/sway"
)

// Hit is the start of a contact between two leaves: its Place, its Time within the step from 0 to 1,
// the Speed at which they close, and the Weight of how many hits it stands for.
type Hit = canopy.Hit

// Knock is the start of a contact between two limbs: its Place, its Speed, and the Radius of the thinner.
type Knock = sway.Knock

// Patches is how many parts of a crown are told apart.
const Patches = canopy.Patches

// Activity is all that one plant did in one step that makes a sound.
type Activity struct {
	Hits    []Hit
	Knocks  []Knock
	Patches [Patches]Patch
	// Blades is how many pairs of real blades a hit or a rub of two spheres stands for. It is under 1
	// where leaves are crowded, since they lie flat and screen each other.
	Blades float64
	Wakes  Wakes
	Reset  bool // the plant had gone out of range, and was put back
}

// Patch is what goes on in one part of a crown.
type Patch struct {
	Place Vec
	// Hits that are not listed one by one: how many to expect, and the sum of their squared speeds.
	HitCount, HitPower float64
	// Rub is the sum of the cubed speeds of leaves that slide on each other, and Slide that of each cube times its speed.
	Rub, Slide float64
	Whistles   [WhistleBands]Whistle // by diameter, thinnest first
}

// Whistle sums the vortices that cylinders of about one diameter shed.
type Whistle struct {
	Power      float64 // the area seen from the side, times the sixth power of the flow across it
	Hz, Square float64 // each one's power times its frequency, and times the square of that
}

// WhistleBands is how many classes of diameter are told apart.
const WhistleBands = 10

const (
	strouhal = 0.2
	// The classes start at thinnestBand, in metres, and each is bandRatio times the last.
	thinnestBand, bandRatio = 0.001, 1.6
)

func bandOf(diameter float64) int {
	return int(min(max(math.Log(diameter/thinnestBand)/math.Log(bandRatio), 0), WhistleBands-1))
}

// shed adds a cylinder's whistle.
func (w *Whistle) shed(power, hz float64) {
	w.Power, w.Hz, w.Square = w.Power+power, w.Hz+power*hz, w.Square+power*hz*hz
}

// Add adds a share of another's sums.
func (w *Whistle) Add(other *Whistle, share float64) {
	w.Power, w.Hz, w.Square = w.Power+share*other.Power, w.Hz+share*other.Hz, w.Square+share*other.Square
}
