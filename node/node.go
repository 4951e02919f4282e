// Package node is zawa as a library. Load a preset, make a Node, send it messages, pull sound from it, and close it.
package node

import (
	"cmp"
	"fmt"

	"zawa/dsp"
	"zawa/node/internal/control"
	"zawa/node/internal/engine"
	"zawa/node/internal/schedule"
	"zawa/node/internal/voice"
	"zawa/presets"
)

// The sample rates that a node takes, in Hz.
const (
	MinRate = 8000
	MaxRate = 384_000
)

// Options fixes what cannot change while a node runs. The zero value renders stereo at 48 kHz.
type Options struct {
	Rate   int // Hz
	Layout dsp.Layout
	Seed   uint64

	// Live is for an audio callback: physics, scores and new scenes run on other goroutines, and Process never
	// waits for them. Otherwise Process does that work itself, and the same input always gives the same samples.
	Live  bool
	Block int // the frames that a live device pulls at once; 256 by default, and over 16,384 counts as that

	Stems     bool   // each frame has the channels of the mix, and then those of each of Stems
	AllStems  bool   // likewise for AllStems, in place of those
	PresetDir string // where /preset looks after the built-in ones, and /preset/save writes

	// Report, if set, is told of faults that have no caller to return to: a scene that fails to build,
	// or a timed message that is refused. Any goroutine may call it, and it must not call Close.
	Report func(error)
}

// Stems names the four stems of Options.Stems, in the order that a frame has them. They are the same in every release,
// so strike also holds the voices that AllStems lists after it.
func Stems() []string { return AllStems()[:4] }

// AllStems names each voice, in the order that a frame has them. A later release may add to its end.
func AllStems() (names []string) {
	for _, v := range voice.All {
		names = append(names, v.Name)
	}
	return names
}

func (o Options) stems() int {
	switch {
	case o.AllStems:
		return len(AllStems())
	case o.Stems:
		return len(Stems())
	}
	return 0
}

// Node makes the sound of one scene. Process is for one goroutine at a time; all else may be called from any.
type Node struct {
	engine  *engine.Engine
	control *control.Controller
	folder  presets.Folder
	prepare func() // before each block of an offline node
}

// New builds a preset's scene, which can take a second or two. Close the node when done with it.
func New(p *presets.Preset, o Options) (*Node, error) {
	o.Rate, o.Block = cmp.Or(o.Rate, 48_000), cmp.Or(min(max(o.Block, 0), engine.LongestPull), 256)
	if o.Rate < MinRate || o.Rate > MaxRate {
		return nil, fmt.Errorf("a rate of %d Hz is out of range; it is from %d to %d", o.Rate, MinRate, MaxRate)
	}
	if o.Layout.Channels() == 0 {
		return nil, fmt.Errorf("%d is not one of dsp's layouts", o.Layout)
	}
	if o.Report == nil {
		o.Report = func(error) {}
	}
	n := &Node{
		engine: engine.New(engine.Options{Rate: float64(o.Rate), Layout: o.Layout, Seed: o.Seed, Live: o.Live, Block: o.Block, Stems: o.stems()}),
		folder: presets.Folder(o.PresetDir),
	}
	var err error
	if n.control, err = control.New(n.engine, p, n.folder, o.Report); err != nil {
		return nil, err
	}
	if !o.Live {
		n.prepare = n.control.PrepareBlock
	}
	return n, nil
}

// Send acts on a message at once, by the rules of the wire: numbers are clamped to their range, and spare arguments
// ignored. A parameter's address with no argument is a question. It expands no OSC pattern.
func (n *Node) Send(m Message) (Result, error) { return n.control.Send(m) }

// SendAt is Send at a time on the clock of Now, which places a strike on its sample. At most 4096 messages wait.
func (n *Node) SendAt(seconds float64, m Message) error { return n.control.SendAt(seconds, m) }

// SendAhead is Send for a message that comes just before its time on the clock of Now, as MIDI in a block does.
// It acts at once, and places its notes and strikes on their sample. A time more than a few blocks ahead counts as that.
func (n *Node) SendAhead(seconds float64, m Message) (Result, error) {
	return n.control.SendAhead(seconds, m)
}

// Play starts a score, in place of any other. With a period above 0 it repeats, and cues past the period are left out.
// A time under 0 counts as 0. A live node first builds what the score's opening asks for, so Play can take as long as New.
func (n *Node) Play(cues []Cue, period float64) { n.control.Play(schedule.NewScore(cues, period)) }

// Check is the function Check, and also refuses a preset or a species that this node cannot reach.
func (n *Node) Check(m Message) error { return n.control.Check(m) }

// Process fills out, which may have any length, with interleaved samples.
// On a live node it never allocates, locks or waits.
func (n *Node) Process(out []float32) { n.engine.Pull(out, n.prepare) }

// Now returns the node's clock: the seconds of sound that have been pulled.
func (n *Node) Now() float64 { return float64(n.engine.Pulled()) / n.engine.Rate }

// FadeOut fades the sound to silence, for good, within 0.2 s.
func (n *Node) FadeOut() { n.engine.FadeOut() }

// Close stops the node's goroutines. Stop calling Process first.
func (n *Node) Close() { n.control.Close() }
