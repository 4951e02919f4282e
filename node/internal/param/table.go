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

	kinds = []string{"tall", "shrub", "grass", "flag", None, "palm", "reeds"}
)

// Table has a row for each address. OSC, MIDI, flags, presets, scores, the page and the docs all follow it.
var Table = withAxes(slices.Concat([]*Row{
	setting("/wind/strength", number("speed", "m/s", 0, 40), 8, "How hard the wind blows. Leaves whisper at 2 m/s, rustle at 8 and roar at 20, and 0 is still air.").turns(engine.WindStrength).cc(16),
	setting("/wind/direction", bearing, 270, "Where the wind comes from. Gusts start on that side and sweep across: 0 is ahead, 90 the right and 270 the left.").turns(engine.WindDirection).cc(17),
	setting("/wind/gustiness", share, 0.5, "How much the sound swells and fades. At 0 it is steady, and at 1 there are strong gusts with lulls between them.").turns(engine.WindGustiness).cc(20),
	choice("/wind/model", "turbulent", []string{"sine", "turbulent"}, "The rhythm of the gusts. Turbulent wind never repeats, and sine swells every 2 s.").turns(engine.WindTurbulent),
	setting("/wind/surroundings", share, 0.6, "How much you hear of the country around. At 0 the scene is close and dry, for a game that has its own ambience, and at 1 it stands in the low roar of more such plants.").turns(voice.Surroundings).cc(28),
	trigger("/wind/gust", "Sends one gust through the scene, even in still air. It adds 6 m/s and lasts 4 s unless you say otherwise.", number("speed", "m/s", 0, 30).optional(), number("time", "s", 0.2, 60).optional()).cc(27).plays(gust),

	LeafSpecies, // before the rest of the leaf, which it sets
	setting("/leaf/size", number("length", "m", 0.01, 0.4).on(Logarithmic), 0.08, "The length of a leaf. Small leaves give a fine, high hiss, and large ones a lower, fuller rustle.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Size }).cc(18),
	setting("/leaf/thickness", number("thickness", "m", 0.00005, 0.002).on(Logarithmic), 0.0002, "The thickness of a leaf. Very thin leaves sound limp and dull, and very thick ones leathery and a little louder.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Thickness }),
	setting("/leaf/dryness", share, 0.2, "How dry the leaves are. They are soft as in spring at 0, and crisp as in late autumn at 1.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Dryness }).cc(21),
	setting("/leaf/flutter", share, 0.3, "How easily the leaves tremble. At 0 they need a fair wind to sound, and at 1 they patter in the lightest breeze, as an aspen's do.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Flutter }),
	setting("/leaf/stiffness", number("modulus", "GPa", 0.05, 10).on(Logarithmic), 0.5, "How stiff a leaf's tissue is. Limp leaves flap dully, and stiff ones click.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Stiffness }),
	setting("/leaf/density", number("density", "kg/m³", 300, 1300).on(Logarithmic), 850, "How heavy a leaf's tissue is. Heavy leaves sound lower.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Density }),
	setting("/leaf/damping", number("loss", "", 0.02, 0.4).on(Logarithmic), 0.16, "How soon a leaf stops ringing. With little damping it clatters loudly, and with much it is muffled.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Damping }),
	setting("/leaf/roughness", share, 0.42, "How rough a leaf's surface is. Waxy leaves at 0 mostly patter, and hairy ones at 1 mostly hiss.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Roughness }),
	setting("/leaf/veins", number("veins", "", 0, 30), 11, "How many side veins a leaf has. The panels between them give the rustle a pitch, which rises with their number.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Veins }),
	setting("/leaf/stalk", number("length", "", 0, 2), 0.3, "The length of a leaf's stalk, over that of its blade. On a long stalk a leaf swings further and meets its neighbours harder.").
		ofLeaf(func(l *physics.Leaf) *float64 { return &l.Stalk }),
	LeafShape, LeafModel,

	TreeKind, TreeLevels, TreeBranching, TreeLeaves, TreeSpecies, TreeAge, TreeWood, TreeMotion,

	Strike,
	trigger("/strike/at", "Knocks on the wood that is nearest to a point, and you hear it from there.", point[0], point[1], point[2], velocity).plays(strikeAt),
	StrikeBody, Note, Touch,
	setting("/touch/position", share, 0, "Where on the body you touch. Each place brings out other partials, and at 0 you touch where you last struck.").turns(voice.TouchPosition),
	setting("/touch/roughness", share, 0.5, "How rough the body feels. A smooth surface gives a faint, fine hiss, and a rough one a loud, coarse rasp.").turns(voice.TouchRoughness),

	trigger("/drop", "Drops the object, which lands and tumbles. A longer fall is louder, and the height is 2 m unless you give it.", number("height", "m", 0, 50).optional()).cc(26).plays(drop),
	trigger("/drop/at", "Drops the object from a point. It lands at once under that point, as hard as from that height.", point...).plays(gesture(engine.DropAt)),
	DropObject, DropGround,
	setting("/drop/gusts", share, 0, "How often gusts shake the object out of the tree. At 0 nothing falls by itself.").turns(voice.DropGusts),

	setting("/rain/rate", number("rate", "mm/h", 0, 100), 0, "How hard it rains. It is a drizzle at 1 mm/h, steady at 5 and a downpour at 50. The leaves fill and drip, and drip on when it has stopped.").turns(voice.RainRate).cc(102),
	setting("/wood/creak", share, 0, "How much the wood creaks. It takes a strong wind or a hand to make it, and a higher value brings in more forks and limbs.").turns(voice.WoodCreak).cc(103),
	setting("/wood/breakage", share, 0, "How easily limbs break. At 0 none does, at 0.5 it takes a storm, and at 1 a gale or a hard pull brings them down.").turns(voice.WoodBreakage).cc(104),
	trigger("/break", "Breaks a limb off the nearest plant. It cracks, tears, falls through the leaves and lands. The size runs from a twig to a bough, and is 0.7 unless you give it.", number("size", "", 0, 1).optional()).cc(109).plays(breakLimb),
	trigger("/tree/restore", "Puts every broken limb back, so that the plants sound whole again.", button).plays(restore),

	ChimeCount, ChimeBody,
	choice("/chime/scale", voice.Scales[0].Name, scaleNames(), "The notes of the chimes, from C. With held, the wind plays the keys that you hold, and they strike nothing themselves.").turns(voice.ChimeScale),

	Grab,
	command("/grab/move", "Pulls the branch that you hold, and its leaves rustle. The distance counts from where you took hold.", number("dx", "m", -100, 100), number("dy", "m", -100, 100), number("dz", "m", -100, 100)).plays(gesture(engine.MoveHand)),
	Release,

	command("/plant/NAME/add", "Adds a plant that is heard from that place, or replaces the one of that name. It has the tree and leaves of a preset if you name one, and otherwise follows the scene's.", point[0], point[1], point[2], text("preset", presets.Names()).optional()).or(presetName).does(AddPlant),
	PlantPosition,
	trigger("/plant/NAME/strike", "Knocks on that plant. The one in the middle of the scene is called tree, and it can be struck but not moved or removed.", velocity, along).plays(strike),
	trigger("/plant/NAME/remove", "Takes the plant away, and its sound fades out.", button).does(RemovePlant),

	vector("/listener/position", Numbers(0, 1.6, -3), "Where you stand: x is right, y is up and z is ahead. Close to a plant you hear single leaves, and far away a soft, dull wash.").turns(space.X, space.Y, space.Z),
	setting("/listener/facing", bearing, 0, "Which way you face. The scene turns round you, and 90 faces to the right.").turns(space.Facing),
	setting("/space/echo", share, 0, "How much you hear of the place. Knocks, creaks and chimes come off the ground and back from the trunks, and far ones arrive late. At 0 all is dry and prompt.").turns(space.Echo).cc(108),
}, mixRows(), []*Row{
	setting("/master/gain", number("gain", "dB", -90, 12).on(Volume), 0, "The volume of everything. At -90 it is silent.").turns(engine.MasterGain).cc(7).sticky(),
	setting("/quality", share, 1, "How much CPU the scene may take. At 0 it sounds much the same for a third of the work or less, but the branches do not swing, and so do not knock.").turns(voice.Quality).sticky(),

	Ramp, Preset,
	command("/preset/save", "Saves what you hear now as a preset, in the folder that --presets names.", text("name", nil)).or(presetName).does(SavePreset),
	Panic,

	MIDIIn, MIDILearn, MIDIBind, MIDIChannel, MIDIFine, MIDIMPE, MIDIBendRange, MIDIWind,
}))

// The rows that other packages read or send.
var (
	LeafSpecies = choice("/leaf/species", presets.Default, presets.LeafSpecies(), "Gives every plant the leaves of a species, such as a pattering aspen, a hissing pine or a clattering palm. It sets all the other leaf controls but the model, and a preset may add its own species.").or(anyName).does(Rebuild)
	LeafShape   = choice("/leaf/shape", "ovate", presets.LeafShapes(), "The outline of a leaf, which colours the rustle. Choose one, or draw your own on the page or in a preset.").or(drawnOutline).does(Rebuild)
	LeafModel   = choice("/leaf/model", "plate", []string{"springs", "plate"}, "The tone of leaves that hit each other. Plate is a natural, bright tick, and springs is a low thud.").does(Rebuild)

	TreeKind      = choice("/tree/kind", "tall", kinds, "What stands in the middle of the scene. A tall tree or a shrub rustles, grass and reeds hiss, a palm clatters and a flag flaps. Setting this clears the species.").does(Rebuild).resetting(TreeSpecies)
	TreeLevels    = setting("/tree/levels", integer("forks", "", 1, 7), 4, "How many times a tall tree or a shrub forks. More forks carry more leaves, for a fuller sound that takes more CPU.").does(Rebuild)
	TreeBranching = setting("/tree/branching", integer("limbs", "", 2, 8), 5, "The most limbs at each fork of a tall tree or a shrub. More limbs make a denser crown and a thicker rustle.").does(Rebuild)
	TreeLeaves    = setting("/tree/leaves_per_edge", integer("leaves", "", 0, 40), 4, "How many leaves grow on each twig or stem of grass. A few give single ticks, and many a smooth wash. At 0 any plant is bare, and the wind whistles in it.").does(Rebuild)
	TreeSpecies   = choice("/tree/species", None, append([]string{None}, presets.SpeciesNames()...), "Grows a tree of a real species, with its own crown and way of swaying. The leaves stay as they are, so choose a preset to change both.").or(anyName).does(Rebuild)
	TreeAge       = setting("/tree/age", integer("age", "years", 1, 100), 15, "The age of the tree, when a species is chosen. An old tree is larger and fuller, its trunk knocks lower, and it takes more CPU.").does(Rebuild)
	TreeWood      = choice("/tree/wood", "greenwood", presets.Materials(), "What the trunk and limbs are made of. It sets the tone of a knock, and how far the branches swing.").or(anyMaterial).does(Rebuild)
	TreeMotion    = choice("/tree/motion", "auto", Motions, "How finely the plant is simulated. With rods every branch and leaf moves, while nodes and noise sound much alike for less CPU. Auto chooses by distance and load.").does(Rebuild)

	Strike     = trigger("/strike", "Knocks on the nearest plant, or on the body that you chose. A harder blow is louder and brighter, and one on the trunk shakes the leaves. The velocity is 0.8 unless you give it.", velocity, along).cc(19).plays(strike)
	StrikeBody = choice("/strike/body", "trunk", presets.Bodies(), "The instrument that strikes, notes and touches play, from a dull trunk to a ringing bell. You can also name a body in the folder of --presets.").orBodyFile().does(Rebuild)
	Note       = trigger("/note", "Plays the body at a MIDI pitch, where 60 is middle C. A velocity of 0 lifts the key.", number("pitch", "", 0, 127), velocity).plays(note)
	Touch      = command("/touch", "Puts a hand on the body. You hear a scrape while it moves, and it mutes the ring while it rests. A normal force of 0 lifts it.",
		number("normal", "N", 0, 100), number("tangential", "N", -100, 100).optional(), number("speed", "m/s", -10, 10).optional()).plays(touch)

	DropObject = choice("/drop/object", "acorn", presets.DropObjects(), "What you hear falling. An acorn taps, a twig clatters and a metal bar rings.").does(Rebuild)
	DropGround = choice("/drop/ground", "soil", presets.DropGrounds(), "What things land on. Soil is dull, a wooden deck is hollow, stone is sharp and a roof rings.").does(Rebuild)

	ChimeCount = setting("/chime/count", integer("count", "", 0, 16), 0, "How many chimes hang in the nearest tree. The wind plays them, and so does a shake of the tree.").does(Rebuild)
	ChimeBody  = choice("/chime/body", "chime", presets.Bodies(), "What the chimes are, from ringing tubes to clacking bamboo. You can also name a body in the folder of --presets.").orBodyFile().does(Rebuild)

	Grab    = trigger("/grab", "Takes hold of the branch that is nearest to a point, however far away. It is silent until you move it.", point...).plays(gesture(engine.Grab))
	Release = trigger("/release", "Lets go of the branch, which swings back with a rustle.", button).plays(release)

	PlantPosition = vector("/plant/NAME/position", nil, "Where the plant stands. Its sound comes from there, and fades with distance.").does(MovePlant)

	Ramp = command("/ramp", "Glides a control to a value over a time, so that you hear a smooth change. For the listener's position, give x y z as the value.",
		text("address", nil), number("value", "", -farthest, farthest), number("time", "s", 0, longestRamp)).does(StartRamp)
	Preset = choice("/preset", presets.Default, presets.Names(), "Cross-fades to another scene. The fade takes 1 s unless you give a time.").and(number("time", "s", 0, 60).optional()).or(presetName).does(LoadPreset)
	Panic  = trigger("/panic", "Stops everything that rings, and lets go of every key, touch and branch. Gusts that you played end, and the wind blows on.", button).cc(120).plays(damp)

	MIDIIn        = trigger("/midi/in", "Plays one MIDI channel message, as if it had come to the MIDI port.", integer("status", "", 0x80, 0xef), integer("data1", "", 0, 127), integer("data2", "", 0, 127).optional()).does(ReadMIDI)
	MIDILearn     = command("/midi/learn", "Gives a control to the next knob that you move. Send none to stop waiting.", text("address", nil)).does(LearnCC)
	MIDIBind      = command("/midi/bind", "Gives a control to a CC, or to no CC if you send 0. Leave the CC out to ask which one it has.", text("address", nil), integer("cc", "", 0, 127).optional()).does(BindCC)
	MIDIChannel   = setting("/midi/channel", integer("channel", "", 0, 16), 0, "The MIDI channel that plays zawa. At 0 every channel does.").sticky().does(SetMIDI)
	MIDIFine      = setting("/midi/fine", onOrOff, 0, "Turns on 14-bit CCs, for finer sweeps. CC 33 to 63 then carry the low seven bits of CC 1 to 31.").sticky().does(SetMIDI)
	MIDIMPE       = setting("/midi/mpe", onOrOff, 0, "Turns on MPE, so that each note bends and scrapes by itself. Channel 1 reaches all the notes.").sticky().does(SetMIDI)
	MIDIBendRange = setting("/midi/bend_range", number("range", "semitones", 0, 96), 2, "How far the pitch wheel bends the notes.").sticky().does(SetMIDI)
	MIDIWind      = setting("/midi/wind", number("speed", "m/s", 0, 40), 12, "How much wind the mod wheel or a breath controller adds at its top.").sticky().does(SetMIDI)
)

func mixRows() (rows []*Row) {
	for _, v := range voice.All {
		rows = append(rows, setting("/mix/"+v.Name, number("gain", "", 0, 2), 1, v.Help).turns(v.Gain).cc(v.CC))
	}
	return rows
}

func scaleNames() (names []string) {
	for _, s := range voice.Scales {
		names = append(names, s.Name)
	}
	return names
}
