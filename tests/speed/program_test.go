//go:build unix

// Package speed times the built program, beside its first release.
package speed

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"

	"zawa/node"
)

const release = "e296409"

var (
	scratch string
	// Each is a folder with the commands zawa and chord, in which they also run.
	present  = sync.OnceValues(func() (program, error) { return build("present", "cd ../..") })
	released = sync.OnceValues(func() (program, error) {
		return build("release", `cd ../.. && git archive `+release+` | tar -x -C "$1" &&
			tar -c internal/cputime tests/speed/chord | tar -x -C "$1" && cd "$1"`)
	})
)

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "zawa-speed"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

type program string

// build compiles the source that a line of shell changes to.
func build(name, toSource string) (program, error) {
	dir := filepath.Join(scratch, name)
	script := `set -o pipefail; mkdir "$1" && ` + toSource + ` && go build -buildvcs=false -o "$1" ./cmd/zawa ./tests/speed/chord`
	if out, err := exec.Command("bash", "-c", script, "bash", dir).CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the %s: %w\n%s", name, err, out)
	}
	return program(dir), errors.Join(
		os.WriteFile(filepath.Join(dir, "body.toml"), denseBody(), 0o600), os.WriteFile(filepath.Join(dir, "great-oak.toml"), []byte(greatOak), 0o600))
}

// greatOak has over 100,000 leaves, which the built-in oak never reaches.
const greatOak = `version = 1
base = "oak"
species.great = { base = "oak", leaves = 200000 }
tree = { species = "great", motion = "rods" }
`

// denseBody has 200 modes that ring for long.
func denseBody() []byte {
	text := []byte("version = 1\n[[part]]\ntap = [")
	for i := range 200 {
		text = fmt.Appendf(text, "[%d, 0.5, 0.002],", 200+9*i)
	}
	return append(text, "]\n"...)
}

func get(b *testing.B, built func() (program, error)) program {
	p, err := built()
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(0, "ns/op")
	return p
}

func (p program) run(b *testing.B, command string, args ...string) (string, *os.ProcessState) {
	cmd := exec.CommandContext(b.Context(), "./"+command, args...)
	cmd.Dir = string(p)
	out, err := cmd.CombinedOutput()
	if err != nil {
		b.Fatalf("%s %v: %v\n%s", command, args, err, out)
	}
	return string(out), cmd.ProcessState
}

// job is a render, and the least that it has cost so far.
type job struct {
	program
	scene   string // a preset, and then settings as for --set
	seconds float64
	flags   []string

	start, whole      float64 // CPU seconds to the first sound, and to the exit
	megabytes, leaves float64
}

// inTurn runs jobs turn about, so that each meets the same machine, three times over.
func inTurn(b *testing.B, jobs ...*job) {
	for _, j := range jobs {
		j.start, j.whole = math.Inf(1), math.Inf(1)
	}
	for range 3 {
		for _, j := range jobs {
			if j.start = min(j.start, j.render(b, 0.001)); j.seconds > 0 {
				j.whole = min(j.whole, j.render(b, j.seconds))
			}
		}
	}
}

// cores is the CPU time for each second of sound, once the scene is built.
func (j *job) cores() float64 { return (j.whole - j.start) / j.seconds }

func (j *job) render(b *testing.B, seconds float64) (cpu float64) {
	words := strings.Fields(j.scene)
	args := append([]string{"render", "-o", "out.wav", "--stats", "stats.json", "--preset", words[0], "--duration", fmt.Sprint(seconds)}, j.flags...)
	for _, setting := range words[1:] {
		args = append(args, "--set", setting)
	}
	_, state := j.run(b, "zawa", args...)
	if j.megabytes = float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024; runtime.GOOS == "darwin" {
		j.megabytes /= 1024 // it counts bytes
	}
	var stats node.Stats
	text, err := os.ReadFile(filepath.Join(string(j.program), "stats.json"))
	if err != nil || json.Unmarshal(text, &stats) != nil {
		b.Fatalf("stats.json: %v\n%s", err, text)
	}
	j.leaves = float64(stats.Leaves)
	return (state.UserTime() + state.SystemTime()).Seconds()
}
