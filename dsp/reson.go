package dsp

import (
	"math"

	"zawa/internal/filter"
)

// resonFloor is the state under which a reson is set to zero, well before it turns denormal.
const resonFloor = 1e-11

// Reson is a two-pole band-pass filter with a peak gain of 1 (Matsuura 2023, eq. 5.25 to 5.27):
//
//	y[t] = x[t] − R·x[t−2] + 2R·cos θ·y[t−1] − R²·y[t−2]
//
// Run as written, that bursts when it is tuned downward. So the same response is computed by a trapezoidal
// state-variable filter, whose state has the size of the output and cannot grow under any glide.
type Reson struct {
	rate          float64
	hz, bandwidth float64
	now, next     filter.Section
	tuned, glide  bool
	u, v          float32
}

// NewReson returns a filter for a sample rate in hertz. It is silent until it is tuned.
func NewReson(rate float64) *Reson { return &Reson{rate: rate} }

// Tune sets the centre and the width at −3 dB, both in hertz. The filter glides there over the next block, unless
// it is new. It fades out as the centre nears the Nyquist frequency. A NaN is ignored.
func (r *Reson) Tune(hz, bandwidth float64) {
	if math.IsNaN(hz) || math.IsNaN(bandwidth) || r.tuned && hz == r.hz && bandwidth == r.bandwidth {
		return
	}
	r.hz, r.bandwidth = hz, bandwidth
	r.next = filter.Reson(hz/r.rate, bandwidth/r.rate)
	r.glide = r.tuned
	if !r.tuned {
		r.now, r.tuned = r.next, true
	}
}

// Process filters a block in place. If input takes the filter out of range, it gives silence and starts afresh.
func (r *Reson) Process(io *Block) {
	if r.glide {
		r.processGliding(io)
	} else {
		r.processSteady(io)
	}
	if size := math.Abs(float64(r.u)) + math.Abs(float64(r.v)); size < resonFloor {
		r.u, r.v = 0, 0
	} else if !finite(size) {
		r.u, r.v, *io = 0, 0, Block{}
	}
}

// processSteady steps the state by two samples at once, which halves the chain of results that wait on each other.
func (r *Reson) processSteady(io *Block) {
	s, u, v := &r.now, r.u, r.v
	uu, uv, vv := s.UU*s.UU-s.UV*s.UV, s.UV*(s.UU+s.VV), s.VV*s.VV-s.UV*s.UV
	ux, vx := s.UU*s.UX+s.UV*s.VX, s.VV*s.VX-s.UV*s.UX
	yu, yv, yx := s.YU*s.UU-s.YV*s.UV, s.YU*s.UV+s.YV*s.VV, s.YU*s.UX+s.YV*s.VX
	for k := 0; k < BlockSize-1; k += 2 {
		x0, x1 := io[k], io[k+1]
		io[k] = s.YU*u + s.YV*v + s.YX*x0
		io[k+1] = yu*u + yv*v + (yx*x0 + s.YX*x1)
		u, v = uu*u+uv*v+(ux*x0+s.UX*x1), vv*v-uv*u+(vx*x0+s.VX*x1)
	}
	r.u, r.v = u, v
}

// processGliding blends the two sections. Neither lengthens the state, so no blend of them does.
func (r *Reson) processGliding(io *Block) {
	s, to, u, v := &r.now, &r.next, r.u, r.v
	d := filter.Section{
		UU: to.UU - s.UU, UV: to.UV - s.UV, UX: to.UX - s.UX,
		VV: to.VV - s.VV, VX: to.VX - s.VX,
		YU: to.YU - s.YU, YV: to.YV - s.YV, YX: to.YX - s.YX,
	}
	var t float32
	for k := range io {
		t += 1.0 / BlockSize
		x, uv := io[k], s.UV+t*d.UV
		io[k] = (s.YU+t*d.YU)*u + (s.YV+t*d.YV)*v + (s.YX+t*d.YX)*x
		u, v = (s.UU+t*d.UU)*u+uv*v+(s.UX+t*d.UX)*x, (s.VV+t*d.VV)*v-uv*u+(s.VX+t*d.VX)*x
	}
	r.u, r.v, r.now, r.glide = u, v, r.next, false
}

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}
