//go:build linux

package tests

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const songSeconds = 3

// windStep is a MIDI file at 120 beats a minute: a light wind, a note at 0.5 s, and from 1 s a strong wind.
func windStep() []byte {
	track := []byte{0, 0xb0, 16, 13, 96, 0x90, 60, 100, 48, 0x80, 60, 0, 48, 0xb0, 16, 50, 0x83, 0, 0xff, 0x2f, 0}
	head := binary.BigEndian.AppendUint32([]byte("MThd\x00\x00\x00\x06\x00\x00\x00\x01\x00\x60MTrk"), uint32(len(track)))
	return append(head, track...)
}

// ardour is a home folder in which Ardour finds one bundle, copied alone.
type ardour struct {
	t                    *testing.T
	home, format, preset string
	version              string // as in the names of its programs
}

func newArdour(t *testing.T, format, preset string) ardour {
	build := plugins(t)
	found, _ := filepath.Glob("/usr/bin/ardour*-lua")
	if len(found) == 0 {
		t.Fatal("there is no Ardour; `make test` installs what the tests need")
	}
	a := ardour{t, t.TempDir(), format, preset, strings.TrimSuffix(filepath.Base(found[0]), "-lua")}
	noteFiles("testdata/ardour/*")
	shell(t, ".", `mkdir -p "$1/.$2" "$1/.config/$4/export" && cp -r "$3/zawa.$2" "$1/.$2" && cp testdata/ardour/float.preset "$1/.config/$4/export"`, a.home, format, build, a.version)
	if format == "vst3" { // a scan is trusted only if it is later than the module
		shell(t, a.home, `touch -d '1 hour ago' .vst3/zawa.vst3/Contents/*/zawa.so
			HOME=$PWD XDG_CACHE_HOME=$PWD/.cache LD_LIBRARY_PATH=$1 "$1/ardour-vst3-scanner" -f "$PWD/.vst3/zawa.vst3"`, "/usr/lib/"+a.version)
	}
	return a
}

// run returns what Ardour printed. Its exit status says nothing of the script.
func (a ardour) run(step string) string {
	name := map[string]string{"vst3": "zawa", "lv2": "urn:zawa:tree"}[a.format]
	script := fmt.Sprintf("home, format, name, preset, frames, step = %q, %q, %q, %v, %d, %q\n%s",
		a.home, strings.ToUpper(a.format), name, sliderValue("/preset", a.preset), songSeconds*hostRate, step, readFile(a.t, "testdata/ardour/song.lua"))
	cmd := exec.CommandContext(a.t.Context(), "timeout", "-s", "KILL", fmt.Sprint(8*patience.Seconds()), a.version+"-lua", writeFile(a.t, "song.lua", script))
	cmd.Env = append(append(os.Environ(), freshUser(a.home)...), "LC_ALL=C.UTF-8", "LV2_PATH="+a.home+"/.lv2:/usr/lib/lv2")
	output, _ := cmd.CombinedOutput()
	return string(output)
}

// placeClip puts a MIDI file at the start of the track, which Ardour's Lua has no call for.
func (a ardour) placeClip(midi []byte) {
	const ticks, clocks = 3840, 282_240_000 // of Ardour's, in a second
	path, clips := filepath.Join(a.home, "song/song.ardour"), filepath.Join(a.home, "song/interchange/song/midifiles")
	session := regexp.MustCompile(`id-counter="\d+"`).ReplaceAllString(string(readFile(a.t, path)), `id-counter="200000"`)
	for parent, child := range map[string]string{
		"Sources":   `<Source id="100001" name="step.mid" type="midi" flags="" origin=""/>`,
		"Playlist":  fmt.Sprintf(`<Region id="100002" name="step" type="midi" source-0="100001" master-source-0="100001" start="b0" length="b%d@b0" muted="0" opaque="1"/>`, songSeconds*ticks),
		"Locations": fmt.Sprintf(`<Location id="100003" name="session" flags="IsSessionRange" start="a0" end="a%d" locked="0" timestamp="0" cue="0"/>`, songSeconds*clocks),
	} {
		session = regexp.MustCompile(`<`+parent+`( [^>]*)?/>`).ReplaceAllString(session, "<"+parent+"$1></"+parent+">")
		session = strings.Replace(session, "</"+parent+">", child+"</"+parent+">", 1)
	}
	shell(a.t, ".", `mkdir -p "$1" && cp "$2" "$1/step.mid" && cp "$3" "$4"`, clips, writeFile(a.t, "step.mid", string(midi)), writeFile(a.t, "session", session), path)
}

func TestArdourBouncesASongAndDoesSoAgainOnceItIsReopened(t *testing.T) {
	t.Parallel()
	const preset = "sapling"
	for _, format := range []string{"vst3", "lv2"} {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			a := newArdour(t, format, preset)
			said := a.run("create")
			defer func() {
				if t.Failed() {
					t.Logf("Ardour printed:\n%s", said[max(0, len(said)-2000):])
				}
			}()
			a.placeClip(windStep())
			said += a.run("bounce")
			first := readWAV(t, filepath.Join(a.home, "first.wav")).Samples
			want := rendered(t, writeFile(t, "step.mid", string(windStep())), songSeconds, "--preset", preset, "--set", "leaf/dryness=0.25")
			if len(first) != len(want) {
				t.Fatalf("the bounce has %d samples, and the render %d", len(first), len(want))
			}
			for second := range songSeconds {
				got, _ := levels(first[2*hostRate*second:][:2*hostRate])
				level, _ := levels(want[2*hostRate*second:][:2*hostRate])
				if t.Logf("second %d: %.2f dBFS, and the render %.2f", second, got, level); !(math.Abs(got-level) < 1) {
					t.Error("they are over 1 dB apart")
				}
			}
			for _, again := range []string{"second", "reopened"} {
				checkSame(t, "the "+again+" bounce and the first", readWAV(t, filepath.Join(a.home, again+".wav")).Samples, first)
			}
		})
	}
}
