package scene

import (
	"sync"
	"time"

	"zawa/presets"
)

// cacheLife is how long a preset that has been read stands for its file: long enough that a flood
// of requests does not hold up triggers, and short enough that an edit is heard at the next.
const cacheLife = 50 * time.Millisecond

// Library hands out presets by name, checked. Any goroutine may use it.
type Library struct {
	Folder presets.Folder

	mu     sync.Mutex
	cache  map[string]*Preset
	filled time.Time
}

// Read is the function Read, with the folder's bodies, and also checks the preset's programs against the folder.
func (l *Library) Read(from *presets.Preset) (*Preset, error) {
	p, err := Read(l.Folder.WithBodies(from))
	if err != nil {
		return nil, err
	}
	return p, p.checkPrograms(l.Folder)
}

// Load returns a preset that the caller may change.
func (l *Library) Load(name string) (*Preset, error) {
	shared, err := l.cached(name)
	if err != nil {
		return nil, err
	}
	own := *shared
	own.Scene = shared.Clone()
	return &own, nil
}

// Model returns a scene that a plant may take its tree and leaf from, or nil for no name. It must not be changed.
func (l *Library) Model(name string) (*Scene, error) {
	if name == "" {
		return nil, nil
	}
	shared, err := l.cached(name)
	if err != nil {
		return nil, err
	}
	return shared.Scene, shared.checkIsModel()
}

func (l *Library) cached(name string) (*Preset, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.cache == nil || time.Since(l.filled) > cacheLife {
		l.cache, l.filled = map[string]*Preset{}, time.Now()
	}
	if found := l.cache[name]; found != nil {
		return found, nil
	}
	from, err := l.Folder.Load(name)
	if err != nil {
		return nil, err
	}
	p, err := l.Read(from)
	if err == nil {
		l.cache[name] = p
	}
	return p, err
}

// Save writes a preset into the folder.
func (l *Library) Save(p *presets.Preset) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.cache = nil
	return l.Folder.Save(p)
}

// Defined lists the species, of tree or of leaf, that the folder's presets define.
func (l *Library) Defined(own func(*Scene) []string) (names []string) {
	for _, name := range l.Folder.Own() {
		if p, err := l.cached(name); err == nil {
			names = append(names, own(p.Scene)...)
		}
	}
	return names
}
