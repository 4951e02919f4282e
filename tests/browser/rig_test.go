// Package browser tests the page in headless Chromium, against the built program.
// It is a module of its own, so that the product does not depend on a browser's driver.
package browser

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"
)

const longestWait = 30 * time.Second

var program string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "zawa-browser")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	program = filepath.Join(folder, "zawa")
	defer startChromium()()
	m.Run()
}

var build = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-C", "../..", "-o", program, "./cmd/zawa").CombinedOutput()
})

// await polls until what is got matches a pattern, and returns the pattern's groups.
func await(tb testing.TB, what, pattern string, get func() string) []string {
	tb.Helper()
	for began, wanted := time.Now(), regexp.MustCompile(pattern); ; time.Sleep(25 * time.Millisecond) {
		got := get()
		if groups := wanted.FindStringSubmatch(got); groups != nil {
			return groups
		}
		if time.Since(began) > longestWait {
			tb.Fatalf("%s is %q, want %s", what, got, pattern)
		}
	}
}

// transcript is a program's output.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (t *transcript) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(b)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

// zawa is a run of play on loopback.
type zawa struct {
	tb       testing.TB
	web, osc string // HOST:PORT
	stop     func()
	monitor  transcript
	heard    int // bytes of it
}

func play(tb testing.TB, flags ...string) *zawa {
	tb.Helper()
	needChromium(tb)
	if output, err := build(); err != nil {
		tb.Fatalf("%v: %s", err, output)
	}
	z, console := &zawa{tb: tb}, new(transcript)
	usual := strings.Fields("play --device null --midi off --osc 127.0.0.1:0 --web 127.0.0.1:0 --monitor --preset sapling --duration 600")
	cmd := exec.Command(program, append(usual, flags...)...)
	cmd.Stdout, cmd.Stderr = &z.monitor, console
	if err := cmd.Start(); err != nil {
		tb.Fatal(err)
	}
	z.stop = sync.OnceFunc(func() {
		_ = cmd.Process.Signal(os.Interrupt) // Wait tells if it had already ended badly
		if err := cmd.Wait(); err != nil {
			tb.Errorf("zawa: %v\n%s", err, console)
		}
	})
	tb.Cleanup(z.stop)
	ports := await(tb, "the console", `(?s)osc +(\S+).*web +http://(\S+)/.*playing`, console.String)
	z.osc, z.web = ports[1], ports[2]
	return z
}

func (z *zawa) send(address string, values ...float32) {
	z.tb.Helper()
	padded := func(text string) string { return text + strings.Repeat("\x00", 4-len(text)%4) }
	packet := []byte(padded(address) + padded(","+strings.Repeat("f", len(values))))
	for _, x := range values {
		packet = binary.BigEndian.AppendUint32(packet, math.Float32bits(x))
	}
	conn, err := net.Dial("udp", z.osc)
	if err != nil {
		z.tb.Fatal(err)
	}
	defer conn.Close()
	if _, err := conn.Write(packet); err != nil {
		z.tb.Fatal(err)
	}
}

// awaitValue asks by OSCQuery until a parameter's whole value matches a pattern.
func (z *zawa) awaitValue(address, pattern string) {
	z.tb.Helper()
	await(z.tb, address, `^\[(`+pattern+`)\]$`, func() string {
		response, err := http.Get("http://" + z.web + address + "?VALUE")
		if err != nil {
			return err.Error()
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		var answer struct{ Value []any }
		if json.Unmarshal(body, &answer) != nil {
			return string(body)
		}
		return fmt.Sprint(answer.Value)
	})
}

// awaitMessage waits for the monitor to print a match after the last one, and returns its groups.
func (z *zawa) awaitMessage(pattern string) []string {
	z.tb.Helper()
	groups := await(z.tb, "the monitor", `(?s)^.*?  `+pattern, func() string { return z.monitor.String()[z.heard:] })
	z.heard += len(groups[0])
	return groups[1:]
}

func (z *zawa) heardOf(pattern string) bool {
	return regexp.MustCompile(pattern).MatchString(z.monitor.String())
}
