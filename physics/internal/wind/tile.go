package wind

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	// slope is β of the 1/f^β spectrum along a line: Kolmogorov's 5/3, as in Chiba §3.1.
	slope = 5.0 / 3
	// largestEddy is the wavelength, in metres, above which the spectrum is level (von Kármán). It is that of air near the ground.
	largestEddy = 60
)

// tile is two unrelated noises on a square that joins up at its edges (Chiba, §2-1).
type tile struct {
	size     int // a power of two
	perMetre float64
	cells    [][2]float32
}

// newTile holds the wavelengths from shortest to longest, in metres. Tiles that
// share all wavelengths out between them sum to noise with a variance of 1.
func newTile(size int, cell, shortest, longest float64, random *rand.Rand) *tile {
	// Over a plane the spectrum falls by one more power than along a line through it.
	const corner = 1.0 / largestEddy
	step := 1 / (float64(size) * cell)
	unit := (slope - 1) / (2 * math.Pi) * math.Pow(corner, slope-1) * step * step
	// The spectrum is the same in all four quarters of the plane, and empty beyond the shortest wavelength.
	reach := min(int(1/(shortest*step))+1, size/2+1)
	amplitudes := make([]float64, reach*reach)
	for y := range reach {
		for x := range y + 1 {
			if k := math.Hypot(float64(x)*step, float64(y)*step); k*shortest < 1 && k*longest >= 1 {
				amplitude := math.Sqrt(unit * math.Exp(-(slope+1)/2*math.Log(k*k+corner*corner)))
				amplitudes[y*reach+x], amplitudes[x*reach+y] = amplitude, amplitude
			}
		}
	}
	rows := make([][]complex128, size)
	for y := range rows {
		if min(y, size-y) >= reach {
			continue
		}
		rows[y] = make([]complex128, size)
		for x := range size {
			if at := min(x, size-x); at < reach {
				if amplitude := amplitudes[min(y, size-y)*reach+at]; amplitude > 0 {
					rows[y][x] = complex(amplitude*random.NormFloat64(), amplitude*random.NormFloat64())
				}
			}
		}
	}
	return &tile{size, 1 / cell, transform(rows)}
}

// transform is the inverse Fourier transform of a square, in which a nil row is empty. Its butterflies
// work on whole rows at once, which is far quicker than a transform of each column.
func transform(rows [][]complex128) [][2]float32 {
	size := len(rows)
	cells, shift := make([][2]float32, size*size), bits.UintSize-bits.Len(uint(size-1))
	for y, row := range rows {
		if row != nil {
			to := cells[int(bits.Reverse(uint(y))>>shift)*size:]
			for x, c := range fourier.SequenceRadix2(row) {
				to[x] = [2]float32{float32(real(c)), float32(imag(c))}
			}
		}
	}
	for half := 1; half < size; half *= 2 {
		for y := range size {
			if y&half == 0 {
				sin, cos := math.Sincos(math.Pi * float64(y%half) / float64(half))
				butterflies(cells[y*size:][:size], cells[(y+half)*size:][:size], float32(cos), float32(sin))
			}
		}
	}
	return cells
}

func butterflies(even, odd [][2]float32, cos, sin float32) {
	odd = odd[:len(even)]
	for x := range even {
		a, b := &even[x], &odd[x]
		re, im := b[0]*cos-b[1]*sin, b[0]*sin+b[1]*cos
		a[0], a[1], b[0], b[1] = a[0]+re, a[1]+im, a[0]-re, a[1]-im
	}
}

// at interpolates both noises at a place in metres.
func (t *tile) at(x, z float64) (float64, float64) {
	x, z = x*t.perMetre, z*t.perMetre
	left, near := math.Floor(x), math.Floor(z)
	s, u, mask := float32(x-left), float32(z-near), t.size-1
	x0, x1, z0, z1 := int(left)&mask, (int(left)+1)&mask, int(near)&mask*t.size, (int(near)+1)&mask*t.size
	a, b, c, d := &t.cells[z0+x0], &t.cells[z0+x1], &t.cells[z1+x0], &t.cells[z1+x1]
	wa, wb, wc, wd := (1-s)*(1-u), s*(1-u), (1-s)*u, s*u
	return float64(wa*a[0] + wb*b[0] + wc*c[0] + wd*d[0]), float64(wa*a[1] + wb*b[1] + wc*c[1] + wd*d[1])
}
