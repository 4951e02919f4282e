package tuning

// Wood that creaks.
const (
	// ForkGrip is the change of strain that a slack fork bears before its sides slip.
	ForkGrip = 5e-5
	// BarkGrip, in metres, is how far crossed limbs give before they slip.
	BarkGrip = 0.0015
	// A grip is at least ProofGrip of the shear in a gale, and Pinch of the present shear adds to it.
	ProofGrip = 0.17
	Pinch     = 0.1
	// SlipShare is the share of the grip that a usual slip lets go.
	SlipShare = 0.1
	// CreakStrength is that of a slip which lets go of all the grip, against a limb that snaps.
	CreakStrength = 2.5
)

// Wood that breaks.
const (
	// TearStrength is that of the first strands that peel, against the snap.
	TearStrength = 0.2
	// TwigStrength is that of the twigs that a limb crushes, if it lands at 1 m/s.
	TwigStrength = 0.012
	// LeavesApart is how many of its own lengths a leaf of a falling limb goes between two hits.
	LeavesApart = 1.5
	// FallingYield, in m/s, is the speed beyond which those leaves are swept aside, and sound little louder.
	FallingYield = 0.8
)

// HardestChime, in m/s, is the blow of a clapper that counts as a velocity of 1. ChimeGain is its level against a note's.
const (
	HardestChime = 0.7
	ChimeGain    = 0.7
)

// EchoPower is that of the trunks' echoes at an echo of 1, over what their wood alone gives. It stands for the leaves,
// the undergrowth and the older trees of a real wood.
const EchoPower = 16

// Rain.
const (
	// The energy of a drop's sound at 4 m, in seconds at full scale, over the square of its impulse in N·s.
	LeafDropEnergy   = 540
	GroundDropEnergy = 1.0
	// DropCycles is how many cycles fit in the time of a drop's blow, at the frequency that is 6 dB down. Its front is sharp.
	DropCycles = 1.6
	// WetLoss is what the water of a drop adds to the loss factor of the blade that it lands on.
	WetLoss = 0.08
	// DropScatter is the standard deviation of the logarithm of a drop's energy, by where it lands.
	DropScatter = 0.65
	// Jolt is how many times more a blow shakes water off leaves than it stirs them.
	Jolt = 2.5
	// LeafFilm, in metres, is the water that a leaf holds. A real one holds some 30 times as much, and takes ten minutes to fill.
	LeafFilm = 7e-6
)
