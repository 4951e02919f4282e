// Package filter works out the coefficients that dsp's filters share with their eightfold twins.
package filter

import "math"

const (
	// A reson fades out between these shares of the sample rate.
	fadeFrom, fadeTo = 0.42, 0.49
	// The radius of its poles is held where float32 keeps it stable and eq. 5.26 still makes a band.
	minRadius, maxRadius = 0.4, 1 - 2e-6
)

// Section is a filter in state-space form: from the state (u, v) and the input x come the next state and the output y.
// The weight of u in v is −UV.
type Section struct {
	UU, UV, UX float32
	VV, VX     float32
	YU, YV, YX float32
}

// Reson returns the filter of dsp.Reson. It takes frequencies as shares of the sample rate.
func Reson(centre, width float64) Section {
	centre = min(max(centre, 0), fadeTo)
	fade := min(max((fadeTo-centre)*(1/(fadeTo-fadeFrom)), 0), 1)
	radius := min(max(1-math.Pi*width, minRadius), maxRadius) // eq. 5.26
	edge := 1 - radius

	// The denominator at 0 Hz and at the Nyquist frequency. The bounds keep cos θ of eq. 5.27 within ±1.
	sine, whole := math.Sin(math.Pi*centre), 2*(1+radius*radius)
	atZero := min(max(whole*sine*sine, edge*edge), whole-edge*edge)
	atNyquist := whole - atZero

	// The same filter as (high·s² + band·s + low) / (s² + k·s + 1), with s = (z − 1) / (z + 1) / g.
	inverseRoot := 1 / math.Sqrt(atZero*atNyquist)
	g, band := atZero*inverseRoot, 2*(1+radius)*inverseRoot
	k, low, high := band*edge, edge/atZero, edge/atNyquist
	gain := 1 / peakGain(high, band, low, k)

	a := atNyquist / 4 // 1 / (1 + g·(g + k))
	ga, gga := g*a, g*g*a
	fromBand, fromLow := gain*(band-k*high), gain*(low-high)
	drive := k * fade // k on the way in, and 1/k on the way out, gives the state the size of the output
	return Section{
		UU: float32(2*a - 1), UV: float32(-2 * ga), UX: float32(2 * ga * drive),
		VV: float32(1 - 2*gga), VX: float32(2 * gga * drive),
		YU: float32((fromBand*a + fromLow*ga) / k),
		YV: float32((fromLow*(1-gga) - fromBand*ga) / k),
		YX: float32((gain*high + fromBand*ga + fromLow*gga) * fade),
	}
}

// peakGain is the greatest magnitude of (high·s² + band·s + low) / (s² + k·s + 1) on the imaginary axis.
// Its square is (a·w² + b·w + c) / (w² + q·w + 1) in w = |s|², which has one turning point.
func peakGain(high, band, low, k float64) float64 {
	a, b, c, q := high*high, band*band-2*high*low, low*low, k*k-2
	w := (a - c + math.Sqrt((a-c)*(a-c)+(b-a*q)*(b-c*q))) / (b - a*q)
	return math.Sqrt(((a*w+b)*w + c) / ((1-w)*(1-w) + k*k*w))
}
