// Package wind is the field of gusts: Chiba's tiles of 1/f^β noise and a train of sweeps, which the mean wind carries along.
package wind

import (
	"math"
	"math/rand/v2"
	"sync/atomic"

	"zawa/physics/internal/geom"
)

// Weather is the wind as a whole.
type Weather struct {
	Speed     float64 // m/s, the mean at a height of 3 m
	Direction float64 // where it comes from, in degrees clockwise from +z
	Gustiness float64 // 0 to 1
	Sine      float64 // 0 for turbulence, 1 for Matsuura's sine, or a blend
}

const (
	sinePeriod      = 2 // s
	referenceHeight = 3 // m

	// turbulence is the speed's standard deviation over its mean, at a gustiness of 1.
	turbulence = 0.48
	// Of that, these shares are in the sweeps, up to a breeze and from a gale. The tiles have the rest: a gale breaks the sweeps' train up.
	breezeSweeps, galeSweeps = 0.88, 0.55
	breezeSpeed, galeSpeed   = 10, 18 // m/s
	// The sideways and the vertical parts of a gust are weaker than that along the wind.
	sidewaysShare, verticalShare = 0.75, 0.6

	// smallEddy is the wavelength, in metres, at which the coarse tile hands over to the fine one.
	smallEddy = 8
)

// Field is the air over all the ground. The zero value blows evenly, whatever the gustiness.
type Field struct {
	Weather
	Downwind  geom.Vec // unit
	Strongest float64  // m/s: the mean, with the peak of any played gust

	fine, coarse *tile
	sweeps       *sweeps
	gusts        []gust
	drift        geom.Vec // how far the air has been carried
	run          float64  // the length of that path
	meander      geom.Vec
	phase, swell float64 // of the sine

	sweepShare, tileShare float64
}

type seeded struct {
	seed  uint64
	field Field
}

// lastMade lends its tiles, which never change, to the next field of its seed: an export's, or a song's that starts again.
var lastMade atomic.Pointer[seeded]

// New returns still air, whose gusts will be those of a seed.
func New(seed uint64) *Field {
	if made := lastMade.Load(); made != nil && made.seed == seed {
		return new(made.field)
	}
	random := rand.New(rand.NewPCG(seed, 0x77696e64))
	field := Field{
		fine:   newTile(256, 0.23, 0.46, smallEddy, random),
		coarse: newTile(512, 1.7, smallEddy, math.Inf(1), random),
		sweeps: newSweeps(random),
	}
	lastMade.Store(&seeded{seed, field})
	return &field
}

// Advance carries the field on for some seconds.
func (f *Field) Advance(w Weather, seconds float64) {
	x, z := math.Sincos(w.Direction * math.Pi / 180)
	f.Weather, f.Downwind = w, geom.Vec{X: -x, Z: -z}
	f.drift = f.drift.AddScaled(f.Downwind, w.Speed*seconds)
	f.run += w.Speed * seconds
	// A straight path would come round the coarse tile to where it began. A winding one does not.
	f.meander = geom.Vec{X: 310 * math.Sin(f.run/2900), Z: 290 * math.Sin(f.run/2300+1)}.Sub(geom.Vec{Z: 290 * math.Sin(1)})
	f.phase = math.Mod(f.phase+seconds/sinePeriod, 1)
	f.swell = 1 + w.Sine*w.Gustiness*math.Sin(2*math.Pi*f.phase)
	f.sweepShare = breezeSweeps + (galeSweeps-breezeSweeps)*min(max((w.Speed-breezeSpeed)/(galeSpeed-breezeSpeed), 0), 1)
	f.tileShare = math.Sqrt(1 - f.sweepShare*f.sweepShare)
	f.advanceGusts(seconds)
}

// At returns the air's velocity at a place.
func (f *Field) At(p geom.Vec) geom.Vec {
	// The power law of ground with trees and houses on it, whose exponent is 1/4.
	height := min(max(p.Y, 0), 40)
	speed := f.Speed * f.swell
	if len(f.gusts) > 0 {
		speed += f.played(p)
	}
	speed *= math.Sqrt(math.Sqrt((height + 0.25) / (referenceHeight + 0.25)))
	spread := turbulence * f.Gustiness * (1 - f.Sine)
	if spread == 0 || f.fine == nil {
		return f.Downwind.Scale(speed)
	}
	// The tiles are flat, so each height reads them further across the wind.
	across := geom.Vec{X: f.Downwind.Z, Z: -f.Downwind.X}
	passed := f.run - p.Dot(f.Downwind) + frontLean*height + frontBend*f.sweeps.at(p.Dot(across)/frontWidth-0.02*f.run)
	p = p.Sub(f.drift).AddScaled(across, 0.4*p.Y)
	along, side := f.coarse.at(p.X+f.meander.X, p.Z+f.meander.Z)
	fineAlong, rise := f.fine.at(0.85*p.X+0.527*p.Z, 0.85*p.Z-0.527*p.X) // turned, so that no compass point runs along its edge

	// Near exp(x), so that a lull never blows backward.
	gust := 1 + spread*(f.sweepShare*f.sweeps.at(passed)+f.tileShare*(along+fineAlong)-0.375*spread)/4
	gust *= gust
	v := f.Downwind.Scale(gust*gust).AddScaled(across, spread*sidewaysShare*side)
	v.Y = spread * verticalShare * rise
	return v.Scale(speed)
}
