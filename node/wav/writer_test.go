package wav

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"zawa/dsp"
	"zawa/internal/pcm"
)

// tones gives each channel its own pitch.
func tones(frames, channels int) []float32 {
	samples := make([]float32, frames*channels)
	for i := range samples {
		samples[i] = float32(0.9 * math.Sin(0.01*float64(i/channels*(1+i%channels))))
	}
	return samples
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, out io.Writer, o Options, samples []float32) {
	t.Helper()
	w, err := NewWriter(out, o)
	must(t, err)
	must(t, w.Write(samples))
	must(t, w.Close())
}

func create(t *testing.T) *os.File {
	t.Helper()
	f, err := os.Create(filepath.Join(t.TempDir(), "sound.wav"))
	must(t, err)
	t.Cleanup(func() { f.Close() })
	return f
}

// peer runs another program and returns its output. A warning fails the test too.
func peer(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not installed", name)
	}
	if name != "sox" && testing.Short() {
		t.Skipf("%s is slow to start, and is not run with -short", name)
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || name == "ffmpeg" && complaints.Len() > 0 {
		t.Fatalf("%s %v: %v\n%s", name, args, err, &complaints)
	}
	return out
}

func floats(raw []byte) []float32 {
	samples := make([]float32, len(raw)/4)
	for i := range samples {
		samples[i] = math.Float32frombits(le.Uint32(raw[4*i:]))
	}
	return samples
}

func wantClose(t *testing.T, who string, got, want []float32, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d samples, want %d", who, len(got), len(want))
	}
	for i := range got {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance) {
			t.Fatalf("%s: sample %d is %v, want %v", who, i, got[i], want[i])
		}
	}
}

func TestSoxAndFFmpegReadWhatIsWritten(t *testing.T) {
	for format, tolerance := range map[Format]float64{Float32: 1e-7, PCM24: 1.0 / (1 << 23), PCM16: 1.5 / (1 << 15)} {
		for _, layout := range []dsp.Layout{dsp.Mono, dsp.Stereo, dsp.Surround51, dsp.AmbiX} {
			t.Run(fmt.Sprint(format, " ", layout), func(t *testing.T) {
				f, want := create(t), tones(30001, layout.Channels()) // odd, so that 24-bit mono is padded
				write(t, f, Options{Rate: 22050, Layout: layout, Format: format}, want)
				file, err := os.ReadFile(f.Name())
				must(t, err)
				if size := int(le.Uint32(file[4:])); size != len(file)-8 || size%2 != 0 {
					t.Errorf("RIFF size %d in a file of %d bytes", size, len(file))
				}
				sound, err := Read(f.Name())
				must(t, err)
				if sound.Rate != 22050 || sound.Channels != layout.Channels() || sound.Channels > 2 && sound.Mask != layout.Mask() {
					t.Errorf("read %d Hz, %d channels, mask %#x", sound.Rate, sound.Channels, sound.Mask)
				}
				wantClose(t, "Read", sound.Samples, want, tolerance)
				wantClose(t, "sox", floats(peer(t, "sox", f.Name(), "-t", "f32", "-")), want, tolerance)
				wantClose(t, "ffmpeg", floats(peer(t, "ffmpeg", "-v", "error", "-i", f.Name(), "-f", "f32le", "-")), want, tolerance)
			})
		}
	}
}

func TestFFprobeNamesTheLayout(t *testing.T) {
	for layout, want := range map[dsp.Layout]string{dsp.Quad: "quad", dsp.Surround51: "5.1", dsp.Surround71: "7.1", dsp.AmbiX: "unknown"} {
		f := create(t)
		write(t, f, Options{Rate: 48000, Layout: layout}, tones(100, layout.Channels()))
		got := peer(t, "ffprobe", "-v", "error", "-show_entries", "stream=channel_layout", "-of", "csv=p=0", f.Name())
		if strings.TrimSpace(string(got)) != want {
			t.Errorf("%v is read as %q", layout, got)
		}
	}
}

