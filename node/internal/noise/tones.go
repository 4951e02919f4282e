package noise

import (
	"math"
	"math/rand/v2"

	"zawa/dsp"
	"zawa/internal/filter"
	"zawa/internal/lanes"
)

// Tones is Sources in which each noise is a sum of bands, as through dsp's resons. Filters commute,
// so each band takes white noise, and only their sum is made 1/f.
type Tones struct {
	*Sources
	rate  float64
	bands []band
}

// band is one reson for each noise.
type band struct {
	seeds   lanes.Seeds
	u, v    lanes.Floats
	now, to setting
	share   float32 // of the way from now to there that this block goes
	blocks  int     // left of that way
	heard   bool
}

type setting struct{ uu, uv, ux, vv, vx, yu, yv, yx, gain lanes.Floats }

func (s *setting) tune(i int, f filter.Section) {
	s.uu[i], s.uv[i], s.ux[i], s.vv[i], s.vx[i], s.yu[i], s.yv[i], s.yx[i] = f.UU, f.UV, f.UX, f.VV, f.VX, f.YU, f.YV, f.YX
}

// NewTones returns noises of so many bands.
func NewTones(rate float64, seed uint64, bands int) *Tones {
	t, random := &Tones{Sources: New(rate, seed), rate: rate, bands: make([]band, bands)}, rand.NewPCG(seed, 0x746f6e65)
	for i := range t.bands {
		t.bands[i].seeds = newSeeds(random)
	}
	return t
}

// Tune glides one band of a noise to a centre and a width in hertz, and to a gain. All of a band's noises arrive
// together, after the blocks last given. With a gain of 0, or anything that is not finite, it fades where it is.
func (t *Tones) Tune(noise, band int, hz, width, gain float64, blocks int) {
	b := &t.bands[band]
	if !(math.Abs(hz+width+gain) < 1e9) || gain < 1e-12 {
		gain = 0
	} else {
		section := filter.Reson(hz/t.rate, width/t.rate)
		if b.to.tune(noise, section); b.now.gain[noise] == 0 {
			b.now.tune(noise, section)
		}
		b.heard = true
	}
	b.to.gain[noise], b.blocks = float32(gain), max(blocks, 1)
}

// Process adds the next block to each channel.
func (t *Tones) Process(out []dsp.Block) {
	if t.silent() {
		return
	}
	sum := &nothing
	for i := range t.bands {
		b := &t.bands[i]
		if !b.heard {
			continue
		}
		b.share = 1 / float32(max(b.blocks, 1))
		sing(b, sum, &t.spread)
		sum = &t.spread
		if b.blocks--; b.blocks == 0 {
			b.now, b.heard = b.to, b.to.gain != lanes.Floats{}
		}
	}
	if sum == &nothing {
		t.spread = nothing
	}
	t.place(out)
}

var nothing spread

// glide moves a coefficient on for a block. No blend of two resons lengthens their state.
func (b *band) glide(i int, now, to *lanes.Floats) float32 {
	now[i] += b.share * (to[i] - now[i])
	return now[i]
}

// singLane adds a band to the sum of those before it, which may be where it writes.
//
//lanes:kernel
func singLane(i int, b *band, from, to *spread) {
	uu, uv, vv := b.glide(i, &b.now.uu, &b.to.uu), b.glide(i, &b.now.uv, &b.to.uv), b.glide(i, &b.now.vv, &b.to.vv)
	yu, yv := b.glide(i, &b.now.yu, &b.to.yu), b.glide(i, &b.now.yv, &b.to.yv)
	ux, vx, yx := perSeed*b.glide(i, &b.now.ux, &b.to.ux), perSeed*b.glide(i, &b.now.vx, &b.to.vx), perSeed*b.glide(i, &b.now.yx, &b.to.yx)
	seed, u, v, gain := b.seeds[i], b.u[i], b.v[i], b.now.gain[i]
	slope := (b.glide(i, &b.now.gain, &b.to.gain) - gain) / dsp.BlockSize
	for k := range dsp.BlockSize {
		seed = lanes.Next(seed)
		x := lanes.Signed(seed)
		gain += slope
		to[k][i] = from[k][i] + gain*(yx*x+yu*u+yv*v)
		u, v = ux*x+uu*u+uv*v, vx*x-uv*u+vv*v
	}
	b.seeds[i], b.u[i], b.v[i] = seed, u, v
}
