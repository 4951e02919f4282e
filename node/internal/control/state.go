package control

import (
	"fmt"
	"maps"
	"slices"

	"zawa/internal/suggest"
	"zawa/node/internal/engine"
	"zawa/node/internal/param"
	"zawa/node/internal/scene"
	"zawa/presets"
)

// Settings returns the present value of every parameter that holds one.
func (c *Controller) Settings() []param.Message {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.shownValues().Messages()
}

// shownValues can be sent back: a body in the folder goes by its name, and plants with their own leaves by no one species.
func (c *Controller) shownValues() param.Values {
	values := maps.Clone(c.scene.Values)
	if c.scene.HasOwnLeaves() {
		values.Set(param.LeafSpecies, param.Text(scene.MixedLeaves))
	}
	for r := range values {
		if r.IsBody {
			values[r] = []param.Arg{param.Text(c.library.Folder.BodyName(values.Text(r)))}
		}
	}
	return values
}

// Preset returns the present state.
func (c *Controller) Preset() *presets.Preset {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.scene.Snapshot(slices.Clone(c.midi.Programs), c.midi.All())
}

// Plants returns those of the stage that is heard.
func (c *Controller) Plants() []engine.Standing {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stage.shown.StandingUnder(c.leaf)
}

// Counts is the size of the stage that is heard, and what has been sent so far.
type Counts struct {
	Leaves, Segments            int
	Strikes, Messages, Rejected uint64
}

// Counts returns the latest.
func (c *Controller) Counts() Counts {
	c.mu.Lock()
	defer c.mu.Unlock()
	strikes := c.strikes.count
	for i := range c.backlog {
		if c.backlog[i].isStrike() {
			strikes++
		}
	}
	return Counts{c.stage.shown.Leaves, c.stage.shown.Segments, strikes, c.messages.Load(), c.rejected.Load()}
}

// Check applies the rules of a score, and refuses a preset, a body or a species that cannot be reached.
func (c *Controller) Check(m param.Message) error {
	cmd, err := param.Parse(m, param.Score)
	switch {
	case err != nil:
		return err
	case cmd.Action == param.LoadPreset:
		_, err = c.library.Load(cmd.Text(0))
	case cmd.Action == param.AddPlant:
		_, err = c.library.Model(cmd.Text(3))
	case cmd.IsBody:
		_, err = c.library.Folder.Body(cmd.Text(0))
	case cmd.Row == param.TreeSpecies:
		err = c.checkSpecies(cmd, (*scene.Scene).OwnSpecies)
	case cmd.Row == param.LeafSpecies && cmd.Text(0) != scene.MixedLeaves:
		err = c.checkSpecies(cmd, (*scene.Scene).OwnLeaves)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", cmd.Path(), err)
	}
	return nil
}

// checkSpecies admits those of the folder's presets too, as a score may load one first.
func (c *Controller) checkSpecies(cmd param.Command, own func(*scene.Scene) []string) error {
	name := cmd.Text(0)
	c.mu.Lock()
	known := slices.Concat(cmd.Fields[0].Choices, own(c.scene))
	c.mu.Unlock()
	if !slices.Contains(known, name) {
		known = append(known, c.library.Defined(own)...)
	}
	if slices.Contains(known, name) {
		return nil
	}
	return suggest.Unknown("species", name, known)
}
