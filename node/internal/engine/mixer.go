package engine

import (
	"math"
	"slices"

	"zawa/dsp"
	"zawa/node/internal/instrument"
	"zawa/node/internal/knob"
	"zawa/node/internal/mix"
	"zawa/node/internal/space"
	"zawa/node/internal/voice"
	"zawa/physics"
)

// MasterGain is in decibels.
var MasterGain = knob.New()

const (
	// In seconds: how soon a gain follows its knob, and over how long the level is measured.
	gainLag, meterLag = 0.015, 0.1
	// silentGain, in dB, is the master gain that means none.
	silentGain = -90
	// ringingLevel is the amplitude, −80 dBFS, under which a body has rung out.
	ringingLevel = 1e-4
	// eventsPerBlock bounds the work of one block in a flood. It is some 48,000 a second.
	eventsPerBlock = 32
	// framesPerNote bounds the work of one pull, as a note has hundreds of modes to tune. With pulls of
	// 64 frames, 8 notes of a chord start at once, and 4 more in each block.
	framesPerNote = 8
)

// mixer is the audio side.
type mixer struct {
	*shared
	listener *space.Listener
	keys     *instrument.Keys
	playable []voice.Playable
	limiter  *dsp.Limiter

	now, steps int64 // the first sample of the next block, and the steps begun
	frame      *frame
	waiting    []event // in the order posted
	notes      int     // that may yet start at once

	out     []dsp.Block
	mix     []dsp.Block
	stems   [][]dsp.Block
	heads   []*space.Headphones // for each stem that is panned to virtual speakers
	present []bool              // for each stem, whether the frame has a voice of it
	gains   []float64
	master  struct{ decibels, gain float64 }
	power   float64
}

func newMixer(s *shared, setup voice.Setup, voices []track) *mixer {
	channels := s.Layout.Channels()
	m := &mixer{
		shared: s, listener: setup.Listener, keys: setup.Keys, limiter: dsp.NewLimiter(s.Rate),
		notes:   s.Block / framesPerNote,
		waiting: make([]event, 0, queuedEvents/4), out: make([]dsp.Block, channels*(1+len(voice.All))),
		stems: make([][]dsp.Block, len(voice.All)), gains: make([]float64, len(voice.All)),
		heads: make([]*space.Headphones, len(voice.All)), present: make([]bool, len(voice.All)),
	}
	for _, t := range voices {
		if v, ok := t.Voice.(voice.Playable); ok {
			m.playable = append(m.playable, v)
		}
	}
	m.mix, m.master.gain = m.out[:channels], 1
	for i := range m.stems {
		m.stems[i] = m.out[(i+1)*channels : (i+2)*channels]
		if setup.Layout != s.Layout && !voice.All[i].Placed {
			m.heads[i] = space.NewHeadphones(s.Rate)
		}
	}
	m.out = m.out[:channels*(1+s.Stems)]
	return m
}

func (m *mixer) start() {
	m.listener.Follow(m.knobs, math.Inf(1))
	for stem := range m.gains {
		m.gains[stem] = m.goal(stem)
	}
}

// takeEvents plays the events that fall in the next block, and passes them on to the worker.
func (m *mixer) takeEvents() {
	for e := m.posted.oldest(); e != nil && len(m.waiting) < cap(m.waiting); e = m.posted.oldest() {
		m.waiting = append(m.waiting, *e)
		*e = event{}
		m.posted.release()
	}
	kept, played := m.waiting[:0], 0
	m.notes = min(m.notes+dsp.BlockSize/framesPerNote, max(m.Block, dsp.BlockSize)/framesPerNote)
	for i := range m.waiting {
		e := &m.waiting[i]
		if e.frame >= m.now+dsp.BlockSize || m.Live && played == eventsPerBlock {
			kept = append(kept, *e)
			continue
		}
		if played++; e.Kind == Play && e.Sound.Kind == instrument.NoteOn {
			if m.Live && m.notes == 0 {
				kept, played = append(kept, *e), eventsPerBlock // what follows it waits too
				continue
			}
			m.notes = max(m.notes-1, 0)
		}
		if e.damps() {
			kept = slices.DeleteFunc(kept, func(e event) bool { return e.travels && e.Kind != Restore })
		}
		if e.sounds() {
			m.play(e)
		}
		if (e.Kind != Play || e.Strikes() || e.letsGo()) && e.Fits(m.handled.length()) {
			m.handled.push(e)
		}
	}
	clear(m.waiting[len(kept):])
	m.waiting = kept
}

