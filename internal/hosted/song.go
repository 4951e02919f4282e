package hosted

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"zawa/internal/atomicfile"
	"zawa/internal/textfile"
	"zawa/node"
	"zawa/presets"
)

const (
	songVersion = 1
	programsKey = "/midi/programs"
)

// song is the state that a host saves. It needs no file of the machine that it was made on.
type song struct {
	Version int `json:"version"`
	making
	Name   string `json:"name"`   // of the preset that it began as
	Preset string `json:"preset"` // as a file would have it

	Programs map[string]string `json:"programs,omitempty"` // the user's presets that program changes choose, likewise
	Bodies   map[string][]byte `json:"bodies,omitempty"`   // the files that any of those name, by their paths

	loaded *presets.Preset // in place of all those, until the first node is built
}

func decodeSong(state []byte) (s song, err error) {
	if err := json.Unmarshal(state, &s); err != nil {
		return s, fmt.Errorf("the saved state is damaged: %w", err)
	}
	if s.Version != songVersion {
		return s, fmt.Errorf("the saved state is of version %d, and this release reads %d", s.Version, songVersion)
	}
	return s, nil
}

// archive packs a user's files into a song, and unpacks them. Any goroutine may use it.
type archive struct {
	folder presets.Folder

	mu     sync.Mutex
	bodies map[string][]byte // as last read, for when a file has gone
}

// open starts a song from a preset's name or path.
func (a *archive) open(nameOrPath string) (song, error) {
	load := a.folder.Load
	if isPath(nameOrPath) {
		load = presets.Load
	}
	p, err := load(nameOrPath)
	if err == nil {
		err = node.CheckPreset(p)
	}
	return song{making: making{Seed: 1}, loaded: p}, err
}

func isPath(text string) bool { return strings.ContainsAny(text, `./\`) }

// bodyFiles returns where a preset names them.
func bodyFiles(p *presets.Preset) (paths []*string) {
	for _, s := range p.Settings {
		if strings.HasSuffix(s.Address, "/body") && len(s.Values) == 1 && isPath(s.Values[0]) {
			paths = append(paths, &s.Values[0])
		}
	}
	return paths
}

// presetsNamed returns those that a preset needs, some of which may be built in.
func presetsNamed(p *presets.Preset) (names []string) {
	for _, s := range p.Settings {
		if s.Address == programsKey {
			names = append(names, s.Values...)
		}
	}
	for _, plant := range p.Plants {
		if plant.Preset != nil {
			names = append(names, plant.Preset.Name)
		}
	}
	return names
}

func (a *archive) pack(p *presets.Preset, m making) song {
	s := song{Version: songVersion, making: m, Name: p.Name, Programs: map[string]string{}, Bodies: map[string][]byte{}}
	s.Preset = a.packOne(&s, p)
	return s
}

func (a *archive) packOne(s *song, p *presets.Preset) string {
	for _, path := range bodyFiles(p) {
		if body := a.readBody(*path); body != nil {
			s.Bodies[*path] = body
		}
	}
	for _, name := range presetsNamed(p) {
		name = strings.ToLower(name)
		if _, isPacked := s.Programs[name]; isPacked || !slices.Contains(a.folder.Own(), name) {
			continue
		}
		if program, err := a.folder.Load(name); err == nil {
			s.Programs[name] = "" // they may name each other
			s.Programs[name] = a.packOne(s, a.folder.WithBodies(program))
		}
	}
	return string(presets.FormatPreset(p))
}

func (a *archive) readBody(path string) []byte {
	a.mu.Lock()
	defer a.mu.Unlock()
	if body, err := textfile.ReadBytes(path); err == nil {
		a.bodies[path] = body
	}
	return a.bodies[path]
}

// unpack returns a song's preset, after putting back the files that this machine lacks.
// What cannot be had, such as a later release's setting, is reported and left out.
func (a *archive) unpack(s song, report func(error)) (*presets.Preset, error) {
	if s.loaded != nil {
		return s.loaded, nil
	}
	report(a.restorePrograms(s))
	p, err := a.parse(s, s.Name, s.Preset)
	if err != nil {
		return nil, err
	}
	if a.check(p) != nil {
		p.Settings = slices.DeleteFunc(p.Settings, func(setting presets.Setting) bool {
			alone := *p
			alone.Settings, alone.Plants = []presets.Setting{setting}, nil
			err := a.check(&alone)
			report(err)
			return err != nil
		})
	}
	return p, nil
}

func (a *archive) check(p *presets.Preset) error {
	for _, name := range presetsNamed(p) {
		if err := a.folder.Check(name); err != nil {
			return fmt.Errorf("program changes are off: %w", err)
		}
	}
	return node.CheckPreset(p)
}

func (a *archive) parse(s song, name, text string) (*presets.Preset, error) {
	p, err := presets.ParsePreset(filepath.Join(string(a.folder), "the saved state"), []byte(text))
	if err != nil {
		return nil, err
	}
	p.Name = name
	for _, path := range bodyFiles(p) {
		for saved, body := range s.Bodies {
			// A path from another kind of system is not absolute here, and has been joined to the folder's.
			if *path == saved || *path == filepath.Join(string(a.folder), filepath.FromSlash(saved)) {
				if *path, err = restoreBody(*path, body); err != nil {
					return nil, err
				}
				break
			}
		}
	}
	return p, nil
}

// restorePrograms saves in the user's folder those that it lacks. It never writes over one.
func (a *archive) restorePrograms(s song) (err error) {
	for range len(s.Programs) { // one may need another to be there
		err = nil
		for name, text := range s.Programs {
			if !slices.Contains(a.folder.Own(), name) {
				p, fault := a.parse(s, name, text)
				if fault == nil {
					fault = a.folder.Save(p)
				}
				err = errors.Join(err, fault)
			}
		}
		if err == nil {
			break
		}
	}
	return err
}

// restoreBody returns a path that holds the body: its own if that is unchanged, or else one in the user's cache.
func restoreBody(path string, body []byte) (_ string, err error) {
	holdsIt := func(path string) bool {
		found, err := textfile.ReadBytes(path)
		return err == nil && bytes.Equal(found, body)
	}
	if holdsIt(path) {
		return path, nil
	}
	cache, _ := os.UserCacheDir()
	for _, folder := range []string{cache, os.TempDir()} {
		path = filepath.Join(folder, "zawa", "bodies", fmt.Sprintf("%.8x.toml", sha256.Sum256(body)))
		if folder == "" {
			continue
		}
		if holdsIt(path) {
			return path, nil
		}
		if err = errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), atomicfile.Write(path, body)); err == nil {
			break
		}
	}
	return path, err
}
