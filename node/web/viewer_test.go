package web

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"zawa/dsp"
	"zawa/node"
	"zawa/physics"
)

func TestThePageIsToldOfPlantsAndFaults(t *testing.T) {
	r := newRig(t, Options{})
	s := r.open(feedPath)
	s.until(func(b bulletin, _ []byte) bool { return b.Table != nil && len(b.Table.Params) == len(node.Params()) })
	awaitPlant := func(is func(*sketch) bool) {
		s.until(func(b bulletin, _ []byte) bool {
			s.order("POSE", "")
			return b.Plant != nil && is(b.Plant)
		})
	}
	awaitPlant(func(p *sketch) bool { return p.ClothRows > 1 && p.Leaves%p.ClothRows == 0 })
	s.send("/preset sapling")
	awaitPlant(func(p *sketch) bool { return p.ClothRows == 0 && p.Leaves > 0 })
	s.send("/tree/kind none")
	awaitPlant(func(p *sketch) bool { return p.Segments == 0 })
	s.send("/preset/save oak")
	s.until(func(b bulletin, _ []byte) bool { return strings.Contains(b.Fault, "built-in") })
}

// atRest returns a pose whose leaves are in reverse, as a pose may have them in any order.
func atRest(t testing.TB, preset string) physics.Pose {
	t.Helper()
	shape, err := node.Shape(load(t, preset), 1)
	if err != nil {
		t.Fatal(err)
	}
	pose := physics.Pose{Shape: shape, Foot: physics.Vec{X: 900, Z: -40}, Touching: make([]bool, len(shape.Leaves))}
	for _, segment := range shape.Segments {
		pose.Ends = append(pose.Ends, segment.To.Add(pose.Foot))
	}
	for i, leaf := range slices.Backward(shape.Leaves) {
		pose.Leaves, pose.Touching[i] = append(pose.Leaves, leaf.At.AddScaled(leaf.Toward, 0.06).Add(pose.Foot)), i%3 == 0
	}
	return pose
}

func TestALargeTreeIsThinnedAndStaysWhole(t *testing.T) {
	if testing.Short() {
		t.Skip("grows an oak")
	}
	pose := atRest(t, "oak")
	s := sketchOf(pose)
	data := s.encode(pose)
	if len(s.wood) != mostSegments || len(s.leaves) != mostLeaves || len(data) > 30_000 {
		t.Fatalf("%d segments and %d leaves in %d bytes", len(s.wood), len(s.leaves), len(data))
	}
	point := func(i int) physics.Vec {
		part := func(axis int) float64 {
			return s.Unit * float64(int16(binary.LittleEndian.Uint16(data[16+6*i+2*axis:])))
		}
		return physics.Vec{X: part(0), Y: part(1), Z: part(2)}.Add(pose.Foot)
	}
	for i, which := range s.wood {
		if want := pose.Shape.Segments[which].Parent; want >= 0 && s.wood[s.Parents[i]] != want || want < 0 && s.Parents[i] >= 0 {
			t.Fatalf("segment %d has lost its parent", which)
		}
		if off := point(i).Sub(pose.Ends[which]).Len(); off > 0.002 {
			t.Fatalf("segment %d is %g m off", which, off)
		}
	}
	bits := data[16+6*(mostSegments+mostLeaves):]
	for i, which := range s.leaves {
		if off := point(mostSegments + i).Sub(pose.Leaves[which]).Len(); off > 0.002 || (bits[i/8]>>(i%8)&1 == 1) != pose.Touching[which] {
			t.Fatalf("leaf %d is %g m off, or wrong about touching", which, off)
		}
	}
}

func TestLeavesPointAwayFromTheirStalks(t *testing.T) {
	pose := atRest(t, "sapling")
	towards, right := sketchOf(pose).towards(pose), 0
	for i, leaf := range pose.Shape.Leaves {
		if towards[len(towards)-1-i].Dot(leaf.Toward) > 0.9 {
			right++
		}
	}
	if right < len(towards)*9/10 {
		t.Errorf("%d of %d point the right way", right, len(towards))
	}
}

func TestPagesShareEachPose(t *testing.T) {
	pose := atRest(t, "flag")
	synctest.Test(t, func(t *testing.T) {
		calls := 0
		p := newPoser(func() (physics.Pose, bool) {
			calls++
			time.Sleep(5 * time.Millisecond)
			return pose, calls != 10 // one that is late is not a plant that has gone
		})
		var pages sync.WaitGroup
		for range maxSockets {
			pages.Go(func() {
				seen := new(picture)
				for range 30 {
					if seen = p.after(seen); seen.sketch == noPlant {
						t.Error("the plant has gone")
					}
				}
			})
		}
		began := time.Now()
		if pages.Wait(); calls > 32 || time.Since(began) < 29*shortestPeriod {
			t.Errorf("%d calls in %v for 30 poses on each page", calls, time.Since(began))
		}
	})
}

func TestASineIsAtItsPitchAndLevel(t *testing.T) {
	for _, rate := range []int{22_050, 48_000, 192_000} {
		for _, hz := range []float64{200, 1000, 9000} {
			tap := newTap(rate, 2, dsp.Stereo)
			a, sound := newAnalyser(tap), make([]float32, 2*rate/5)
			for i := range sound {
				sound[i] = float32(0.01 * math.Sin(2*math.Pi*hz*float64(i/2)/float64(rate)))
			}
			tap.write(sound)
			columns, scale := a.appendColumns(nil), tap.scale()
			last := columns[len(columns)-bands:]
			peak := slices.Max(last)
			band, level := float64(slices.Index(last, peak))+0.5, floorDB+float64(peak)/255*(ceilDB-floorDB)
			want := bands * math.Log(hz/scale.Low) / math.Log(scale.High/scale.Low)
			if count := len(columns) / bands; math.Abs(band-want) > 2 || math.Abs(level+40) > 2 || count/2 != columnsPerSecond/10 {
				t.Errorf("%g Hz at %d Hz: band %g, %.1f dB, %d columns; want band %.1f, -40 dB, 12 columns", hz, rate, band, level, count, want)
			}
		}
	}
}

func TestHearingNeitherAllocatesNorWaitsForAReader(t *testing.T) {
	tap, block := newTap(48_000, 2, dsp.Stereo), make([]float32, 2*256)
	a := newAnalyser(tap)
	if count := testing.AllocsPerRun(2000, func() { tap.write(block) }); count != 0 {
		t.Errorf("%g allocations", count)
	}
	if columns := a.appendColumns(nil); len(columns) > 2*columnsPerSecond*bands || slices.Max(columns) != 0 {
		t.Errorf("after 10 s of silence a late reader gets %d columns, up to %d", len(columns)/bands, slices.Max(columns))
	}
}
