package node

import (
	"math"

	"zawa/node/internal/control"
	"zawa/node/internal/engine"
	"zawa/physics"
)

const silence = -200 // dBFS

// Status is how the sound stands.
type Status struct {
	Wind       float64    // m/s at the listener
	WindVector [3]float64 // the way that it blows there
	Rain       float64    // mm/h
	Level      float64    // dBFS RMS over about 0.1 s; silence reads −200
	HitRate    float64    // leaves' hits a second
	Load       float64    // the share of real time that the physics takes
	Reduced    bool       // detail has been dropped for lack of time
	Ringing    bool       // a body is still heard, or a limb is falling
	Late       uint64     // steps of physics that were not ready in time, so far
	Resets     uint64     // times that something went non-finite and was started afresh
}

// Status returns the latest figures.
func (n *Node) Status() Status {
	s := n.engine.Status()
	w := s.Wind
	return Status{
		Wind: math.Sqrt(w.X*w.X + w.Y*w.Y + w.Z*w.Z), WindVector: [3]float64{w.X, w.Y, w.Z},
		Rain: s.Rain, Level: max(20*math.Log10(s.Level), silence), HitRate: s.HitRate, Load: s.Load, Reduced: s.Reduced, Ringing: s.Ringing,
		Late: s.Late, Resets: s.Resets,
	}
}

// Stats is what a node has done so far.
type Stats struct {
	Leaves     int    `json:"leaves"`
	Segments   int    `json:"segments"`
	Collisions uint64 `json:"collisions"`
	Strikes    uint64 `json:"strikes"` // asked for; a scene's own knocks do not count
	Messages   uint64 `json:"messages"`
	Rejected   uint64 `json:"rejected"`
	Underruns  uint64 `json:"underruns"` // left for whoever runs the device to fill in
	Late       uint64 `json:"late"`      // as in Status
	Resets     uint64 `json:"resets"`

	Params map[string]any `json:"params"` // a float64, a string or a []float64 for each address
}

// Stats returns the counts, and the value of every parameter.
func (n *Node) Stats() Stats {
	counts, status := n.control.Counts(), n.engine.Status()
	s := Stats{
		Leaves: counts.Leaves, Segments: counts.Segments, Strikes: counts.Strikes, Messages: counts.Messages, Rejected: counts.Rejected,
		Collisions: status.Collisions, Late: status.Late, Resets: status.Resets, Params: map[string]any{},
	}
	for _, m := range n.Settings() {
		numbers := make([]float64, len(m.Args))
		for i, a := range m.Args {
			numbers[i], _ = a.Number()
		}
		switch {
		case len(m.Args) > 1:
			s.Params[m.Address] = numbers
		case m.Args[0].IsText():
			s.Params[m.Address] = m.Args[0].String()
		default:
			s.Params[m.Address] = numbers[0]
		}
	}
	return s
}

// Settings returns the present value of every parameter that holds one. Sending them all in turn brings them back.
func (n *Node) Settings() []Message { return n.control.Settings() }

// Strike is a strike or a note that was played: its Velocity, and the place that it was At, in metres.
type Strike = control.Strike

// StrikesSince returns the strikes that followed the first count of them, or the last 256, and the count so far.
func (n *Node) StrikesSince(count uint64) (strikes []Strike, total uint64) {
	return n.control.StrikesSince(count)
}

// Break is a limb that has broken off: the name of its Plant, the Segment of that plant's Shape with which it starts, the
// place that it was At, and its Length and Diameter, all in metres. With a Segment of −1, the Plant has been mended.
type Break = engine.Breakage

// BreaksSince returns the breaks that followed the first count of them, or the last 256, and the count so far.
func (n *Node) BreaksSince(count uint64) (breaks []Break, total uint64) {
	return n.engine.BreaksSince(count)
}

// Plant is one that stands in the scene: its Name, its Position, its Shape at rest, and its Leaf, which is nil if it has
// the scene's. Shapes and leaves are shared, and must not be changed.
type Plant = engine.Standing

// Plants returns those of the scene that is heard.
func (n *Node) Plants() []Plant { return n.control.Plants() }

// Pose returns the plant nearest the listener as it stands. It waits for the next step of physics,
// and returns false if none comes within a quarter of a second or there is no plant.
func (n *Node) Pose() (physics.Pose, bool) { return n.engine.Pose() }
