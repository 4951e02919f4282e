// Package presets holds the built-in scenes, species, leaf shapes, materials and bodies, and reads users' own.
package presets

import (
	"embed"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"zawa/internal/textfile"
	"zawa/physics"
)

// Default names the preset that plays when no other is asked for.
const Default = "broadleaf"

//go:embed scenes/*.toml
var sceneFiles embed.FS

// Preset is a scene. Package node knows the parameters, and checks the settings against them.
type Preset struct {
	Name     string
	Settings []Setting // applied in order, over the parameters' defaults
	Plants   []Plant   // besides the tree at the origin
	Species  map[string]physics.Species
	Leaves   map[string][]Setting // its own species of leaf, each as settings under /leaf
}

// Setting gives a parameter its value.
type Setting struct {
	Address string
	Values  []string
	Source  string // what an error starts with, such as "wood.toml:12"
}

// Plant is one more plant in a scene.
type Plant struct {
	Name     string
	Position [3]float64 // m
	Variant  int        // plants that are alike and of one variant share a shape
	Preset   *Preset    // whose tree and leaf it takes, or nil to follow the scene's
	Settings []Setting  // under /tree and /leaf, on top of those
	Source   string

	later int // 1 + the index of the preset's first setting that came after it, or 0 if it was not read from a file
}

// SettingsAround parts the settings into those of the file that placed a plant, or of its bases, and those that came later.
func (p *Preset) SettingsAround(plant Plant) (early, late []Setting) {
	if plant.later == 0 || plant.later > len(p.Settings) {
		return p.Settings, nil
	}
	return p.Settings[:plant.later-1], p.Settings[plant.later-1:]
}

// Names lists the built-in presets.
func Names() []string { return namesIn(sceneFiles, "scenes", ".toml") }

// Source returns the TOML of a built-in preset. Its first line is a comment that describes it.
func Source(name string) ([]byte, error) {
	data, err := sceneFiles.ReadFile("scenes/" + strings.ToLower(name) + ".toml")
	if err != nil {
		return nil, unknownPreset(name, Names())
	}
	return data, nil
}

// Load returns a built-in preset, or reads a preset file. A path is told from a name by a dot or a slash.
func Load(nameOrPath string) (*Preset, error) {
	return new(presetLoader).load(nameOrPath)
}

// Set adds a setting, which wins over those before it: p.Set("/wind/strength", "12").
func (p *Preset) Set(address string, values ...string) {
	p.Settings = append(p.Settings, Setting{Address: address, Values: values})
}

func isPath(nameOrPath string) bool {
	return strings.ContainsAny(nameOrPath, "./"+string(filepath.Separator))
}

// namesIn lists the files of an embedded folder without their extension.
func namesIn(files fs.FS, folder, extension string) []string {
	names, _ := fs.Glob(files, folder+"/*"+extension) // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), extension)
	}
	slices.Sort(names)
	return names
}

func readPresetText(nameOrPath string) (name string, data []byte, err error) {
	if !isPath(nameOrPath) {
		data, err = Source(nameOrPath)
		return strings.ToLower(nameOrPath), data, err
	}
	data, err = textfile.ReadBytes(nameOrPath)
	return norm.NFC.String(strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath))), data, err
}
