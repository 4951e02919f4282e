package control

import (
	"fmt"
	"slices"

	"zawa/node/internal/engine"
	"zawa/node/internal/param"
	"zawa/node/internal/scene"
)

// presetFade is how long a change of preset takes, in seconds, unless it says.
const presetFade = 1

// mostPullsAhead is how far past the scheduler's horizon an event may be placed.
const mostPullsAhead = 4

// Result is what became of a message.
type Result struct {
	Applied []param.Message // after clamping, /norm and MIDI; none if it had no effect
	Answer  *param.Message  // to a question
}

// Send acts on a message at once, by the rules of the wire.
func (c *Controller) Send(m param.Message) (Result, error) { return c.receive(m, c.engine.Frames()) }

// SendAhead is Send, with the events heard at a time within the next few pulls.
func (c *Controller) SendAhead(seconds float64, m param.Message) (Result, error) {
	return c.receive(m, min(max(c.rate.Frames(seconds), c.engine.Frames()), c.horizon()+mostPullsAhead*c.engine.PullSize()))
}

func (c *Controller) receive(m param.Message, frame int64) (Result, error) {
	c.messages.Add(1)
	cmd, err := param.Parse(m, param.Wire)
	if err != nil {
		c.rejected.Add(1)
		return Result{}, err
	}
	result, err := c.apply(cmd, frame)
	if err != nil {
		c.rejected.Add(1)
		return Result{}, fmt.Errorf("%v: %w", cmd.Target, err)
	}
	return result, nil
}

// apply reads what files a command needs before it takes the lock.
func (c *Controller) apply(cmd param.Command, frame int64) (_ Result, err error) {
	switch {
	case cmd.IsQuery(len(cmd.Args)):
		return c.answer(cmd)
	case cmd.IsButtonUp():
		return Result{}, nil
	case cmd.IsBody:
		return Result{Applied: []param.Message{cmd.Message()}}, c.chooseBody(cmd, frame)
	}
	switch cmd.Action {
	case param.ReadMIDI:
		return c.readMIDI(cmd, frame)
	case param.Play:
		if cmd.Row == param.Panic {
			frame = c.panicMIDI(frame)
		}
		err = c.play(frame, cmd.Event())
	case param.LoadPreset:
		err = c.loadPreset(cmd.Text(0), cmd.Number(1, presetFade))
	case param.SavePreset:
		p := c.Preset()
		p.Name = cmd.Text(0)
		err = c.library.Save(p)
	case param.AddPlant:
		err = c.addPlant(cmd)
	default:
		err = c.locked(func() error { return c.change(cmd, frame) })
	}
	return Result{Applied: []param.Message{cmd.Message()}}, err
}

// change applies the commands that read no file and start no sound.
func (c *Controller) change(cmd param.Command, frame int64) (err error) {
	edited := false
	switch cmd.Action {
	case param.StartRamp:
		last := len(cmd.Args) - 1
		c.automation.Ramp(cmd.Subject.Row, cmd.Args[1:last], frame, c.rate.Frames(cmd.Number(last, 0)), c.scene.Values)
		wake(c.wakeScheduler)
	case param.LearnCC:
		c.midi.Learn(cmd.Subject.Row)
	case param.BindCC:
		c.midi.Bind(cmd.Subject.Row, int(cmd.Number(1, 0)))
		c.followMIDI(frame, nil)
	case param.MovePlant:
		edited, err = c.movePlant(cmd)
	case param.RemovePlant:
		err = c.scene.Remove(cmd.Plant)
		edited = err == nil
	case param.Rebuild:
		edited, err = c.restructure(cmd)
	default:
		c.scene.Values.Set(cmd.Row, cmd.Args...)
		c.automation.Set(cmd.Row, cmd.Args)
		if cmd.Action == param.SetMIDI {
			c.followMIDI(frame, cmd.Row)
		}
	}
	if edited {
		c.invalidate()
	}
	return err
}

func (c *Controller) movePlant(cmd param.Command) (edited bool, err error) {
	at, err := c.scene.Position(cmd.Plant)
	if err != nil {
		return false, err
	}
	cmd.Args = cmd.Merge(param.Numbers(at.X, at.Y, at.Z), cmd.Args)
	return c.scene.Move(cmd.Plant, cmd.Point())
}

// chooseBody has the scene hold a file's path, so that a preset made of it stands without the folder.
func (c *Controller) chooseBody(cmd param.Command, frame int64) error {
	body, err := c.library.Folder.Body(cmd.Text(0))
	if err != nil {
		return err
	}
	return c.locked(func() error { return c.change(cmd.With(param.Text(body)), frame) })
}

// restructure changes what needs a new stage. The numbers that a species of leaf brings wait for that stage too.
func (c *Controller) restructure(cmd param.Command) (edited bool, err error) {
	before := c.scene.Values
	if edited, err = c.scene.Restructure(cmd.Row, cmd.Args); !edited || cmd.Row != param.LeafSpecies {
		return edited, err
	}
	for _, r := range param.Table {
		if r.Leaf != nil && c.started {
			c.automation.Hold(r, before)
		} else if r.Leaf != nil {
			c.automation.Set(r, c.scene.Values[r])
		}
	}
	return true, nil
}

func (c *Controller) addPlant(cmd param.Command) error {
	model, err := c.library.Model(cmd.Text(3))
	if err != nil {
		return err
	}
	return c.locked(func() error {
		err := c.scene.Add(cmd.Plant, cmd.Point(), model)
		if err == nil {
			c.invalidate()
		}
		return err
	})
}

func (c *Controller) loadPreset(name string, fade float64) error {
	p, err := c.library.Load(name)
	if err != nil {
		return err
	}
	return c.locked(func() error { c.usePreset(p, fade); return nil })
}

// usePreset accepts a preset. Once the sound has started, its knobs wait for its stage.
func (c *Controller) usePreset(p *scene.Preset, fade float64) {
	for _, r := range param.Table {
		_, sets := p.Sources[r]
		switch {
		case r.Default == nil || r.Action == param.Rebuild:
		case r.Sticky && !sets && c.stage.presets > 0:
			p.Values[r] = c.scene.Values[r]
		case c.started:
			c.automation.Hold(r, c.scene.Values)
		default:
			c.automation.Set(r, p.Values[r])
		}
	}
	if c.started && c.stage.bindings == nil {
		c.stage.bindings = new(c.midi.Bindings)
	}
	for _, b := range p.Bindings {
		c.midi.Bind(b.Subject.Row, int(b.Number(1, 0)))
	}
	if p.Programs != nil {
		c.midi.Programs = p.Programs.Values
	}
	c.scene = p.Scene
	c.followMIDI(c.engine.Frames(), nil)
	c.stage.presets++
	c.stage.fade = engine.Fade{Preset: c.stage.presets, Seconds: fade}
	c.invalidate()
}

func (c *Controller) answer(cmd param.Command) (Result, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	args := slices.Clone(c.shownValues().Get(cmd.Row))
	switch cmd.Action {
	case param.BindCC:
		args = c.midi.Binding(cmd.Subject.Row).Args
	case param.MovePlant:
		at, err := c.scene.Position(cmd.Plant)
		if err != nil {
			return Result{}, err
		}
		args = cmd.Pick(param.Numbers(at.X, at.Y, at.Z))
	}
	if cmd.Norm {
		value, _ := args[0].Number()
		args = param.Numbers(cmd.Travel(value))
	}
	return Result{Answer: &param.Message{Address: cmd.String(), Args: args}}, nil
}
