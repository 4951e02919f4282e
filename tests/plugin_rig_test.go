//go:build unix

package tests

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"

	"zawa/internal/sliders"
)

const (
	hostRate  = 48000
	hostBlock = 256
)

var pluginFormats = []string{"clap", "vst3", "lv2"}

// buildPlugins leaves in $1 what `make plugins` does in bin, and the small host.
const buildPlugins = `.ci/plugins "$1" "$2" && ln -s "$2" "$1/zawa" &&
	cc $CFLAGS -fms-extensions -Wall -Wextra -Wno-unused-parameter -isystem /usr/share/dpf/distrho/src tests/testdata/host/*.c -rdynamic -ldl -o "$1/host"`

func pluginBuilder(name, flags string) func(testing.TB) string {
	var once sync.Once
	var output []byte
	var err error
	return func(t testing.TB) string {
		t.Helper()
		program, folder := zawaWithoutCgo(t), filepath.Join(scratch, name)
		once.Do(func() {
			noteFiles("../.ci/plugins", "testdata/host/*")
			cmd := exec.Command("bash", "-euc", buildPlugins, "bash", folder, program)
			cmd.Dir, cmd.Env = "..", append(os.Environ(), "CFLAGS=-Werror "+flags)
			output, err = cmd.CombinedOutput()
		})
		if err != nil {
			t.Fatalf("building the plug-ins: %v\n%s", err, output)
		}
		return folder
	}
}

// noteFiles is noteSources for files that only other programs read.
func noteFiles(patterns ...string) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			_, _ = os.Stat(path) // whoever reads it tells if it is missing
		}
	}
}

// Each returns the folder of a build, which is made at the first call.
var (
	plugins          = pluginBuilder("plugins", "-O2")
	sanitizedPlugins = pluginBuilder("sanitized", "-g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all")
)

// freshUser returns the environment of a machine on which zawa has never run.
func freshUser(home string) []string {
	return []string{"HOME=" + home, "XDG_CONFIG_HOME=" + home + "/.config", "XDG_CACHE_HOME=" + home + "/.cache", "ZAWA_PRESETS=", "ZAWA_PROGRAM=", "BROWSER=true"}
}

// pluginHost is a running testdata/host.
type pluginHost struct {
	t       testing.TB
	cmd     *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	stderr  transcript
	home    string
	timings [3]float64 // µs for a block of the last run: the median, the 99th percentile and the worst
}

// modulePath returns the file that a host loads, of the plug-ins in a folder.
func modulePath(folder, format string) string {
	pattern := map[string]string{"clap": "zawa.clap", "vst3": "zawa.vst3/Contents/*/zawa.[sv]*", "lv2": "zawa.lv2/zawa.[sd]*"}[format]
	found, _ := filepath.Glob(filepath.Join(folder, pattern))
	return strings.Join(found, " ")
}

// startHost has one instance, which is not yet active. The host must end well with the test, with no leak.
func startHost(t testing.TB, build, format string, env ...string) *pluginHost {
	t.Helper()
	return startCommand(t, exec.Command(filepath.Join(build, "host"), format, modulePath(build, format)), env...)
}

func startCommand(t testing.TB, cmd *exec.Cmd, env ...string) *pluginHost {
	t.Helper()
	h := &pluginHost{t: t, cmd: cmd, home: t.TempDir()}
	h.cmd.Env, h.cmd.Stderr = append(append(os.Environ(), freshUser(h.home)...), env...), &h.stderr
	h.cmd.SysProcAttr, h.cmd.WaitDelay = endWithParent, time.Second
	h.in, _ = h.cmd.StdinPipe()
	out, _ := h.cmd.StdoutPipe()
	h.out = bufio.NewReader(out)
	if err := h.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		h.in.Close()
		if h.cmd.ProcessState == nil && h.cmd.Wait() != nil {
			t.Error("the host ends with", h.cmd.ProcessState)
		}
		if t.Failed() {
			t.Logf("the host printed:\n%.3000s", h.stderr.String())
		}
	})
	h.do("new", hostRate, hostBlock)
	return h
}

// activeHost is startHost under the sanitizers, with the instance active.
func activeHost(t testing.TB, format string, env ...string) *pluginHost {
	t.Helper()
	h := startHost(t, sanitizedPlugins(t), format, env...)
	h.do("activate", hostRate, hostBlock)
	return h
}

// forEachFormat runs a test on each, side by side.
func forEachFormat(t *testing.T, test func(t *testing.T, format string)) {
	t.Parallel()
	for _, format := range pluginFormats {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			test(t, format)
		})
	}
}

func (h *pluginHost) try(words ...any) string {
	h.t.Helper()
	stuck := time.AfterFunc(4*patience, func() { _ = h.cmd.Process.Kill() })
	defer stuck.Stop()
	fmt.Fprintln(h.in, words...)
	answer, err := h.out.ReadString('\n')
	if err != nil {
		h.t.Fatalf("%v: %v", words, err)
	}
	return strings.TrimSpace(answer)
}

func (h *pluginHost) do(words ...any) string {
	h.t.Helper()
	answer := h.try(words...)
	if answer == "refused" {
		h.t.Fatalf("%v is refused", words)
	}
	return answer
}