func TestWritesToAPipe(t *testing.T) {
	for _, announced := range []int64{0, 1001} {
		r, w, err := os.Pipe()
		must(t, err)
		want := tones(1001, 1)
		write(t, w, Options{Rate: 48000, Layout: dsp.Mono, Frames: announced}, want)
		w.Close()
		sound, err := Decode(r)
		r.Close()
		must(t, err)
		wantClose(t, "pipe", sound.Samples, want, 1e-6)
	}
}

func roundTrip(t *testing.T, o Options, samples []float32) []float32 {
	t.Helper()
	var b bytes.Buffer
	o.Rate, o.Layout = 48000, dsp.Mono
	write(t, &b, o, samples)
	sound, err := Decode(&b)
	must(t, err)
	return sound.Samples
}

func TestDitherKeepsWhatRoundingWouldLose(t *testing.T) {
	const step, n = 1.0 / (1 << 15), 40000
	in := append(slices.Repeat([]float32{0.3 * step}, n), make([]float32, 1000)...)
	out := roundTrip(t, Options{Format: PCM16, Seed: 1}, in)
	var mean, power float64
	for _, x := range out[:n] {
		mean += float64(x) / step / n
		power += math.Pow(float64(x)/step-0.3, 2) / n
	}
	if math.Abs(mean-0.3) > 0.01 || math.Abs(power-0.25) > 0.01 { // 1/6 of dither and 1/12 of rounding
		t.Errorf("mean %.3f steps and noise power %.3f, want 0.3 and 0.25", mean, power)
	}
	wantClose(t, "silence", out[n:], in[n:], 0)
	wantClose(t, "the same seed", roundTrip(t, Options{Format: PCM16, Seed: 1}, in), out, 0)
	if slices.Equal(roundTrip(t, Options{Format: PCM16, Seed: 2}, in), out) {
		t.Error("another seed gives the same dither")
	}
}

func TestIntegersClipAndNeverWrap(t *testing.T) {
	in := []float32{1, -1, 1e30, -7, float32(math.NaN()), float32(math.Inf(1))}
	for _, format := range []Format{PCM16, PCM24} {
		wantClose(t, format.String(), roundTrip(t, Options{Format: format}, in), []float32{1, -1, 1, -1, 0, 0}, 1e-4)
	}
}

func TestAFileThatIsNeverClosedLosesUnderASecond(t *testing.T) {
	f, want := create(t), tones(28000, 2)
	w, err := NewWriter(f, Options{Rate: 8000, Format: Float32})
	must(t, err)
	for piece := range slices.Chunk(want, 200) {
		must(t, w.Write(piece))
	}
	sound, err := Read(f.Name())
	must(t, err)
	wantClose(t, "three seconds", sound.Samples, want[:2*24000], 0)
	must(t, w.Flush())
	sound, err = Read(f.Name())
	must(t, err)
	wantClose(t, "after Flush", sound.Samples, want, 0)
}

// The test runs itself as the recorder, which tells how many frames it has written and waits to be killed.
func TestARecordingSurvivesAKill(t *testing.T) {
	const rate, pathVariable = 48000, "ZAWA_TEST_RECORDING"
	want := tones(3*rate+rate*9/10, 2)
	if path := os.Getenv(pathVariable); path != "" {
		f, err := os.Create(path)
		must(t, err)
		w, err := NewWriter(f, Options{Rate: rate})
		must(t, err)
		for block := range slices.Chunk(want, 2*256) {
			must(t, w.Write(block))
		}
		fmt.Println(w.Frames())
		_, _ = io.ReadAll(os.Stdin)
		return
	}
	path := filepath.Join(t.TempDir(), "killed.wav")
	recorder := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	recorder.Env = append(os.Environ(), pathVariable+"="+path)
	_, err := recorder.StdinPipe()
	must(t, err)
	report, err := recorder.StdoutPipe()
	must(t, err)
	must(t, recorder.Start())
	var written int
	_, err = fmt.Fscan(report, &written)
	must(t, errors.Join(err, recorder.Process.Kill()))
	_ = recorder.Wait() // which says that it was killed

	sound, err := Read(path)
	must(t, err)
	if lost := written - sound.Frames(); lost <= 0 || lost >= rate {
		t.Fatalf("%d of %d frames are left", sound.Frames(), written)
	}
	want = want[:len(sound.Samples)]
	wantClose(t, "Read", sound.Samples, want, 1e-6)
	for name, got := range map[string][]float32{ // these stop where the header says
		"sox":    floats(peer(t, "sox", path, "-t", "f32", "-")),
		"ffmpeg": floats(peer(t, "ffmpeg", "-v", "error", "-i", path, "-f", "f32le", "-")),
	} {
		wantClose(t, name, got, want[:max(len(got), 2*(written-rate))], 1e-6)
	}
}

