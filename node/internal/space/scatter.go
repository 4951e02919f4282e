package space

import (
	"math"

	"zawa/dsp"
)

// In seconds: how long one set of echoes takes to give way to the next, and how often their places are looked at.
const echoFade, echoControl = 0.04, 0.005

// Scatter plays the listener's Echoes of what Paths send to it. It costs nothing while they send none.
type Scatter struct {
	rate     float64
	in       dsp.Block
	fed      bool
	passing  shelf // takes out the bass
	line     [1]delayLine
	ringing  int // blocks until the line is empty
	level    float64
	now, was *Echoes
	share    ramp // of now
	volume   ramp
	paths    [echoGroups]*Path
	blocks   int
	sum      [2]dsp.Block // of now and of was
}

// NewScatter takes a sample rate in hertz.
func NewScatter(rate float64, layout dsp.Layout) *Scatter {
	s := &Scatter{rate: rate, line: [1]delayLine{newDelayLine(latestEcho * rate)}}
	for i := range s.paths {
		s.paths[i] = NewPath(rate, layout)
	}
	return s
}

func (s *Scatter) blocksIn(seconds float64) int { return int(seconds*s.rate/dsp.BlockSize) + 1 }

// Level is about the amplitude of the echoes that are still to come.
func (s *Scatter) Level() float64 { return s.level }

// Damp fades out the echoes that are on their way.
func (s *Scatter) Damp() { s.volume.aim(0, s.blocksIn(echoFade)) }

// Process adds the next block to each channel.
func (s *Scatter) Process(l *Listener, out []dsp.Block) {
	fresh := s.ringing == 0
	if s.fed && (l.Echoes != nil || !fresh) {
		s.ringing = s.blocksIn(latestEcho)
	}
	if s.ringing > 0 {
		s.follow(l, fresh)
		s.take()
		s.play(out)
	}
	if s.fed {
		s.in, s.fed = dsp.Block{}, false
	}
}

// follow takes up new echoes, and places the groups.
func (s *Scatter) follow(l *Listener, fresh bool) {
	blocks := s.blocksIn(echoControl)
	switch {
	case fresh:
		s.now, s.was, s.blocks, blocks = l.Echoes, nil, 0, 0
		s.share.aim(1, 0)
		s.volume.aim(1, 0)
	case s.now != l.Echoes && s.was == nil:
		s.now, s.was, s.share = l.Echoes, s.now, ramp{}
		s.share.aim(1, s.blocksIn(echoFade))
	}
	if s.blocks++; s.now == nil || !fresh && s.blocks%blocks != 0 {
		return
	}
	s.passing.tune(s.now.cornerHz, s.rate)
	for i := range s.now.groups {
		if g := &s.now.groups[i]; g.power > 0 {
			b := l.Bearing(l.Place.Add(g.offset.Unit()))
			s.paths[i].point(l, &b, 1, g.metres/g.power, blocks)
		}
	}
}

// take writes the input into the line, less its bass.
func (s *Scatter) take() {
	bass := s.in
	s.passing.process(&bass)
	s.level *= 1 - 6*dsp.BlockSize/s.rate
	for k := range bass {
		bass[k] = s.in[k] - bass[k]
	}
	s.level = max(s.level, 0.1*math.Abs(float64(bass[0])))
	s.line[0].write(&bass)
}

func (s *Scatter) play(out []dsp.Block) {
	from, to := s.share.next()
	loud, soft := s.volume.next()
	for i, path := range s.paths {
		now, was := s.gather(s.now, i, &s.sum[0]), s.gather(s.was, i, &s.sum[1])
		if now || was {
			both := s.sum[0]
			if from*soft < 1 {
				both = dsp.Block{}
				addFading(&both, &s.sum[0], from*loud, to*soft)
				addFading(&both, &s.sum[1], (1-from)*loud, (1-to)*soft)
			}
			path.Process(&both, out, nil)
		}
	}
	if to == 1 {
		s.was = nil
	}
	if s.ringing--; s.ringing == 0 || soft == 0 {
		s.line[0].reset()
		s.ringing, s.level, s.passing.state, s.now, s.was = 0, 0, 0, nil, nil
	}
}

// gather sums the taps of a group, and reports whether it has any.
func (s *Scatter) gather(e *Echoes, group int, sum *dsp.Block) bool {
	if *sum = (dsp.Block{}); e == nil {
		return false
	}
	addTaps(sum, s.line[:], e.groups[group].taps)
	return e.groups[group].power > 0
}
