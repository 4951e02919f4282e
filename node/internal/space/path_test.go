package space

import (
	"math"
	"math/cmplx"
	"testing"

	"zawa/dsp"
	"zawa/internal/lanes"
	"zawa/physics"
)

const testRate = 48_000

func listenerAt(layout dsp.Layout, place physics.Vec, echo float64) *Listener {
	return &Listener{Layout: layout, Place: place, cos: 1, echo: echo}
}

// response returns each channel's answer to a click at a place.
func response(l *Listener, place physics.Vec, seconds float64) [][]float64 {
	path, trunks, heard := NewPath(testRate, l.Layout), NewScatter(testRate, l.Layout), make([][]float64, l.Layout.Channels())
	path.Aim(l, place, 0)
	for in := (dsp.Block{1}); len(heard[0]) < int(seconds*testRate); in = (dsp.Block{}) {
		out := make([]dsp.Block, len(heard))
		path.Process(&in, out, trunks)
		trunks.Process(l, out)
		for c := range out {
			for _, x := range out[c] {
				heard[c] = append(heard[c], float64(x))
			}
		}
	}
	return heard
}

func at(samples []float64, hz float64) (sum complex128) {
	for k, x := range samples {
		sum += cmplx.Rect(x, -2*math.Pi*hz*float64(k)/testRate)
	}
	return sum
}

func inDecibels(gain complex128) float64 { return 20 * math.Log10(cmplx.Abs(gain)) }

func between(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	if t.Logf("%s: %.4g", what, got); !(got >= low && got <= high) {
		t.Errorf("%s is %.4g, not from %g to %g", what, got, low, high)
	}
}

// A rigid sphere delays low notes by 3·a·sin θ / c, and high ones by a·(θ + sin θ) / c.
func TestTheHeadDelaysAndShadowsAsASphere(t *testing.T) {
	for _, degrees := range []float64{30, 60, 90} {
		angle := degrees * math.Pi / 180
		ears := response(listenerAt(dsp.Binaural, physics.Vec{}, 0), physics.Vec{X: 4 * math.Sin(angle), Z: 4 * math.Cos(angle)}, 0.01)
		across := func(hz float64) complex128 { return at(ears[1], hz) / at(ears[0], hz) }
		low, high := cmplx.Phase(across(100))/(2*math.Pi*100), cmplx.Phase(across(5100)/across(5000))/(2*math.Pi*100)
		between(t, "the lead in the bass, over theory", low/(3*skullRadius*math.Sin(angle)/soundSpeed), 0.9, 1.1)
		between(t, "in the treble", high/(skullRadius*(angle+math.Sin(angle))/soundSpeed), 0.8, 1.1)
		between(t, "the shadow in the bass, dB", inDecibels(across(100)), 0, 1)
		between(t, "in the treble", inDecibels(across(6000)), 6, 25)
	}
	treble := func(z float64) float64 {
		return inDecibels(at(response(listenerAt(dsp.Binaural, physics.Vec{}, 0), physics.Vec{Z: z}, 0.01)[0], 8000))
	}
	between(t, "the treble from ahead over that from behind, dB", treble(4)-treble(-4), 2, 6)
}

func TestAirTakesTheTrebleByDistance(t *testing.T) {
	heard := response(listenerAt(dsp.Mono, physics.Vec{}, 0), physics.Vec{Z: 100}, 0.01)[0]
	between(t, "the loss at 3 kHz, over theory", inDecibels(at(heard, 10)/at(heard, 3000))/(20*math.Log10(math.E)*AirLoss*100*3000*3000), 0.85, 1.15)
}

func TestTheGroundReflectsAsMikisImpedanceSays(t *testing.T) {
	source, ear := physics.Vec{Y: 2, Z: 4}, physics.Vec{Y: 2}
	dry, wet := response(listenerAt(dsp.Mono, ear, 0), source, 0.05)[0], response(listenerAt(dsp.Mono, ear, 1), source, 0.05)[0]
	length := math.Hypot(4, 4)
	for _, hz := range []float64{50, 200, 500, 2000} {
		z := (1 + complex(5.5, -8.43)*complex(math.Pow(hz/floorResistivity, -0.632), 0)) * complex(4/length, 0)
		want := (z - 1) / (z + 1) * cmplx.Rect(groundCoherence*4/length, -2*math.Pi*hz*(length-4)/soundSpeed)
		between(t, "the reflection's miss, against the direct sound", cmplx.Abs(at(wet, hz)/at(dry, hz)-1-want), 0, 0.2)
	}
}

func TestATrunkAnswersAfterItsDetour(t *testing.T) {
	source, ear := physics.Vec{Y: 1, Z: 3}, physics.Vec{Y: 1}
	echo := func(trunk Obstacle) (seconds, left, right float64) {
		l := listenerAt(dsp.Stereo, ear, 1)
		l.Echoes = FindEchoes(source, ear, []Obstacle{trunk}, testRate)
		heard, loudest := response(l, source, 0.3), 0.0
		for k := testRate / 50; k < len(heard[0]); k++ {
			if x := math.Abs(heard[1][k]); x > loudest {
				seconds, loudest = float64(k)/testRate, x
			}
			left, right = left+heard[0][k]*heard[0][k], right+heard[1][k]*heard[1][k]
		}
		return seconds, left, right
	}
	seconds, left, near := echo(Obstacle{Foot: physics.Vec{X: 20}, Radius: 0.3})
	between(t, "the delay, over the detour's", seconds/((math.Hypot(20, 3)+20-3)/soundSpeed), 0.999, 1.001)
	between(t, "the left over the right", left/near, 0, 0.01)
	// A cylinder's echo falls as the cube of its distance, and the air takes some more of a click.
	_, _, far := echo(Obstacle{Foot: physics.Vec{X: 40}, Radius: 0.3})
	between(t, "the power from twice as far, dB", 10*math.Log10(far/near), -12, -9)
}

func TestAVirtualSpeakerSoundsAsAPathFromThere(t *testing.T) {
	lanes.Each(func(kernels string) {
		h, heard := NewHeadphones(testRate), make([][]float64, 2)
		h.Speakers[7][0] = 1 // at the right
		for range 8 {
			out := make([]dsp.Block, 2)
			h.Process(out)
			for ear := range out {
				for _, x := range out[ear] {
					heard[ear] = append(heard[ear], float64(x))
				}
			}
		}
		want := response(listenerAt(dsp.Binaural, physics.Vec{}, 0), physics.Vec{X: 4}, 0.01)
		for _, hz := range []float64{200, 3000} {
			between(t, kernels+": the miss between the ears", cmplx.Abs(at(heard[0], hz)/at(heard[1], hz)/(at(want[0], hz)/at(want[1], hz))-1), 0, 0.2)
			between(t, kernels+": the level, dB", inDecibels(at(heard[1], hz)/at(want[1], hz)), -0.2, 0.2)
		}
	})
}

func TestVectorTapsSumAsInPlainGo(t *testing.T) {
	lines, taps := []delayLine{newDelayLine(40)}, []tap{{0, 0, 1}, {0, 3, -2}, {0, 17, 0.5}, {0, 18, 3}, {0, 32, 4}}
	var ramp dsp.Block
	for block := range 2 {
		for k := range ramp {
			ramp[k] = float32(block*dsp.BlockSize + k)
		}
		lines[0].write(&ramp)
	}
	lanes.Each(func(kernels string) {
		var got, want dsp.Block
		addTaps(&got, lines, taps)
		for _, tap := range taps {
			for k := range want {
				want[k] += tap.gain * (ramp[k] - float32(tap.delay))
			}
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", kernels, got, want)
		}
	})
}
