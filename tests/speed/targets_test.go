//go:build unix

package speed

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkTargetScenes gives the cost of scenes, and of their start, against the release's.
func BenchmarkTargetScenes(b *testing.B) {
	for _, c := range []struct {
		name, scene, instead string // the present program plays the last, if there is one
		seconds              float64
	}{
		{"broadleaf", "broadleaf wind/strength=20", "", 30},
		{"five-levels", "broadleaf wind/strength=20 tree/levels=5", "", 20},
		{"oak", "oak wind/strength=12", "", 6},
		{"forest", "forest wind/strength=12", "", 6},
		{"oak-of-100000", "oak wind/strength=12", "great-oak.toml wind/strength=12", 6},
		{"quality-0", "broadleaf wind/strength=8", "broadleaf wind/strength=8 quality=0", 40},
	} {
		b.Run(c.name, func(b *testing.B) {
			was := &job{program: get(b, released), scene: c.scene, seconds: c.seconds}
			now := &job{program: get(b, present), scene: cmp.Or(c.instead, c.scene), seconds: c.seconds}
			inTurn(b, was, now)
			if now.leaves < was.leaves {
				b.Errorf("%.0f leaves, where the release has %.0f", now.leaves, was.leaves)
			}
			b.ReportMetric(now.leaves, "leaves")
			b.ReportMetric(now.megabytes, "MB")
			b.ReportMetric(now.cores(), "cores")
			b.ReportMetric(was.cores()/now.cores(), "x-release")
			if c.instead == "" {
				b.ReportMetric(now.start, "start-s")
				b.ReportMetric(was.start/now.start, "start-x-release")
			}
		})
	}
}

// BenchmarkTargetChord gives the costliest callback after 64 notes at once, in CPU milliseconds: the median of 15 chords,
// and that of the three which were the first of a run. A callback lasts 1.33 ms.
func BenchmarkTargetChord(b *testing.B) {
	for _, body := range []string{"trunk", "bell", "body.toml"} {
		b.Run(body, func(b *testing.B) {
			all, first := map[string][]float64{}, map[string][]float64{}
			for range 3 {
				for name, p := range map[string]program{"release-": get(b, released), "": get(b, present)} {
					out, _ := p.run(b, "chord", body)
					for i, word := range strings.Fields(out) {
						ms, err := strconv.ParseFloat(word, 64)
						if err != nil {
							b.Fatal(out)
						}
						if all[name] = append(all[name], ms); i == 0 {
							first[name] = append(first[name], ms)
						}
					}
				}
			}
			for name := range all {
				b.ReportMetric(median(all[name]), name+"ms")
				b.ReportMetric(median(first[name]), name+"first-ms")
			}
		})
	}
}

func median(xs []float64) float64 { return slices.Sorted(slices.Values(xs))[len(xs)/2] }
