package scene

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"zawa/node/internal/param"
	"zawa/physics"
	"zawa/presets"
)

const (
	// programsKey is a preset's list of the presets that program changes choose. No message sets it.
	programsKey = "/midi/programs"
	maxPrograms = 128
)

// Preset is one that has been checked against the table.
type Preset struct {
	*Scene
	Sources  map[*param.Row]string // of each row that it sets
	Bindings []param.Command
	Programs *presets.Setting // nil if it has no list
}

// Read checks a preset, and names the source of its first fault.
func Read(from *presets.Preset) (*Preset, error) {
	p, err := readSettings(from)
	if err != nil {
		return nil, err
	}
	if err := p.readPlants(from); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, located(from.Name, err)
	}
	return p, nil
}

func readSettings(from *presets.Preset) (*Preset, error) {
	p := &Preset{Scene: New(), Sources: map[*param.Row]string{}}
	maps.Copy(p.species, from.Species)
	var err error
	if p.leaves, err = readLeaves(from.Leaves); err != nil {
		return nil, err
	}
	p.Values.Set(param.Preset, param.Text(cmp.Or(from.Name, param.None)))
	for _, setting := range from.Settings {
		if strings.EqualFold("/"+strings.TrimPrefix(setting.Address, "/"), programsKey) {
			p.Programs = &setting
			continue
		}
		c, err := p.parse(setting)
		if err != nil {
			return nil, located(setting.Source, err)
		}
		if p.Sources[c.Row] = setting.Source; c.Action == param.BindCC {
			p.Bindings = append(p.Bindings, c)
		} else if err := p.set(p.Values, c.Row, c.Args); err != nil {
			return nil, located(setting.Source, err)
		}
	}
	p.reference = numbersOf(p.Values)
	return p, nil
}

func (p *Preset) parse(setting presets.Setting) (param.Command, error) {
	c, err := parseSetting(setting)
	if err == nil && c.Row == param.TreeSpecies && c.Text(0) != param.None {
		_, err = p.speciesNamed(c.Text(0))
	}
	return c, err
}

var defaults = param.Defaults()

func parseSetting(setting presets.Setting) (param.Command, error) {
	t, err := param.Find(setting.Address)
	switch key := path.Base(setting.Address); {
	case err != nil && (key == "base" || key == "version"):
		return param.Command{}, fmt.Errorf("%s goes at the top of the file, before any [table]", key)
	case err != nil:
		return param.Command{}, err
	case t.Action != param.BindCC && (defaults.Get(t.Row) == nil || t.Action == param.LoadPreset):
		return param.Command{}, fmt.Errorf("%s is not a setting; send it, or put it in a score", t.Path())
	}
	m := param.Message{Address: setting.Address}
	for _, value := range setting.Values {
		m.Args = append(m.Args, param.Text(value))
	}
	return param.Parse(m, param.Setup)
}

func (p *Preset) readPlants(from *presets.Preset) error {
	type likeness struct {
		preset   *presets.Preset
		settings string
		late     int
	}
	shared, names := map[likeness]*param.Values{}, map[string]bool{MainPlant: true}
	for _, one := range from.Plants {
		early, late := from.SettingsAround(one)
		name, like := strings.ToLower(one.Name), likeness{preset: one.Preset, late: len(late)}
		if names[name] {
			return located(one.Source, fmt.Errorf("the name %s is taken", name))
		}
		_, err := param.Target{Row: param.PlantPosition}.Read(param.Numbers(one.Position[:]...), param.Setup)
		if err != nil {
			return located(one.Source, err)
		}
		for _, setting := range one.Settings {
			like.settings += fmt.Sprintln(setting.Address, setting.Values)
		}
		if shared[like] == nil {
			if shared[like], err = p.readOwn(one); err != nil {
				return err
			}
			if len(late) > 0 {
				*shared[like] = p.applyLate(*shared[like], early, late)
			}
		}
		place := physics.Vec{X: one.Position[0], Y: one.Position[1], Z: one.Position[2]}
		names[name], p.plants = true, append(p.plants, plant{name, place, one.Variant, shared[like]})
	}
	return nil
}

