package param

import (
	"slices"

	"zawa/node/internal/engine"
	"zawa/node/internal/space"
	"zawa/node/internal/voice"
	"zawa/physics"
	"zawa/presets"
)

const (
	farthest    = 10_000 // m
	longestRamp = 366 * 86400
)

// None stands for no plant, species, preset or address.
const None = "none"

// Motions names each physics.Motion, in order.
var Motions = []string{"auto", "rods", "nodes", "noise"}

var (
	velocity = number("velocity", "", 0, 1).optional()
	along    = number("position", "", 0, 1).optional()
	button   = number("pressed", "", 0, 1).optional()
	bearing  = number("bearing", "degrees", 0, 360).on(Circular)
	share    = number("amount", "", 0, 1)
	onOrOff  = integer("on", "", 0, 1)
	point    = []Field{number("x", "m", -farthest, farthest), number("y", "m", -farthest, farthest), number("z", "m", -farthest, farthest)}

	kinds = []string{"tall", "shrub", "grass", "flag", None}
)

// Table has a row for each address. OSC, MIDI, flags, presets, scores, the page and the docs all follow it.
var Table = slices.Concat([]*Row{
	setting("/wind/strength", number("speed", "m/s", 0, 40), 8, "The wind's mean speed.").turns(engine.WindStrength).cc(16),
	setting("/wind/direction", bearing, 270, "Where the wind comes from, clockwise from ahead. It wraps, and turns the short way.").turns(engine.WindDirection).cc(17),
	setting("/wind/gustiness", share, 0.5, "How far the wind strays from its mean; 0 is steady.").turns(engine.WindGustiness).cc(20),
	choice("/wind/model", "turbulent", []string{"sine", "turbulent"}, "A swell every 2 s, or gusts that travel and do not repeat.").turns(engine.WindTurbulent),

	setting("/leaf/size", number("length", "m", 0.01, 0.4).on(Logarithmic), 0.08, "The blade's length. Larger leaves meet more often and sound lower.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Size }).cc(18),
	setting("/leaf/thickness", number("thickness", "m", 0.00005, 0.002).on(Logarithmic), 0.0002, "The blade's thickness. Thicker leaves are louder and harder.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Thickness }),
	setting("/leaf/dryness", share, 0.2, "From spring (0) to dead (1): stiffer, lighter and crisper.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Dryness }).cc(21),
	setting("/leaf/flutter", share, 0.3, "From a stiff stalk (0) to an aspen's flat one (1).").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Flutter }),
	LeafShape, LeafModel,

	TreeKind, TreeLevels, TreeBranching, TreeLeaves, TreeSpecies, TreeAge, TreeWood, TreeMotion,

	trigger("/strike", "Strikes the body, at the plant nearest the listener. A blow on the trunk shakes the plant. The velocity is 0.8 unless given.", velocity, along).cc(19).plays(strike),
	trigger("/strike/at", "Strikes the wood nearest a point.", point[0], point[1], point[2], velocity).plays(strikeAt),
	StrikeBody, Note, Touch,

	trigger("/drop", "Lets the object fall, from 2 m unless a height is given.", number("height", "m", 0, 50).optional()).cc(26).plays(drop),
	DropObject, DropGround,
	setting("/drop/gusts", share, 0, "How readily gusts shake things down.").turns(voice.DropGusts),

	Grab,
	command("/grab/move", "Moves the hand, counted from where it took hold.", number("dx", "m", -100, 100), number("dy", "m", -100, 100), number("dz", "m", -100, 100)).plays(gesture(engine.MoveHand)),
	Release,

	command("/plant/NAME/add", "Adds a plant, or replaces one. It takes the tree and leaf of a preset, or else follows the scene's.", point[0], point[1], point[2], text("preset", presets.Names()).optional()).or(anyName).does(AddPlant),
	PlantPosition,
	trigger("/plant/NAME/strike", "As /strike, on that plant. The one at the origin is called tree, and can only be struck.", velocity, along).plays(strike),
	trigger("/plant/NAME/remove", "Takes the plant away.", button).does(RemovePlant),

	vector("/listener/position", Numbers(0, 1.6, -3), "Where the listener is: x right, y up, z ahead.").turns(space.X, space.Y, space.Z),
	setting("/listener/facing", bearing, 0, "Where the listener looks, clockwise from ahead.").turns(space.Facing),
}, mixRows(), []*Row{
	setting("/master/gain", number("gain", "dB", -90, 12).on(Volume), 0, "The gain of everything; -90 is silent.").turns(engine.MasterGain).cc(7).sticky(),

	Ramp, Preset,
	command("/preset/save", "Saves the present state in the folder of --presets.", text("name", nil)).or(anyName).does(SavePreset),
	Panic,

	MIDIIn, MIDILearn, MIDIBind, MIDIChannel, MIDIFine, MIDIMPE, MIDIBendRange, MIDIWind,
})

// The rows that other packages read or send.
var (
	LeafShape = choice("/leaf/shape", "ovate", presets.LeafShapes(), "A built-in outline, or one drawn with x and . on a grid of 20 by 30, tip first, in rows parted by / or line ends.").or(drawnOutline).does(Rebuild)
	LeafModel = choice("/leaf/model", "plate", []string{"springs", "plate"}, "How a leaf's modes are found.").does(Rebuild)

	TreeKind      = choice("/tree/kind", "tall", kinds, "The plant at the origin. Setting it clears the species.").does(Rebuild).resetting(TreeSpecies)
	TreeLevels    = setting("/tree/levels", integer("forks", "", 1, 7), 4, "Forks above the trunk of a tall tree or a shrub.").does(Rebuild)
	TreeBranching = setting("/tree/branching", integer("limbs", "", 2, 8), 5, "The most limbs at one of those forks.").does(Rebuild)
	TreeLeaves    = setting("/tree/leaves_per_edge", integer("leaves", "", 0, 40), 4, "Leaves on each edge of those, or on each stem of grass. 0 strips any plant bare.").does(Rebuild)
	TreeSpecies   = choice("/tree/species", None, append([]string{None}, presets.SpeciesNames()...), "A grown tree in place of the kind: a built-in species, or the preset's own. It keeps the scene's leaves; /preset changes both.").or(anyName).does(Rebuild)
	TreeAge       = setting("/tree/age", integer("age", "years", 1, 100), 15, "The age of a grown tree.").does(Rebuild)
	TreeWood      = choice("/tree/wood", "greenwood", presets.Materials(), "The material of trunk and limbs.").or(anyMaterial).does(Rebuild)
	TreeMotion    = choice("/tree/motion", "auto", Motions, "How the plant is moved, from the finest to the cheapest; auto goes by distance and load.").does(Rebuild)

	StrikeBody = choice("/strike/body", "trunk", presets.Bodies(), "What strikes, notes and touches play. A flag or a preset may name a body file.").or(bodyFile).does(Rebuild)
	Note       = trigger("/note", "Strikes the body, tuned to a MIDI pitch. Velocity 0 lifts the key.", number("pitch", "", 0, 127), velocity).plays(note)
	Touch      = command("/touch", "Presses on the body: moving scrapes it, and keeping still mutes it. A normal force of 0 lifts.",
		number("normal", "N", 0, 100), number("tangential", "N", -100, 100).optional(), number("speed", "m/s", -10, 10).optional()).plays(touch)

	DropObject = choice("/drop/object", "acorn", presets.DropObjects(), "What falls.").does(Rebuild)
	DropGround = choice("/drop/ground", "soil", presets.DropGrounds(), "What it falls on.").does(Rebuild)

	Grab    = trigger("/grab", "Takes the branch nearest a point, however far.", point...).plays(gesture(engine.Grab))
	Release = trigger("/release", "Lets go of the branch.", button).plays(release)

	PlantPosition = vector("/plant/NAME/position", nil, "Where the plant stands.").does(MovePlant)

	Ramp = command("/ramp", "Moves a number to a value over a time. For the listener's position, give x y z as the value.",
		text("address", nil), number("value", "", -farthest, farthest), number("time", "s", 0, longestRamp)).does(StartRamp)
	Preset = choice("/preset", presets.Default, presets.Names(), "Cross-fades to a preset, in 1 s unless a time is given.").and(number("time", "s", 0, 60).optional()).or(anyName).does(LoadPreset)
	Panic  = trigger("/panic", "Damps what rings, and lets go of every key, touch and branch.", button).cc(120).plays(damp)

	MIDIIn        = trigger("/midi/in", "One MIDI channel message.", integer("status", "", 0x80, 0xef), integer("data1", "", 0, 127), integer("data2", "", 0, 127).optional()).does(ReadMIDI)
	MIDILearn     = command("/midi/learn", "Binds an address to the next CC that moves; none stops waiting.", text("address", nil)).does(LearnCC)
	MIDIBind      = command("/midi/bind", "Binds an address to a CC; 0 leaves it with none. With no CC, it asks.", text("address", nil), integer("cc", "", 0, 127).optional()).does(BindCC)
	MIDIChannel   = setting("/midi/channel", integer("channel", "", 0, 16), 0, "The one channel that counts, or 0 for all.").sticky().does(SetMIDI)
	MIDIFine      = setting("/midi/fine", onOrOff, 0, "With 1, CC 33 to 63 are the low seven bits of CC 1 to 31.").sticky().does(SetMIDI)
	MIDIMPE       = setting("/midi/mpe", onOrOff, 0, "With 1, each note has a channel of its own, and channel 1 reaches them all.").sticky().does(SetMIDI)
	MIDIBendRange = setting("/midi/bend_range", number("range", "semitones", 0, 96), 2, "How far the pitch wheel bends.").sticky().does(SetMIDI)
	MIDIWind      = setting("/midi/wind", number("speed", "m/s", 0, 40), 12, "The wind that the mod wheel or breath adds at its top.").sticky().does(SetMIDI)
)

func mixRows() (rows []*Row) {
	for _, v := range voice.All {
		rows = append(rows, setting("/mix/"+v.Name, number("gain", "", 0, 2), 1, v.Help).turns(v.Gain).cc(v.CC))
	}
	return rows
}
