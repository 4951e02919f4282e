package kernel

import (
	"zawa/internal/lanes"
)

// inaudible is the size under which a sample of the mix is zero, which hides what minGain lets in.
const inaudible = 1e-11

// sums has each sample, and the energy, spread over the lanes of a vector.
type sums struct {
	samples [Samples]lanes.Floats
	energy  lanes.Floats
}

var none sums

// Mix gathers the output of groups. The zero value is empty.
type Mix struct {
	sums sums
	used bool
}

// Empty starts a block.
func (m *Mix) Empty() { m.used = false }

// soFar returns what the next group adds to, which may be where it writes.
func (m *Mix) soFar() *sums {
	if !m.used {
		m.used = true
		return &none
	}
	return &m.sums
}

// Energy returns the sum of the squared amplitudes of the modes that are heard.
func (m *Mix) Energy() float32 {
	if !m.used {
		return 0
	}
	return across(m.sums.energy)
}

// AddTo adds the mix to out.
func (m *Mix) AddTo(out *[Samples]float32) {
	if m.used {
		s := &m.sums.samples
		gather(out, s[:], s[width:], s[2*width:], s[3*width:], &lanes.Own)
	}
}

//lanes:kernel
func gatherLane(i int, out *[Samples]float32, first, second, third, fourth []lanes.Floats, own *lanes.Indices) {
	sums := [...]float32{across(first[own[i]]), across(second[own[i]]), across(third[own[i]]), across(fourth[own[i]])}
	for n := range Samples / width {
		out[n*width+i] += lanes.Pick(max(sums[n], -sums[n]) < inaudible, 0, sums[n])
	}
}

func across(x lanes.Floats) float32 {
	return x[0] + x[4] + (x[1] + x[5]) + (x[2] + x[6] + (x[3] + x[7]))
}

// AddRamp adds in[k] · (gain + (k+1)·step) to out[k].
func AddRamp(out, in *[Samples]float32, gain, step float32) {
	addRamp(out, in, &gain, &step, &lanes.Counting)
}

//lanes:kernel
func addRampLane(i int, out, in *[Samples]float32, gain, step *float32, count *lanes.Floats) {
	ramp := *gain + *step*count[i]
	for n := range Samples / width {
		out[n*width+i] += in[n*width+i] * ramp
		ramp += *step * width
	}
}

// Within reports whether no sample is larger than a limit, or NaN.
func Within(block *[Samples]float32, limit float32) bool { return within(block, &limit) == allLanes }

//lanes:kernel
func withinLane(i int, x *[Samples]float32, limit *float32) bool {
	return isWithin(x[i], *limit) && isWithin(x[width+i], *limit) && isWithin(x[2*width+i], *limit) && isWithin(x[3*width+i], *limit)
}

func isWithin(x, limit float32) bool { return x <= limit && x >= -limit }
