//go:build unix

package speed

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"zawa/presets"
)

func report(b *testing.B, j *job) {
	j.program = get(b, present)
	inTurn(b, j)
	b.ReportMetric(j.leaves, "leaves")
	b.ReportMetric(j.cores(), "cores")
	b.ReportMetric(j.start, "start-s")
	b.ReportMetric(j.megabytes, "MB")
}

// BenchmarkPresets gives the cost of each preset as it comes, and at the lowest quality.
func BenchmarkPresets(b *testing.B) {
	for _, name := range presets.Names() {
		b.Run(name, func(b *testing.B) { report(b, &job{scene: name, seconds: 10}) })
		b.Run(name+"-quality-0", func(b *testing.B) { report(b, &job{scene: name + " quality=0", seconds: 10}) })
	}
}

// BenchmarkNotes has 64 notes of 200 modes ring over the default scene.
func BenchmarkNotes(b *testing.B) {
	var notes []byte
	for i := range 64 * 10 { // struck again every 2 s, so that no mode sleeps
		notes = fmt.Appendln(notes, float64(i)/32, "/note", 24+i%64, 0.8)
	}
	path := filepath.Join(b.TempDir(), "notes.txt")
	if err := os.WriteFile(path, notes, 0o600); err != nil {
		b.Fatal(err)
	}
	report(b, &job{scene: "broadleaf strike/body=body.toml", seconds: 20, flags: []string{"--score", path}})
}

// BenchmarkLeaves gives the cost of an oak as it grows, with every leaf moved and tested.
func BenchmarkLeaves(b *testing.B) {
	for _, age := range []int{7, 10, 13, 17, 22, 28, 100} {
		b.Run(fmt.Sprint("oak of ", age), func(b *testing.B) {
			report(b, &job{scene: fmt.Sprint("oak wind/strength=12 tree/motion=rods tree/age=", age), seconds: 10})
		})
	}
}
