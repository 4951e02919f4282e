package dsp

import (
	"fmt"
	"math"
	"strings"
)

// Layout is a set of output channels and the directions they stand for. The zero value is Stereo.
type Layout uint8

// Speakers are in the order of a WAV file.
const (
	Stereo     Layout = iota // left, right
	Mono                     // one channel that hears all directions alike
	Quad                     // front left and right, back left and right
	Surround51               // left, right, centre, LFE (silent), back left and right
	Surround71               // as 5.1, then side left and right
	AmbiX                    // first-order ambisonics, ACN order and SN3D: W, Y, Z, X
	ring3                    // even rings run clockwise from straight ahead
	ring5
	ring7
	// Binaural is left and right for headphones. Pan treats it as Stereo, since a head is more than gains.
	Binaural
)

// speaker is a channel and its direction in the horizontal plane.
type speaker struct {
	channel int
	x, z    float64
}

var layouts = [...]struct {
	name     string
	channels int
	mask     uint32
	ring     []speaker // clockwise
}{
	Stereo:     {"stereo", 2, 0x3, nil},
	Mono:       {"mono", 1, 0x4, nil},
	Quad:       {"quad", 4, 0x33, []speaker{at(0, -45), at(1, 45), at(3, 135), at(2, -135)}},
	Surround51: {"5.1", 6, 0x3f, []speaker{at(0, -30), at(2, 0), at(1, 30), at(5, 110), at(4, -110)}},
	Surround71: {"7.1", 8, 0x63f, []speaker{at(0, -30), at(2, 0), at(1, 30), at(7, 90), at(5, 150), at(4, -150), at(6, -90)}},
	AmbiX:      {"ambix", 4, 0, nil},
	ring3:      {"ring of 3", 3, 0, evenRing(3)},
	ring5:      {"ring of 5", 5, 0, evenRing(5)},
	ring7:      {"ring of 7", 7, 0, evenRing(7)},
	Binaural:   {"binaural", 2, 0x3, nil},
}

// at places a channel so many degrees to the right of straight ahead.
func at(channel int, degrees float64) speaker {
	x, z := math.Sincos(degrees * math.Pi / 180)
	return speaker{channel, x, z}
}

func evenRing(channels int) []speaker {
	ring := make([]speaker, channels)
	for i := range ring {
		ring[i] = at(i, 360*float64(i)/float64(channels))
	}
	return ring
}

// ParseLayout returns the layout called mono, stereo, binaural, quad, 5.1, 7.1 or ambix.
func ParseLayout(name string) (Layout, error) {
	for _, l := range [...]Layout{Stereo, Mono, Binaural, Quad, Surround51, Surround71, AmbiX} {
		if strings.EqualFold(name, l.String()) {
			return l, nil
		}
	}
	return Stereo, fmt.Errorf("unknown layout %q: choose mono, stereo, binaural, quad, 5.1, 7.1 or ambix", name)
}

// LayoutFor returns the usual speakers for 1 to 8 channels. With 3, 5 or 7 they stand in an even ring,
// clockwise from straight ahead.
func LayoutFor(channels int) (Layout, error) {
	for l := range layouts {
		if layouts[l].channels == channels {
			return Layout(l), nil
		}
	}
	return Stereo, fmt.Errorf("cannot make %d channels: choose 1 to %d", channels, MaxChannels)
}

// Channels is the number of channels, or 0 for a number that is no layout.
func (l Layout) Channels() int {
	if int(l) >= len(layouts) {
		return 0
	}
	return layouts[l].channels
}

// String is the layout's name.
func (l Layout) String() string { return layouts[l].name }

// Mask is the channel mask of a WAV file, or 0 where the channels are not standard speakers.
func (l Layout) Mask() uint32 { return layouts[l].mask }

// Gains is a factor for each channel.
type Gains [MaxChannels]float32

// Pan returns the gains for a source in a unit direction from the listener: x right, y up, z ahead.
// For speakers their squares sum to 1, and in AmbiX W is 1, so a source is as loud in any layout and direction.
// A direction of zero, or one that is not finite, is heard from all around.
func (l Layout) Pan(x, y, z float64) Gains {
	if !finite(x + y + z) {
		x, y, z = 0, 0, 0
	}
	switch l {
	case Mono:
		return Gains{1}
	case Stereo, Binaural:
		// A cardioid, (1 + cos μ) / 2, faces each side (Matsuura 2023, eq. 5.21).
		// The two differ by 11 dB for a source 35° off centre.
		x = clamp(x, -1, 1)
		scale := 1 / math.Sqrt(2+2*x*x)
		return Gains{float32((1 - x) * scale), float32((1 + x) * scale)}
	case AmbiX:
		return Gains{1, float32(-x), float32(y), float32(z)}
	default:
		return panRing(layouts[l].ring, x, z)
	}
}

// panRing shares a source between the two speakers on either side of it (Pulkki's vector base panning).
// As the source rises it spreads to all of them, so that it can pass overhead without a jump.
func panRing(ring []speaker, x, z float64) (gains Gains) {
	focus := clamp(math.Sqrt(x*x+z*z), 0, 1)
	if focus > 1-1e-6 {
		focus = 1
	}
	spread := (1 - focus) / float64(len(ring))
	each := float32(math.Sqrt(spread))
	for _, s := range ring {
		gains[s.channel] = each
	}
	left := ring[len(ring)-1]
	for _, right := range ring {
		a, b := right.x*z-right.z*x, left.z*x-left.x*z
		// A source right at a speaker may be rounded to just outside both of its pairs.
		if power := a*a + b*b; power > 0 && min(a, b) > -1e-9*max(a, b) {
			gains[left.channel] = float32(math.Sqrt(spread + focus*a*a/power))
			gains[right.channel] = float32(math.Sqrt(spread + focus*b*b/power))
			break
		}
		left = right
	}
	return gains
}
