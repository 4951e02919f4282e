package web

import (
	"encoding/binary"
	"math"
	"testing"

	"zawa/dsp"
)

func TestEveryLayoutKeepsItsSidesInStereo(t *testing.T) {
	for _, layout := range []dsp.Layout{dsp.Stereo, dsp.Quad, dsp.Surround51, dsp.Surround71, dsp.AmbiX} {
		for _, source := range []struct{ x, z, leastDB, mostDB float64 }{{-1, 0, 9, math.Inf(1)}, {0, 1, -0.1, 0.1}, {0, -1, -0.1, 0.1}} {
			tap, gains := newTap(48_000, layout.Channels(), layout), layout.Pan(source.x, 0, source.z)
			tap.write(gains[:layout.Channels()])
			left, right := tap.read(0)
			lead, level := 20*math.Log10(float64(left/right)), 10*math.Log10(float64(left*left+right*right))
			if !(lead >= source.leastDB && lead <= source.mostDB) || math.Abs(level) > 3.1 {
				t.Errorf("%v, from x %g and z %g: the left leads by %.1f dB, and the level is %.1f dB", layout, source.x, source.z, lead, level)
			}
		}
	}
}

func TestAPageThatListensGetsEveryFrame(t *testing.T) {
	r := newRig(t, Options{})
	s := r.open(feedPath)
	s.order("SOUND", "on")
	s.send("/leaf/model")
	s.until(func(b bulletin, _ []byte) bool { return len(b.News) == 1 && b.News[0].Address == "/leaf/model" })

	const frames = 3000
	for i := range frames {
		r.Hear([]float32{float32(i) / math.MaxInt16, -2})
	}
	next := 0
	s.until(func(_ bulletin, data []byte) bool {
		if data[0] != soundMark {
			return false
		}
		if first := math.Float64frombits(binary.LittleEndian.Uint64(data[8:])); first != float64(next) {
			t.Fatalf("a piece starts at frame %g, want %d", first, next)
		}
		for pair := data[16:]; len(pair) > 0; pair, next = pair[4:], next+1 {
			if left, right := binary.LittleEndian.Uint16(pair), int16(binary.LittleEndian.Uint16(pair[2:])); int(left) != next || right != -math.MaxInt16 {
				t.Fatalf("frame %d is %d, %d", next, left, right)
			}
		}
		return next == frames
	})
}
