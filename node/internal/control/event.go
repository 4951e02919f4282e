package control

import (
	"errors"
	"slices"

	"zawa/node/internal/engine"
)

const maxBacklog = 1 << 16

var errBusy = errors.New("events come faster than they can be played")

type timedEvent struct {
	frame int64
	engine.Event
}

// play has an event heard at a frame. Offline it reaches the scene as last accepted.
func (c *Controller) play(frame int64, e engine.Event) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.engine.Live && c.started && c.stage.stale {
		c.mu.Unlock()
		c.build()
		c.mu.Lock()
	}
	if e.Plant != "" {
		if err := c.scene.CheckPlant(e.Plant); err != nil {
			return err
		}
	}
	switch timed := (timedEvent{frame, e}); {
	case c.closed:
		return errClosed
	case c.started && len(c.backlog) == 0 && c.post(timed):
	case c.engine.Live || len(c.backlog) == maxBacklog:
		return errBusy
	default:
		c.backlog = append(c.backlog, timed)
	}
	return nil
}

func (c *Controller) postBacklog() {
	taken := 0
	for taken < len(c.backlog) && c.post(c.backlog[taken]) {
		taken++
	}
	c.backlog = slices.Delete(c.backlog, 0, taken)
}

func (c *Controller) post(e timedEvent) bool {
	place, ok := c.engine.Post(e.frame, e.Event)
	if ok && e.Strikes() && e.Sound.Velocity > 0 {
		c.strikes.add(Strike{Velocity: e.Sound.Velocity, At: [3]float64{place.X, place.Y, place.Z}})
	}
	return ok
}
