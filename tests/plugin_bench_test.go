//go:build linux

package tests

import (
	"slices"
	"syscall"
	"testing"
	"time"

	"zawa/node"
	"zawa/presets"
)

// The target is under 100 µs at the median, for a block of 256 frames of broadleaf.
func BenchmarkTargetPluginBlock(b *testing.B) {
	const blocks = 1000
	// Live, this is all that the host's audio thread spends.
	for _, format := range pluginFormats {
		b.Run("live/"+format, func(b *testing.B) {
			h := startHost(b, plugins(b), format)
			h.do("activate", hostRate, hostBlock)
			h.playUntil("it sounds", isHeard)
			var sound []float32
			for b.Loop() {
				sound = h.play(blocks * hostBlock)
			}
			lost := 0
			for block := range slices.Chunk(sound, 2*hostBlock) {
				if block[len(block)-1] == 0 {
					lost++
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(h.timings[0], "median-µs")
			b.ReportMetric(h.timings[1], "p99-µs")
			b.ReportMetric(h.timings[2], "worst-µs")
			b.ReportMetric(float64(lost), "lost-blocks")
		})
	}
	// In a bounce the host waits for each block, so the way there and back adds to the sound's own time.
	b.Run("bounce", func(b *testing.B) {
		h := startHost(b, plugins(b), "clap")
		h.do("activate", hostRate, hostBlock)
		for b.Loop() {
			h.bounce(blocks * hostBlock)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(h.timings[0], "median-µs")
		b.ReportMetric(h.timings[0]-medianBlock(b, blocks), "added-µs")
	})
}

// medianBlock is the µs that an offline node takes in this process.
func medianBlock(b *testing.B, blocks int) float64 {
	preset, err := presets.Load(presets.Default)
	if err != nil {
		b.Fatal(err)
	}
	n, err := node.New(preset, node.Options{Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	defer n.Close()
	out, times := make([]float32, 2*hostBlock), make([]float64, blocks)
	for i := range times {
		began := time.Now()
		n.Process(out)
		times[i] = time.Since(began).Seconds() * 1e6
	}
	slices.Sort(times)
	return times[blocks/2]
}

// The target is 2 s from the death of the process to sound.
func BenchmarkTargetPluginRecovery(b *testing.B) {
	for _, preset := range []string{"broadleaf", "oak", "forest"} {
		b.Run(preset, func(b *testing.B) {
			h := startHost(b, plugins(b), "clap")
			h.set(0, "/preset", preset)
			h.do("activate", hostRate, hostBlock)
			h.bounce(hostBlock)
			h.playUntil("it sounds", isHeard)
			for b.Loop() {
				_ = syscall.Kill(h.children()[0], syscall.SIGKILL) // a failure shows below
				h.playUntil("it is silent", func(sound []float32) bool { return sound[len(sound)-1] == 0 })
				h.playUntil("the sound is back", isHeard)
			}
		})
	}
}
