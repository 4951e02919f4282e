package control

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"zawa/node/internal/engine"
	"zawa/node/internal/midimap"
	"zawa/node/internal/scene"
)

const (
	// After a build the builder rests for some times as long, up to a limit, so that a flood leaves time for the sound.
	restFactor, longestRest = 4, 20 * time.Millisecond
	// maxRequests is how many scenes may wait to be built. Past that, in a flood, all events reach the latest.
	maxRequests = 16
)

// staging is how the stage that is heard stands to the scene that was last accepted.
type staging struct {
	// Revisions of the scene: the latest, the latest in requests, and the latest whose build has ended.
	accepted, requested, heard int
	requests                   []request

	shown   *engine.Stage
	built   request     // that it was made from
	fade    engine.Fade // of the accepted scene
	presets int         // that have been accepted

	bindings *midimap.Bindings // as they were before the presets that wait for a stage
}

// request is a scene to build.
type request struct {
	scene    *scene.Scene
	revision int
	fade     engine.Fade
}

type builder struct {
	sync.Mutex // held for the whole of a build
	bodies     scene.Bodies
	preset     int // of the last build
}

// invalidate notes a change of scene. Of many in a row, only the last is built.
func (c *Controller) invalidate() {
	c.stage.accepted++
	wake(c.wakeBuilder)
}

// request has the scene built as it stands, whatever changes follow.
func (c *Controller) request() {
	if s := &c.stage; s.requested < s.accepted {
		if len(s.requests) == maxRequests {
			s.requests = nil
		}
		s.requests = append(s.requests, request{c.scene.Clone(), s.accepted, s.fade})
		s.requested = s.accepted
	}
}

func (c *Controller) runBuilder() {
	for {
		select {
		case <-c.done:
			return
		case <-c.wakeBuilder:
			began := time.Now()
			c.reportBuild(c.buildNext())
			time.Sleep(min(restFactor*time.Since(began), longestRest))
		}
	}
}

// build returns when the scene as accepted so far is the one that is heard.
func (c *Controller) build() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for wanted := c.stage.accepted; c.stage.heard < wanted && !c.closed; c.mu.Lock() {
		c.mu.Unlock()
		c.reportBuild(c.buildNext())
	}
}

func (c *Controller) reportBuild(err error) {
	if err != nil {
		c.report(fmt.Errorf("cannot build the new scene: %w", err))
	}
}

// buildNext builds the scene that the oldest events wait for, or else the latest, and then plays those events.
func (c *Controller) buildNext() error {
	c.builder.Lock()
	defer c.builder.Unlock()
	c.mu.Lock()
	defer c.mu.Unlock()
	s := &c.stage
	if len(s.requests) == 0 {
		c.request()
	}
	if len(s.requests) == 0 || c.closed {
		return nil
	}
	wanted := s.requests[0]
	s.requests = slices.Delete(s.requests, 0, 1)

	c.mu.Unlock()
	stage, err := c.builder.build(c.engine, wanted)
	c.mu.Lock()

	switch s.heard = wanted.revision; {
	case c.closed:
		return nil
	case err == nil:
		c.show(stage, wanted)
	case s.heard == s.accepted && s.shown != nil: // a later change gets its own try
		c.revert()
	}
	c.postBacklog()
	wake(c.wakeScheduler)
	if s.heard < s.accepted {
		wake(c.wakeBuilder)
	}
	return err
}

// show fades to a stage. The knobs that a preset holds go with it, unless they belong to a later one.
func (c *Controller) show(stage *engine.Stage, from request) {
	c.stage.shown, c.stage.built = stage, from
	c.engine.Show(stage)
	if from.fade == c.stage.fade {
		c.stage.bindings = nil
		c.automation.Release(c.scene.Values, c.engine.Frames(), c.rate.Frames(from.fade.Seconds))
	}
}

// revert goes back to the scene that is heard.
func (c *Controller) revert() {
	c.scene.Revert(c.stage.built.scene)
	c.stage.fade = c.stage.built.fade
	c.automation.Cancel(c.scene.Values)
	if c.stage.bindings != nil {
		c.midi.Bindings, c.stage.bindings = *c.stage.bindings, nil
	}
	c.followMIDI(c.engine.Frames(), nil)
}

func (b *builder) build(e *engine.Engine, r request) (*engine.Stage, error) {
	if r.fade.Preset > max(b.preset, 1) {
		b.bodies.ForgetFiles()
	}
	b.preset = r.fade.Preset
	composed, err := b.bodies.Compose(r.scene, e.Seed)
	if err != nil {
		return nil, err
	}
	composed.Fade = r.fade
	return e.Build(composed)
}
