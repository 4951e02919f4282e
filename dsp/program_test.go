//go:build unix

package dsp

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// BenchmarkTargetModes times zawa render, from start to exit, on a body of 4,096 modes that is struck each second
// and never falls asleep. It is under the default tree, in still air. The whole time counts the tree, the start
// and the file; the added time leaves out what the same render takes with a body of one mode.
func BenchmarkTargetModes(b *testing.B) {
	const modes, seconds, rate = 4096, 60, 48000
	peers, dir := buildPeers(b), b.TempDir()
	program := filepath.Join(dir, "zawa")
	if out, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, "zawa/cmd/zawa").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	var score strings.Builder
	for second := range seconds {
		fmt.Fprintln(&score, second, "/strike 1")
	}
	writeFile(b, dir, "score.txt", score.String())

	render := func(modes int) (nanoseconds float64) {
		writeFile(b, dir, "body.toml", bodyFile(spacedModes(modes, 4, 1)))
		cmd := exec.CommandContext(b.Context(), program, "render", "-o", "body.wav", "--score", "score.txt",
			"--duration", fmt.Sprint(seconds), "--rate", fmt.Sprint(rate), "--set", "strike/body=body.toml", "--set", "wind/strength=0")
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
		return float64(cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime())
	}
	large, small, faust := math.Inf(1), math.Inf(1), math.Inf(1)
	for range 3 {
		large, small = min(large, render(modes)), min(small, render(1))
		faust = min(faust, timePeer(b, peers, "faust", "free"))
	}
	whole, added := large/(modes*seconds*rate), (large-small)/(modes*seconds*rate)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(whole, "whole-ns/mode/sample")
	b.ReportMetric(added, "added-ns/mode/sample")
	b.ReportMetric(faust, "faust-ns/mode/sample")
	b.ReportMetric(faust/whole, "whole-x-faust")
	b.ReportMetric(faust/added, "added-x-faust")
}

func bodyFile(modes []Mode) string {
	var rows strings.Builder
	for _, m := range modes {
		fmt.Fprintf(&rows, "[%f, %f, %f],\n", m.Hz, m.Decay, m.Gain)
	}
	return fmt.Sprintf("version = 1\n[[part]]\ntap = [\n%s]\n", &rows)
}

func writeFile(b *testing.B, dir, name, text string) {
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
}
