//go:build unix

package dsp

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"zawa/internal/cputime"
)

// BenchmarkPeers times the same 256 modes here, in Faust and in STK, in CPU nanoseconds for one mode for one sample.
// They take turns, and each keeps its best of five.
func BenchmarkPeers(b *testing.B) {
	peers := buildPeers(b)
	for _, drive := range []string{"driven", "free"} {
		b.Run(drive, func(b *testing.B) {
			zawa, faust, stk := math.Inf(1), math.Inf(1), math.Inf(1)
			for range 5 {
				zawa = min(zawa, timeBank(drive == "driven"))
				faust = min(faust, timePeer(b, peers, "faust", drive))
				stk = min(stk, timePeer(b, peers, "stk", drive))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(zawa, "zawa-ns/mode/sample")
			b.ReportMetric(faust, "faust-ns/mode/sample")
			b.ReportMetric(stk, "stk-ns/mode/sample")
			b.ReportMetric(faust/zawa, "x-faust")
			b.ReportMetric(stk/zawa, "x-stk")
		})
	}
}

func buildPeers(b *testing.B) string {
	for _, tool := range []string{"faust", "c++"} {
		if _, err := exec.LookPath(tool); err != nil {
			b.Skipf("%s is not installed (Debian: faust libstk-dev g++)", tool)
		}
	}
	dir := b.TempDir()
	program := filepath.Join(dir, "peers")
	for _, command := range [][]string{
		{"faust", "-t", "0", "-o", filepath.Join(dir, "bank.h"), "testdata/peers/bank.dsp"},
		{"c++", "-std=c++17", "-O3", "-march=native", "-ffast-math", "-I", dir, "-o", program, "testdata/peers/peers.cpp", "-lstk"},
	} {
		if out, err := exec.CommandContext(b.Context(), command[0], command[1:]...).CombinedOutput(); err != nil {
			b.Fatalf("%s: %v (Debian: faust libstk-dev g++)\n%s", command[0], err, out)
		}
	}
	return program
}

func timePeer(b *testing.B, program string, args ...string) float64 {
	out, err := exec.CommandContext(b.Context(), program, args...).Output()
	if err != nil {
		b.Fatal(args, err)
	}
	ns, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	if err != nil {
		b.Fatal(err)
	}
	return ns
}

func timeBank(driven bool) float64 {
	const modes, rounds, blocks = 256, 10, 8000 // a round is as long as Faust's
	bank := NewBank(48000, modes)
	bank.Tune(spacedModes(modes, 40, math.Log(1000)/30))
	var noise, out Block
	NewNoise(48000, 1).White(&noise)
	in := &noise
	if !driven {
		in = nil
	}
	start := cputime.Process()
	for range rounds {
		bank.Process(&noise, &out)
		for range blocks - 1 {
			bank.Process(in, &out)
		}
	}
	return float64(cputime.Process()-start) / (rounds * blocks * BlockSize * modes)
}

// timeEach runs step as the benchmark's loop, and reports its CPU time shared among so many units.
func timeEach(b *testing.B, units int, unit string, step func()) {
	start := cputime.Process()
	for b.Loop() {
		step()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(cputime.Process()-start)/float64(b.N*units), "cpu-ns/"+unit)
}

func BenchmarkBanks(b *testing.B) {
	for _, c := range []struct {
		name                   string
		banks, modes, hitEvery int
		decay                  float64
	}{
		{"leaves", 100, 32, 1, 2000}, {"leaves", 50, 64, 1, 2000}, {"notes", 64, 200, 1000, 1}, {"body", 1, 4096, 1000, 1},
	} {
		b.Run(fmt.Sprintf("%s-%dx%d", c.name, c.banks, c.modes), func(b *testing.B) {
			banks := make([]*Bank, c.banks)
			for i := range banks {
				banks[i] = NewBank(48000, c.modes)
				banks[i].Tune(spacedModes(c.modes, 4, c.decay))
			}
			var out Block
			hit, blocks := Block{15: 1}, 0
			timeEach(b, c.banks*c.modes*BlockSize, "mode/sample", func() {
				var in *Block
				if blocks%c.hitEvery == 0 {
					in = &hit
				}
				for _, bank := range banks {
					bank.Process(in, &out)
				}
				blocks++
			})
		})
	}
}

func BenchmarkUnits(b *testing.B) {
	modes, gains := spacedModes(200, 40, 1), make([]float64, 200)
	bank, noise, reson, limiter := NewBank(48000, len(modes)), NewNoise(48000, 1), NewReson(48000), NewLimiter(48000)
	bank.Tune(modes)
	reson.Tune(1000, 100)
	var panner Panner
	panner.Aim(Stereo.Pan(0, 0, 1), 0)
	var block, white Block
	noise.White(&white)
	stereo, flip := make([]Block, 2), 1.0
	for _, c := range []struct {
		name, unit string
		units      int
		step       func()
	}{
		{"Tune", "mode", len(modes), func() { bank.Tune(modes) }},
		{"Bend", "mode", len(modes), func() { flip = -flip; bank.Bend(1+flip/100, 1, 0) }},
		{"SetGains", "mode", len(modes), func() { bank.SetGains(gains) }},
		{"White", "block", 1, func() { noise.White(&block) }},
		{"Pink", "block", 1, func() { noise.Pink(&block) }},
		{"Reson", "block", 1, func() { block = white; reson.Process(&block) }},
		{"ResonGliding", "block", 1, func() { block, flip = white, -flip; reson.Tune(1000+flip, 100); reson.Process(&block) }},
		{"PanStereo", "call", 1, func() { Stereo.Pan(0.6, 0, 0.8) }},
		{"Pan7.1", "call", 1, func() { Surround71.Pan(0.6, 0, 0.8) }},
		{"Panner", "block", 1, func() { panner.Process(&white, stereo) }},
		{"LimiterIdle", "block", 1, func() { clear(stereo); limiter.Process(stereo) }},
		{"LimiterWorking", "block", 1, func() { stereo[0] = white; limiter.Process(stereo) }},
	} {
		b.Run(c.name, func(b *testing.B) { timeEach(b, c.units, c.unit, c.step) })
	}
}
