package canopy

import (
	"math"
	"math/rand/v2"

	"zawa/physics/internal/sway"
)

// Stalk is what decides how a leaf flutters.
type Stalk struct {
	Size    float64 // m, the blade's length
	Flutter float64 // 0 for a stiff stalk, 1 for an aspen's flat one
}

const (
	// joltTime, in seconds, turns a limb's acceleration into the wind that would stir its leaves as much.
	joltTime = 0.15
	// In seconds: how soon a leaf takes up a gust, and how soon it settles after one.
	riseTime, settleTime = 0.05, 0.25
	// unsteadiness is the size of the random kick that a leaf gets for each radian of its cycle.
	unsteadiness = 0.3
	// fastestTurn, in radians a step, is what the step can resolve.
	fastestTurn = 0.9
)

// Speed returns how fast a blade moves, in m/s, in a flow. Under a speed that its stalk sets, it hardly does.
func (s Stalk) Speed(flow float64) float64 {
	free := flow / (2.4 - 1.6*s.Flutter) // over the speed of onset
	free *= free * free
	// The share of the flow's speed grows a little, as the wind overcomes the stalk. That gives the slope measured on trees (Fégeant 1999).
	share := (0.063 + 0.058*s.Flutter) * (1 + min(flow, 25)/70)
	return share * flow * free / (1 + free)
}

// Canopy is the leaves of one plant, in motion.
type Canopy struct {
	*Layout
	blades
	near neighbours

	stir   []float64 // m/s, the flow that each part's leaves have taken up
	beats  []beat    // for each part
	random *rand.Rand
}

// New returns still leaves. They have no place until Move.
func New(l *Layout, seed uint64) *Canopy {
	c := &Canopy{
		Layout: l, near: neighbours{grid: newGrid(len(l.patch)), places: make([]Point, len(l.patch))},
		stir: make([]float64, l.parts), beats: make([]beat, l.parts), random: rand.New(rand.NewPCG(seed, 0x666c7574)),
	}
	c.init(len(l.seats), c.random)
	return c
}

// Stir has the leaves take up the flow past their parts for dt seconds. Shock, in m/s, counts as more of it.
// It returns the most that any part is stirred, in m/s.
func (c *Canopy) Stir(frames []sway.Frame, shock, dt float64) (most float64) {
	for part := range c.stir {
		f := &frames[part]
		jolt := min(joltTime*float64(f.Jolt), 18)
		c.stir[part] = TakeUp(c.stir[part], math.Sqrt(float64(f.Airflow.Dot(f.Airflow))+jolt*jolt+shock*shock), dt)
		most = max(most, c.stir[part])
	}
	return most
}

// TakeUp returns the flow that leaves answer to, after dt more seconds in a new one.
func TakeUp(stir, flow, dt float64) float64 {
	if flow > stir {
		return stir + (flow-stir)*min(dt/riseTime, 1)
	}
	return stir + (flow-stir)*min(dt/settleTime, 1)
}

// Move carries the leaves with their parts, and flutters them for dt seconds.
// Each is a noisy Hopf oscillator, whose swing and tempo grow with the flow.
func (c *Canopy) Move(frames []sway.Frame, stalk Stalk, dt float64) {
	ownRate := 3 / math.Sqrt(stalk.Size) // rad/s: the blade as a pendulum
	for _, part := range c.leafy {
		speed := stalk.Speed(c.stir[part])
		rate := min(ownRate+speed/(0.5*stalk.Size), fastestTurn/dt)
		c.beats[part] = beat{
			swing: float32(min(speed/rate, 1.5*stalk.Size)), turn: float32(rate * dt), kick: float32(unsteadiness * math.Sqrt(rate*dt)),
		}
	}
	c.move(c.seats, frames, c.beats, float32(stalk.Size), int(c.random.Int32()))
}
