package presets

import (
	"embed"
	"slices"
	"strings"
	"sync"

	"zawa/internal/suggest"
	"zawa/physics"
	"zawa/presets/internal/tomlfile"
)

//go:embed leaves/*.txt
var leafFiles embed.FS

//go:embed leaves/species.toml
var leafSpeciesFile []byte

// LeafShapes lists the built-in outlines.
func LeafShapes() []string { return namesIn(leafFiles, "leaves", ".txt") }

// LoadLeafShape returns a built-in outline, or reads one that is drawn with x and . in rows parted by / or line ends.
func LoadLeafShape(nameOrOutline string) (physics.Outline, error) {
	if strings.ContainsAny(nameOrOutline, "./\r\n") || strings.Trim(nameOrOutline, "xX") == "" {
		return physics.ParseOutline(nameOrOutline)
	}
	drawn, err := leafFiles.ReadFile("leaves/" + strings.ToLower(nameOrOutline) + ".txt")
	if err != nil {
		return physics.Outline{}, suggest.Unknown("leaf shape", nameOrOutline, LeafShapes())
	}
	return physics.ParseOutline(string(drawn))
}

var leafSpecies = sync.OnceValues(func() (*tomlfile.Value, error) { return tomlfile.Parse("leaves/species.toml", leafSpeciesFile) })

// LeafSpecies lists the built-in species of leaf.
func LeafSpecies() (names []string) {
	if top, err := leafSpecies(); err == nil {
		for _, table := range top.Items {
			names = append(names, table.Key)
		}
	}
	slices.Sort(names)
	return names
}

// LoadLeafSpecies returns the settings in which a built-in species of leaf differs from the defaults.
func LoadLeafSpecies(name string) ([]Setting, error) {
	top, err := leafSpecies()
	if err != nil {
		return nil, err
	}
	if table := top.Get(strings.ToLower(name)); table != nil {
		return readLeaf(table)
	}
	return nil, suggest.Unknown("leaf", name, LeafSpecies())
}

// readLeaf reads a table with an optional base, and the keys that differ from it.
func readLeaf(table *tomlfile.Value) (settings []Setting, err error) {
	if base := table.Get("base"); base != nil {
		name, err := base.Word()
		if err != nil {
			return nil, err
		}
		if settings, err = LoadLeafSpecies(name); err != nil {
			return nil, base.Errorf("%w", err)
		}
	}
	for _, v := range table.Items {
		if v.Key != "base" && err == nil {
			settings, err = appendSettings(settings, "/leaf", v)
		}
	}
	return latest(settings), err
}

func (p *Preset) addLeaves(tables *tomlfile.Value) (err error) {
	const usage = "a species of leaf starts with [leaves.NAME]; the scene's leaf is under [leaf]"
	if tables.Kind != tomlfile.Table {
		return tables.Errorf(usage)
	}
	if p.Leaves == nil {
		p.Leaves = map[string][]Setting{}
	}
	for _, table := range tables.Items {
		switch err := CheckName(table.Key); {
		case table.Kind != tomlfile.Table:
			return table.Errorf(usage)
		case err != nil:
			return table.Errorf("%w", err)
		case len(p.Leaves) == maxSpecies:
			return table.Errorf("over the limit of %d species", maxSpecies)
		}
		if p.Leaves[table.Key], err = readLeaf(table); err != nil {
			return err
		}
	}
	return nil
}

// latest keeps the last of the settings of each address.
func latest(settings []Setting) (kept []Setting) {
	for _, s := range settings {
		kept = append(slices.DeleteFunc(kept, func(old Setting) bool { return old.Address == s.Address }), s)
	}
	return kept
}
