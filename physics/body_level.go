package physics

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"zawa/physics/internal/vibration"
)

const (
	shapePlaces    = 33
	longestContact = 0.1 // s, as in a body file

	// The peaks of a strike at velocity 1, at a part's loudest place and at its quietest.
	loudestPeak, quietestPeak = 0.66, 0.54
)

// struck returns the part that a blow makes of the modes, with its gains in pascals at 1 m.
func (s Solid) struck(modes []vibration.Mode, b blow) Part {
	b.time = min(b.time, longestContact)
	p := Part{Contact: b.time, Click: b.click}
	for _, m := range modes {
		row, most := make([]float64, shapePlaces), 1e-300
		for i := range row {
			row[i] = m.Shape(float64(i) / (shapePlaces - 1))
			most = max(most, math.Abs(row[i]))
		}
		for i := range row {
			row[i] /= most
		}
		p.Shapes = append(p.Shapes, row)
		p.Tap = append(p.Tap, Mode{
			Hz:    m.Hz,
			Decay: math.Pi*s.Material.Loss*m.Hz + m.AirDecay() + s.Mounting,
			Gain:  b.impulse * BlowSpectrum(m.Hz*b.time) * most * m.Pressure,
		})
	}
	return p
}

// level brings a part from pascals to full scale. A place keeps its timbre, but none is left far
// quieter than the rest: a player would strike harder there.
func (p *Part) level() {
	p.Click = min(p.Click, rootSumSquare(p.Tap)/2) // or a twig would be all mallet
	peaks, loudest := p.peaks()
	scaleGains(p.Tap, loudestPeak/loudest)
	p.Click *= loudestPeak / loudest
	for place, peak := range peaks {
		// The click is the same at every place, so the modes make up the rest.
		ringing := peak*loudestPeak/loudest - p.Click/2
		lift := max((quietestPeak-p.Click/2)/max(ringing, 0.01), 1)
		for _, row := range p.Shapes {
			row[place] = math.Round(row[place]*lift*1e3) / 1e3
		}
	}
}

// peaks returns the peak of a strike at each place, and the greatest. It looks most closely at the
// onset, and counts half of the click, which is over by the time that most modes have risen.
func (p *Part) peaks() (peaks [shapePlaces]float64, loudest float64) {
	const looks, span = 192, 0.03
	var waves [looks][shapePlaces]float64
	var heights [looks]float64
	for i, m := range p.Tap {
		// The times go as the cube, whose third differences are constant. So three products take a mode to the next.
		unit := complex(-m.Decay, 2*math.Pi*m.Hz) * (span / (looks * looks * looks))
		z, first, second := complex(m.Gain, 0), cmplx.Exp(unit), cmplx.Exp(6*unit)
		third, seen := second, 0
		for ; seen < looks && -real(unit)*float64((seen+1)*(seen+1)*(seen+1)) <= 4; seen++ {
			z, first, second = z*first, first*second, second*third
			heights[seen] = imag(z)
		}
		for look, x := range heights[:seen] {
			floats.AddScaled(waves[look][:], x, p.Shapes[i])
		}
	}
	loudest = p.Click + 1e-300
	for place := range peaks {
		peaks[place] = p.latePeak(place)
		for look := range waves {
			peaks[place] = max(peaks[place], math.Abs(waves[look][place])+p.Click/2)
		}
		loudest = max(loudest, peaks[place])
	}
	return peaks, loudest
}

// latePeak is what modes that ring for long reach when they drift into step: at most four times their RMS.
func (p *Part) latePeak(place int) float64 {
	const late = 0.05 // s
	sum, power := 0.0, 0.0
	for i, m := range p.Tap {
		height := math.Abs(m.Gain*p.Shapes[i][place]) * math.Exp(-m.Decay*late)
		sum, power = sum+height, power+height*height/2
	}
	return min(sum, 4*math.Sqrt(power))
}
