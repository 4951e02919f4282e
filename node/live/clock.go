package live

import (
	"math"
	"slices"
	"sync/atomic"
	"time"

	"zawa/dsp"
)

var began = time.Now()

// clock is the seconds of sound that an output has pulled, moving evenly through each block from the start of its pull.
type clock struct {
	frames      int64
	origin, end atomic.Int64 // ns: the wall's lead at the latest pull, and where that pull ends
}

func (c *clock) advance(frames, rate int) {
	c.origin.Store(int64(time.Since(began)) - c.end.Load())
	c.frames += int64(frames)
	c.end.Store(int64(float64(c.frames) / float64(rate) * float64(time.Second)))
}

func (c *clock) now() float64 {
	end := c.end.Load()
	return time.Duration(min(int64(time.Since(began))-c.origin.Load(), end)).Seconds()
}

const (
	leadReadings = 31    // of which the median is taken: a third of a second
	leastSlack   = 0.001 // s
)

// timeMap takes a MIDI port's times to an output's. Readings of the gap between the two clocks waver with every thread's
// delays, so the gap is held still until it has clearly moved, and the spacing of messages is kept to the sample.
type timeMap struct {
	delay, slack float64 // s

	leads [leadReadings]float64 // of the output's clock over the port's
	count int
	held  float64
}

// newTimeMap delays by a block, as the one that a message came in may have been pulled already, and by what the engine looks ahead.
func newTimeMap(output Info) *timeMap {
	rate, block := float64(output.Rate), float64(output.Block)
	return &timeMap{delay: (block+dsp.BlockSize+dsp.LimiterDelay)/rate + leastSlack, slack: max(block/rate/2, leastSlack)}
}

// observe takes a reading of both clocks.
func (m *timeMap) observe(port, output float64) {
	if output == 0 { // it has not started
		return
	}
	m.leads[m.count%leadReadings] = output - port
	m.count++
	leads := m.leads
	recent := leads[:min(m.count, leadReadings)]
	slices.Sort(recent)
	if median := recent[len(recent)/2]; m.count <= leadReadings || math.Abs(median-m.held) > m.slack {
		m.held = median
	}
}

// toOutput returns 0, for at once, where it cannot tell.
func (m *timeMap) toOutput(port float64) float64 {
	if m.count == 0 || port < 0 {
		return 0
	}
	return port + m.held + m.delay
}
