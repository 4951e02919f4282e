// Package schedule is what happens later, by the sample: timed messages, scores and ramps.
package schedule

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"zawa/node/internal/param"
)

const (
	// MaxWaiting is the most messages that may wait for their time, besides a score's.
	MaxWaiting = 4096
	// Never is the frame of what does not come.
	Never = 1 << 60

	shortestPeriod = 0.01 // s
)

// Rate is the frames in a second.
type Rate int

// Frames rounds a time to the sample.
func (r Rate) Frames(seconds float64) int64 {
	return int64(min(max(math.Round(seconds*float64(r)), 0), Never))
}

// Seconds is the inverse of Frames.
func (r Rate) Seconds(frames int64) float64 { return float64(frames) / float64(r) }

// Timed is a message at a frame.
type Timed struct {
	Frame int64
	param.Message
	Line int // in its score, or 0
}

// Score is cues in order of time, and the seconds after which they repeat, or 0.
type Score struct {
	Cues   []param.Cue
	Period float64
}

// NewScore sorts a copy of some cues, and leaves out those past a period above 0. A time under 0 counts as 0.
func NewScore(cues []param.Cue, period float64) Score {
	if period > 0 {
		period = max(period, shortestPeriod)
	}
	cues = slices.DeleteFunc(slices.Clone(cues), func(c param.Cue) bool { return math.IsNaN(c.Time) || period > 0 && c.Time > period })
	slices.SortStableFunc(cues, func(a, b param.Cue) int { return cmp.Compare(a.Time, b.Time) })
	for i := range cues {
		cues[i].Time = max(cues[i].Time, 0) // or each pass since that time would be due at once
	}
	return Score{cues, period}
}

// Opening returns the cues that set the scene: those at time 0, up to the first that starts a sound or a ramp.
func (s Score) Opening() []param.Cue {
	for i, c := range s.Cues {
		t, err := param.Find(c.Address)
		if c.Time > 0 || err == nil && (t.Type == param.TypeTrigger || t.Row == param.Ramp || t.Row == param.Touch) {
			return s.Cues[:i]
		}
	}
	return s.Cues
}

// Queue is the messages that wait for their time.
type Queue struct {
	Rate    Rate
	waiting []Timed // soonest first

	score  Score
	next   int
	origin float64 // s, where the present pass of the score began
}

// Add has a message wait, behind any others of the same time.
func (q *Queue) Add(seconds float64, m param.Message) error {
	switch {
	case math.IsNaN(seconds) || math.IsInf(seconds, 0):
		return fmt.Errorf("expected a finite time, not %g", seconds)
	case len(q.waiting) == MaxWaiting:
		return fmt.Errorf("over the limit of %d messages that wait for their time", MaxWaiting)
	}
	frame := q.Rate.Frames(seconds)
	i := sort.Search(len(q.waiting), func(i int) bool { return q.waiting[i].Frame > frame })
	q.waiting = slices.Insert(q.waiting, i, Timed{Frame: frame, Message: m})
	return nil
}

// Play starts a score at a time, in place of any other. The first pass skips some cues.
func (q *Queue) Play(s Score, skip int, origin float64) { q.score, q.next, q.origin = s, skip, origin }

// Next returns the soonest message, and takes it off the queue if it falls before a frame. With none, its Frame is Never.
func (q *Queue) Next(until int64) Timed {
	if q.next == len(q.score.Cues) && q.score.Period > 0 {
		q.next, q.origin = 0, q.origin+q.score.Period
	}
	soonest := Timed{Frame: Never}
	if q.next < len(q.score.Cues) {
		c := &q.score.Cues[q.next]
		soonest = Timed{q.Rate.Frames(q.origin + c.Time), c.Message, c.Line}
	}
	if len(q.waiting) > 0 && q.waiting[0].Frame < soonest.Frame {
		if soonest = q.waiting[0]; soonest.Frame < until {
			q.waiting = q.waiting[1:]
		}
	} else if soonest.Frame < until {
		q.next++
	}
	return soonest
}
