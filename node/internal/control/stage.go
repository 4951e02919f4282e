package control

import (
	"fmt"
	"sync"
	"time"

	"zawa/node/internal/engine"
	"zawa/node/internal/midimap"
	"zawa/node/internal/scene"
)

const (
	// buildRest parts one build from the next, so that a flood of them leaves time for the sound.
	buildRest = 20 * time.Millisecond
	// editFade is how long, in seconds, old plants take to give way after an edit.
	editFade = 0.25
)

// staging is how the stage that is heard stands to the scene that was last accepted.
type staging struct {
	shown   *engine.Stage
	built   *scene.Scene // that it was made from
	stale   bool         // the scene has changed since the last build began
	fade    float64      // s, for the next stage
	presets int          // that have been accepted

	bindings *midimap.Bindings // as they were before the presets that wait for a stage
}

type builder struct {
	sync.Mutex // held for the whole of a build
	bodies     scene.Bodies
	presets    int // that had been accepted at the last build
}

// invalidate asks for a new stage. It keeps the fade of a change that is waiting already.
func (c *Controller) invalidate(fade float64) {
	if !c.stage.stale {
		c.stage.stale, c.stage.fade = true, fade
	}
	wake(c.wakeBuilder)
}

func (c *Controller) runBuilder() {
	for {
		select {
		case <-c.done:
			return
		case <-c.wakeBuilder:
			c.build()
			time.Sleep(buildRest)
		}
	}
}

// build returns when the scene as last accepted is the one that is heard.
func (c *Controller) build() {
	if err := c.rebuild(); err != nil {
		c.report(fmt.Errorf("cannot build the new scene: %w", err))
	}
}

func (c *Controller) rebuild() error {
	c.builder.Lock()
	defer c.builder.Unlock()
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.stage.stale || c.closed {
		return nil
	}
	wanted, before := c.scene.Clone(), c.stage
	c.stage.stale = false

	c.mu.Unlock()
	stage, err := c.builder.build(c.engine, wanted, before.presets)
	c.mu.Lock()

	switch {
	case c.closed:
	case err == nil:
		c.stage.shown, c.stage.built = stage, wanted
		c.show(before.fade, c.stage.presets == before.presets)
	case !c.stage.stale && c.stage.built != nil: // a later change gets its own try
		c.scene.Revert(c.stage.built)
		c.automation.Cancel(c.scene.Values)
		if c.stage.bindings != nil {
			c.midi.Bindings, c.stage.bindings = *c.stage.bindings, nil
		}
	}
	return err
}

// show fades to the new stage. The knobs that a preset holds go with it, unless they belong to a later one.
func (c *Controller) show(fade float64, withKnobs bool) {
	if !c.started {
		return
	}
	c.engine.Show(c.stage.shown, fade)
	if withKnobs {
		c.stage.bindings = nil
		c.automation.Release(c.scene.Values, c.engine.Frames(), c.rate.Frames(fade))
		wake(c.wakeScheduler)
	}
}

func (b *builder) build(e *engine.Engine, s *scene.Scene, presets int) (*engine.Stage, error) {
	if presets > max(b.presets, 1) {
		b.bodies.ForgetFiles()
	}
	b.presets = presets
	composed, err := b.bodies.Compose(s, e.Seed)
	if err != nil {
		return nil, err
	}
	return e.Build(composed)
}
