package physics

import (
	"errors"
	"fmt"

	"zawa/physics/internal/shape"
)

// Kind is the way that a plant's shape is made.
type Kind uint8

// The kinds of plant.
const (
	Tall  Kind = iota // Matsuura's tall tree
	Shrub             // Matsuura's shrub
	Grown             // by Kanayama's model, from a Species
	Grass             // a patch of stems
	Flag              // a sheet on a pole
	Palm              // a head of fronds
	Reeds             // a patch of tall stems
)

// MaxLeaves is the most leaves that one plant may have.
const MaxLeaves = 200_000

const maxEdges = 50_000

// Form is all that decides a plant's shape. It is comparable.
type Form struct {
	Kind          Kind
	Levels        int // forks above the trunk: Matsuura's tree_h
	Branching     int // the most limbs at a fork: tree_w
	LeavesPerEdge int // leaf_num; 0 strips any kind of plant bare
	Species       Species
	Age           int // years
	Seed          uint64
}

func (f Form) sketch() shape.Sketch {
	return shape.Sketch{Shrub: f.Kind == Shrub, Levels: f.Levels, Branching: f.Branching, LeavesPerEdge: f.LeavesPerEdge}
}

// Check refuses a form that is too large, without building it. Only growing a tree can tell its size.
func (f Form) Check() error {
	switch {
	case f.LeavesPerEdge < 0 || f.LeavesPerEdge > MaxLeaves/shape.GrassStems:
		return fmt.Errorf("%d leaves on an edge is out of range", f.LeavesPerEdge)
	case f.Kind == Grown:
		return f.Species.Check()
	case f.Kind != Tall && f.Kind != Shrub:
		return nil
	case f.Levels < 1 || f.Levels > 30 || f.Branching < 2:
		return errors.New("a tree needs 1 to 30 levels, and at least 2 limbs at a fork")
	}
	edges := f.sketch().Edges()
	if leaves := edges * float64(f.LeavesPerEdge); leaves > MaxLeaves {
		return fmt.Errorf("a tree of %.0f leaves is past the limit of %d on one plant", leaves, MaxLeaves)
	}
	if edges > maxEdges {
		return fmt.Errorf("a tree of %.0f edges is past the limit of %d on one plant", edges, maxEdges)
	}
	return nil
}

// Shape builds the plant.
func (f Form) Shape() (*Shape, error) {
	if err := f.Check(); err != nil {
		return nil, err
	}
	switch f.Kind {
	case Grass:
		return shape.Grass(f.LeavesPerEdge, 1, f.Seed), nil
	case Reeds:
		return shape.Grass(f.LeavesPerEdge, 2.5, f.Seed), nil
	case Palm:
		return shape.Palm(f.LeavesPerEdge, f.Seed), nil
	case Flag:
		return shape.Flag(f.LeavesPerEdge == 0), nil
	case Grown:
		grown, err := f.Species.numbers.Grow(f.Age, f.Seed)
		if err == nil && f.LeavesPerEdge == 0 {
			grown.Leaves = nil
		}
		return grown, err
	default:
		return f.sketch().Build(f.Seed), nil
	}
}

// Motion is the way that a plant is moved.
type Motion uint8

// The motions, from the finest to the cheapest.
const (
	Auto  Motion = iota // chosen by distance and budget
	Rods                // Cosserat rods, with every leaf tested for contact
	Nodes               // Kanayama's node points
	Noise               // Chiba's bending, straight from the wind
)
