package wind

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"zawa/physics/internal/geom"
)

// Over trees, most of a gust's strength is in sweeps: eddies of the shear at the treetops that come down
// some four tree heights apart, each with a steep front and a long tail (Raupach et al. 1996).
const (
	shortestSweep, longestSweep = 50, 98 // m
	// frontShare is the part of a sweep in which the speed rises.
	frontShare = 0.3
	// frontLean is how many metres a front is ahead, for each metre of height.
	frontLean = 1
	// A front is not straight: across the wind it runs ahead and behind by frontBend metres, in waves frontWidth times as long as a sweep.
	frontBend, frontWidth = 16, 1.6

	sweepCells, sweepCell = 1 << 14, 2.0 // m
)

// sweeps is a train of them along the wind, with a mean of 0 and a variance of 1.
type sweeps [sweepCells]float32

func newSweeps(random *rand.Rand) *sweeps {
	var (
		s      sweeps
		square float64
	)
	for at := 0; at < sweepCells; {
		cells := min(int((shortestSweep+(longestSweep-shortestSweep)*random.Float64())/sweepCell), sweepCells-at)
		height := 0.8 + 0.4*random.Float64()
		for i := range cells {
			x := height * (sweepShape(float64(i)/float64(cells)) - 0.5)
			s[at+i], square = float32(x), square+x*x
		}
		at += cells
	}
	first, scale := random.IntN(sweepCells), float32(math.Sqrt(sweepCells/square)) // or every seed would start in a lull
	turned := new(sweeps)
	for i := range turned {
		turned[i] = scale * s[(first+i)%sweepCells]
	}
	return turned
}

// sweepShape rises from 0 to 1 and falls again, as its phase goes from 0 to 1.
func sweepShape(phase float64) float64 {
	x := max(min(phase/frontShare, (1-phase)/(1-frontShare)), 0)
	return x * x * (3 - 2*x)
}

// at takes the metres of air that have passed.
func (s *sweeps) at(run float64) float64 {
	cell := math.Floor(run / sweepCell)
	a, b := float64(s[int(cell)&(sweepCells-1)]), float64(s[(int(cell)+1)&(sweepCells-1)])
	return a + (b-a)*(run/sweepCell-cell)
}

const (
	// maxGusts is how many played gusts can be on their way. One more takes the place of the most spent.
	maxGusts = 16
	// A gust joins one of a like length that began less than gustSpacing of that length ago, so that a flood blows steadily.
	gustSpacing = 0.15
	// gustReach, in metres, is how far a played gust goes as it dies away.
	gustReach = 150
	// gustOnset, in seconds, eases a played gust in at places that its front has passed already.
	gustOnset = 0.3
	// fastest, in m/s, bounds a played gust, with the mean.
	fastest = 50
)

// gust is a sweep that is played.
type gust struct {
	from, toward    geom.Vec // where its front starts, and the unit vector along which it goes
	peak, pace      float64  // m/s over the mean, and m/s at which it travels
	seconds, passed float64
}

// Gust sends a sweep downwind from a place. It adds up to some m/s for some seconds at each place that it passes.
func (f *Field) Gust(from geom.Vec, peak, seconds float64) {
	if peak <= 0 || seconds <= 0 {
		return
	}
	for i := range f.gusts {
		if g := &f.gusts[i]; g.passed < gustSpacing*seconds && max(g.seconds, seconds) < 2*min(g.seconds, seconds) {
			g.peak, g.seconds = max(g.peak, peak), max(g.seconds, seconds)
			return
		}
	}
	if len(f.gusts) == maxGusts {
		spent := slices.MaxFunc(f.gusts, func(a, b gust) int { return cmp.Compare(a.passed/a.seconds, b.passed/b.seconds) })
		f.gusts = slices.DeleteFunc(f.gusts, func(g gust) bool { return g == spent })
	}
	f.gusts = append(f.gusts, gust{from: from, toward: f.Downwind, peak: peak, pace: max(f.Speed+peak/2, 2), seconds: seconds})
}

// EndGusts takes away those that were played.
func (f *Field) EndGusts() { f.gusts = f.gusts[:0] }

func (f *Field) advanceGusts(seconds float64) {
	f.Strongest = f.Speed
	for i := range f.gusts {
		f.gusts[i].passed += seconds
		f.Strongest = max(f.Strongest, f.Speed+f.gusts[i].peak)
	}
	f.gusts = slices.DeleteFunc(f.gusts, func(g gust) bool { return g.passed > g.seconds+gustReach/g.pace })
}

// played returns the m/s that the strongest played gust adds at a place. Their sum would make a storm of a few breaths.
func (f *Field) played(p geom.Vec) (speed float64) {
	for i := range f.gusts {
		g := &f.gusts[i]
		gone := p.Sub(g.from).Dot(g.toward)
		fade := min(g.passed/gustOnset, 3*(1-gone/gustReach), 1)
		speed = max(speed, g.peak*fade*sweepShape((g.passed-gone/g.pace)/g.seconds))
	}
	return min(speed, fastest-f.Speed)
}
