package main

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// users returns the folders of the packages that have kernels.
func users(t *testing.T) (dirs []string) {
	err := filepath.WalkDir("../../..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "lanes_amd64.s" {
			dirs = append(dirs, filepath.Dir(path))
		}
		return err
	})
	if err != nil || len(dirs) < 4 {
		t.Fatalf("found kernels only in %v: %v", dirs, err)
	}
	return dirs
}

func TestGeneratedFilesAreFresh(t *testing.T) {
	if testing.Short() {
		t.Skip("is on one goroutine, and slow under the race detector")
	}
	for _, dir := range users(t) {
		files, err := generate(dir)
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range files {
			if got, err := os.ReadFile(filepath.Join(dir, name)); err != nil || string(got) != want {
				t.Errorf("%s is stale: run go generate there", filepath.Join(dir, name))
			}
		}
	}
}

// A test whose name starts with TestVector compares a package's kernels with their Go. All of dsp is tested too,
// since on arm64 Go fuses products with sums, and so rounds differently.
func TestNEONUnderQEMU(t *testing.T) {
	if _, err := exec.LookPath("qemu-aarch64"); err != nil || testing.Short() || runtime.GOOS != "linux" || runtime.GOARCH == "arm64" {
		t.Skip("needs qemu-aarch64 (Debian: qemu-user), and is not run with -short or on arm64")
	}
	run := func(args ...string) []byte {
		cmd := exec.CommandContext(t.Context(), "go", append([]string{"test", "-v", "-short", "-vet=off", "-exec=qemu-aarch64"}, args...)...)
		cmd.Env = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0", "GOGC=400") // most of the time is compiling
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return out
	}
	if out := run("zawa/dsp/..."); !bytes.Contains(out, []byte("PASS: TestVectorKernelsMatchPlainFloat64/vector")) {
		t.Errorf("NEON was not used:\n%s", out)
	}
	if out := run(append([]string{"-run", "^TestVector"}, users(t)...)...); bytes.Contains(out, []byte("no tests to run")) || bytes.Contains(out, []byte("no test files")) {
		t.Errorf("a package does not test its kernels:\n%s", out)
	}
}

func TestWhatAKernelCannotHaveIsRefusedWithItsLine(t *testing.T) {
	for body, want := range map[string]string{
		"if x[i] > 0 { x[i] = 0 }": "this statement",
		"x[0] = 1":                 "neither a lane nor a whole record",
		"x[i] = x[1+i]":            "this index",
		"for range x { x[i] = 1 }": "a loop over what is not a constant",
		"x[i] = min(x[i], 1, 2)":   "this call of min",
		"s[i] = s[i] * 3":          "arithmetic on a seed",
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{
			"go.mod": "module zawa\n",
			"a.go":   "package a\n\n" + directive + "\nfunc aLane(i int, x *[16]float32, s *[8]uint32) {\n" + body + "\n}\n",
		} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := generate(dir); err == nil || !strings.Contains(err.Error(), "a.go:5:") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want its line and %q", body, err, want)
		}
	}
}
