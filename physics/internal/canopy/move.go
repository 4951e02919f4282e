package canopy

import (
	"math"
	"math/rand/v2"

	"zawa/internal/lanes"
	"zawa/physics/internal/geom32"
	"zawa/physics/internal/sway"
)

//go:generate go run zawa/internal/lanes/lanegen

// kickCount is the length of the table of random kicks, a power of two.
const kickCount = 4096

// leaf is the middle of a blade.
type leaf struct {
	at    Point
	_     float32
	shift Point // in the last step
	_     float32
}

// beat is how the leaves of one part flutter in a step.
type beat struct {
	swing float32 // m
	turn  float32 // radians of their cycle
	kick  float32 // the size of the random one
	pull  float32 // of the eddies that they share with their neighbours
}

// phases are those of a block's oscillators: each a point near the unit circle.
type phases struct{ x, y lanes.Floats }

// blades is where each leaf is, and where in its cycle.
type blades struct {
	leaves []leaf // in whole blocks, and then two that never meet
	phases []phases
	kicks  [kickCount + lanes.Width]float32
	moves  int
}

func (b *blades) init(blocks int, random *rand.Rand) {
	b.leaves, b.phases = make([]leaf, blocks*lanes.Width+2), make([]phases, blocks)
	b.leaves[len(b.leaves)-1].at.X = 1e3
	for n := range b.phases {
		for i := range lanes.Width {
			y, x := math.Sincos(2 * math.Pi * random.Float64())
			b.phases[n].x[i], b.phases[n].y[i] = float32(x), float32(y)
		}
	}
	for i := range b.kicks {
		b.kicks[i] = float32(2*random.Float64() - 1)
	}
}

// Place returns the middle of a blade.
func (b *blades) Place(leaf int) Point { return b.leaves[leaf].at }

// move flutters all leaves for a step, with the kicks from an offset on.
func (b *blades) move(all []seats, frames []sway.Frame, beats []beat, size float32, offset int) {
	for n := range all {
		first := n * lanes.Width
		kicks := (*lanes.Floats)(b.kicks[(first+offset)&(kickCount-1):])
		flutter(&all[n], &b.phases[n], frames, beats, kicks, &size, b.leaves[first:], &lanes.Own)
	}
	b.moves++
}

// flutterLane turns a noisy Hopf oscillator, and puts its leaf where that and its part take it.
//
//lanes:kernel
func flutterLane(i int, s *seats, phase *phases, frames []sway.Frame, beats []beat, kicks *lanes.Floats, size *float32, leaves []leaf, own *lanes.Indices) {
	b, x, y := beats[s.part[i]], phase.x[i], phase.y[i]
	angle := b.turn * s.tempo[i]
	square := angle * angle
	cos, sin := 1-square*(0.5-square/24), angle*(1-square/6)
	regain := 1.05 - 0.05*(x*x+y*y)
	x, y = regain*(x*cos-y*sin), regain*(x*sin+y*cos)+b.kick*kicks[i]+b.pull
	phase.x[i], phase.y[i] = x, y

	f := &frames[s.part[i]]
	onPart := s.at.At(i).AddScaled(s.stalk.At(i), *size).AddScaled(s.swing.At(i), x*b.swing).AddScaled(s.lift.At(i), y*b.swing)
	at := f.Turn.Apply(onPart).Add(f.Base)
	leaves[own[i]] = leaf{at: at, shift: at.Sub(leaves[own[i]].at)}
}

// Point is a place in single precision, which halves the memory that a crown takes.
type Point = geom32.Vec
