package scene

import (
	"maps"
	"os"
	"path/filepath"
	"sync"

	"zawa/node/internal/engine"
	"zawa/node/internal/param"
	"zawa/physics"
	"zawa/presets"
)

// ownTrunk is the body that the engine takes from each plant.
const ownTrunk = "trunk"

// Bodies keeps those that have been loaded, since the engine knows them by their pointers.
type Bodies map[string]*physics.Body

// Compose is Scene.Compose, with the body, the chimes and the drop.
func (b Bodies) Compose(s *Scene, seed uint64) (engine.Scene, error) {
	composed, err := s.Compose(seed)
	if err != nil {
		return composed, err
	}
	if name := s.Values.Text(param.StrikeBody); name != ownTrunk || len(composed.Plants) == 0 {
		if composed.Body, err = b.load(name); err != nil {
			return composed, err
		}
	}
	if composed.Chimes = int(s.Values.Number(param.ChimeCount)); composed.Chimes > 0 {
		if composed.Chime, err = b.load(s.Values.Text(param.ChimeBody)); err != nil {
			return composed, err
		}
	}
	composed.Drop, err = loadDrop(s.Values.Text(param.DropObject), s.Values.Text(param.DropGround))
	return composed, err
}

// Check loads a preset's bodies, so that a fault names the line that asked for it.
func (b Bodies) Check(p *Preset) error {
	for _, row := range [...]*param.Row{param.StrikeBody, param.ChimeBody} {
		if name := p.Values.Text(row); name != row.Default[0].String() {
			if _, err := b.load(name); err != nil {
				return located(p.Sources[row], err)
			}
		}
	}
	return nil
}

// ForgetFiles has the body files read again, so that an edit is heard.
func (b Bodies) ForgetFiles() {
	maps.DeleteFunc(b, func(name string, _ *physics.Body) bool { return filepath.IsAbs(name) })
}

func (b Bodies) load(nameOrPath string) (*physics.Body, error) {
	key := nameOrPath
	if info, err := os.Stat(key); filepath.IsAbs(key) && err == nil { // a file that is fitted anew is heard when it is next chosen
		key += info.ModTime().String()
	}
	if b[key] == nil {
		body, err := presets.LoadBody(nameOrPath)
		if err != nil {
			return nil, err
		}
		b[key] = &body
	}
	return b[key], nil
}

// drops holds each pair of object and ground that has been computed, for all nodes. None is ever changed.
var drops sync.Map

func loadDrop(object, ground string) (*physics.Drop, error) {
	key := [2]string{object, ground}
	known, ok := drops.Load(key)
	if !ok {
		drop, err := presets.LoadDrop(object, ground)
		if err != nil {
			return nil, err
		}
		known, _ = drops.LoadOrStore(key, &drop)
	}
	return known.(*physics.Drop), nil
}
