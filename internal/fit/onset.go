package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// faintestShare of the recording's peak is the least that counts as a knock.
	faintestShare = 0.03
	// A knock rings until it has fallen to ringShare of its peak.
	ringShare = 0.05
	// A click, as of a recorder's button, rings for less than this.
	clickSeconds = 0.05
)

// Knock is a sudden sound in a recording.
type Knock struct {
	Onset float64 // s
	Peak  float64 // dBFS
	Rings float64 // s

	start, top int // in samples
}

// FindKnocks returns the knocks of one channel, in order of time. A rise too sudden to be the beating of two modes starts each.
func FindKnocks(recording []float64, rate float64) (knocks []Knock) {
	step := int(gapSeconds*rate) / 3
	if len(recording) == 0 || step == 0 {
		return nil
	}
	x := withoutOffset(recording)
	var envelope []float64
	for part := range slices.Chunk(x, step) {
		envelope = append(envelope, peak(part))
	}
	const bounce = 5 // steps, within which a second rise is part of the first
	faintest, starts := faintestShare*slices.Max(envelope), []int{0}
	for i := bounce; i < len(envelope); i++ {
		if envelope[i] > max(faintest, 4*slices.Max(envelope[i-4:i-1])) && (len(starts) == 1 || i-starts[len(starts)-1] > bounce) {
			starts = append(starts, i-1)
		}
	}
	floor := slices.Sorted(slices.Values(envelope))[len(envelope)/10]
	for i, start := range starts {
		end := len(envelope)
		if i+1 < len(starts) {
			end = starts[i+1]
		}
		levels := envelope[start:end]
		top := slices.Max(levels)
		// The start of the recording is a knock only if it dies away, or holds the loudest sound.
		if top <= faintest || i == 0 && top < slices.Max(envelope) && top < 4*slices.Min(levels) {
			continue
		}
		k := locate(x[start*step:min(end*step, len(x))], 3*step)
		k.start, k.top = k.start+start*step, k.top+start*step
		loudest := floats.MaxIdx(levels)
		quiet := max(ringShare*top, min(2*floor, top/2)) // hiss does not ring
		ringing := slices.IndexFunc(levels[loudest:], func(level float64) bool { return level < quiet })
		if ringing < 0 {
			ringing = len(levels) - loudest
		}
		k.Onset, k.Peak, k.Rings = float64(k.start)/rate, 20*math.Log10(top), float64(ringing*step)/rate
		knocks = append(knocks, k)
	}
	return knocks
}

// locate finds a sound's peak, and goes back from it over gaps no longer than gap to where it starts.
func locate(x []float64, gap int) (k Knock) {
	k.top = floats.MaxIdx(x)
	if low := floats.MinIdx(x); -x[low] > x[k.top] {
		k.top = low
	}
	k.start = k.top
	for n := k.top; n >= max(0, k.start-gap); n-- {
		if math.Abs(x[n]) > onsetShare*math.Abs(x[k.top]) {
			k.start = n
		}
	}
	return k
}

// Likeliest returns the index of the knock that was probably meant: the loudest, but for clicks
// where another sound within 24 dB rings three times as long.
func Likeliest(knocks []Knock) int {
	best := -1
	for i, k := range knocks {
		isClick := k.Rings < clickSeconds && slices.ContainsFunc(knocks, func(other Knock) bool {
			return other.Rings > 3*k.Rings && other.Peak > k.Peak-24
		})
		if !isClick && (best < 0 || k.Peak > knocks[best].Peak) {
			best = i
		}
	}
	return best
}

// Clipped counts the interleaved samples that stand on a flat top, at whatever level. It tells them from a round top by
// their number: of the samples within 3% of a sine's peak, a twelfth are within 0.02% of it.
func Clipped(samples []float32, channels int) (count int) {
	for c := range channels {
		for _, sign := range []float32{1, -1} {
			var top float32
			for i := c; i < len(samples); i += channels {
				top = max(top, sign*samples[i])
			}
			var flat, near int
			for i := c; i < len(samples); i += channels {
				if x := sign * samples[i]; x > 0.9998*top {
					flat++
				} else if x > 0.97*top {
					near++
				}
			}
			const faintest = 0.05 // below it, the steps of the samples make tops flat
			if flat >= 3 && flat > near && top > faintest {
				count += flat
			}
		}
	}
	return cmp.Or(count, piledUp(samples))
}

// piledUp finds clipping whose flat tops a lossy format has rippled. A sound that dies away has fewer samples round full
// scale than in a band as wide below it.
func piledUp(samples []float32) int {
	var round, below int
	for _, x := range samples {
		if size := max(x, -x); size > 0.9 && size < 1.1 {
			round++
		} else if size > 0.7 && size <= 0.9 {
			below++
		}
	}
	if 2*round < 3*below+20 {
		return 0
	}
	return round
}
