package fit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"zawa/internal/stft"
)

const (
	// A partial must account for this many times the hiss of one sample, which chance does not reach,
	// and for this share of the knock's energy (−60 dB).
	overHiss, leastShare = 50, 1e-6
	// fewPartials can all be refined again each time that more are found.
	fewPartials = 24
)

// search takes partials out of a knock, the most prominent first.
type search struct {
	knock
	rest     []float64 // what the partials leave unexplained
	partials []partial
	least    float64 // the energy that a partial needs
	loudest  float64 // the knock's peak
	window   *stft.Window
	weights  []float64 // for each bin; 0 where a peak led to nothing
}

// findPartials returns them by falling energy.
func findPartials(k knock, most int) []partial {
	s := search{
		knock: k, rest: slices.Clone(k.samples), window: stft.New(k.windowSize()), loudest: peak(k.samples),
		least: max(overHiss*k.noise, leastShare*floats.Dot(k.samples, k.samples)),
	}
	s.weights = weights(s.spectrum())
	const patience = 3 // rounds that may find nothing
	for misses, polished, rounds := 0, 0, 0; s.ringing() < most && misses < patience && rounds < 50+most; rounds++ {
		before := len(s.partials)
		peaks := s.peaks()
		for _, bin := range peaks[:min(len(peaks), 4+before/4, most-s.ringing())] {
			s.take(bin)
		}
		if len(s.partials) == before {
			misses++
		} else if len(s.partials) <= fewPartials || len(s.partials) >= 2*polished {
			s.polish()
			s.merge()
			polished = len(s.partials)
		}
	}
	s.polish()
	s.merge()
	if len(s.partials) <= fewPartials {
		s.untangle()
		s.polish()
	}
	found := slices.DeleteFunc(s.partials, func(p partial) bool { return !s.rings(p) })
	slices.SortFunc(found, func(a, b partial) int { return cmp.Compare(b.energy, a.energy) })
	return found[:min(len(found), most)]
}

// rings is false for a partial that grows (¶103), and for hum: a steady tone, or a faint one that outlasts the knock.
// These are still taken out of the signal, so that they are not found again.
func (s *search) rings(p partial) bool {
	nepers := p.decay * float64(len(s.samples))
	return nepers > 1 || nepers > 0.05 && p.amplitude() > 0.01*s.loudest
}

func (s *search) ringing() (count int) {
	for _, p := range s.partials {
		if s.rings(p) {
			count++
		}
	}
	return count
}

// spectrum starts its windows before the onset, so that the first milliseconds count as much as any others.
func (s *search) spectrum() []float64 {
	size := s.windowSize()
	return s.window.Mean(s.rest, size/overlap-size, len(s.rest), size/overlap)
}

// weights lifts the quiet parts of a spectrum halfway to the loud ones, which would otherwise take every mode.
func weights(power []float64) []float64 {
	sums := floats.CumSum(make([]float64, len(power)), power)
	w, floor := make([]float64, len(power)), 1e-6*slices.Max(power)
	for k := range w {
		from, to := max(0, k-k/8-2), min(k+k/8+2, len(w)-1)
		w[k] = 1 / math.Sqrt(floor+max(0, sums[to]-sums[from])/float64(to-from))
	}
	return w
}

// peaks returns the bins at which the rest peaks, the most prominent first, down to 20 dB under it.
func (s *search) peaks() (bins []int) {
	power := s.spectrum()
	low, high := s.band()
	for k := 1; k < len(power)-1; k++ {
		if angle := s.binAngle(k); angle > low && angle < high && s.weights[k] > 0 && power[k] > power[k-1] && power[k] >= power[k+1] {
			bins = append(bins, k)
		}
	}
	floats.Mul(power, s.weights)
	slices.SortStableFunc(bins, func(a, b int) int { return cmp.Compare(power[b], power[a]) })
	if faint := slices.IndexFunc(bins, func(k int) bool { return power[k] < 0.01*power[bins[0]] }); faint >= 0 {
		return bins[:faint]
	}
	return bins
}

func (s *search) binAngle(k int) float64 { return 2 * math.Pi * float64(k) / float64(s.windowSize()) }

func (s *search) take(bin int) {
	p := s.refine(s.estimate(s.binAngle(bin)), s.rest, 12)
	if !(p.energy > s.least) {
		s.weights[bin] = 0
		return
	}
	p.addTo(s.rest, -1)
	s.partials = append(s.partials, p)
}

