package space

import (
	"math"

	"zawa/dsp"
	"zawa/physics"
)

const (
	// floorResistivity, in kPa·s/m², is how the floor of a wood resists a flow of air.
	floorResistivity = 31.5
	// groundCoherence is the share of the reflection that rough ground and eddies leave in step with the direct sound.
	groundCoherence = 0.8
	// In seconds: the most that the ground's reflection lags, and that a sound travels.
	longestLag, longestTravel = 0.025, 3
)

// Travel returns the seconds that a sound takes from a place to the listener, as far as Echo lets that be heard.
func Travel(from, listener physics.Vec, echo float64) float64 {
	return echo * min(from.Sub(listener).Len()/soundSpeed, longestTravel)
}

// Path is the way from one place to the listener: through the air, off the ground, and into the speakers or the ears.
type Path struct {
	rate   float64
	air    Lowpass
	ground reflection
	send   ramp // to the trunks
	panner dsp.Panner
	head   *head // for headphones, to which the panner then gives only the level
	mono   [1]dsp.Block
}

// NewPath returns a silent one.
func NewPath(rate float64, layout dsp.Layout) *Path {
	p := &Path{rate: rate}
	p.ground.line = newDelayLine(1 + longestLag*rate)
	if layout == dsp.Binaural {
		p.head = newHead(rate)
	}
	return p
}

// Aim moves to a place within some blocks. With 0 it starts afresh there.
func (p *Path) Aim(l *Listener, place physics.Vec, blocks int) {
	b := l.Bearing(place)
	amplitude := math.Sqrt(b.Power)
	p.point(l, &b, amplitude, b.Distance, blocks)
	p.ground.aim(l, place, &b, p.rate, blocks)
	p.send.aim(l.echo*math.Sqrt(amplitude), blocks)
}

// point takes the metres of air that the sound has come through.
func (p *Path) point(l *Listener, b *Bearing, amplitude, metres float64, blocks int) {
	if blocks == 0 {
		p.air = Lowpass{}
	}
	p.air.First = Pole(AirLoss*metres, p.rate)
	p.air.Second = p.air.First
	if p.head == nil {
		p.panner.Aim(l.Pan(b.Direction, amplitude), blocks)
		return
	}
	if blocks == 0 {
		p.head.reset()
	}
	p.panner.Aim(dsp.Gains{float32(amplitude)}, blocks)
	p.head.aim(b.Direction, blocks)
}

// Fade falls silent within some blocks.
func (p *Path) Fade(blocks int) {
	p.panner.Aim(dsp.Gains{}, blocks)
	p.send.aim(0, blocks)
}

// Silent reports whether a fade is over.
func (p *Path) Silent() bool { return p.panner.Silent() }

// Process adds a block, which it overwrites, to each channel. What goes toward the trunks goes to a Scatter.
func (p *Path) Process(in *dsp.Block, out []dsp.Block, trunks *Scatter) {
	if from, to := p.send.next(); from > 0 || to > 0 {
		addFading(&trunks.in, in, from, to)
		trunks.fed = true
	}
	p.ground.process(in)
	p.air.Process(in)
	if p.head == nil {
		p.panner.Process(in, out)
		return
	}
	p.mono[0] = dsp.Block{}
	p.panner.Process(in, p.mono[:])
	p.head.process(&p.mono[0], out)
}

// reflection is the image of a source in the ground.
type reflection struct {
	line        delayLine
	delay, gain ramp
	floor       shelf
	block       dsp.Block
}

// aim stands a shelf in for the reflection coefficient (Z sin ψ − 1) / (Z sin ψ + 1), with Miki's impedance
// Z = 1 + (5.5 − 8.43i)·(f/σ)^−0.632. That is 1 in the bass, and turns over where |Z − 1| = 1 + 1/sin ψ.
func (r *reflection) aim(l *Listener, place physics.Vec, direct *Bearing, rate float64, blocks int) {
	if l.echo == 0 {
		r.gain.aim(0, blocks)
		return
	}
	apart, rise := math.Hypot(place.X-l.Place.X, place.Z-l.Place.Z), max(place.Y, 0)+max(l.Place.Y, 0)
	length := max(math.Hypot(apart, rise), direct.Distance, headRadius)
	r.gain.aim(l.echo*groundCoherence*math.Sqrt(spreading(length*length)/direct.Power), blocks)
	if r.gain.now == 0 || blocks == 0 {
		r.line.reset()
		r.floor.state, blocks = 0, 0
	}
	r.delay.aim(max(min((length-direct.Distance)/soundSpeed, longestLag)*rate, 1), blocks)

	const miki, power = 10.07, 0.632
	sine := rise / length
	plane := floorResistivity * math.Pow(miki*sine/(1+sine), 1/power)
	// At a grazing angle the ground wave keeps the bass, up to where the numerical distance kr/2|Z|² is 1.
	grazing := floorResistivity * math.Pow(miki*miki*soundSpeed/(math.Pi*length*floorResistivity), 1/(1+2*power))
	r.floor.tune(math.Hypot(plane, grazing), rate)
	r.floor.treble.aim((sine-1)/(sine+1), blocks)
}

func (r *reflection) process(io *dsp.Block) {
	from, to := r.gain.next()
	if from == 0 && to == 0 {
		return
	}
	r.line.write(io)
	early, late := r.delay.next()
	r.line.read(&r.block, early, late)
	r.floor.process(&r.block)
	addFading(io, &r.block, from, to)
}
