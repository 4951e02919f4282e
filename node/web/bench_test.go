package web

import (
	"testing"

	"zawa/dsp"
)

func BenchmarkEncodeOak(b *testing.B) {
	pose := atRest(b, "oak")
	s := sketchOf(pose)
	for b.Loop() {
		s.encode(pose)
	}
	b.ReportMetric(float64(len(s.encode(pose))), "bytes/pose")
}

func BenchmarkHearABlock(b *testing.B) {
	t, block := newTap(48_000, 2, dsp.Stereo), make([]float32, 2*256)
	for b.Loop() {
		t.write(block)
	}
}
