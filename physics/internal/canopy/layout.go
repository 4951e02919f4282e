// Package canopy flutters a plant's leaves, and finds which of them touch.
package canopy

import (
	"math"
	"math/rand/v2"
	"slices"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom"
	"zawa/physics/internal/geom32"
	"zawa/physics/internal/shape"
	"zawa/physics/internal/sway"
)

// Patches is how many parts of a crown are told apart: the eighths around its centre.
const Patches = 8

const (
	// sphereSize is the diameter of the sphere that stands for a leaf, over the length of its blade.
	sphereSize = 1.3
	// stalkReach is the distance from the wood to the middle of the blade, likewise.
	stalkReach = 0.8
	// mostCrowding is the pairs for each leaf at which spheres stop growing. Real leaves that stand
	// closer than that lie against each other, where spheres would pass through.
	mostCrowding = 1.0
)

// seats is how a block of leaves sit on their parts, in those parts' axes at rest.
type seats struct {
	part        lanes.Indices
	at, stalk   geom32.Vecs
	swing, lift geom32.Vecs  // the axes of a leaf's flutter
	tempo       lanes.Floats // against the other leaves'
}

// twigs is a block of parts that lie in one patch. Lanes that are left over repeat the first part.
type twigs struct {
	part  lanes.Indices
	leafy lanes.Floats // 1 for a part that has leaves, or else 0
	patch int
}

// Layout is the leaves of a shape, patch by patch, and with neighbours close in memory. Plants of one shape share it.
type Layout struct {
	seats   []seats
	lot     []uint8 // of each leaf
	parts   int
	twigs   []twigs
	largest float64 // m, the diameter at which the spheres reach mostCrowding
}

// PatchOf returns the patch that holds a point.
func PatchOf(crown *sway.Crown, p geom.Vec) (patch int) {
	for _, beyond := range [...]bool{p.X > crown.Centre.X, p.Y > crown.Centre.Y, p.Z > crown.Centre.Z} {
		patch *= 2
		if beyond {
			patch++
		}
	}
	return patch
}

// NewLayout seats a shape's leaves on its skeleton.
func NewLayout(plant *shape.Shape, sk *sway.Skeleton, seed uint64) *Layout {
	random := rand.New(rand.NewPCG(seed, 0x6c656166))
	count := len(plant.Leaves)
	order, lots := seating(plant, &sk.Crown)
	l := &Layout{seats: make([]seats, lanes.Blocks(count)), lot: lots, parts: len(sk.Parts), twigs: twigsOf(plant, sk)}
	rest := make([]Point, count)
	for index, leaf := range plant.Leaves {
		part, size := sk.PartOf[leaf.Segment], 0.7+0.6*random.Float64()
		swing := geom.Turn(geom.Normal(leaf.Toward), leaf.Toward, 2*math.Pi*random.Float64())
		n := int(order[index])
		s, i := &l.seats[n/lanes.Width], n%lanes.Width
		s.part[i], s.tempo[i] = int32(part), float32(0.55+0.9*random.Float64())
		s.at.Set(i, geom32.From(leaf.At.Sub(sk.Parts[part].Base)))
		s.stalk.Set(i, geom32.From(leaf.Toward.Scale(stalkReach*size)))
		s.swing.Set(i, geom32.From(swing.Scale(size)))
		s.lift.Set(i, geom32.From(swing.Cross(leaf.Toward).Scale(0.5*size)))
		rest[n] = geom32.From(leaf.At.AddScaled(leaf.Toward, 0.06*size).AddScaled(swing, 0.02))
	}
	l.largest = crowdedAt(rest)
	return l
}

// PartOf returns the part that bears a leaf.
func (l *Layout) PartOf(leaf int) int { return int(l.seats[leaf/lanes.Width].part[leaf%lanes.Width]) }

func twigsOf(plant *shape.Shape, sk *sway.Skeleton) (all []twigs) {
	leafy := make([]float32, len(sk.Parts))
	for _, leaf := range plant.Leaves {
		leafy[sk.PartOf[leaf.Segment]] = 1
	}
	var parts [Patches][]int32
	for i := range sk.Parts {
		patch := PatchOf(&sk.Crown, sk.Parts[i].Centre())
		parts[patch] = append(parts[patch], int32(i))
	}
	for patch := range parts {
		for some := range slices.Chunk(parts[patch], lanes.Width) {
			t := twigs{part: lanes.Indices(slices.Repeat(some[:1], lanes.Width)), patch: patch}
			for i, part := range some {
				t.part[i], t.leafy[i] = part, leafy[part]
			}
			all = append(all, t)
		}
	}
	return all
}

// crowdedAt returns the diameter at which spheres around the points reach mostCrowding.
func crowdedAt(points []Point) float64 {
	g, diameter := newGrid(len(points)), 0.002
	for ; diameter < 1 && len(points) > 0; diameter *= 1.5 {
		crowding := float64(g.find(points, float32(diameter))) / float64(len(points))
		if crowding < 0.01*mostCrowding {
			diameter *= 1.5 * 1.5 // which cannot crowd them 60 times as much
		}
		if crowding > 0.6*mostCrowding {
			return diameter * math.Pow(mostCrowding/crowding, 0.4)
		}
	}
	return diameter
}

// Diameter returns that of the spheres, for a length of blade.
func (l *Layout) Diameter(size float64) float64 {
	free := sphereSize * size
	return free * l.largest / math.Sqrt(math.Hypot(free*free, l.largest*l.largest))
}

// Crowding is about how many pairs touch for each leaf, for a length of blade.
func (l *Layout) Crowding(size float64) float64 {
	return mostCrowding * math.Pow(l.Diameter(size)/l.largest, 2.5)
}
