// Package render makes the sound of a scene offline, as fast as it can: for a set time, until a score has rung out,
// or as a seamless loop. It hands the samples to a function, or writes the mix and its stems to files.
package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"zawa/node"
	"zawa/node/score"
	"zawa/presets"
)

const (
	usualRate   = 48_000 // Hz
	chunkFrames = 2048

	// After a score, a render goes on for as long as something rings out, within these seconds.
	shortestTail, longestTail = 1, 30
	inaudible                 = -80 // dBFS
	calm                      = 0.1 // m/s
)

// ErrInterrupted is returned when the context ends before the render does.
var ErrInterrupted = errors.New("the render was interrupted")

// Ending is what happens once a job's seconds are over.
type Ending uint8

// The endings.
const (
	Cut     Ending = iota // the sound stops there
	RingOut               // it goes on until what was struck has died away
	Loop                  // it runs on into its own start, with no seam
)

// Job describes a render.
type Job struct {
	Preset    *presets.Preset
	Node      node.Options // Live and Report are not used
	Score     *score.Score // may be nil
	ScoreName string       // for messages
	Seconds   float64
	Ending    Ending

	// Progress, if set, is told how many frames have been made. A ring-out is not counted.
	Progress func(done, total int64)
}

func (j Job) rate() int { return cmp.Or(j.Node.Rate, usualRate) }

func (j Job) frames(seconds float64) int64 { return int64(math.Round(seconds * float64(j.rate()))) }

// trackCount counts the mix and any stems.
func (j Job) trackCount() int {
	if j.Node.AllStems {
		return 1 + len(node.AllStems())
	}
	return 1
}

// Check finds what is wrong with a job's length, which takes no time.
func (j Job) Check() error {
	if j.Ending == Loop && j.frames(j.Seconds) < j.frames(shortestLoop) {
		return fmt.Errorf("a loop must last at least %g s", shortestLoop)
	}
	return nil
}

// Run renders the job. Write gets interleaved frames, of the mix and then any stems, and must not keep them.
func (j Job) Run(ctx context.Context, write func(frames []float32) error) (node.Stats, error) {
	if err := j.Check(); err != nil {
		return node.Stats{}, err
	}
	j.Score = cmp.Or(j.Score, new(score.Score))
	r := &renderer{Job: j, ctx: ctx, width: j.Node.Layout.Channels() * j.trackCount()}
	j.Node.Live = false
	j.Node.Report = func(err error) { r.fault = cmp.Or(r.fault, fmt.Errorf("%s: %w", j.ScoreName, err)) }
	var err error
	if r.node, err = node.New(j.Preset, j.Node); err != nil {
		return node.Stats{}, err
	}
	defer r.node.Close()
	if err := j.Score.Check(r.node); err != nil {
		return node.Stats{}, err
	}

	length := j.frames(j.Seconds)
	if j.Ending == Loop {
		return r.loop(length, write)
	}
	r.total = length
	r.node.Play(j.Score.Cues, 0)
	if err = r.pull(length, write); err == nil && j.Ending == RingOut {
		err = r.ringOut(write)
	}
	return r.node.Stats(), err
}

// renderer pulls sound from a node.
type renderer struct {
	Job
	ctx         context.Context
	node        *node.Node
	width       int   // samples in a frame
	done, total int64 // frames
	fault       error // the first that the node reported
}

func (r *renderer) pull(frames int64, write func([]float32) error) error {
	buffer := make([]float32, chunkFrames*r.width)
	for ; frames > 0; frames -= chunkFrames {
		count := int(min(frames, chunkFrames))
		r.node.Process(buffer[:count*r.width])
		if r.ctx.Err() != nil {
			return ErrInterrupted
		}
		if err := cmp.Or(r.fault, write(buffer[:count*r.width])); err != nil {
			return err
		}
		if r.Progress != nil && r.done < r.total {
			r.done += int64(count)
			r.Progress(r.done, r.total)
		}
	}
	return nil
}

// ringOut waits for the bodies, and in still, dry weather for the leaves and their drips as well.
func (r *renderer) ringOut(write func([]float32) error) error {
	const step = 0.1 // s
	for i := range int(longestTail / step) {
		if s := r.node.Status(); i >= shortestTail/step && !s.Ringing && (s.Level < inaudible || s.Wind > calm || s.Rain > 0) {
			break
		}
		if err := r.pull(r.frames(step), write); err != nil {
			return err
		}
	}
	return nil
}
