package web

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"zawa/physics"
)

const (
	mostSegments = 2000 // the rest are twigs, hidden by their leaves
	mostLeaves   = 2400 // past it, each that is sent stands for a spray of its neighbours
	// headroom is how far a plant may be pulled, in its own sizes, before a pose clips.
	headroom = 3
)

// sketch is what can be seen of a plant at rest. Points are whole numbers of Unit from its foot, three to a point.
type sketch struct {
	Leaves   int     `json:"leaves"` // of the whole plant
	Segments int     `json:"segments"`
	Unit     float64 `json:"unit"` // m

	Parents []int     `json:"parents"`
	Radii   []float32 `json:"radii"` // m
	Starts  []int16   `json:"starts"`
	Ends    []int16   `json:"ends"`

	Towards   []int8 `json:"towards"`   // the way that each leaf points, in hundredths
	ClothRows int    `json:"clothRows"` // if the leaves are the points of a cloth, column by column

	shape        *physics.Shape
	wood, leaves []int // those that are sent
}

var noPlant = &sketch{Unit: 1}

func sketchOf(pose physics.Pose) *sketch {
	shape, size := pose.Shape, 1.0
	for _, segment := range shape.Segments {
		size = max(size, segment.To.Len())
	}
	s := &sketch{
		Leaves: len(shape.Leaves), Segments: len(shape.Segments), Unit: headroom * size / math.MaxInt16,
		ClothRows: clothRows(shape), shape: shape, wood: mainWood(shape),
	}
	for _, i := range s.wood {
		segment := shape.Segments[i]
		parent, _ := slices.BinarySearch(s.wood, segment.Parent)
		from, to := s.round(segment.From), s.round(segment.To)
		s.Parents, s.Radii = append(s.Parents, min(parent, segment.Parent)), append(s.Radii, float32(segment.Radius))
		s.Starts, s.Ends = append(s.Starts, from[:]...), append(s.Ends, to[:]...)
	}
	count := min(s.Leaves, mostLeaves)
	for i := range count {
		s.leaves = append(s.leaves, i*s.Leaves/count)
	}
	for _, toward := range s.towards(pose) {
		s.Towards = append(s.Towards, int8(100*toward.X), int8(100*toward.Y), int8(100*toward.Z))
	}
	return s
}

// mainWood returns the segments to draw, in order: those that lead farthest to a tip.
// So each has its parent, and no spray is far from a branch.
func mainWood(shape *physics.Shape) []int {
	toTip, order := make([]float64, len(shape.Segments)), make([]int, len(shape.Segments))
	for i, segment := range slices.Backward(shape.Segments) {
		toTip[i], order[i] = toTip[i]+segment.Length(), i
		if segment.Parent >= 0 {
			toTip[segment.Parent] = max(toTip[segment.Parent], toTip[i])
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(toTip[b], toTip[a]) })
	return slices.Sorted(slices.Values(order[:min(len(order), mostSegments)]))
}

// towards returns the way that each leaf points. A pose has its leaves in an order of its own, so each is taken for
// the leaf of the shape that points straightest at it from near by. A spray points any way.
func (s *sketch) towards(pose physics.Pose) []physics.Vec {
	leaves, towards := s.shape.Leaves, make([]physics.Vec, len(s.leaves))
	stalks := make([]physics.Vec, len(s.leaves))
	for i, which := range s.leaves {
		leaf := leaves[which]
		towards[i], stalks[i] = leaf.Toward, leaf.At.Add(pose.Ends[leaf.Segment].Sub(s.shape.Segments[leaf.Segment].To))
	}
	if len(s.leaves) < len(leaves) {
		return towards
	}
	for i, blade := range pose.Leaves {
		best := math.Inf(1)
		for j, stalk := range stalks {
			reach := blade.Sub(stalk)
			if cost := 1.2*reach.Len() - reach.Dot(leaves[j].Toward); cost < best {
				best, towards[i] = cost, leaves[j].Toward
			}
		}
	}
	return towards
}

// clothRows knows a cloth by its leaves, which all point one way, and returns 0 for any other plant.
func clothRows(shape *physics.Shape) (rows int) {
	for _, leaf := range shape.Leaves {
		if leaf.Toward != (physics.Vec{X: 1}) {
			return 0
		}
		if leaf.At.X == shape.Leaves[0].At.X {
			rows++
		}
	}
	return rows
}

func (s *sketch) round(p physics.Vec) (rounded [3]int16) {
	for i, x := range [...]float64{p.X, p.Y, p.Z} {
		rounded[i] = int16(min(max(math.Round(x/s.Unit), -math.MaxInt16), math.MaxInt16))
	}
	return rounded
}

// encode returns a pose, little-endian: its mark in four bytes, the foot as three float32, the end of each segment
// and the middle of each leaf as three int16, and then a bit for each leaf that touches another. If a limb has broken off,
// a bit follows for each segment and each leaf, which is set if it is lost.
func (s *sketch) encode(pose physics.Pose) []byte {
	data := append(make([]byte, 0, 16+6*len(s.wood)+7*len(s.leaves)), poseMark, 0, 0, 0)
	for _, x := range [...]float64{pose.Foot.X, pose.Foot.Y, pose.Foot.Z} {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(x)))
	}
	put := func(points []physics.Vec, which []int) {
		for _, i := range which {
			for _, x := range s.round(points[i].Sub(pose.Foot)) {
				data = binary.LittleEndian.AppendUint16(data, uint16(x))
			}
		}
	}
	put(pose.Ends, s.wood)
	put(pose.Leaves, s.leaves)
	data = appendBits(data, pick(pose.Touching, s.leaves))
	if pose.Lost != nil {
		data = appendBits(data, append(pick(pose.Lost, s.wood), pick(pose.LostLeaves, s.leaves)...))
	}
	return data
}

func pick(all []bool, which []int) []bool {
	picked := make([]bool, len(which))
	for i, j := range which {
		picked[i] = all[j]
	}
	return picked
}

func appendBits(data []byte, bits []bool) []byte {
	for i, set := range bits {
		if i%8 == 0 {
			data = append(data, 0)
		}
		if set {
			data[len(data)-1] |= 1 << (i % 8)
		}
	}
	return data
}
