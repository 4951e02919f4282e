package control

import (
	"errors"
	"slices"

	"zawa/node/internal/engine"
	"zawa/node/internal/instrument"
)

const maxBacklog = 1 << 16

var errBusy = errors.New("events come faster than they can be played")

type timedEvent struct {
	frame    int64
	revision int // of the scene that it was sent to
	engine.Event
}

func (e *timedEvent) isStrike() bool { return e.Strikes() && e.Sound.Velocity > 0 }

// play has an event heard at a frame, in the scene as last accepted. Live, it may have to wait for that to be built.
func (c *Controller) play(frame int64, e engine.Event) error {
	if !c.engine.Live {
		c.build()
	}
	return c.locked(func() error { return c.enqueue(frame, e) })
}

func (c *Controller) enqueue(frame int64, e engine.Event) error {
	if e.Plant != "" {
		if err := c.scene.CheckPlant(e.Plant); err != nil {
			return err
		}
	}
	timed, waits := timedEvent{frame, c.stage.accepted, e}, c.stage.heard < c.stage.accepted || len(c.backlog) > 0
	if !waits && c.post(timed) {
		return nil
	}
	if c.engine.Live && (!waits || !e.Fits(len(c.backlog))) || len(c.backlog) == maxBacklog {
		return errBusy
	}
	if c.engine.Live && e.Sound.Kind == instrument.Damp {
		c.post(timed) // what rings already need not wait
	}
	c.request()
	c.backlog = append(c.backlog, timed)
	return nil
}

// postBacklog posts the events whose stage is heard, and reports whether any lacked room.
func (c *Controller) postBacklog() (blocked bool) {
	taken := 0
	for ; taken < len(c.backlog) && c.backlog[taken].revision <= c.stage.heard; taken++ {
		if blocked = !c.post(c.backlog[taken]); blocked {
			break
		}
	}
	c.backlog = slices.Delete(c.backlog, 0, taken)
	return blocked
}

func (c *Controller) post(e timedEvent) bool {
	place, ok := c.engine.Post(e.frame, e.Event)
	if ok && e.isStrike() {
		c.strikes.add(Strike{Velocity: e.Sound.Velocity, At: [3]float64{place.X, place.Y, place.Z}})
	}
	return ok
}
