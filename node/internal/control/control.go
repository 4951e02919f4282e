// Package control applies checked commands: to the scene, the MIDI map and the schedule, and through them to the engine.
package control

import (
	"errors"
	"sync"
	"sync/atomic"

	"zawa/node/internal/engine"
	"zawa/node/internal/midimap"
	"zawa/node/internal/param"
	"zawa/node/internal/scene"
	"zawa/node/internal/schedule"
	"zawa/physics"
	"zawa/presets"
)

var errClosed = errors.New("the node is closed")

// Controller drives one engine. Any goroutine may use it.
type Controller struct {
	engine  *engine.Engine
	rate    schedule.Rate
	library *scene.Library
	report  func(error)
	builder builder

	messages, rejected atomic.Uint64

	wakeBuilder, wakeScheduler chan struct{}
	done                       chan struct{}
	workers                    sync.WaitGroup
	closing                    sync.Once

	mu         sync.Mutex   // guards all below; it is never held while a file is read or a stage is built
	scene      *scene.Scene // as last accepted
	leaf       physics.Leaf // its numbers, as the engine has them
	stage      staging
	automation *schedule.Automation
	queue      schedule.Queue
	midi       *midimap.Map
	midiFrame  int64        // of the latest MIDI
	backlog    []timedEvent // that wait for their stage, or offline for room in the engine
	strikes    strikeLog
	started    bool
	closed     bool
}

// New builds a preset's scene on an engine, and starts a live one. Faults that have no caller are reported.
func New(e *engine.Engine, from *presets.Preset, folder presets.Folder, report func(error)) (*Controller, error) {
	c := &Controller{
		engine: e, rate: schedule.Rate(e.Rate), library: &scene.Library{Folder: folder}, report: report,
		wakeBuilder: make(chan struct{}, 1), wakeScheduler: make(chan struct{}, 1), done: make(chan struct{}),
		scene: scene.New(), midi: midimap.New(),
	}
	c.builder.bodies, c.automation, c.queue.Rate = scene.Bodies{}, schedule.NewAutomation(c.turn), c.rate
	p, err := c.library.Read(from)
	if err != nil {
		return nil, err
	}
	if err := c.builder.bodies.Check(p); err != nil {
		return nil, err
	}
	c.usePreset(p, 0)
	if err := c.buildNext(); err != nil {
		return nil, err
	}
	if e.Live {
		c.start()
		c.workers.Go(c.runBuilder)
		c.workers.Go(c.runScheduler)
	}
	return c, nil
}

// turn gives the engine a parameter's value.
func (c *Controller) turn(r *param.Row, args []param.Arg) {
	for i, knob := range r.Knobs {
		c.engine.Set(knob, r.KnobValue(args[i]))
	}
	if r.Leaf != nil {
		*r.Leaf(&c.leaf) = r.KnobValue(args[0])
		c.engine.SetLeaf(c.leaf)
	}
}

// start settles the plants in the wind. Offline it waits for the first pull, so that a score's opening counts.
func (c *Controller) start() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.engine.Start()
	c.started = true
}

// Close stops the goroutines, the engine's too.
func (c *Controller) Close() {
	c.closing.Do(func() {
		close(c.done)
		c.workers.Wait()
		c.mu.Lock()
		defer c.mu.Unlock()
		c.closed = true
		c.engine.Close()
	})
}

// locked runs a change under the lock, unless the node is closed.
func (c *Controller) locked(change func() error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return errClosed
	}
	return change()
}

func wake(worker chan struct{}) {
	select {
	case worker <- struct{}{}:
	default:
	}
}
