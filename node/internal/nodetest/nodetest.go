// Package nodetest holds what the tests of node and its parts share.
package nodetest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"zawa/node/internal/param"
	"zawa/presets"
)

// Say reads a message such as "/wind/strength 4".
func Say(line string) param.Message {
	words := strings.Fields(line)
	m := param.Message{Address: words[0]}
	for _, word := range words[1:] {
		arg := param.Text(word)
		if x, ok := arg.Number(); ok {
			arg = param.Number(x)
		}
		m.Args = append(m.Args, arg)
	}
	return m
}

// At returns a cue.
func At(seconds float64, line string) param.Cue { return param.Cue{Time: seconds, Message: Say(line)} }

// Twig returns a preset that is quick to build, with further settings such as "/wind/strength 0".
func Twig(settings ...string) *presets.Preset {
	p := &presets.Preset{Name: "twig"}
	for _, line := range append([]string{"/tree/levels 2", "/tree/branching 3", "/tree/leaves_per_edge 12", "/wind/strength 8"}, settings...) {
		words := strings.Fields(line)
		p.Set(words[0], words[1:]...)
	}
	return p
}

// TwigFile starts a preset file that is quick to build.
const TwigFile = "version = 1\n[tree]\nlevels = 2\nbranching = 3\n"

// WantError fails unless an error names a cause.
func WantError(t testing.TB, what string, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s: got %v, want an error with %q", what, err, cause)
	}
}

// Decibels returns the RMS level.
func Decibels(samples []float32) float64 {
	sum := 1e-30
	for _, x := range samples {
		sum += float64(x) * float64(x)
	}
	return 10 * math.Log10(sum/float64(len(samples)))
}

// FolderWith writes files into a temporary folder.
func FolderWith(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// Load returns a preset.
func Load(t *testing.T, nameOrPath string) *presets.Preset {
	t.Helper()
	p, err := presets.Load(nameOrPath)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// LoadText reads a preset from a file called a.toml.
func LoadText(t *testing.T, text string) *presets.Preset {
	t.Helper()
	return Load(t, filepath.Join(FolderWith(t, map[string]string{"a.toml": text}), "a.toml"))
}

// MIDI turns bytes in hexadecimal into lines to send.
func MIDI(messages ...string) (lines []string) {
	for _, m := range messages {
		var status, data1, data2 int
		_, _ = fmt.Sscanf(m, "%x %x %x", &status, &data1, &data2) // the third may be missing
		lines = append(lines, fmt.Sprintln("/midi/in", status, data1, data2))
	}
	return lines
}

// Eventually waits for a live node's goroutines.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	for end := time.Now().Add(30 * time.Second); !done(); time.Sleep(time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// LongRender leaves a test out of the short run, in which the race detector makes it slow and has nothing to find.
func LongRender(t *testing.T) {
	if testing.Short() {
		t.Skip("it is a long render on one goroutine")
	}
}
