//go:build unix

package tests

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const (
	left, right = "zawa:out_0", "zawa:out_1"
	midiIn      = "zawa-midi:in"
	silent      = -90 // dBFS
)

func (j *jack) play(args ...string) *player {
	j.t.Helper()
	return play(j.t, j.env, zawa(j.t), args...)
}

// awaitWind waits for a second of wind. It asks for no more, since a busy server drops blocks.
func (j *jack) awaitWind(port string) {
	j.t.Helper()
	eventually(j.t, "wind sounds at "+port, func() bool {
		rms, _ := levels(j.record(1, nil, port).Samples)
		return rms > -45
	})
}

// beat starts a MIDI source, NAME:out, that plays four notes a second.
func (j *jack) beat(name string) *process {
	p := start(j.t, j.env, "jack_midiseq", name, "12000", "0", "60", "4000")
	j.awaitPort(name + ":out")
	return p
}

const noteOn = "/midi/in 144 60 64"

func (p *player) awaitNote() {
	p.t.Helper()
	before := strings.Count(p.stdout.String(), noteOn)
	eventually(p.t, "a note comes", func() bool { return strings.Count(p.stdout.String(), noteOn) > before })
}

// The parts run one at a time, beside the tests that need no server.
func TestThroughJACK(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	t.Run("OSC is heard", oscIsHeard)
	t.Run("notes are heard", notesAreHeardThroughTheVirtualPort)
	t.Run("a MIDI port is found again", aNamedMIDIPortIsFoundAgain)
	t.Run("notes keep their spacing", notesKeepTheirPlaceInTheBlock)
	t.Run("odd names and connections", anOddlyNamedSinkAndTheUsersConnectionsComeBack)
	t.Run("the server is killed", playOutlivesItsServer)
	t.Run("the server freezes", aFrozenServerHoldsNothingUp)
	t.Run("play is killed", aKilledPlayerLeavesNoPorts)
	t.Run("faults are named", whatCannotBeDoneIsNamed)
}

func oscIsHeard(t *testing.T) {
	for _, ahead := range []string{"0", "4"} {
		t.Run("ahead "+ahead, func(t *testing.T) {
			j := startJACK(t)
			p := j.play("--set", "wind/strength=0", "--ahead", ahead)
			if p.said("jack:system, 48000 Hz, 256 frames, latency") != 1 || p.said(midiIn) != 1 || p.said("\n") > 5 {
				t.Error("the start-up lines are wrong, or the drivers were not kept quiet")
			}
			if _, peak := levels(j.record(1, nil, left, right).Samples); peak > silent {
				t.Errorf("still air peaks at %.1f dBFS", peak)
			}
			strikes := 0
			eventually(t, "a strike is recorded", func() bool {
				_, peak := levels(j.record(1, func() { strikes++; p.oscsend("/strike", "f", "0.9") }, left, right).Samples)
				return peak > -20
			})
			p.oscsend("/panic")
			p.oscsend("/wind/strength", "i", "15")
			j.awaitWind(right)
			if s := p.finish(); s.Strikes != strikes || s.Params["/wind/strength"] != 15.0 {
				t.Errorf("got %+v after %d strikes", s, strikes)
			}
		})
	}
}

func notesAreHeardThroughTheVirtualPort(t *testing.T) {
	j := startJACK(t)
	p := j.play("--set", "wind/strength=0", "--name", "elm", "--outputs", "4,3", "--monitor")
	j.beat("keys")
	j.connect("keys:out", "elm-midi:in")
	p.awaitNote()
	sound := j.record(2, nil, "elm:out_0", "elm:out_3")
	for channel, wanted := range []bool{false, true} {
		var samples []float32
		for _, x := range sound.Channel(channel) {
			samples = append(samples, float32(x))
		}
		if _, peak := levels(samples); wanted && peak < -40 || !wanted && peak > silent {
			t.Errorf("channel %d of the recording peaks at %.1f dBFS", channel, peak)
		}
	}
	if s, notes := p.finish(), strings.Count(p.stdout.String(), noteOn); s.Strikes != notes {
		t.Errorf("%d notes made %d strikes", notes, s.Strikes)
	}
}

