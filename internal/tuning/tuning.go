// Package tuning holds the numbers that no theory gave: they were set by comparing renders with recordings.
// Physical constants stand with their sources, beside the code that uses them. After a change here, run make sound.
package tuning

// How loud each voice is at all, as power at 4 m with full scale as 1. The models give how that changes with wind, leaf and tree.
const (
	HitEnergy    = 1.1e-6 // for a hit at 1 m/s, in seconds
	RubPower     = 0.5e-5 // for two leaves that slide at 1 m/s
	WhistlePower = 5e-11  // for 1 m² of cylinder in a flow of 1 m/s
)

// Leaves that meet.
const (
	// Blades do not meet at one point, so a hit is a few impacts.
	ChatterCount    = 4
	ChatterFall     = 0.75   // of each against the last
	ShortestChatter = 0.0005 // s between them
	LongestChatter  = 0.004
	// GreenScatter is the standard deviation of the logarithm of a hit's strength: edges glance, and faces slap. Dead leaves buckle too.
	GreenScatter = 0.28
	DeadScatter  = 0.6
	// ContactCycles is how many cycles fit in the time of a contact, at the frequency where its force has fallen by 6 dB.
	ContactCycles = 1.3
	// StruckArea is the most of a blade, in m², that a hit moves.
	StruckArea = 0.009
	// EdgeGive is how long a blade's edge bends under a hit, over the time in which a steady push would move the whole blade.
	EdgeGive = 0.015
	// WayRound is the way from one face of a blade to the other, over its area for each metre of edge.
	WayRound = 2.5
	// PanelQ is the sharpness of the panels' resonance. It is low, as no two panels of a leaf are alike.
	PanelQ = 1.6
	// SoftHitHz is where a hit at 1 m/s is dulled by 6 dB more. A slower one lasts longer.
	SoftHitHz   = 20_000
	SmoothGrain = 0.00045 // m between the bumps on a waxy leaf
	RoughGrain  = 0.00005 // m between the hairs and teeth on a rough one
	// DeadGrain is a dead leaf's against a green one's, whose finest bumps are soft and give way.
	DeadGrain     = 0.35
	RoughFriction = 12  // the power of rubbing of the roughest leaf, over the smoothest
	DeadFriction  = 0.3 // and of a dead one, over a green one
	// Spray is how many real leaves a leaf of Matsuura's sparse trees sounds for.
	Spray = 5.5
	// Screening is how many hits a leaf stops for each leaf that it touches.
	Screening = 8
)

// The area of rigid cylinder that whistles as loudly as a leaf in a flow of 1 m/s, over the square of the leaf's length.
const (
	BladeShedding  = 55 // for a square
	NeedleShedding = 1500
)

// Flutter.
const (
	// FlutterRun is the metres of air that must pass a leaf for its flutter to follow a gust.
	FlutterRun = 4
	// Surge is how many times more the swing of its bough stirs a leaf than a wind of that speed does.
	Surge = 5
	// Follow is the pull of shared eddies on a leaf with a flat stalk, over the leaf's own rate of turn.
	Follow = 0.8
)

// The body of the wind. Powers are in a whistle's units, for 1 m² and a flow of 1 m/s.
const (
	CrownWake  = 10
	GroundWake = 40
	Country    = 76_000 // for all of it, at /wind/surroundings 1
	// BareCountry is the flow, in m/s, in which bare wood is as loud as leaves of the same cover.
	BareCountry = 29
	// EddyHz is where the noise of a crown's wake ends, in a flow of 8 m/s.
	EddyHz = 700
	// ScreenHz is where leaves that take one neper from all frequencies take 6 dB more.
	ScreenHz = 4000
	// CountryHz is where the crowns on the way, if they are solid, have taken half of the power from far ones.
	CountryHz = 700
)

// Wood and hands.
const (
	// TrunkLeak is the decay, in 1/s, due to what runs off into the soil and the twigs.
	TrunkLeak = 30
	// StemLoss is the share of a wood's loss that is left when it bends along the grain.
	StemLoss = 0.22
	// BarkContact is the seconds for which bark draws out a blow. It thickens with the trunk: by RoughBark seconds for a metre of radius.
	BarkContact = 0.0005
	RoughBark   = 0.008
	RootGive    = 0.14 // how far the roots move with a mode of the trunk
	LimbShare   = 1    // how far the trunk moves with a mode of a limb
	// HardestKnock, in m/s, is the meeting of two limbs that counts as a velocity of 1.
	HardestKnock = 0.8
	// BlowShock, in m/s, is the wind that stirs leaves as much as a blow at velocity 1.
	BlowShock = 7
	// HandShock is the wind that stirs leaves as much as a hand, over that hand's speed.
	HandShock = 5
)