// smallDisk is a file that can grow by only so many bytes.
type smallDisk struct {
	*os.File
	room int
}

func (d *smallDisk) Write(b []byte) (int, error) {
	n, err := d.File.Write(b[:min(len(b), d.room)])
	if d.room -= n; err == nil && n < len(b) {
		err = syscall.ENOSPC
	}
	return n, err
}

func TestAFullDiskKeepsEveryWholeFrame(t *testing.T) {
	f, want, o := create(t), tones(48000, 2), Options{Rate: 48000}
	w, err := NewWriter(&smallDisk{f, len(o.header(0, 0)) + 6*20000 + 4}, o)
	must(t, err)
	for _, err := range []error{w.Write(want), w.Write(want), w.Close()} {
		if !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("error %v, want a full disk", err)
		}
	}
	sound, err := Read(f.Name())
	must(t, err)
	wantClose(t, "what fitted", sound.Samples, want[:2*20000], 1e-6)
}

// The silence in the middle is a hole in the file, which takes no room on the disk.
func TestTurnsIntoRF64Past4GB(t *testing.T) {
	const skipped = 1<<29 - 1000 // frames of 8 bytes
	f, end := create(t), tones(2000, 2)
	w, err := NewWriter(f, Options{Rate: 48000, Format: Float32})
	must(t, err)
	w.written = 8 * skipped
	_, err = f.Seek(w.written, io.SeekCurrent)
	must(t, err)
	kind := make([]byte, 4)
	for _, want := range []string{"RIFF", "RF64"} {
		must(t, w.Flush())
		_, err = f.ReadAt(kind, 0)
		if must(t, err); string(kind) != want {
			t.Errorf("the file is %s at %d frames, want %s", kind, w.Frames(), want)
		}
		must(t, w.Write(end))
	}
	must(t, w.Close())
	if _, err := Read(f.Name()); !errors.Is(err, pcm.ErrTooLong) {
		t.Errorf("Read gives %v", err)
	}
	got := peer(t, "ffprobe", "-v", "error", "-show_entries", "stream=duration_ts", "-of", "csv=p=0", f.Name())
	if want := fmt.Sprintln(skipped + 4000); string(got) != want {
		t.Errorf("ffprobe counts %q frames, want %q", got, want)
	}
	tail := floats(peer(t, "ffmpeg", "-v", "error", "-sseof", "-1", "-i", f.Name(), "-f", "f32le", "-"))
	wantClose(t, "the end", tail[max(len(tail)-len(end), 0):], end, 0)
}

func TestWriterRefusesMisuse(t *testing.T) {
	if _, err := NewWriter(io.Discard, Options{}); err == nil {
		t.Error("a rate of 0 is taken")
	}
	w, err := NewWriter(io.Discard, Options{Rate: 48000})
	must(t, err)
	if w.Write(make([]float32, 3)) == nil {
		t.Error("half a frame is taken")
	}
	if must(t, w.Close()); w.Write(make([]float32, 2)) == nil {
		t.Error("a closed writer takes samples")
	}
	if _, err := ParseFormat("pcm61"); err == nil || !strings.Contains(err.Error(), "pcm16") {
		t.Errorf("ParseFormat gives %v", err)
	}
}