func aNamedMIDIPortIsFoundAgain(t *testing.T) {
	j := startJACK(t)
	keys := j.beat("keys")
	if listed := run(t, j.env, zawa(t), "devices"); !strings.Contains(listed.stdout.String(), "jack:system") ||
		!strings.Contains(listed.stdout.String(), "keys:out") || listed.said("\n") > 0 {
		t.Errorf("devices printed %s", listed.stdout.String())
	}
	p := j.play("--midi", "KEYS", "--monitor")
	p.awaitNote()
	keys.stop()
	p.awaitSaying(`MIDI port "keys:out" is lost`, 1)
	j.beat("another") // takes its place in the list
	j.beat("keys")
	p.awaitSaying(`MIDI port "keys:out" is back`, 1)
	p.awaitNote()
	if p.finish(); p.said("is lost") != 1 {
		t.Error("the loss was told more than once")
	}
}

// A busy machine makes some notes late, so one exact gap is enough: whole blocks could never give it.
func notesKeepTheirPlaceInTheBlock(t *testing.T) {
	j := startJACK(t)
	body := writeFile(t, "tick.toml", "version = 1\n[[part]]\ntap = [[1000, 200, 1]]\n")
	j.play("--set", "wind/strength=0", "--set", "tree/kind=none", "--set", "strike/body="+body)
	j.beat("keys")
	j.connect("keys:out", midiIn)
	eventually(t, "two notes are 12000 frames apart", func() bool {
		var gaps []int
		last := -12000
		for n, x := range j.record(2, nil, left).Channel(0) {
			if x > 0.01 && n-last > 6000 {
				gaps, last = append(gaps, n-last), n
			}
		}
		t.Log(gaps)
		return len(gaps) > 2 && slices.Contains(gaps[2:], 12000)
	})
}

func (j *jack) peersOf(port string) []string {
	_, peers, _ := strings.Cut(run(j.t, j.env, "jack_lsp", "-c", port).stdout.String(), port)
	return slices.Sorted(strings.SplitSeq(strings.TrimSpace(peers), "\n   "))
}

func anOddlyNamedSinkAndTheUsersConnectionsComeBack(t *testing.T) {
	const sink = "Speaker + Headphones [a(1"
	j := startJACK(t)
	startSink := func() {
		start(t, j.env, "jack_thru", sink)
		j.awaitPort(sink + ":input_2")
	}
	expect := func(port string, peers ...string) {
		t.Helper()
		eventually(t, fmt.Sprint(port, " is connected to ", peers), func() bool { return slices.Equal(j.peersOf(port), peers) })
	}
	startSink()
	if listed := run(t, j.env, zawa(t), "devices").stdout.String(); !strings.Contains(listed, "jack:"+sink) {
		t.Errorf("devices printed %s", listed)
	}
	p := j.play("--device", "speaker + head", "--preset", "sapling")
	expect(left, sink+":input_1")
	j.beat("keys")
	j.connect("keys:out", midiIn)
	run(t, j.env, "jack_disconnect", right, sink+":input_2")
	j.connect(right, "system:playback_4")
	for round, death := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} { // the second from a helper
		j.record(1, nil, "system:capture_1") // a second by the server's clock, for play to see the change
		j.kill(death)
		j.start(t, 48000)
		startSink()
		p.awaitSaying("audio device is back", round+1)
		j.beat("keys")
		expect(left, sink+":input_1")
		expect(right, "system:playback_4")
		expect(midiIn, "keys:out")
	}
}

