package tuning

// Wood that creaks.
const (
	// ForkGrip is the change of strain that a slack fork bears before its sides slip. ForkPinch is the share of its strain that adds to that.
	ForkGrip  = 5e-5
	ForkPinch = 0.12
	// BarkGrip, in metres, is how far crossed limbs give before they slip.
	BarkGrip = 0.0015
	// SlipShare is the share of the grip that a usual slip lets go.
	SlipShare = 0.1
	// CreakStrength is that of a slip which lets go of all the grip, against a limb that snaps.
	CreakStrength = 2.5
)

// Wood that breaks.
const (
	// TearStrength is that of the first strands that peel, against the snap.
	TearStrength = 0.16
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
	ChimeGain    = 0.4
)

// EchoPower is that of the trunks' echoes at an echo of 1, over what their wood alone gives. It stands for the leaves,
// the undergrowth and the older trees of a real wood.
const EchoPower = 16
