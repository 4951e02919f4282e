//go:build unix

// Package compat holds the present source to what each release offered. A file in testdata lists one release, a fact
// to a line. Facts may be added, but none may go or change.
//
// To take the listing of a new release, check it out in a folder of its own, and run:
//
//	go test ./tests/compat -run TestTakeListing -source /path/to/checkout -release NAME
//
// Never edit a listing by hand.
package compat

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const root = "../.."

var (
	source  = flag.String("source", root, "the `folder` of the release to list")
	release = flag.String("release", "", "write testdata/`NAME`.txt from -source")
)

// listing maps each thing that a program may rely on to what must stay true of it, if there is more than that it exists.
type listing map[string]string

func (l listing) add(format string, args ...any) { l[fmt.Sprintf(format, args...)] = "" }

func (l listing) String() string {
	var text strings.Builder
	for _, thing := range slices.Sorted(maps.Keys(l)) {
		fmt.Fprintln(&text, strings.TrimSpace(thing+"\t"+l[thing]))
	}
	return text.String()
}

func parseListing(text string) listing {
	l := listing{}
	for line := range strings.Lines(text) {
		thing, fact, _ := strings.Cut(strings.TrimSpace(line), "\t")
		l[thing] = fact
	}
	return l
}

// breaks describes each line of a release's listing that no longer holds.
func (l listing) breaks(now listing) (breaks []string) {
	for _, thing := range slices.Sorted(maps.Keys(l)) {
		if fact, exists := now[thing]; !exists {
			breaks = append(breaks, thing+" is gone")
		} else if fact != l[thing] {
			breaks = append(breaks, fmt.Sprintf("%s was %q, and is now %q", thing, l[thing], fact))
		}
	}
	return breaks
}

func TestNothingReleasedIsBroken(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program")
	}
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("testdata has no listing")
	}
	noteSources()
	program, packages := listProgram(t, root), publicPackages(t, root)
	for _, file := range files {
		text, err := os.ReadFile(file)
		must(t, err)
		released := parseListing(string(text))
		now := listGo(packages, released)
		maps.Copy(now, program)
		for _, broken := range released.breaks(now) {
			t.Errorf("%s: %s", file, broken)
		}
	}
}

func TestTakeListing(t *testing.T) {
	if *release == "" {
		t.Skip("it needs -release")
	}
	all := listGo(publicPackages(t, *source), nil)
	maps.Copy(all, listProgram(t, *source))
	must(t, os.WriteFile(filepath.Join("testdata", *release+".txt"), []byte(all.String()), 0o644))
}

// noteSources looks at every file of the program, since `go test` caches a result until a file that it saw changes.
func noteSources() {
	for _, folder := range []string{"cmd", "dsp", "internal", "node", "physics", "presets"} {
		_ = filepath.WalkDir(filepath.Join(root, folder), func(path string, _ fs.DirEntry, _ error) error {
			_, err := os.Stat(path)
			return err
		}) // the build tells of what is missing
	}
}

// output runs a command in a folder, and returns what it prints.
func output(t *testing.T, dir, program string, args ...string) []byte {
	t.Helper()
	var complaint strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = dir, &complaint
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, &complaint)
	}
	return printed
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
