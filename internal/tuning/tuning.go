// Package tuning holds the numbers that no theory gave: they were set by comparing renders with recordings.
// Physical constants stand with their sources, beside the code that uses them. After a change here, run make sound.
package tuning

// How loud each voice is at all, as power at 4 m with full scale as 1. The models give how that changes with wind, leaf and tree.
const (
	HitEnergy    = 2.5e-6 // for a hit at 1 m/s, in seconds
	RubPower     = 1e-5   // for two leaves that slide at 1 m/s
	WhistlePower = 5e-11  // for 1 m² of cylinder in a flow of 1 m/s
)

// Leaves that meet.
const (
	// Blades do not meet at one point, so a hit is a few impacts.
	ChatterCount = 4
	ChatterGap   = 0.0016 // s between them, on average
	ChatterFall  = 0.75   // of each against the last
	// HitScatter is the standard deviation of the logarithm of a hit's strength: edges glance, and faces slap.
	HitScatter = 0.45
	// ContactHz is where the spectrum of a hit has fallen by 6 dB, for a green leaf of the usual size.
	ContactHz = 8500
	// SoftHitHz is where a hit at 1 m/s is dulled by 6 dB more. A slower one lasts longer.
	SoftHitHz = 20_000
	// Grain, in metres, is the spacing of the hairs and cells over which leaves slide.
	Grain = 0.00012
	// Spray is how many real leaves a leaf of Matsuura's sparse trees sounds for.
	Spray = 4
	// Screening is how many hits a leaf stops for each leaf that it touches.
	Screening = 8
)

// The area of rigid cylinder that whistles as loudly as a leaf in a flow of 1 m/s, over the square of the leaf's length.
const (
	BladeShedding  = 260
	NeedleShedding = 1500
)

// Wood and hands.
const (
	// HardestKnock, in m/s, is the meeting of two limbs that counts as a velocity of 1.
	HardestKnock = 0.8
	// BlowShock, in m/s, is the wind that stirs leaves as much as a blow at velocity 1.
	BlowShock = 14
	// HandShock is the wind that stirs leaves as much as a hand, over that hand's speed.
	HandShock = 5
)