// sliderValue returns a number as it is, and a choice's place.
func sliderValue(address string, value any) any {
	for place, name := range sliders.All[sliders.All.Find(address)].Choices {
		if name == value {
			return place
		}
	}
	return value
}

// set and midi queue events for the next run, in order of time.
func (h *pluginHost) set(frame int, address string, value any) {
	h.do("set", frame, sliders.All.Find(address), sliderValue(address, value))
}

func (h *pluginHost) midi(frame, status, data1, data2 int) { h.do("midi", frame, status, data1, data2) }

func (h *pluginHost) shows(address string, value any) bool {
	return h.do("shown", sliders.All.Find(address)) == fmt.Sprint(sliderValue(address, value))
}

func (h *pluginHost) latency() int {
	frames, _ := strconv.Atoi(h.do("latency"))
	return frames
}

func (h *pluginHost) run(offline, rolling, frames int) []float32 {
	h.t.Helper()
	path, forbidden := filepath.Join(h.home, "sound"), 0
	h.do("mode", offline, rolling)
	if _, err := fmt.Sscan(h.do("run", frames, path), &forbidden, &h.timings[0], &h.timings[1], &h.timings[2]); err != nil || forbidden > 0 {
		h.t.Errorf("the audio thread allocated or locked %d times (%v)", forbidden, err)
	}
	return floats(readFile(h.t, path))
}

// play runs live, in real time.
func (h *pluginHost) play(frames int) []float32 { return h.run(0, 0, frames) }

// bounce runs offline with the transport rolling, takes the latency off as a DAW does, and then stops the transport.
func (h *pluginHost) bounce(frames int) []float32 {
	h.t.Helper()
	sound := h.run(1, 1, frames+2*hostBlock+1024)
	return sound[2*h.latency():][:2*frames]
}

// playUntil plays live until something holds of the sound or the host.
func (h *pluginHost) playUntil(what string, holds func(sound []float32) bool) {
	h.t.Helper()
	for end := time.Now().Add(patience); !holds(h.play(8 * hostBlock)); {
		if time.Now().After(end) {
			h.t.Fatal("gave up playing until", what)
		}
	}
}

func (h *pluginHost) playUntilShown(address string, value any) {
	h.t.Helper()
	h.playUntil(fmt.Sprint(address, " shows ", value), func([]float32) bool { return h.shows(address, value) })
}

// save returns the path of the state.
func (h *pluginHost) save() string {
	path := filepath.Join(h.t.TempDir(), "state")
	h.do("save", path)
	return path
}

func (h *pluginHost) children() []int { return childrenOf(h.cmd.Process.Pid) }

func childrenOf(parent int) (children []int) {
	all, _ := filepath.Glob("/proc/[0-9]*")
	for _, folder := range all {
		pid, _ := strconv.Atoi(filepath.Base(folder))
		if its, isLiving := parentOf(pid); isLiving && its == parent {
			children = append(children, pid)
		}
	}
	return children
}

func parentOf(pid int) (parent int, isLiving bool) {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	var state string
	_, err := fmt.Sscan(string(stat[strings.LastIndex(string(stat), ")")+1:]), &state, &parent)
	return parent, err == nil && state != "Z"
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func floats(data []byte) []float32 {
	samples := make([]float32, len(data)/4)
	for i := range samples {
		samples[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return samples
}

func isHeard(sound []float32) bool {
	rms, _ := levels(sound)
	return rms > -80
}

// rendered returns what `zawa render` makes of a score.
func rendered(t testing.TB, score string, duration float64, args ...string) []float32 {
	t.Helper()
	path := filepath.Join(t.TempDir(), "render.wav")
	p := run(t, nil, zawa(t), append([]string{"render", "--score", score, "--duration", fmt.Sprint(duration), "--format", "float32", "-o", path}, args...)...)
	if p.wait() != 0 {
		t.Fatal(p.stderr.String())
	}
	return readWAV(t, path).Samples
}

// checkSame asks for sound, and for the same samples.
func checkSame(t testing.TB, what string, got, want []float32) {
	t.Helper()
	if len(got) != len(want) || !isHeard(want) {
		t.Errorf("%s: %d samples against %d, or silence", what, len(got), len(want))
		return
	}
	for i := range got {
		if got[i] != want[i] {
			t.Errorf("%s differ from sample %d of %d: %g against %g", what, i, len(got), got[i], want[i])
			return
		}
	}
}

// sendToPage sends a message of one text by the page's WebSocket.
func sendToPage(t *testing.T, url, address, value string) {
	t.Helper()
	socket, _, err := websocket.Dial(t.Context(), url, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = socket.CloseNow() })
	pad := func(text string) string { return text + "\x00\x00\x00\x00"[len(text)%4:] }
	if err := socket.Write(t.Context(), websocket.MessageBinary, []byte(pad(address)+pad(",s")+pad(value))); err != nil {
		t.Fatal(err)
	}
}

func isServed(url string) bool {
	response, err := http.Get(url)
	return err == nil && response.Body.Close() == nil
}
