package presets

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"zawa/internal/atomicfile"
	"zawa/internal/suggest"
	"zawa/internal/textfile"
)

// maxSaved keeps a client from filling the disk.
const maxSaved = 1000

// reserved are the built-in presets of the first release, which win over a folder's files. A later one yields to a file
// of its name, so that a show does not change when zawa gains a preset.
var reserved = strings.Fields("autumn azalea bamboo broadleaf cherry flag forest meadow oak pine poplar sapling shrub zelkova")

func unknownPreset(name string, known []string) error { return suggest.Unknown("preset", name, known) }

// Folder reaches presets and bodies by name alone: the built-in ones, and the NAME.toml files in one folder.
// The empty Folder has only the built-in ones.
type Folder string

// Names lists the built-in presets, and then the folder's.
func (f Folder) Names() []string { return f.list().names(Names(), presetFile) }

// Bodies lists the built-in bodies, and then the folder's.
func (f Folder) Bodies() []string { return f.list().names(Bodies(), bodyFile) }

// Warnings says which of the folder's files cannot be chosen by name, and why. It leaves out those at the paths in use, such as a score's.
func (f Folder) Warnings(inUse ...string) []string {
	l := f.list()
	for _, path := range inUse {
		path, _ = filepath.Abs(path) // then it is not inside
		if inside, ok := f.relative(path); ok {
			l.others = slices.DeleteFunc(l.others, func(file string) bool { return file == inside })
		}
	}
	if len(l.others) == 0 {
		return l.warnings
	}
	return append(l.warnings, fmt.Sprintf("%s: only its .toml files are presets or bodies, and not %s", f, strings.Join(l.others, ", ")))
}

// Own lists the folder's presets alone.
func (f Folder) Own() []string { return f.list().names(nil, presetFile) }

// Check refuses a name that no preset has. It does not read the preset.
func (f Folder) Check(name string) error {
	_, err := f.preset(name)
	return err
}

// Load returns the preset of that name.
func (f Folder) Load(name string) (*Preset, error) {
	nameOrPath, err := f.preset(name)
	if err != nil {
		return nil, err
	}
	return Load(nameOrPath)
}

func (f Folder) preset(name string) (nameOrPath string, err error) {
	if slices.Contains(reserved, foldName(name)) {
		return foldName(name), nil
	}
	if nameOrPath, err = f.find(name, presetFile); err != nil && slices.Contains(Names(), foldName(name)) {
		return foldName(name), nil
	}
	return nameOrPath, err
}

