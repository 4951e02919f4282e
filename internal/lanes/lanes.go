// Package lanes runs a plain Go function on eight things at once, with AVX2 or NEON.
//
// A kernel is written for one lane, and its comment ends with a directive:
//
//	//lanes:kernel
//	func growLane(i int, size *lanes.Floats, by *float32) { size[i] *= *by }
//
// From that, `go generate` writes grow(size, by), which does all lanes, and its assembly for both processors.
// So there is one source, and it is also the plain version against which the assembly is tested.
//
// A kernel is straight-line arithmetic in float32: assignments, structs, loops of a fixed length, min, max, the
// functions of this package, and calls of others that keep to the same rules. After the lane, its arguments are
// pointers and slices, none of which overlap. It may return a bool, which becomes one bit for each lane.
//
//   - Floats, indexed by the lane, are read and written as one vector. So is a longer array at a multiple of Width plus
//     the lane. Any other float32 is read by all lanes. Seeds are like Floats, for Next and Signed alone.
//   - A slice holds records: structs of float32, in fours. It is indexed by a lane of Indices, with no check of
//     bounds, and records are written whole. No lane may read a record that another writes.
//
// The assembly fuses products with sums, and its min and max may drop a NaN.
package lanes

import (
	"iter"
	"math"
	"math/bits"
)

// Width is how many lanes there are.
const Width = 8

// Floats is a number for each lane.
type Floats = [Width]float32

// Indices is a record for each lane.
type Indices = [Width]int32

// Seeds is the state of a random generator for each lane.
type Seeds = [Width]uint32

// Arguments for kernels, which are not to be changed: the lanes' own records, and their numbers from 1.
var (
	Own      = Indices{0, 1, 2, 3, 4, 5, 6, 7}
	Counting = Floats{1, 2, 3, 4, 5, 6, 7, 8}
)

// Blocks returns how many times a kernel must run for so many things.
func Blocks(count int) int { return (count + Width - 1) / Width }

// Set yields the lanes whose bits are set in a kernel's result.
func Set(mask uint8) iter.Seq[int] {
	return func(yield func(int) bool) {
		for mask != 0 && yield(bits.TrailingZeros8(mask)) {
			mask &= mask - 1
		}
	}
}

// Drain returns the sum of the lanes, and empties them.
func Drain(x *Floats) float64 {
	sum := x[0] + x[1] + (x[2] + x[3]) + (x[4] + x[5] + (x[6] + x[7]))
	*x = Floats{}
	return float64(sum)
}

// Sqrt returns the square root.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// The terms of Next (Numerical Recipes). Its period is 2³², and its high bits make good noise.
const (
	SeedFactor = 1664525
	SeedStep   = 1013904223
)

// Next steps a linear congruential generator.
func Next(seed uint32) uint32 { return seed*SeedFactor + SeedStep }

// Signed returns a seed as a number within ±2³¹.
func Signed(seed uint32) float32 { return float32(int32(seed)) }

// Pick returns a if the condition holds, and otherwise b.
func Pick(condition bool, a, b float32) float32 {
	if condition {
		return a
	}
	return b
}

// Flush returns x, or zero if it is under 1e-15. What decays would otherwise turn denormal, which is slow.
func Flush(x float32) float32 { return x + 1e-8 - 1e-8 }

// Each runs a test with the vector kernels, where there are any, and then without.
func Each(run func(name string)) {
	had := Vector
	defer func() { Vector = had }()
	if Vector {
		run("vector")
	}
	Vector = false
	run("go")
}
