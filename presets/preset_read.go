package presets

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"zawa/internal/suggest"
	"zawa/physics"
	"zawa/presets/internal/tomlfile"
)

// The limits of a preset file.
const (
	presetVersion = 1
	maxBases      = 16
	maxSpecies    = 64
)

// presetLoader reads one preset and those that it names.
type presetLoader struct {
	open       []string           // the chain of bases being read
	treeOnly   bool               // the preset is read for a plant, which has no use for other plants
	plantsOwns map[string]*Preset // that have been read for plants
}

func (l *presetLoader) load(nameOrPath string) (*Preset, error) {
	name, data, err := readPresetText(nameOrPath)
	if err != nil {
		return nil, err
	}
	l.open = append(l.open, nameOrPath)
	p, err := l.parse(nameOrPath, data)
	if err != nil {
		return nil, err
	}
	p.Name = name
	return p, nil
}

func (l *presetLoader) parse(file string, data []byte) (*Preset, error) {
	top, err := tomlfile.Parse(file, data)
	if err != nil {
		return nil, err
	}
	if err := top.CheckVersion(presetVersion); err != nil {
		return nil, err
	}
	p, err := l.readBase(top.Get("base"))
	if err != nil {
		return nil, err
	}
	var own []Setting
	for _, v := range top.Items {
		switch v.Key {
		case "version", "base", "plant", "scatter":
		case "species":
			err = p.addSpecies(v)
		case "leaves":
			err = p.addLeaves(v)
		default:
			own, err = appendSettings(own, "", v)
		}
		if err != nil {
			return nil, err
		}
	}
	p.Settings = append(p.Settings, orderSpecies(own)...)
	if l.treeOnly {
		return p, nil
	}
	err = l.addPlants(p, top)
	for i := range p.Plants {
		p.Plants[i].later = cmp.Or(p.Plants[i].later, 1+len(p.Settings))
	}
	return p, err
}

func (l *presetLoader) readBase(v *tomlfile.Value) (*Preset, error) {
	if v == nil {
		return &Preset{Species: map[string]physics.Species{}}, nil
	}
	base, err := presetNamedBy(v)
	switch {
	case err != nil:
		return nil, err
	case slices.ContainsFunc(l.open, func(open string) bool { return sameFile(open, base) }):
		return nil, v.Errorf("the bases form a circle, back to %s", base)
	case len(l.open) > maxBases:
		return nil, v.Errorf("over the limit of %d bases", maxBases)
	}
	p, err := l.load(base)
	if err != nil {
		return nil, v.Errorf("%w", err)
	}
	return p, nil
}

// presetNamedBy returns what to load: a built-in preset, or else a file, counted from the one that names it.
func presetNamedBy(v *tomlfile.Value) (string, error) {
	name, err := v.Word()
	if err != nil {
		return "", err
	}
	found, err := folderOf(v.File).preset(name)
	switch {
	case err != nil && isPath(name):
		return besideFile(v.File, name), nil
	case err != nil:
		return "", v.Errorf("%w", err)
	case sameFile(found, v.File) && slices.Contains(Names(), foldName(name)): // a file that builds on its built-in namesake
		return foldName(name), nil
	}
	return found, nil
}

// folderOf returns none for a built-in preset.
func folderOf(file string) Folder {
	if !isPath(file) {
		return ""
	}
	return Folder(filepath.Dir(file))
}

func sameFile(a, b string) bool {
	return isPath(a) == isPath(b) && filepath.Clean(a) == filepath.Clean(b)
}

func (p *Preset) addSpecies(tables *tomlfile.Value) error {
	if tables.Kind != tomlfile.Table {
		return tables.Errorf("a species of your own starts with [species.NAME]; to choose one, put species under [tree]")
	}
	for _, table := range tables.Items {
		if err := CheckName(table.Key); err != nil {
			return table.Errorf("%w", err)
		}
		if len(p.Species) == maxSpecies {
			return table.Errorf("over the limit of %d species", maxSpecies)
		}
		species, err := readSpecies(table)
		if err != nil {
			return err
		}
		p.Species[table.Key] = species
	}
	return nil
}

// appendSettings flattens a key, or a table of them, into addresses.
func appendSettings(settings []Setting, under string, v *tomlfile.Value) (_ []Setting, err error) {
	address := under + "/" + strings.TrimPrefix(v.Key, "/")
	switch {
	case v.Kind == tomlfile.Table:
		for _, item := range v.Items {
			if settings, err = appendSettings(settings, address, item); err != nil {
				return nil, err
			}
		}
		return settings, nil
	case under == "" && !strings.Contains(v.Key, "/"):
		if near, ok := suggest.Nearest(v.Key, []string{"version", "base", "plant", "scatter"}); ok {
			return nil, v.Errorf("%w", suggest.Unknown("key", v.Key, []string{near}))
		}
	}
	s := Setting{Address: address, Source: sourceOf(v)}
	if s.Values, err = wordsOf(v); err != nil {
		return nil, err
	}
	if bound, ok := strings.CutPrefix(address, "/midi/cc/"); ok {
		s.Address, s.Values = "/midi/bind", append([]string{"/" + bound}, s.Values...)
	}
	if namesBody(s.Address) && (v.Kind == tomlfile.Text || v.Kind == tomlfile.Number) {
		if body, err := folderOf(v.File).Body(s.Values[0]); err == nil {
			s.Values[0] = body
		} else if isPath(s.Values[0]) || strings.Contains(s.Values[0], `\`) {
			s.Values[0] = besideFile(v.File, s.Values[0])
		}
	}
	return append(settings, s), nil
}

// orderSpecies lets a file's keys come in any order. Its tree's species wins over its kind, which would clear it,
// and the numbers of its leaf win over the leaf's species, which would set them.
func orderSpecies(settings []Setting) []Setting {
	rank := map[string]int{"/leaf/species": -1, "/tree/species": 1}
	slices.SortStableFunc(settings, func(a, b Setting) int { return rank[strings.ToLower(a.Address)] - rank[strings.ToLower(b.Address)] })
	return settings
}

func sourceOf(v *tomlfile.Value) string { return fmt.Sprintf("%s:%d", v.File, v.Line) }

// itemsOf takes a lone value for a list of one.
func itemsOf(v *tomlfile.Value) []*tomlfile.Value {
	switch {
	case v == nil:
		return nil
	case v.Kind == tomlfile.List:
		return v.Items
	}
	return []*tomlfile.Value{v}
}

func wordsOf(v *tomlfile.Value) (words []string, err error) {
	for _, item := range itemsOf(v) {
		switch item.Kind {
		case tomlfile.Number:
			words = append(words, strconv.FormatFloat(item.Number, 'g', -1, 64))
		case tomlfile.Text:
			words = append(words, strings.TrimSpace(item.Text))
		default:
			return nil, item.Errorf("%s must hold numbers or text; a table of settings takes single brackets", v.Key)
		}
	}
	return words, nil
}
