package sound

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"zawa/node"
	"zawa/node/wav"
)

const yardstick = "../../../shared/sound"

var wholeTable = flag.Bool("table", false, "measure every row of the yardstick's table for five seeds")

// figures is what a yardstick says of a file, by name.
type figures map[string]float64

type bounds map[string][2]float64

var (
	ofLeaves = bounds{"total": {0, 1.3}, "periodic": {0, 14}, "crackle": {2, 10}, "ripple_db": {0, 0.7}, "gust_db": {3, 12}, "centroid_hz": {2000, 7000}}
	ofHowl   = bounds{"periodic": {0, 14}, "spectrum": {0, 1.8}, "envelope": {0, 1.8}, "modulation": {0, 1.8}, "correlation": {0, 1.8}}
	ofShake  = bounds{"crackle": {5, 14}, "centroid_hz": {4000, 7500}}
)

func seeds() uint64 {
	if *wholeTable {
		return 5
	}
	return 1
}

// refs returns the flags that name some classes of recordings.
func refs(classes ...string) (flags []string) {
	for _, class := range classes {
		flags = append(flags, "--refs", filepath.Join(yardstick, "clips", class))
	}
	return flags
}

// judge runs a yardstick, and returns the figures of each take, and then any of them all.
func judge(t *testing.T, script string, flags []string, takes ...take) (all []figures) {
	if _, err := os.Stat(yardstick); err != nil {
		t.Skip("the recordings are not in", yardstick)
	}
	dir := t.TempDir()
	args := append([]string{"--json"}, flags...)
	for i, k := range takes {
		args = append(args, filepath.Join(dir, fmt.Sprint(i, ".wav")))
		k.save(t, args[len(args)-1])
	}
	cmd := exec.CommandContext(t.Context(), filepath.Join(yardstick, script), args...)
	cmd.Stderr, cmd.Env = os.Stderr, append(os.Environ(), "OPENBLAS_NUM_THREADS=1")
	output, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(output) {
		var fields map[string]json.RawMessage
		if err := json.Unmarshal(line, &fields); err != nil {
			t.Fatal(err)
		}
		f := figures{}
		for name, text := range fields {
			if x := math.NaN(); json.Unmarshal(text, &x) == nil {
				f[name] = x
			}
		}
		all = append(all, f)
	}
	if len(all) < len(takes) {
		t.Fatalf("%d results for %d files", len(all), len(takes))
	}
	return all
}

func (k take) save(t *testing.T, path string) {
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	w, err := wav.NewWriter(file, wav.Options{Rate: int(k.rate)})
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(w.Write(k.samples), w.Close()); err != nil {
		t.Fatal(err)
	}
}

// row is a scene, and what it must show.
type row struct {
	scene
	want bounds
}

// check measures each row for some seeds, and returns each one's figures for the first.
func check(t *testing.T, class string, rows ...row) (first []figures) {
	seeds := int(seeds())
	var takes []take
	for _, r := range rows {
		for seed := range seeds {
			r.Options = node.Options{Seed: uint64(seed + 1)}
			takes = append(takes, r.render(t))
		}
	}
	all := judge(t, "texture.py", refs(class), takes...)
	for i, r := range rows {
		line := r.preset
		for _, name := range slices.Sorted(maps.Keys(r.want)) {
			low, high := math.Inf(1), math.Inf(-1)
			for _, f := range all[i*seeds : (i+1)*seeds] {
				low, high = min(low, f[name]), max(high, f[name])
			}
			line += fmt.Sprintf(" | %s %.4g to %.4g", name, low, high)
			if !(low >= r.want[name][0] && high <= r.want[name][1] && high != 0) {
				t.Errorf("%s: %s is %g to %g, want %g", r.preset, name, low, high, r.want[name])
			}
		}
		t.Log(line)
		first = append(first, all[i*seeds])
	}
	return first
}

func TestYardstickLeaves(t *testing.T) {
	rows := []row{
		{scene{preset: "broadleaf mix/collision=0" + wind(5), seconds: 12}, bounds{"crackle": {-1, 2}}},
		{scene{preset: "shrub", score: exampleScore(t, "shake.txt"), seconds: 6}, ofShake},
	}
	for p, preset := range []string{"broadleaf", "poplar", "shrub", "autumn"} {
		for s, speed := range []float64{5, 8, 14} {
			if *wholeTable || s == p%3 {
				rows = append(rows, row{scene{preset: preset + wind(speed), seconds: 24}, ofLeaves})
			}
		}
	}
	f := check(t, "leaves", rows...)
	within(t, "the crackle that the hits add", f[2]["crackle"]-f[0]["crackle"], 3, 10)
}

func TestYardstickHowl(t *testing.T) {
	check(t, "howl", row{scene{preset: "broadleaf" + bare + wind(20), seconds: 24}, ofHowl})
}