func (p *Preset) readOwn(one presets.Plant) (*param.Values, error) {
	own := param.Values{}
	if one.Preset != nil {
		model, err := readSettings(one.Preset)
		if err != nil {
			return nil, err
		}
		if err := model.checkIsModel(); err != nil {
			return nil, located(one.Source, err)
		}
		if own, err = p.importPlant(model.Scene); err != nil {
			return nil, located(one.Source, err)
		}
	}
	for _, setting := range one.Settings {
		c, err := p.parse(setting)
		if err == nil && !c.IsOfPlant() {
			err = fmt.Errorf("a plant has no %s of its own", c.Address)
		}
		if err == nil {
			err = p.set(own, c.Row, c.Args)
		}
		if err != nil {
			return nil, located(setting.Source, err)
		}
	}
	delete(own, param.LeafSpecies)
	return &own, nil
}

// applyLate moves a plant's leaf by the settings that came after the plant, as the same messages would. All have been checked.
func (p *Preset) applyLate(own param.Values, early, late []presets.Setting) param.Values {
	var before param.Values
	now := param.Defaults()
	for i, setting := range slices.Concat(early, late) {
		if i == len(early) {
			before = numbersOf(now)
		}
		if c, err := parseSetting(setting); err == nil && c.IsOfLeaf() {
			if i >= len(early) {
				own = without(own, overruled(now, c.Row, c.Args))
			}
			_ = p.set(now, c.Row, c.Args)
		}
	}
	return moved(own, before, now)
}

func (p *Preset) checkIsModel() error {
	if !p.hasMainPlant() {
		return fmt.Errorf("the preset %s has no tree of its own", p.Values.Text(param.Preset))
	}
	return nil
}

// checkPrograms refuses a program that names no preset, before the show and not during it.
func (p *Preset) checkPrograms(folder presets.Folder) error {
	if p.Programs == nil {
		return nil
	}
	if len(p.Programs.Values) > maxPrograms {
		return located(p.Programs.Source, fmt.Errorf("over the limit of %d programs", maxPrograms))
	}
	for _, name := range p.Programs.Values {
		if err := folder.Check(name); err != nil {
			return located(p.Programs.Source, err)
		}
	}
	return nil
}

// located puts a source, such as "wood.toml:12", before an error.
func located(source string, err error) error {
	if source == "" || err == nil {
		return err
	}
	return fmt.Errorf("%s: %w", source, err)
}

// Snapshot is the inverse of Read. The result stands alone, with every value spelt out.
func (s *Scene) Snapshot(programs []string, bindings []param.Command) *presets.Preset {
	p := &presets.Preset{Name: s.Values.Text(param.Preset), Settings: settingsOf(s.Values), Species: maps.Clone(s.species)}
	p.Set(programsKey, programs...)
	if len(s.leaves) > 0 {
		p.Leaves = map[string][]presets.Setting{}
	}
	for name, leaf := range s.leaves {
		p.Leaves[name] = settingsOf(leaf)
	}
	for _, b := range bindings {
		p.Settings = append(p.Settings, settingOf(b.Row, b.Args))
	}
	spelt := map[*param.Values][]presets.Setting{}
	for _, one := range s.plants {
		if one.own != nil && spelt[one.own] == nil {
			spelt[one.own] = settingsOf(moved(*one.own, s.reference, s.Values))
		}
		at := [3]float64{one.position.X, one.position.Y, one.position.Z}
		p.Plants = append(p.Plants, presets.Plant{Name: one.name, Position: at, Variant: one.variant, Settings: spelt[one.own]})
	}
	return p
}

func settingsOf(v param.Values) (settings []presets.Setting) {
	for _, r := range param.Table {
		if v[r] != nil && r != param.Preset {
			settings = append(settings, settingOf(r, v[r]))
		}
	}
	return settings
}

func settingOf(r *param.Row, args []param.Arg) presets.Setting {
	s := presets.Setting{Address: r.Address}
	for _, a := range args {
		word := a.String()
		if x, _ := a.Number(); !a.IsText() {
			word = strconv.FormatFloat(x, 'g', -1, 64)
		}
		s.Values = append(s.Values, word)
	}
	return s
}
