package render

import (
	"math"

	"zawa/node"
)

const (
	shortestLoop = 0.1  // s
	seamFade     = 1.0  // s, or a quarter of a shorter loop
	soaking      = 30   // s in which rain fills the crowns, after which they drip evenly
	seamCeiling  = 0.98 // of full scale
)

// loop renders a lead-in, and fades the file's end into it, so that the end runs on into the start.
// A score's lead-in is a whole pass of it: what rings at its end is then heard at its start.
func (r *renderer) loop(length int64, write func([]float32) error) (node.Stats, error) {
	fade := min(r.frames(seamFade), length/4)
	leadIn, period := fade, 0.0
	if len(r.Score.Cues) > 0 {
		leadIn, period = length, float64(length)/float64(r.rate())
	} else if r.node.Status().Rain > 0 {
		leadIn = r.frames(soaking)
	}
	r.total = leadIn + length
	r.node.Play(r.Score.Cues, period)

	var head, tail []float32
	keepIn := func(kept *[]float32) func([]float32) error {
		return func(samples []float32) error { *kept = append(*kept, samples...); return nil }
	}
	if err := r.pull(leadIn-fade, func([]float32) error { return nil }); err != nil {
		return node.Stats{}, err
	}
	if err := r.pull(fade, keepIn(&head)); err != nil {
		return node.Stats{}, err
	}
	before := r.node.Stats()
	if err := r.pull(length-fade, write); err != nil {
		return node.Stats{}, err
	}
	if err := r.pull(fade, keepIn(&tail)); err != nil {
		return node.Stats{}, err
	}
	crossFade(tail, head, r.width, r.Node.Layout.Channels())

	stats := r.node.Stats()
	stats.Collisions -= before.Collisions
	stats.Strikes -= before.Strikes
	stats.Messages -= before.Messages
	return stats, write(tail)
}

// crossFade takes from over into to, in place, at a steady power. Noise adds by power and a strike that is in both
// by amplitude, so the gains allow for how alike the two are. Only the first channels of a frame, the mix, decide them;
// the stems get the same, and so still sum to it.
func crossFade(from, to []float32, width, channels int) {
	frames, alike := len(from)/width, correlation(from, to, width, channels)
	overlap := func(frame int) float64 { return math.Sin(math.Pi * (float64(frame) + 0.5) / float64(frames)) }
	dip := 0.0 // how far the middle must give way, where two loud sounds would add up to more than full scale
	for frame := range frames {
		in, out := math.Sincos(math.Pi / 2 * (float64(frame) + 0.5) / float64(frames))
		gain := 1 / math.Sqrt(1+alike*overlap(frame))
		for c := range width {
			i := frame*width + c
			x := gain * (out*float64(from[i]) + in*float64(to[i]))
			if room := max(seamCeiling, math.Abs(float64(from[i])), math.Abs(float64(to[i]))); c < channels && math.Abs(x) > room {
				dip = max(dip, (1-room/math.Abs(x))/overlap(frame))
			}
			from[i] = float32(x)
		}
	}
	for i := range from {
		from[i] *= float32(1 - dip*overlap(i/width))
	}
}

// correlation runs from 0 for unrelated sounds to 1 for the same one.
func correlation(a, b []float32, width, channels int) float64 {
	var ab, aa, bb float64
	for i := range a {
		if x, y := float64(a[i]), float64(b[i]); i%width < channels {
			ab, aa, bb = ab+x*y, aa+x*x, bb+y*y
		}
	}
	if ab <= 0 {
		return 0
	}
	return ab / math.Sqrt(aa*bb)
}
