package canopy

import (
	"math"
	"math/rand/v2"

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
	free := flow / s.Onset
	free *= free * free
	// The share grows a little, as the wind overcomes the stalk. That gives the slope measured on trees (Fégeant 1999).
	return s.Share * (1 + min(flow, 25)/70) * flow * free / (1 + free)
}

// Stir is the flow that some leaves answer to, in m/s.
type Stir struct {
	Flow  float64
	taken float64 // of the wind, as far as their flutter has built up to it
}

// Settled returns the stir of leaves that have long stood in a wind.
func Settled(wind float64) Stir { return Stir{wind, wind} }

// Step follows a wind for dt seconds. Past is the speed of the air past the leaves as their bough moves,
// and shock the wind that would stir them as much as any blow does.
func (s *Stir) Step(wind, past, shock, dt float64) {
	s.taken += (wind - s.taken) * min(dt*(wind+tuning.FlutterRun)/tuning.FlutterRun, 1)
	// Leaves lie trimmed to a steady flow. A bough that swings back meets them side on, and one that yields lets them rest.
	swung := max(s.taken+tuning.Surge*(past-wind), 0)
	flow, lag := math.Sqrt(swung*swung+shock*shock), settleTime
	if flow > s.Flow {
		lag = riseTime
	}
	s.Flow += (flow - s.Flow) * min(dt/lag, 1)
}

// Canopy is the leaves of one plant, in motion.
type Canopy struct {
	*Layout
	blades
	near neighbours

	stir   []Stir // for each part, as is the next
	beats  []beat
	eddies [Patches]float64 // the phase of those that each patch's leaves shed together
	random *rand.Rand
}

// New returns still leaves. They have no place until Move.
func New(l *Layout, seed uint64) *Canopy {
	c := &Canopy{
		Layout: l, near: neighbours{grid: newGrid(len(l.patch)), places: make([]Point, len(l.patch))},
		stir: make([]Stir, l.parts), beats: make([]beat, l.parts), random: rand.New(rand.NewPCG(seed, 0x666c7574)),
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
	for part := range c.stir {
		f, s := &frames[part], &c.stir[part]
		jolt := min(joltTime*float64(f.Jolt), 18)
		s.Step(float64(f.Airflow.Add(f.Velocity).Len()), float64(f.Airflow.Len()), math.Sqrt(jolt*jolt+shock*shock), dt)
		most = max(most, s.Flow)
	}
	return most
}

// Move carries the leaves with their parts, and flutters them for dt seconds. Each is a noisy Hopf oscillator,
// whose swing and tempo grow with the flow. Neighbours feel the same eddies, which pull them into step (Chiba, §3.3).
func (c *Canopy) Move(frames []sway.Frame, stalk Stalk, dt float64) {
	reach := stalk.Length + stalk.Size/2
	ownRate := math.Sqrt(gravity / (reach + 0.3*stalk.Size)) // rad/s: the blade as a pendulum
	var pulls, turns, counts [Patches]float64
	for i, phase := range &c.eddies {
		pulls[i] = stalk.Follow * math.Sin(phase)
	}
	for _, on := range c.leafy {
		speed := stalk.Speed(c.stir[on.part].Flow)
		rate := min(ownRate+speed/(0.5*stalk.Size), fastestTurn/dt)
		turn := rate * dt
		c.beats[on.part] = beat{
			swing: float32(min(speed/rate, 2*reach)), turn: float32(turn),
			kick: float32(unsteadiness * math.Sqrt(turn)), pull: float32(turn * pulls[on.patch]),
		}
		turns[on.patch] += turn
		counts[on.patch]++
	}
	for i, phase := range &c.eddies {
		turn := turns[i] / max(counts[i], 1)
		c.eddies[i] = math.Mod(phase+turn+unsteadiness*math.Sqrt(turn)*c.random.NormFloat64(), 2*math.Pi)
	}
	c.move(c.seats, frames, c.beats, float32(reach/stalkReach), int(c.random.Int32()))
}
