// Package kernel holds the inner loops of the modal bank.
//
// A mode is a complex number z that each sample multiplies by its pole p (the coupled form).
// Input adds to the real part and the imaginary part is heard, so an impulse rings as a sine.
// Unlike the direct form, this stays in tune at low frequencies in float32, and a new pole
// changes neither the amplitude nor the phase of what is ringing.
package kernel

import "zawa/internal/lanes"

//go:generate go run zawa/internal/lanes/lanegen

const (
	// Modes is the size of a Group.
	Modes = 32
	// Samples is the length of a block.
	Samples = 32

	// A lane takes several modes at a time, as one alone would wait on its own last result.
	width, vectors = lanes.Width, Modes / lanes.Width
	allLanes       = 1<<width - 1
	// stride is how many samples a free mode is turned by at once.
	stride = 4

	// floor is the energy under which a mode is set to zero after a block, and sleep (−140 dBFS) that at which it is not heard.
	floor, sleep = 1e-22, 1e-14
)

type row = [Modes]float32

// Group is the state and tuning of the modes that ring, and sleep, together. The zero value is silent.
type Group struct {
	re, im   row
	cos, sin [stride]row // the real and imaginary parts of p, p², p³ and p⁴
	// Rounding a pole changes its radius, by several percent of a slow decay.
	// Once a block the state is multiplied by a trim that undoes this.
	freeTrim, drivenTrim row
	gain, inverse        row
}

// Silence stops every mode and keeps the tuning.
func (g *Group) Silence() { g.re, g.im = row{}, row{} }

// Drive runs the group for a block of input, and adds its sound to a mix.
func (g *Group) Drive(in *[Samples]float32, mix *Mix) { drive(g, in, mix.soFar(), &mix.sums) }

// Ring is Drive with no input, and takes less time. It reports whether the group is still heard.
func (g *Group) Ring(mix *Mix) bool { return ring(g, mix.soFar(), &mix.sums) != allLanes }

// driveLane works on r = re / gain, to which the input adds as it is: that saves a product for each sample.
//
//lanes:kernel
func driveLane(i int, gr *Group, in *[Samples]float32, from, to *sums) {
	var r, im, cos, down, up [vectors]float32
	for v := range vectors {
		m := v*width + i
		r[v], im[v], cos[v] = gr.re[m]*gr.inverse[m], gr.im[m], gr.cos[0][m]
		down[v], up[v] = gr.sin[0][m]*gr.inverse[m], gr.sin[0][m]*gr.gain[m]
	}
	for k := range Samples {
		for v := range vectors {
			r[v], im[v] = in[k]-down[v]*im[v]+cos[v]*r[v], cos[v]*im[v]+up[v]*r[v]
		}
		to.samples[k][i] = im[0] + im[1] + (im[2] + im[3]) + from.samples[k][i]
	}
	for v := range vectors {
		r[v] *= gr.gain[v*width+i]
	}
	to.energy[i] = from.energy[i] + gr.settle(i, r, im, &gr.drivenTrim)
}

// ringLane turns each mode by p⁴, and for the samples between works out only the part that is heard.
//
//lanes:kernel
func ringLane(i int, gr *Group, from, to *sums) bool {
	const last = stride - 1
	var re, im [vectors]float32
	for v := range vectors {
		re[v], im[v] = gr.re[v*width+i], gr.im[v*width+i]
	}
	for turn := range Samples / stride {
		var heard [last]float32
		for k := range last {
			heard[k] = from.samples[turn*stride+k][i]
		}
		for v := range vectors {
			m := v*width + i
			for k := range last {
				heard[k] = heard[k] + re[v]*gr.sin[k][m] + im[v]*gr.cos[k][m]
			}
			re[v], im[v] = re[v]*gr.cos[last][m]-im[v]*gr.sin[last][m], im[v]*gr.cos[last][m]+re[v]*gr.sin[last][m]
		}
		for k := range last {
			to.samples[turn*stride+k][i] = heard[k]
		}
		to.samples[turn*stride+last][i] = im[0] + im[1] + (im[2] + im[3]) + from.samples[turn*stride+last][i]
	}
	energy := gr.settle(i, re, im, &gr.freeTrim)
	to.energy[i] = from.energy[i] + lanes.Pick(energy < sleep, 0, energy)
	return energy < sleep
}

// settle ends a block: it trims a lane's modes, zeroes those under the floor, and returns the sum of |z|².
func (g *Group) settle(i int, re, im [vectors]float32, trim *row) float32 {
	var energy [vectors]float32
	for v := range vectors {
		m := v*width + i
		energy[v] = re[v]*re[v] + im[v]*im[v]
		by := lanes.Pick(energy[v] < floor, 0, trim[m])
		g.re[m], g.im[m] = re[v]*by, im[v]*by
	}
	return energy[0] + energy[1] + (energy[2] + energy[3])
}