// Body returns what LoadBody takes for the body of that name: a built-in one's name, or the absolute path of a file.
func (f Folder) Body(name string) (string, error) {
	if slices.Contains(Bodies(), foldName(name)) {
		return foldName(name), nil
	}
	path, err := f.find(name, bodyFile)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// BodyName is the inverse of Body. It leaves as it is a path that no name stands for.
func (f Folder) BodyName(nameOrPath string) string {
	name := nameOfFile(filepath.Base(nameOrPath))
	if inside, ok := f.relative(nameOrPath); !ok || inside != filepath.Base(inside) || !isTOML(inside) || slices.Contains(Bodies(), foldName(name)) {
		return nameOrPath
	}
	return name
}

// WithBodies returns a preset that has the paths of the folder's bodies for their names, and so stands without the folder.
func (f Folder) WithBodies(p *Preset) *Preset {
	found, _ := p.replaceBodies(func(name string) (string, error) {
		if path, err := f.Body(name); err == nil && filepath.IsAbs(path) {
			return path, nil
		}
		return name, nil // a fault is told when the preset is checked, with its line
	})
	return found
}

func (p *Preset) replaceBodies(replace func(string) (string, error)) (*Preset, error) {
	edited := *p
	edited.Settings = slices.Clone(p.Settings)
	for i, s := range p.Settings {
		if namesBody(s.Address) && len(s.Values) == 1 {
			body, err := replace(s.Values[0])
			if err != nil {
				return nil, err
			}
			edited.Settings[i].Values = []string{body}
		}
	}
	return &edited, nil
}

func namesBody(address string) bool { return strings.HasSuffix(strings.ToLower(address), "/body") }

// Save writes a preset under its name, so that the file holds either the old one or all of the new.
// A body file from elsewhere is copied into the folder, which can then be moved as a whole.
func (f Folder) Save(p *Preset) error {
	name, files := strings.ToLower(p.Name), f.list()
	old := files.named(name, presetFile)
	if err := checkFileName(p.Name); err != nil && old == "" {
		return err
	}
	switch {
	case f == "":
		return errors.New("there is no folder to save presets in; --presets chooses one")
	case slices.Contains(reserved, foldName(name)):
		return fmt.Errorf("%s is a built-in preset; choose another name", name)
	case old != "":
	case files.taken[foldName(name)]:
		return fmt.Errorf("%s is a body or another file in %s; choose another name", name, f)
	case len(files.files) >= maxSaved:
		return fmt.Errorf("%s is at the limit of %d presets", f, maxSaved)
	}
	if err := os.MkdirAll(string(f), 0o777); err != nil {
		return err
	}
	p, err := p.replaceBodies(func(body string) (string, error) { return f.takeIn(body, name) })
	if err != nil {
		return err
	}
	if old == "" {
		old = name + ".toml"
	}
	return atomicfile.Write(filepath.Join(string(f), old), formatPreset(p))
}

// takeIn returns the path to save for a body file. One from elsewhere keeps its own if its copy has the same name,
// so that an edit is still heard: the reader takes the copy where that path leads nowhere.
func (f Folder) takeIn(body, preset string) (string, error) {
	if !filepath.IsAbs(body) {
		return body, nil
	}
	if inside, ok := f.relative(body); ok {
		if !isPath(inside) {
			inside = "./" + inside
		}
		return filepath.ToSlash(inside), nil
	}
	data, err := textfile.ReadBytes(body)
	if err != nil {
		return body, nil //nolint:nilerr // the rest of the preset is still worth saving
	}
	file, err := f.copyIn(strings.TrimSuffix(filepath.Base(body), filepath.Ext(body)), data, preset)
	if file == filepath.Base(body) {
		return body, err
	}
	return file, err
}

// copyIn returns the name of a file that holds a body. It takes no name that is in use, or is about to be a preset's.
func (f Folder) copyIn(stem string, data []byte, preset string) (file string, err error) {
	files := f.list()
	for name, count := stem, 2; ; name, count = fmt.Sprint(stem, "-", count), count+1 {
		if file := files.named(name, bodyFile); file != "" {
			if held, _ := textfile.ReadBytes(filepath.Join(string(f), file)); bytes.Equal(held, data) {
				return file, nil
			}
		}
		if folded := foldName(name); !files.taken[folded] && folded != foldName(preset) && !slices.Contains(Bodies(), folded) {
			return name + ".toml", atomicfile.Write(filepath.Join(string(f), name+".toml"), data)
		}
	}
}

// relative returns an absolute path as counted from the folder, if it lies within it.
func (f Folder) relative(path string) (string, bool) {
	if f == "" || !filepath.IsAbs(path) {
		return "", false
	}
	folder, _ := filepath.Abs(string(f)) // Rel fails if this does
	inside, err := filepath.Rel(folder, path)
	return inside, err == nil && filepath.IsLocal(inside)
}

func (f Folder) find(name string, wanted fileKind) (path string, err error) {
	files := f.list()
	if file := files.named(name, wanted); file != "" {
		return filepath.Join(string(f), file), nil
	}
	if err := checkFileName(name); err != nil {
		return "", err
	}
	other, builtIn := bodyFile, Names()
	if wanted == bodyFile {
		other, builtIn = presetFile, Bodies()
	}
	switch err := suggest.Unknown(string(wanted), name, files.names(builtIn, wanted)); {
	case files.named(name, other) != "":
		return "", fmt.Errorf("%s is a %s, and not a %s", name, other, wanted)
	case f == "":
		return "", fmt.Errorf("%w (for your own, give their folder with --presets)", err)
	default:
		return "", err
	}
}
