//go:build unix

package speed

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkVoices gives what each voice or stage adds to a scene.
func BenchmarkVoices(b *testing.B) {
	every := func(seconds float64, message string) []string {
		var score []byte
		for time := 0.0; time < 10; time += seconds {
			score = fmt.Appendln(score, time, message)
		}
		path := filepath.Join(b.TempDir(), "score.txt")
		if err := os.WriteFile(path, score, 0o600); err != nil {
			b.Fatal(err)
		}
		return []string{"--score", path}
	}
	const gale = "broadleaf wind/strength=20"
	for _, c := range []struct {
		name, scene, settings string
		flags                 []string
	}{
		{"rain at 5", gale, "rain/rate=5", nil},
		{"rain at 100", gale, "rain/rate=100", nil},
		{"rain on a forest", "forest", "rain/rate=10", nil},
		{"creak", gale, "wood/creak=1", nil},
		{"a break every 2 s", gale, "wood/breakage=0.1", every(2, "/break 0.5")},
		{"16 chimes", gale, "chime/count=16", nil},
		{"4 drops a second", gale, "drop/object=bar drop/ground=stone", every(0.25, "/drop")},
		{"echoes of a forest", "forest", "space/echo=1", every(1, "/strike")},
		{"binaural", gale, "", []string{"--layout", "binaural"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			with := &job{program: get(b, present), scene: c.scene + " " + c.settings, seconds: 10, flags: c.flags}
			without := &job{program: with.program, scene: c.scene, seconds: 10}
			inTurn(b, with, without)
			b.ReportMetric(with.cores()-without.cores(), "more-cores")
		})
	}
}
