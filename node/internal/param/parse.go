package param

import (
	"errors"
	"fmt"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"zawa/internal/suggest"
	"zawa/presets"
)

const longestText = 4096 // bytes

// Origin says how much a way in is forgiven, and trusted.
type Origin uint8

// The origins.
const (
	Wire  Origin = iota // numbers are clamped, and spare arguments ignored
	Score               // both are errors
	Setup               // likewise, but a flag or a preset may name a file
)

// Parse checks a message against the table.
func Parse(m Message, from Origin) (Command, error) {
	t, err := Find(m.Address)
	if err != nil {
		return Command{}, err
	}
	c := Command{Target: t}
	switch t.Action {
	case StartRamp:
		err = c.readRamp(m.Args, from)
	case LearnCC, BindCC:
		err = c.readBinding(m.Args, from)
	case AddPlant:
		c.Args, err = t.Read(presetLast(m.Args), from)
	default:
		if len(m.Args) > 0 || !t.HoldsValue() {
			c.Args, err = t.Read(m.Args, from)
		}
	}
	if err == nil && from != Wire && t.IsQuery(len(c.Args)) {
		err = errors.New("a value is missing")
	}
	if err != nil {
		return Command{}, fmt.Errorf("%v: %w", t, err)
	}
	return c, nil
}

// presetLast lets a new plant's preset come before its place as well as after it.
func presetLast(args []Arg) []Arg {
	if len(args) >= 4 {
		if _, isNumber := args[0].Number(); !isNumber {
			return slices.Concat(args[1:4], args[:1], args[4:])
		}
	}
	return args
}

// Takes returns the arguments that a target is sent.
func (t Target) Takes() []Field {
	if t.Norm {
		return []Field{share}
	}
	return t.Fields
}

// Read checks a target's arguments, and returns them in their usual form.
func (t Target) Read(args []Arg, from Origin) ([]Arg, error) {
	fields := t.Takes()
	tooFew := len(args) < len(fields) && !fields[len(args)].Optional
	if tooFew || len(args) > len(fields) && from != Wire {
		return nil, fmt.Errorf("it takes %s, but got %d %s", t.Usage(), len(args), plural("value", len(args)))
	}
	read := make([]Arg, min(len(args), len(fields)))
	for i := range read {
		var err error
		if fields[i].Type == TypeText {
			read[i].isText = true
			read[i].text, err = t.readText(fields[i], args[i].String(), from)
		} else {
			read[i].number, err = fields[i].read(args[i], from)
		}
		if err != nil {
			return nil, err
		}
	}
	if t.Norm {
		read[0].number = t.Fields[0].at(read[0].number)
	}
	return read, nil
}

func plural(noun string, count int) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

func (f Field) read(a Arg, from Origin) (float64, error) {
	x, ok := a.Number()
	switch {
	case !ok:
		if _, isDecimal := Text(strings.Replace(a.text, ",", ".", 1)).Number(); isDecimal {
			return 0, fmt.Errorf("expected a number with a decimal point, not a comma as in %.40q", a.text)
		}
		return 0, fmt.Errorf("expected a number, not %.40q", a.text)
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fmt.Errorf("expected a finite number, not %g", x)
	case from == Wire || f.Curve == Circular:
	case x < f.Min || x > f.Max:
		return 0, f.outOfRange(x)
	case f.Type == TypeInteger && x != math.Trunc(x):
		return 0, fmt.Errorf("expected a whole number, not %g", x)
	}
	return f.clamp(x), nil
}

func (f Field) outOfRange(x float64) error {
	return fmt.Errorf("%.7g is out of range; the %s is from %s", x, f.Name, strings.TrimSpace(fmt.Sprintf("%g to %g %s", f.Min, f.Max, f.Unit)))
}

// Clamped says which number of a message the wire's rules would clamp, if any. The rounding of a 32-bit float does not count.
func Clamped(m Message) error {
	c, err := Parse(m, Wire)
	if err != nil {
		return nil //nolint:nilerr // it is refused, and not clamped
	}
	fields, sent := c.Takes(), m.Args
	switch c.Action {
	case AddPlant:
		sent = presetLast(sent)
	case StartRamp:
		fields = slices.Concat(fields[:1], c.Subject.Takes(), fields[2:])
	}
	for i, f := range fields[:min(len(fields), len(sent))] {
		if x, _ := sent[i].Number(); f.Type != TypeText && f.Curve != Circular && math.Abs(x-min(max(x, f.Min), f.Max)) > 1e-6*math.Abs(x) {
			return fmt.Errorf("%v: %w, so it is taken as %g", c.Target, f.outOfRange(x), f.clamp(x))
		}
	}
	return nil
}