// estimate lays a line through the log magnitude at one frequency (¶100) for the decay, and follows the phase for
// the frequency between bins. It halves the window until the partial lasts for a few of them.
func (s *search) estimate(angle float64) partial {
	const enoughWindows, smallestWindow = 4, 32
	for size := s.windowSize(); size >= smallestWindow; size /= 2 {
		track := s.track(angle, size)
		if len(track) < enoughWindows {
			continue
		}
		times, logs, weights := make([]float64, len(track)), make([]float64, len(track)), make([]float64, len(track))
		var turn complex128
		for j, u := range track {
			times[j], logs[j], weights[j] = float64(j*size/overlap), math.Log(cmplx.Abs(u)), cmplx.Abs(u)/cmplx.Abs(track[0])
			if j > 0 {
				turn += u * cmplx.Conj(track[j-1])
			}
		}
		_, slope := stat.LinearRegression(times, logs, weights, false)
		low, high := s.band()
		between := max(low, min(angle+cmplx.Phase(turn)/float64(size/overlap), high))
		return s.bestDecay(between, max(-slope, 0.1/float64(len(s.rest))))
	}
	return s.bestDecay(angle, 1.0/smallestWindow)
}

// bestDecay also tries faster decays, as the line says little of a partial that is gone within the first window.
func (s *search) bestDecay(angle, decay float64) partial {
	fastest := min(angle/2, fastestDecay/s.rate)
	best, _ := partial{angle: angle, decay: min(decay, fastest)}.project(s.rest)
	for decay = max(4*decay, 2/float64(s.windowSize())); decay < fastest; decay *= 4 {
		if p, _ := (partial{angle: angle, decay: decay}).project(s.rest); p.energy > best.energy {
			best = p
		}
	}
	return best
}

// track is the windowed transform at one angle (eq. 5) for as long as it stays clear of the hiss and within 30 dB of its top.
func (s *search) track(angle float64, size int) (track []complex128) {
	kernel := make([]complex128, size)
	for n, weight := range stft.Hann(size) {
		kernel[n] = cmplx.Rect(weight, -angle*float64(n))
	}
	floor := 2 * math.Sqrt(s.noise*3/8*float64(size))
	for start := 0; start+size <= len(s.rest); start += size / overlap {
		var re, im float64
		for n, x := range s.rest[start : start+size] {
			re, im = re+x*real(kernel[n]), im+x*imag(kernel[n])
		}
		u := complex(re, im) * cmplx.Rect(1, -angle*float64(start))
		if cmplx.Abs(u) <= floor {
			break
		}
		track, floor = append(track, u), max(floor, 0.03*cmplx.Abs(u))
	}
	return track
}

// polish refits each partial with the others taken out, and lets go of those that are no longer needed.
// Neighbours pull on each other, so while there are few it goes round until they have settled.
func (s *search) polish() {
	const mostRounds = 40
	for range mostRounds {
		before := floats.Dot(s.rest, s.rest)
		kept := s.partials[:0]
		for _, p := range s.partials {
			p.addTo(s.rest, 1)
			if p = s.refine(p, s.rest, 2); p.energy > s.least {
				p.addTo(s.rest, -1)
				kept = append(kept, p)
			}
		}
		s.partials = kept
		if after := floats.Dot(s.rest, s.rest); len(kept) > fewPartials || before-after < 0.003*after {
			return
		}
	}
}

// merge undoes the splitting of one mode in two, which polish cannot: it drops a partial
// if a stronger one that overlaps it explains nearly as much alone.
func (s *search) merge() {
	slices.SortStableFunc(s.partials, func(a, b partial) int { return cmp.Compare(b.energy, a.energy) })
	trial := make([]float64, len(s.rest))
	for i := len(s.partials) - 1; i > 0; i-- {
		weak := s.partials[i]
		j := slices.IndexFunc(s.partials[:i], func(p partial) bool {
			return math.Abs(p.angle-weak.angle) < min(p.decay, weak.decay)+1/float64(len(s.rest))
		})
		if j < 0 {
			continue
		}
		copy(trial, s.rest)
		weak.addTo(trial, 1)
		s.partials[j].addTo(trial, 1)
		both := s.refine(s.partials[j], trial, 4)
		both.addTo(trial, -1)
		if floats.Dot(trial, trial) < floats.Dot(s.rest, s.rest)+s.least {
			s.rest, trial, s.partials[j] = trial, s.rest, both
			s.partials = slices.Delete(s.partials, i, i+1)
		}
	}
}