func playOutlivesItsServer(t *testing.T) {
	j := startJACK(t)
	take := filepath.Join(t.TempDir(), "take.wav")
	p := j.play("--monitor", "--record", take, "--score", writeFile(t, "score.txt", "0 /strike\n0 /wind/gustiness 0.1\n2 /wind/strength 14\n"))
	r := p.dial()
	eventually(t, "the score starts", func() bool { return r.ask("/wind/gustiness") < 0.11 })
	for i, round := range []struct {
		death syscall.Signal
		rate  int
	}{{syscall.SIGKILL, 48000}, {syscall.SIGTERM, 44100}, {syscall.SIGKILL, 48000}} {
		losses, returns := p.said(`"jack:system" is lost`), p.said("audio device is back")
		j.kill(round.death)
		killed := time.Now()
		p.awaitSaying(`"jack:system" is lost`, losses+1)
		noticed := time.Since(killed)
		r.send(packet("/wind/direction", float64(10+i)))
		if got := r.ask("/wind/direction"); got != float64(10+i) {
			t.Errorf("while the server is away the direction is %g", got)
		}
		eventually(t, "the score goes on", func() bool { return r.ask("/wind/strength") == 14 })

		j.start(t, round.rate)
		restarted := time.Now()
		p.awaitSaying("audio device is back", returns+1)
		t.Logf("the loss was told in %.2f s, and the sound was back in %.2f s", noticed.Seconds(), time.Since(restarted).Seconds())
		j.awaitWind(left)
		p.awaitSaying(fmt.Sprintf("%q is back", midiIn), i+1)
	}
	j.beat("keys")
	j.connect("keys:out", midiIn)
	p.awaitNote()
	s, sound := p.finish(), readWAV(t, take)
	if notes := strings.Count(p.stdout.String(), noteOn); s.Strikes != 1+notes || s.Params["/wind/direction"] != 12.0 {
		t.Errorf("got %+v after %d notes", s, notes)
	}
	if rms, _ := levels(sound.Samples); sound.Rate != 48000 || seconds(sound) < 5 || rms < -45 || p.said("resampled from 48000 Hz") == 0 {
		t.Errorf("the recording has %.1f s at %d Hz and %.1f dBFS", seconds(sound), sound.Rate, rms)
	}
}

func aFrozenServerHoldsNothingUp(t *testing.T) {
	j := startJACK(t)
	p := j.play()
	j.signal(syscall.SIGSTOP)
	p.awaitSaying("audio device \"jack:system\" is lost", 1)
	j.signal(syscall.SIGCONT)
	p.awaitSaying("audio device is back", 1)
	j.awaitWind(left)

	j.signal(syscall.SIGSTOP) // now every call to the driver hangs
	asked := time.Now()
	p.finish()
	t.Logf("the exit took %.2f s", time.Since(asked).Seconds())

	starting := start(t, j.env, zawa(t), "play", "--osc", "off")
	time.Sleep(time.Second)
	if starting.signal(syscall.SIGINT); starting.wait() != 0 {
		t.Error("a signal does not end a start that hangs")
	}
}

func aKilledPlayerLeavesNoPorts(t *testing.T) {
	j := startJACK(t)
	p := j.play("--preset", "sapling")
	j.awaitPort(midiIn)
	p.signal(syscall.SIGKILL)
	eventually(t, "its ports go", func() bool {
		ports := run(t, j.env, "jack_lsp").stdout.String()
		return strings.Contains(ports, "system:") && !strings.Contains(ports, "zawa")
	})
}

func whatCannotBeDoneIsNamed(t *testing.T) {
	j := startJACK(t)
	for args, cause := range map[string]string{
		"--rate 44100":        "runs at 48000 Hz",
		"--outputs 5,6":       "has 4 outputs, and 6 are needed",
		"--device jack:sytem": `did you mean "jack:system"`,
		"--midi theremin":     `MIDI port "theremin"`,
	} {
		p := run(t, j.env, zawa(t), append([]string{"play", "--osc", "off"}, strings.Fields(args)...)...)
		if p.wait() != 1 || p.said(cause) != 1 || p.said("\n") != 1 {
			t.Errorf("%s: exit status %d", args, p.wait())
		}
	}
}