func (r *Row) readText(f Field, text string, from Origin) (string, error) {
	if len(text) > longestText {
		return "", fmt.Errorf("the text is over the limit of %d bytes", longestText)
	}
	text = strings.TrimSpace(text)
	switch name := strings.ToLower(text); {
	case slices.Contains(f.Choices, name):
		return name, nil
	case r.accepts != nil:
		return r.accepts(text, from)
	case f.Choices != nil:
		return "", suggest.Unknown(path.Base(r.Address), text, f.Choices)
	}
	return text, nil
}

func anyName(text string, _ Origin) (string, error) {
	return strings.ToLower(text), presets.CheckName(text)
}

func drawnOutline(text string, _ Origin) (string, error) {
	outline, err := presets.LoadLeafShape(text)
	return outline.String(), err
}

func anyMaterial(text string, _ Origin) (string, error) {
	_, err := presets.LoadMaterial(text)
	return strings.ToLower(text), err
}

// presetName refuses only a path. Which names there are is the folder's affair.
func presetName(text string, _ Origin) (string, error) {
	if text == "" || strings.ContainsAny(text, `/\`) || strings.EqualFold(path.Ext(text), ".toml") {
		return "", fmt.Errorf("%.80q is not a name; a message takes that of a file in the folder of --presets, without .toml", text)
	}
	return strings.ToLower(text), nil
}

// bodyFile lets a message name a body in the folder, which the node then looks for. By the time that a preset is checked, that has been done.
func bodyFile(text string, from Origin) (string, error) {
	if from != Setup {
		name, err := presetName(text, from)
		if err != nil {
			err = fmt.Errorf("only a flag or a preset may name a body file: %w", err)
		}
		return name, err
	}
	if !strings.ContainsAny(text, `./\`) {
		return "", suggest.Unknown("body", text, presets.Bodies())
	}
	return filepath.Abs(text) // so that a saved preset finds it from anywhere
}

func (c *Command) readRamp(args []Arg, from Origin) (err error) {
	if len(args) == 0 {
		return fmt.Errorf("it takes %s", c.Usage())
	}
	if c.Subject, err = Find(args[0].String()); err != nil {
		return err
	}
	if !c.Subject.Ramps {
		return fmt.Errorf("%s cannot be ramped", c.Subject)
	}
	last := 1 + len(c.Subject.Fields)
	if len(args) <= last || len(args) > last+1 && from != Wire {
		return fmt.Errorf("it takes %s %s time", c.Subject, c.Subject.Usage())
	}
	values, err := c.Subject.Read(args[1:last], from)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Subject, err)
	}
	seconds, err := c.Fields[2].read(args[last], from)
	c.Args = slices.Concat([]Arg{Text(c.Subject.Address)}, values, Numbers(seconds))
	return err
}

func (c *Command) readBinding(args []Arg, from Origin) (err error) {
	if c.Args, err = c.Read(args, from); err != nil {
		return err
	}
	if c.Action == LearnCC && strings.EqualFold(c.Args[0].text, None) {
		return nil
	}
	if c.Subject, err = Find(c.Args[0].text); err != nil {
		return err
	}
	c.Args[0] = Text(c.Subject.Path())
	switch cc := int(c.Number(1, 0)); {
	case !c.Subject.TakesCC():
		return fmt.Errorf("%s cannot follow a CC; only a number or a plain trigger can", c.Subject.Path())
	case cc != 0 && cc != c.Subject.CC && IsReservedCC(cc):
		return fmt.Errorf("CC %d is reserved by MIDI", cc)
	}
	return nil
}

// IsReservedCC is true of the CCs that hosts send unasked, and that no parameter may follow:
// bank select, data entry, the registered parameters and the channel modes.
func IsReservedCC(cc int) bool {
	return cc == 0 || cc == 32 || cc == 6 || cc == 38 || cc >= 96 && cc <= 101 || cc >= 120
}
