//go:build unix

package tests

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

func awaitRecorded(t *testing.T, path string, length float64) {
	eventually(t, "the recording grows", func() bool {
		info, err := os.Stat(path)
		return err == nil && float64(info.Size()) > length*48000*2*3
	})
}

func TestSignalsFadeOut(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		take := filepath.Join(t.TempDir(), "take.wav")
		p := playOnNull(t, "--set", "wind/strength=20", "--record", take)
		awaitRecorded(t, take, 1)
		p.signal(signal)
		p.stats()
		samples := readWAV(t, take).Samples
		before, _ := levels(samples[:len(samples)/2])
		if last, _ := levels(samples[len(samples)-256:]); before < -50 || last > before-40 {
			t.Errorf("%v: the sound goes from %.1f to %.1f dBFS", signal, before, last)
		}
	}
}

func TestASecondSignalExitsAtOnce(t *testing.T) {
	t.Parallel()
	p := playOnNull(t)
	p.signal(syscall.SIGSTOP) // so that both wait for it
	p.signal(syscall.SIGINT)
	p.signal(syscall.SIGTERM)
	p.signal(syscall.SIGCONT)
	if status := p.wait(); status != 1 || p.said("stopped at once") != 1 {
		t.Errorf("the exit status is %d", status)
	}
}

func TestAClampedNumberIsToldOnce(t *testing.T) {
	t.Parallel()
	p := playOnNull(t)
	r := p.dial()
	for _, size := range []float64{0.4, -1, -2} { // the first is in range, but for a float's rounding
		r.send(packet("/leaf/size", size))
	}
	r.ask("/leaf/size")
	if p.finish(); p.said("out of range") != 1 || p.said("/leaf/size: -1 is out of range; the length is from 0.01 to 0.4 m, so it is taken as 0.01") != 1 {
		t.Error("it should say so in one line")
	}
}

func TestTheServiceRestartsAfterACrash(t *testing.T) {
	t.Parallel()
	p := playOnNull(t)
	p.signal(syscall.SIGABRT)
	unit, err := os.ReadFile("../.ci/zawa.service")
	spared := regexp.MustCompile(fmt.Sprintf(`(?m)^(RestartPrevent|Success)ExitStatus=.*\b%d\b`, p.wait()))
	if err != nil || p.wait() == 0 || spared.Match(unit) || !strings.Contains(string(unit), "\nRestart=on-failure\n") {
		t.Errorf("%v; the unit does not restart after the status %d", err, p.wait())
	}
}

func TestARecordingSurvivesAKill(t *testing.T) {
	t.Parallel()
	take := filepath.Join(t.TempDir(), "take.wav")
	p := playOnNull(t, "--set", "wind/strength=20", "--record", take)
	awaitRecorded(t, take, 2.5)
	p.signal(syscall.SIGKILL)
	p.wait()
	var length float64 // by the header, as another program reads it
	if _, err := fmt.Sscan(run(t, nil, "soxi", "-D", take).stdout.String(), &length); err != nil {
		t.Fatal(err)
	}
	if rms, _ := levels(readWAV(t, take).Samples); length < 1.5 || rms < -50 {
		t.Errorf("%.2f s are left, at %.1f dBFS", length, rms)
	}
}

func TestAFullDiskEndsOnlyTheRecording(t *testing.T) {
	t.Parallel()
	take := filepath.Join(t.TempDir(), "take.wav")
	limited := writeFile(t, "limited.sh", fmt.Sprintf("#!/bin/sh\nulimit -f 400\nexec %q \"$@\"\n", zawa(t)))
	if err := os.Chmod(limited, 0o755); err != nil {
		t.Fatal(err)
	}
	p := play(t, nil, limited, "--device", "null", "--midi", "off", "--record", take, "--score", writeFile(t, "s.txt", "3 /wind/strength 3"))
	p.awaitSaying("take.wav", 2)
	r := p.dial()
	eventually(t, "the score goes on", func() bool { return r.ask("/wind/strength") == 3 })
	if p.signal(syscall.SIGTERM); p.wait() != 0 || p.said("file too large") != 1 || seconds(readWAV(t, take)) < 0.5 {
		t.Errorf("the exit status is %d, and %.2f s are kept", p.wait(), seconds(readWAV(t, take)))
	}
}

func TestAFailedStartSaysWhyInOneLineAndSparesTheRecording(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	take := writeFile(t, "take.wav", "an earlier take")
	for _, c := range []struct {
		args, cause string
		status      int
	}{
		{"--device gramophone", `"gramophone"`, 1},
		{"--osc " + taken.Addr().String(), taken.Addr().String() + ": address already in use; choose another address with --osc", 1},
		{"--web " + taken.Addr().String(), "with --web", 1},
		{"--score " + writeFile(t, "bad.txt", "0 /strike\n1 /strik\n"), "bad.txt:2", 1},
		{"--record /nowhere/take.wav", "/nowhere/take.wav", 1},
		{"--osc here", "HOST:PORT", 2},
		{"--allow 127.0.0", "--allow", 2},
		{"--outputs 1,2,3 --channels 2", "outputs", 2},
		{"--block 3", "block", 2},
		{"--ahead -1", "ahead", 2},
		{"--osc-reply 70000", "osc-reply", 2},
		{"--loop", "--score", 2},
		{"--monitr", "--monitor", 2},
	} {
		args := strings.Fields("play --device null --midi off --osc 127.0.0.1:0 --preset sapling --record " + take + " " + c.args)
		if p := run(t, nil, zawa(t), args...); p.wait() != c.status || p.said(c.cause) == 0 || p.said("\n") != 1 {
			t.Errorf("%s: exit status %d, and %q", c.args, p.wait(), p.stderr.String())
		}
	}
	if kept, _ := os.ReadFile(take); string(kept) != "an earlier take" {
		t.Error("the earlier take is gone")
	}
}

func TestAnEarlierTakeIsKept(t *testing.T) {
	t.Parallel()
	take := writeFile(t, "take.wav", "an earlier take")
	for range 2 {
		playOnNull(t, "--record", take, "--duration", "0.1").stats()
	}
	first, _ := os.ReadFile(strings.TrimSuffix(take, ".wav") + "-1.wav")
	if second := readWAV(t, strings.TrimSuffix(take, ".wav")+"-2.wav"); string(first) != "an earlier take" || second.Frames() != 4800 {
		t.Errorf("kept %q and %d frames", first, second.Frames())
	}
}

func TestADurationUnderOneFrameEnds(t *testing.T) {
	t.Parallel()
	if status := playOnNull(t, "--duration", "1e-9").wait(); status != 0 {
		t.Errorf("the exit status is %d", status)
	}
}

func TestWithNoSoundCardPlayRunsOnNull(t *testing.T) {
	t.Parallel()
	listed := run(t, nil, zawa(t), "devices")
	if listed.wait() != 0 || listed.said("\n") != 0 || !strings.Contains(listed.stdout.String(), "null") {
		t.Fatalf("devices printed %s", listed.stdout.String())
	}
	if strings.Contains(listed.stdout.String(), "channels") {
		t.Skip("this machine has a sound card")
	}
	p := play(t, nil, zawa(t), "--duration", "0.1")
	if p.stats(); p.said("playing on null") != 1 || p.said("\n") != 5 {
		t.Error("it should say in one line that it has no device")
	}
}