func (m *mixer) play(e *event) {
	m.keys.Do(e.Sound)
	for _, v := range m.playable {
		v.Do(e.Sound, int(max(e.frame-m.now, 0)))
	}
	if e.damps() && m.frame != nil {
		for _, t := range m.frame.voices {
			if v, ok := t.Voice.(voice.Damper); ok {
				v.Damp()
			}
		}
	}
}

// stepStart returns the sample at which the next step starts.
func (m *mixer) stepStart() int64 { return int64(float64(m.steps) * m.Rate * physics.Step) }

func (m *mixer) stepIsDue() bool { return m.stepStart() < m.now+dsp.BlockSize }

// takeFrame starts the voices on the next frame. If the worker has none ready they carry on from the last.
func (m *mixer) takeFrame() {
	start, again := m.stepStart(), m.frame != nil && m.frames.length() < 2
	m.steps++
	if again {
		m.gauges.late.Add(1)
	} else if m.frame != nil {
		m.frames.release()
	}
	if m.frame = m.frames.oldest(); m.frame == nil {
		return
	}
	span := voice.Span{Now: m.now, Start: start, Blocks: int((m.stepStart() - m.now) / dsp.BlockSize), Repeat: again}
	m.listener.Echoes = m.frame.echoes
	clear(m.present)
	for _, v := range m.frame.voices {
		v.Start(m.frames.reading(), span)
		m.present[v.stem] = true
	}
	ringing := slices.ContainsFunc(m.waiting, func(e event) bool { return e.travels })
	for _, v := range m.playable {
		ringing = ringing || v.Level() > ringingLevel
	}
	m.gauges.power.Store(m.power)
	m.gauges.ringing.Store(ringing)
}

func (m *mixer) next() []dsp.Block {
	seconds := dsp.BlockSize / m.Rate
	m.listener.Follow(m.knobs, seconds)
	for stem, present := range m.present {
		if present || m.Stems > 0 {
			clear(m.stems[stem])
		}
	}
	if m.frame != nil {
		for _, v := range m.frame.voices {
			if head := m.heads[v.stem]; head != nil {
				v.Process(head.Speakers)
			} else {
				v.Process(m.stems[v.stem])
			}
		}
	}

	clear(m.mix)
	for stem, from := range m.gains {
		m.gains[stem] = knob.Smooth(from, m.goal(stem), seconds/gainLag, 1e-5)
		if !m.present[stem] {
			continue
		}
		if head := m.heads[stem]; head != nil {
			head.Process(m.stems[stem])
		}
		mix.FadeInto(m.mix, m.stems[stem], float32(from), float32(m.gains[stem]))
		if m.Stems > 0 && stem >= m.Stems {
			mix.FadeInto(m.stems[m.Stems-1], m.stems[stem], 1, 1)
		}
	}
	m.limiter.Process(m.mix, m.stems[:m.Stems]...)
	m.power = knob.Smooth(m.power, mix.MeanSquare(m.mix), seconds/meterLag, 1e-20)
	m.now += dsp.BlockSize
	m.made.Store(m.now)
	return m.out
}

// goal returns the gain that the knobs ask of a stem.
func (m *mixer) goal(stem int) float64 {
	if decibels := m.knobs.Get(MasterGain); decibels != m.master.decibels {
		m.master.decibels, m.master.gain = decibels, math.Pow(10, decibels/20)
	}
	if m.master.decibels <= silentGain || m.closing.Load() {
		return 0
	}
	return m.master.gain * m.knobs.Get(voice.All[stem].Gain)
}
