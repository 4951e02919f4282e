package control

import (
	"cmp"
	"fmt"

	"zawa/node/internal/engine"
	"zawa/node/internal/param"
)

// readMIDI reads a message and posts its events under one lock, so that no change of route comes between.
func (c *Controller) readMIDI(cmd param.Command, frame int64) (result Result, err error) {
	if !c.engine.Live {
		c.build()
	}
	var commands []param.Command
	err = c.locked(func() error {
		out := c.midi.Read(cmd, c.scene.Values)
		result.Applied, commands = out.Applied, out.Commands
		return c.playMIDI(frame, out.Events)
	})
	for _, cmd := range commands {
		one, err := c.apply(cmd, frame)
		if err != nil {
			return Result{}, fmt.Errorf("%v: %w", cmd.Target, err)
		}
		result.Applied = append(result.Applied, one.Applied...)
	}
	return result, err
}

// playMIDI keeps events in order: one that lets go must not be heard before one that was posted ahead of its time.
func (c *Controller) playMIDI(frame int64, events []engine.Event) (err error) {
	c.midiFrame = max(c.midiFrame, frame)
	c.engine.Set(engine.WindAdded, c.midi.Wind(c.scene.Values))
	for _, e := range events {
		err = cmp.Or(err, c.enqueue(c.midiFrame, e))
	}
	return err
}

// followMIDI is for after any change to how MIDI is read.
func (c *Controller) followMIDI(frame int64, set *param.Row) {
	_ = c.playMIDI(frame, c.midi.Follow(c.scene.Values, set)) // the queue keeps room for what lets go
}

// panicMIDI returns the frame by which all MIDI so far has been heard.
func (c *Controller) panicMIDI(frame int64) int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.midi.Panic()
	_ = c.playMIDI(frame, nil) // no event can fail
	return c.midiFrame
}
