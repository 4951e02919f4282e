package control

import (
	"fmt"
	"slices"
	"time"

	"zawa/dsp"
	"zawa/node/internal/engine"
	"zawa/node/internal/param"
	"zawa/node/internal/schedule"
)

// A live node looks at its schedule every tick, and acts on what falls within the next pull and a margin.
const (
	schedulerTick   = 2 * time.Millisecond
	schedulerMargin = 0.005 // s
)

// mostArgs is how many arguments of a timed message are kept. No address takes more.
const mostArgs = 5

// SendAt is Send at a time.
func (c *Controller) SendAt(seconds float64, m param.Message) error {
	_, err := param.Parse(m, param.Wire)
	if err == nil {
		m.Args = slices.Clone(m.Args[:min(len(m.Args), mostArgs)])
		if err = c.locked(func() error { return c.queue.Add(seconds, m) }); err != nil {
			err = fmt.Errorf("%s: %w", m.Address, err)
		}
	}
	if err != nil {
		c.messages.Add(1)
		c.rejected.Add(1)
	}
	wake(c.wakeScheduler)
	return err
}

// Play starts a score. A live node first builds what its opening asks for.
func (c *Controller) Play(s schedule.Score) {
	var opening []param.Cue
	start := c.engine.Pulled()
	if c.engine.Live {
		opening = s.Opening()
		for _, cue := range opening {
			c.dispatch(schedule.Timed{Frame: c.engine.Frames(), Message: cue.Message, Line: cue.Line})
		}
		c.build()
		start = c.horizon()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.queue.Play(s, len(opening), c.rate.Seconds(start))
	wake(c.wakeScheduler)
}

// advance acts on all that falls before a frame, and reports whether more is to come.
func (c *Controller) advance(until int64) (more bool) {
	for {
		c.mu.Lock()
		due := c.queue.Next(until)
		ramping := c.automation.Advance(min(due.Frame, until-1), c.scene.Values)
		blocked := c.postBacklog()
		c.mu.Unlock()
		if due.Frame >= until {
			return ramping || blocked || due.Frame < schedule.Never
		}
		c.dispatch(due)
	}
}

func (c *Controller) dispatch(t schedule.Timed) {
	if _, err := c.receive(t.Message, t.Frame); err != nil {
		place := fmt.Sprintf("at %.3f s", c.rate.Seconds(t.Frame))
		if t.Line > 0 {
			place = fmt.Sprintf("line %d, %s", t.Line, place)
		}
		c.report(fmt.Errorf("%s: %w", place, err))
	}
}

// horizon is the frame up to which a live node must have acted.
func (c *Controller) horizon() int64 {
	return c.engine.Frames() + c.engine.PullSize() + c.rate.Frames(schedulerMargin) + dsp.BlockSize + engine.Lead
}

func (c *Controller) runScheduler() {
	tick := time.NewTimer(0)
	defer tick.Stop()
	for {
		select {
		case <-c.done:
			return
		case <-c.wakeScheduler:
		case <-tick.C:
		}
		if c.advance(c.horizon()) {
			tick.Reset(schedulerTick)
		}
	}
}

// PrepareBlock does for an offline engine, before each block, what a live one's goroutines do.
func (c *Controller) PrepareBlock() {
	if c.engine.Frames() == 0 {
		c.advance(1)
		c.build()
		c.start()
	}
	c.advance(c.engine.Frames() + dsp.BlockSize + engine.Lead)
	c.build()
}
