package canopy

import (
	"math"
	"math/rand/v2"
	"slices"

	"zawa/internal/lanes"
	"zawa/internal/tuning"
	"zawa/physics/internal/sway"
)

// Stalk is what decides how a leaf flutters.
type Stalk struct {
	Size   float64 // m, the blade's length
	Length float64 // m, the stalk's
	Onset  float64 // m/s, the flow in which it starts
	Share  float64 // of the flow's speed, at which the blade then moves
	Follow float64 // how hard its neighbours' eddies pull it into step, against its own tempo
}

const (
	// joltTime, in seconds, turns a limb's acceleration into the wind that would stir its leaves as much.
	joltTime = 0.15
	// In seconds: how soon a leaf takes up a blow or a swing, and how soon it settles after one.
	riseTime, settleTime = 0.04, 0.15
	// unsteadiness is the size of the random kick that a leaf gets for each radian of its cycle.
	unsteadiness = 0.3
	// fastestTurn, in radians a step, is what the step can resolve.
	fastestTurn = 0.9
	gravity     = 9.81 // m/s²
)

// Speed returns how fast a blade moves, in m/s, in a flow. Under its onset, it hardly does.
func (s Stalk) Speed(flow float64) float64 {
	return float64(flutterSpeed(float32(flow), float32(s.Onset), float32(s.Share)))
}

func flutterSpeed(flow, onset, share float32) float32 {
	free := flow / onset
	free *= free * free
	// The share grows a little, as the wind overcomes the stalk. That gives the slope measured on trees (Fégeant 1999).
	return share * (1 + min(flow, 25)/70) * flow * free / (1 + free)
}

// Stir is the flow that some leaves answer to, in m/s.
type Stir struct {
	Flow  float32
	taken float32 // of the wind, as far as their flutter has built up to it
}

// Settled returns the stir of leaves that have long stood in a wind.
func Settled(wind float64) Stir { return Stir{float32(wind), float32(wind)} }

// After follows a wind for dt seconds. Past is the speed of the air past the leaves as their bough moves,
// and shock the wind that would stir them as much as any blow does.
func (s Stir) After(wind, past, shock, dt float32) Stir {
	taken := s.taken + (wind-s.taken)*min(dt*(wind+tuning.FlutterRun)/tuning.FlutterRun, 1)
	// Leaves lie trimmed to a steady flow. A bough that swings back meets them side on, and one that yields lets them rest.
	swung := max(taken+tuning.Surge*(past-wind), 0)
	flow := lanes.Sqrt(swung*swung + shock*shock)
	return Stir{lanes.Flush(s.Flow + (flow-s.Flow)*min(lanes.Pick(flow > s.Flow, dt/riseTime, dt/settleTime), 1)), lanes.Flush(taken)}
}

// stirs is a Stir for each lane.
type stirs struct{ flow, taken lanes.Floats }

// Canopy is the leaves of one plant, in motion.
type Canopy struct {
	*Layout
	blades
	near neighbours

	stir   []stirs          // for each block of twigs
	beats  []beat           // for each part
	eddies [Patches]float64 // the phase of those that each patch's leaves shed together
	random *rand.Rand
}

// New returns still leaves. They have no place until Move.
func New(l *Layout, seed uint64) *Canopy {
	c := &Canopy{
		Layout: l, near: neighbours{grid: newGrid(len(l.lot)), places: make([]Point, len(l.lot))},
		stir: make([]stirs, len(l.twigs)), beats: make([]beat, l.parts), random: rand.New(rand.NewPCG(seed, 0x666c7574)),
	}
	c.init(len(l.seats), c.random)
	for i := range c.eddies {
		c.eddies[i] = 2 * math.Pi * c.random.Float64()
	}
	return c
}

// Stir has the leaves take up the flow past their parts for dt seconds. Shock, in m/s, counts as more of it.
// It returns the most that any part is stirred, in m/s.
func (c *Canopy) Stir(frames []sway.Frame, shock, dt float64) (most float64) {
	now := stirring{shock: float32(shock), dt: float32(dt)}
	for n := range c.stir {
		stir(&c.twigs[n], &c.stir[n], frames, &now)
	}
	return float64(slices.Max(now.most[:])) + 0*lanes.Drain(&now.sum) // which keeps a NaN
}

// stirring is the terms of a step, and what it has found.
type stirring struct {
	shock, dt float32
	most, sum lanes.Floats
}

//lanes:kernel
func stirLane(i int, t *twigs, s *stirs, frames []sway.Frame, now *stirring) {
	f := &frames[t.part[i]]
	jolt, past := min(joltTime*f.Jolt, 18), f.Airflow.Len()
	next := Stir{s.flow[i], s.taken[i]}.After(f.Airflow.Add(f.Velocity).Len(), past, lanes.Sqrt(jolt*jolt+now.shock*now.shock), now.dt)
	s.flow[i], s.taken[i] = next.Flow, next.taken
	now.most[i], now.sum[i] = max(now.most[i], next.Flow), now.sum[i]+next.Flow+past
}

// Move carries the leaves with their parts, and flutters them for dt seconds. Each is a noisy Hopf oscillator,
// whose swing and tempo grow with the flow. Neighbours feel the same eddies, which pull them into step (Chiba, §3.3).
func (c *Canopy) Move(frames []sway.Frame, stalk Stalk, dt float64) {
	reach := stalk.Length + stalk.Size/2
	now := beating{
		onset: float32(stalk.Onset), share: float32(stalk.Share), perRadius: float32(2 / stalk.Size), widest: float32(2 * reach),
		ownRate: float32(math.Sqrt(gravity / (reach + 0.3*stalk.Size))), fastest: float32(fastestTurn / dt), dt: float32(dt),
	}
	var patches [Patches]eddy
	for i, phase := range &c.eddies {
		patches[i].pull = float32(stalk.Follow * math.Sin(phase))
	}
	for n := range c.twigs {
		setBeat(&c.twigs[n], &c.stir[n], &now, &patches[c.twigs[n].patch], c.beats)
	}
	for i, phase := range &c.eddies {
		turn := lanes.Drain(&patches[i].turns) / max(lanes.Drain(&patches[i].parts), 1)
		c.eddies[i] = math.Mod(phase+turn+unsteadiness*math.Sqrt(turn)*c.random.NormFloat64(), 2*math.Pi)
	}
	c.move(c.seats, frames, c.beats, float32(reach/stalkReach), int(c.random.Int32()))
}

// beating is a Stalk as a step needs it.
type beating struct {
	onset, share, perRadius, widest, dt float32
	ownRate, fastest                    float32 // rad/s; the first is that of the blade as a pendulum
}

// eddy is what a patch's leaves feel together, and sums over its leafy parts.
type eddy struct {
	pull         float32
	turns, parts lanes.Floats
}

//lanes:kernel
func setBeatLane(i int, t *twigs, s *stirs, now *beating, e *eddy, beats []beat) {
	speed := flutterSpeed(max(s.flow[i], 1e-3), now.onset, now.share) // less would give denormals
	rate := min(now.ownRate+speed*now.perRadius, now.fastest)
	turn := rate * now.dt
	beats[t.part[i]] = beat{swing: min(speed/rate, now.widest), turn: turn, kick: unsteadiness * lanes.Sqrt(turn), pull: turn * e.pull}
	e.turns[i] += turn * t.leafy[i]
	e.parts[i] += t.leafy[i]
}
