package engine

import (
	"slices"
	"sync/atomic"

	"zawa/node/internal/voice"
)

const (
	keptBreaks = 256
	// strainRange, in metres, is how near the nearest plant is given rods while its wood may creak or break.
	strainRange = 60
)

// Breakage is a limb that has broken off, or with a Segment of −1 a plant that has been mended, regrown or taken away.
type Breakage struct {
	Plant            string
	Segment          int        // of the plant's shape, with which the limb starts
	At               [3]float64 // m, where it broke
	Length, Diameter float64    // m
}

// breakLog has one writer, the worker, which must not wait for a reader.
type breakLog struct{ now atomic.Pointer[breakList] }

type breakList struct {
	latest []Breakage
	count  uint64
}

func (l *breakLog) add(b Breakage) {
	var list breakList
	if was := l.now.Load(); was != nil {
		list = *was
	}
	kept := list.latest[max(len(list.latest)+1-keptBreaks, 0):]
	l.now.Store(&breakList{append(slices.Clip(kept), b), list.count + 1})
}

// BreaksSince returns what followed the first count of them, or the last 256, and the count so far.
func (e *Engine) BreaksSince(count uint64) (breaks []Breakage, total uint64) {
	list := e.breaks.now.Load()
	if list == nil {
		return nil, 0
	}
	news := min(list.count-min(count, list.count), uint64(len(list.latest)))
	return slices.Clone(list.latest[uint64(len(list.latest))-news:]), list.count
}

// strain lets a plant's wood creak and break, after its step.
func (w *worker) strain(p *plant, s *voice.Source) {
	a, hits, knocks := &s.Activity, len(s.Activity.Hits), len(s.Activity.Knocks)
	p.Strain(w.knobs.Get(voice.WoodCreak), w.knobs.Get(voice.WoodBreakage), a, &s.Strain)
	for _, l := range s.Strain.Broken {
		if at := p.Foot.Add(l.Base); !p.leaving() { // or its name is another plant's by now
			p.broken = true
			w.breaks.add(Breakage{p.name, l.Segment, [3]float64{at.X, at.Y, at.Z}, l.Length, l.Diameter})
		}
	}
	if p.falling = s.Strain.Falling; p.hushed {
		a.Hits, a.Knocks, s.Strain.Cracks, s.Strain.Landings = a.Hits[:hits], a.Knocks[:knocks], nil, nil
		p.hushed = p.falling
	}
	if len(s.Strain.Cracks) > 0 {
		w.surroundings.sounded(s.Strain.Cracks[0].Place)
	}
}

func (w *worker) breakOff(p *plant, size float64) {
	if p != nil && p.Break(size) {
		p.falling, p.hushed = true, false
		p.waited = 0 // or the first crack would count for the steps that it skipped
	}
}

// hush lets the limbs that are falling land unheard.
func (w *worker) hush() {
	for _, p := range w.plants {
		p.hushed = p.falling
	}
}

func (w *worker) restore() {
	for _, p := range w.plants {
		p.Mend()
		w.tellWhole(p)
	}
}

// tellWhole takes back what has been told of a plant's breaks.
func (w *worker) tellWhole(p *plant) {
	if p.broken {
		p.broken = false
		w.breaks.add(Breakage{Plant: p.name, Segment: -1})
	}
}

// favourite returns the plant that should have rods however far it is, or nil.
func (w *worker) favourite() *plant {
	strained := w.knobs.Get(voice.WoodCreak) > 0 || w.knobs.Get(voice.WoodBreakage) > 0
	if p := w.nearest; w.hand.held == nil && strained && p != nil && p.gap(w.world.Listener.Place) < strainRange {
		return p
	}
	return w.hand.held
}
