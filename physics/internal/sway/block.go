package sway

import (
	"cmp"
	"slices"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom32"
)

//go:generate go run zawa/internal/lanes/lanegen

// block is up to eight parts that are moved together, one in each lane. None is the parent of another.
// A lane that is left over has the spare frame, which follows those of the parts, and an arm that no force can turn.
type block struct {
	count         int
	index, parent lanes.Indices

	base, offset, arm, axis geom32.Vecs
	length, bend, twist     lanes.Floats
}

// burdens is the weight and the windage of a block's parts.
type burdens struct{ mass, inertia, side, twigSide, leaves lanes.Floats }

func (b *burdens) set(i int, of *burden, share float64) {
	b.mass[i], b.inertia[i] = float32(share*of.mass), float32(share*of.inertia)
	b.side[i], b.twigSide[i], b.leaves[i] = float32(share*of.side), float32(share*of.twigSide), float32(share*of.leaves)
}

// slot is where a part lies among blocks.
type slot struct{ block, lane int }

// schedule is parts in blocks, each after that of its parent.
type schedule struct {
	blocks  []block
	burdens []burdens
	slots   []slot // by part
}

// add puts parts in new blocks, and fills those as well as it can by starting the longest chains first (Hu 1961).
// Parts that load their parents must not share a block with a sibling, as both would write to one record.
func (s *schedule) add(sk *Skeleton, parts []int, loadParents bool) {
	if s.slots == nil {
		s.slots = slices.Repeat([]slot{{block: -1}}, len(sk.Parts))
	}
	chain := make([]int, len(sk.Parts))
	for _, part := range slices.Backward(parts) {
		parent := sk.Parts[part].Parent
		chain[parent] = max(chain[parent], chain[part]+1)
	}
	slices.SortStableFunc(parts, func(a, b int) int { return cmp.Compare(chain[b], chain[a]) })
	open := len(s.blocks) // those before it are full
	for _, part := range parts {
		parent := sk.Parts[part].Parent
		at := max(open, s.slots[parent].block+1)
		for at < len(s.blocks) && !s.blocks[at].takes(parent, loadParents) {
			at++
		}
		if at == len(s.blocks) {
			s.blocks, s.burdens = append(s.blocks, emptyBlock(len(sk.Parts))), append(s.burdens, burdens{})
		}
		lane := s.blocks[at].add(part, &sk.Parts[part])
		s.slots[part] = slot{at, lane}
		s.burdens[at].set(lane, &sk.Parts[part].burden, 1)
		for open < len(s.blocks) && s.blocks[open].count == lanes.Width {
			open++
		}
	}
}

func emptyBlock(spare int) (b block) {
	for i := range lanes.Width {
		b.index[i], b.arm.Y[i], b.bend[i], b.twist[i] = int32(spare), 1, 1, 1
	}
	return b
}

func (b *block) takes(parent int, loadParents bool) bool {
	clash := loadParents && parent != 0 && slices.Contains(b.parent[:b.count], int32(parent))
	return b.count < lanes.Width && !clash
}

func (b *block) add(index int, p *Part) (lane int) {
	i := b.count
	b.count++
	b.index[i], b.parent[i] = int32(index), int32(p.Parent)
	b.base.Set(i, geom32.From(p.Base))
	b.offset.Set(i, geom32.From(p.offset))
	b.arm.Set(i, geom32.From(p.arm))
	b.axis.Set(i, geom32.From(p.Axis))
	b.length[i], b.bend[i], b.twist[i] = float32(p.Length), float32(p.bend), float32(p.twist)
	return i
}

// between returns the numbers from first up to end.
func between(first, end int) []int {
	numbers := make([]int, end-first)
	for i := range numbers {
		numbers[i] = first + i
	}
	return numbers
}

// sample finds the wind at each part's centre.
func (b *block) sample(wind *geom32.Vecs, site *Site, frames []Frame) {
	for i, part := range b.index[:b.count] {
		wind.Set(i, geom32.From(site.Flow(frames[part].Centre.Vec())))
	}
}

// pose hangs a part on its parent, at a given turn. It also returns how far its centre is from its place of rest.
func (b *block) pose(i int, under *Frame, turn geom32.Quat) (Frame, geom32.Vec) {
	moved := under.moved.Add(under.Turn.Shift(b.offset.At(i)))
	centre := moved.Add(turn.Shift(b.arm.At(i)))
	return Frame{Turn: turn, Base: b.base.At(i).Add(moved), Centre: b.base.At(i).Add(b.arm.At(i)).Add(centre), moved: moved}, centre
}

// drag returns the force of air that passes a part whose axis is as given, and that force over the air's speed.
// The part's own wood feels only the air that crosses it.
func (b *burdens) drag(i int, air, axis geom32.Vec, leafArea float32) (force geom32.Vec, perSpeed float32) {
	const half = airDensity / 2
	speed, across := air.Len(), air.Across(axis)
	own := half * woodDrag * b.side[i] * across.Len()
	carried := half * foldingSpeed * speed * (0.6*woodDrag*b.twigSide[i] + leafDrag*b.leaves[i]*leafArea) / (foldingSpeed + speed)
	return air.Scale(carried).AddScaled(across, own), own + carried
}

// stepping is what all parts share in a step.
type stepping struct {
	dt, perSecond float32
	leafArea      float32 // m²
	renewal, kick float32 // of the twigs' wakes
}

func newStepping(site *Site, dt float64) stepping {
	renewal := float32(min(site.Air.Strongest*dt/wakeEddy, 1))
	return stepping{float32(dt), float32(1 / dt), float32(site.LeafArea), renewal, lanes.Sqrt(renewal * (2 - renewal))}
}
