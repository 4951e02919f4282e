package node

import (
	"errors"

	"zawa/node/internal/engine"
	"zawa/node/internal/scene"
	"zawa/physics"
	"zawa/presets"
)

// Preset returns the present state, as /preset/save would write it.
func (n *Node) Preset() *presets.Preset { return n.control.Preset() }

// Presets lists the names that /preset takes.
func (n *Node) Presets() []string { return n.folder.Names() }

// Bodies lists the names that /strike/body takes.
func (n *Node) Bodies() []string { return n.folder.Bodies() }

// CheckPreset reports the first fault in a preset's settings and plants, or the limit that its scene is past.
func CheckPreset(p *presets.Preset) error {
	_, err := scene.Read(p)
	return err
}

// Shape returns the plant at a preset's origin, as a node with that seed grows it.
// Where none stands there, it returns the first of the others.
func Shape(p *presets.Preset, seed uint64) (*physics.Shape, error) {
	composed, err := compose(p, seed)
	if err != nil {
		return nil, err
	}
	if len(composed.Plants) == 0 {
		return nil, errors.New("the scene has no plant")
	}
	return composed.Plants[0].Form.Shape()
}

// Leaf returns a preset's typical leaf.
func Leaf(p *presets.Preset) (physics.Leaf, error) {
	composed, err := compose(p, 0)
	return composed.Leaf, err
}

func compose(p *presets.Preset, seed uint64) (engine.Scene, error) {
	read, err := scene.Read(p)
	if err != nil {
		return engine.Scene{}, err
	}
	return read.Compose(seed)
}
