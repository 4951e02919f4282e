//go:build unix

// Package tests runs the built program from end to end, against real peers.
package tests

import (
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// patience bounds every wait. It is long because shared machines stall; a test that passes never spends it.
const patience = 30 * time.Second

var (
	scratch       string
	endWithParent *syscall.SysProcAttr // where the system can, so that tests that are killed leave nothing running
)

func TestMain(m *testing.M) {
	flag.Parse()
	var err error
	if scratch, err = os.MkdirTemp("", "zawa-tests"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	// No test may reach, or start, a JACK server that is not its own.
	os.Setenv("JACK_DEFAULT_SERVER", "zawa-tests-none")
	os.Setenv("JACK_NO_START_SERVER", "1")
	os.Setenv("JACK_NO_AUDIO_RESERVATION", "1")
	m.Run()
}

func builder(name string, env ...string) func(testing.TB) string {
	build := sync.OnceValues(func() ([]byte, error) {
		noteSources()
		cmd := exec.Command("go", "build", "-o", filepath.Join(scratch, name), "../cmd/zawa")
		cmd.Env = append(os.Environ(), env...)
		return cmd.CombinedOutput()
	})
	return func(t testing.TB) string {
		t.Helper()
		skipIfShort(t)
		if output, err := build(); err != nil {
			t.Fatalf("building: %v\n%s", err, output)
		}
		return filepath.Join(scratch, name)
	}
}

// noteSources looks at every file of the program, since `go test` caches a result until a file that it saw changes.
func noteSources() {
	for _, folder := range []string{"cmd", "dsp", "internal", "node", "physics", "presets"} {
		_ = filepath.WalkDir(filepath.Join("..", folder), func(path string, _ fs.DirEntry, _ error) error {
			_, err := os.Stat(path)
			return err
		}) // the build tells of what is missing
	}
}

func skipIfShort(t testing.TB) {
	if testing.Short() {
		t.Skip("end-to-end tests do not run under -short")
	}
}

// Each returns the path of the program, which is built at the first call.
var (
	zawa           = builder("zawa")
	zawaWithoutCgo = builder("zawa-pure", "CGO_ENABLED=0")
)

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (s *transcript) Write(b []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(b)
}

func (s *transcript) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.String()
}

// process is a program that ends with its test, at the latest.
type process struct {
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr transcript
	ended          chan struct{}
}

func start(t testing.TB, env []string, program string, args ...string) *process {
	t.Helper()
	skipIfShort(t)
	p := &process{t: t, cmd: exec.Command(program, args...), ended: make(chan struct{})}
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = append(os.Environ(), env...), &p.stdout, &p.stderr
	p.cmd.WaitDelay, p.cmd.SysProcAttr = time.Second, endWithParent
	if err := p.cmd.Start(); err != nil {
		t.Fatalf("%v; `make test` installs what the tests need", err)
	}
	go func() {
		_ = p.cmd.Wait() // wait returns the status
		close(p.ended)
	}()
	t.Cleanup(func() {
		p.stop()
		if t.Failed() && strings.HasPrefix(program, scratch) {
			t.Logf("%s printed:\n%.3000s", filepath.Base(program), p.stderr.String())
		}
	})
	return p
}

// run returns a program that has ended.
func run(t testing.TB, env []string, program string, args ...string) *process {
	t.Helper()
	p := start(t, env, program, args...)
	p.wait()
	return p
}

func (p *process) signal(s syscall.Signal) { _ = p.cmd.Process.Signal(s) } // it may have ended

func (p *process) stop() {
	p.signal(syscall.SIGCONT)
	p.signal(syscall.SIGTERM)
	select {
	case <-p.ended:
	case <-time.After(5 * time.Second):
		p.signal(syscall.SIGKILL)
		<-p.ended
	}
}

// wait returns the exit status, or -1 after a signal.
func (p *process) wait() int {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatal(p.cmd, "does not end")
	}
	return p.cmd.ProcessState.ExitCode()
}

func (p *process) said(part string) int { return strings.Count(p.stderr.String(), part) }

func (p *process) awaitSaying(part string, times int) {
	p.t.Helper()
	eventually(p.t, fmt.Sprintf("it says %q %d times", part, times), func() bool { return p.said(part) >= times })
}

// player is a running `zawa play`.
type player struct {
	*process
	port      string // of OSC, on 127.0.0.1
	statsFile string
}

var oscLine = regexp.MustCompile(`(?m)^osc +(?:127\.0\.0\.1|0\.0\.0\.0):(\d+)`)

// play starts the program on a free port, and returns when it plays. Only a test in its own network namespace may turn mDNS on.
func play(t testing.TB, env []string, program string, args ...string) *player {
	t.Helper()
	p := &player{statsFile: filepath.Join(t.TempDir(), "stats.json")}
	p.process = start(t, env, program, append([]string{"play", "--osc", "127.0.0.1:0", "--mdns=false", "--stats", p.statsFile}, args...)...)
	p.awaitSaying("\nplaying", 1)
	p.port = oscLine.FindStringSubmatch(p.stderr.String())[1]
	return p
}

// playOnNull is play for tests that need no driver.
func playOnNull(t testing.TB, args ...string) *player {
	t.Helper()
	return play(t, nil, zawa(t), append([]string{"--device", "null", "--midi", "off", "--preset", "sapling"}, args...)...)
}

type stats struct {
	Strikes, Messages, Rejected, Underruns int
	Params                                 map[string]any
}

// finish ends the program as a user would, and returns what it counted.
func (p *player) finish() stats {
	p.t.Helper()
	p.signal(syscall.SIGTERM)
	return p.stats()
}

func (p *player) stats() (s stats) {
	p.t.Helper()
	if status := p.wait(); status != 0 {
		p.t.Fatalf("the exit status is %d", status)
	}
	data, err := os.ReadFile(p.statsFile)
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	if err != nil {
		p.t.Fatal(err)
	}
	return s
}

func writeFile(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// residentMB leaves out shared memory, which is the JACK server's and is mapped by all its clients.
func (p *process) residentMB() float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid))
	kilobytes := func(field string) (size float64) {
		_, after, _ := strings.Cut(string(status), field)
		if _, err := fmt.Sscan(after, &size); err != nil {
			p.t.Skip("memory is read from Linux's /proc:", err)
		}
		return size
	}
	return (kilobytes("VmRSS:") - kilobytes("RssShmem:")) / 1024
}
