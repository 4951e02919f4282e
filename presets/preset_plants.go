package presets

import (
	"slices"
	"strconv"
	"strings"

	"zawa/presets/internal/tomlfile"
)

// The limits on plants in a preset file.
const (
	maxPlants       = 2000
	maxPlantPresets = 32
	maxVariants     = 8
	farthest        = 10_000 // m
)

// addPlants reads [[scatter]] and then [[plant]]. Either takes the place of a base's of the same name.
func (l *presetLoader) addPlants(p *Preset, top *tomlfile.Value) error {
	for _, kind := range []struct {
		key string
		add func(*Preset, *tomlfile.Value, string) error
	}{{"scatter", l.addScatter}, {"plant", l.addPlant}} {
		lines := map[string]int{}
		for _, table := range itemsOf(top.Get(kind.key)) {
			if table.Kind != tomlfile.Table {
				return table.Errorf("each %s starts with [[%[1]s]], in double brackets", kind.key)
			}
			name, err := readPlantName(table, kind.key+strconv.Itoa(len(p.Plants)+1))
			if err != nil {
				return err
			}
			if line, taken := lines[name]; taken {
				return table.Errorf("the name %s is already used on line %d", name, line)
			}
			lines[name] = table.Line
			if err := kind.add(p, table, name); err != nil {
				return err
			}
			if len(p.Plants) > maxPlants {
				return table.Errorf("over the limit of %d plants", maxPlants)
			}
		}
	}
	return nil
}

func readPlantName(table *tomlfile.Value, absent string) (string, error) {
	v := table.Get("name")
	if v == nil {
		return absent, nil
	}
	name, err := v.Word()
	if err != nil {
		return "", err
	}
	if err := CheckName(name); err != nil {
		return "", v.Errorf("%w", err)
	}
	return strings.ToLower(name), nil
}

func (l *presetLoader) addPlant(p *Preset, table *tomlfile.Value, name string) (err error) {
	if err := table.Only("name", "position", "variant", "preset", "species", "age", "tree", "leaf"); err != nil {
		return err
	}
	plant := Plant{Name: name, Source: sourceOf(table)}
	if err := readNumbers(table.Get("position"), plant.Position[:], -farthest, farthest); err != nil {
		return err
	}
	if plant.Variant, err = readWhole(table.Get("variant"), 0, 0, 1000); err != nil {
		return err
	}
	if plant.Preset, err = l.readPlantPreset(table.Get("preset")); err != nil {
		return err
	}
	if plant.Settings, err = readPlantSettings(table, table.Get("species"), table.Get("age")); err != nil {
		return err
	}
	p.Plants = append(slices.DeleteFunc(p.Plants, func(old Plant) bool { return old.Name == name }), plant)
	return nil
}

func (l *presetLoader) readPlantPreset(v *tomlfile.Value) (*Preset, error) {
	if v == nil {
		return nil, nil
	}
	name, err := presetNamedBy(v)
	if p := l.plantsOwns[name]; p != nil || err != nil {
		return p, err
	}
	if len(l.plantsOwns) == maxPlantPresets {
		return nil, v.Errorf("over the limit of %d presets for plants", maxPlantPresets)
	}
	p, err := (&presetLoader{treeOnly: true}).load(name)
	if err != nil {
		return nil, v.Errorf("%w", err)
	}
	if l.plantsOwns == nil {
		l.plantsOwns = map[string]*Preset{}
	}
	l.plantsOwns[name] = p
	return p, nil
}

// readPlantSettings reads a table's tree and leaf, and then keys that are short for ones under tree.
func readPlantSettings(table *tomlfile.Value, short ...*tomlfile.Value) (settings []Setting, err error) {
	for _, key := range []string{"tree", "leaf"} {
		if v := table.Get(key); v != nil && err == nil {
			settings, err = appendSettings(settings, "", v)
		}
	}
	for _, v := range short {
		if v != nil && err == nil {
			settings, err = appendSettings(settings, "/tree", v)
		}
	}
	return orderSpecies(settings), err
}

func readWhole(v *tomlfile.Value, absent, low, high int) (int, error) {
	if v == nil {
		return absent, nil
	}
	return v.Int(low, high)
}

func readNumbers(v *tomlfile.Value, to []float64, low, high float64) error {
	if v == nil {
		return nil
	}
	numbers, err := v.Floats(len(to), low, high)
	copy(to, numbers)
	return err
}
