package soundfile

import (
	"bufio"
	"bytes"
	"crypto/md5"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zawa/dsp"
	"zawa/internal/pcm"
	"zawa/node/wav"
)

func ffmpeg(t *testing.T, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("needs ffmpeg")
	}
	var said bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "ffmpeg", append([]string{"-v", "error"}, args...)...)
	cmd.Stderr = &said
	out, err := cmd.Output()
	if err != nil || said.Len() > 0 {
		t.Fatalf("ffmpeg %v: %v\n%s", args, err, &said)
	}
	return out
}

// record saves 0.3 s of a sweep, whose every stretch is unlike the others.
func record(t *testing.T, flags, name string) string {
	path := filepath.Join(t.TempDir(), name)
	ffmpeg(t, slices.Concat([]string{"-f", "lavfi", "-i", "aevalsrc=0.5*sin(2*PI*(200+2000*t)*t):d=0.3:s=44100"}, strings.Fields(flags), []string{path})...)
	return path
}

func sweepError(s *wav.Sound) (worst float64) {
	for n, x := range s.Channel(0)[s.Rate/20 : s.Rate/4] {
		t := float64(n+s.Rate/20) / float64(s.Rate)
		worst = max(worst, math.Abs(x-0.5*math.Sin(2*math.Pi*(200+2000*t)*t)))
	}
	return worst
}

func TestReadsWhatRecordersSave(t *testing.T) {
	const lossy, stereo = 0.1, "-af pan=stereo|c0=c0|c1=0.5*c0 "
	for _, c := range []struct {
		flags, name string
		within      float64
		own         bool
	}{
		{"-sample_fmt s16", "a.flac", 1e-4, true}, {stereo, "a.flac", 1e-6, true}, {"-f flac", "misnamed.wav", 1e-6, true},
		{"", "a.aiff", 1e-4, true}, {stereo + "-c:a pcm_s24be -write_id3v2 1", "a.aif", 1e-6, true}, {"-c:a pcm_s8", "a.aiff", 0.01, true},
		{"-c:a pcm_s16le", "a.aifc", 1e-4, true}, {"-c:a pcm_f32be", "a.aifc", 1e-6, true},
		{"", "a.mp3", lossy, true}, {stereo + "-ar 22050 -q:a 2 -id3v2_version 0", "a.mp3", lossy, true},
		{"-ar 22050 -b:a 64k", "a.mp3", lossy, true}, {"-ar 22050 -b:a 32k", "padded.mp3", lossy, false},
		{"-ar 8000 -b:a 64k", "mpeg-2.5.mp3", lossy, false}, {"-b:a 192k -aac_pns 0 -aac_tns 0", "-New Recording: 2.m4a", lossy, false}, {"", "a.ogg", lossy, false},
		{"", "a.caf", 1e-4, false}, {"-c:a pcm_mulaw", "a.wav", 0.02, false}, {"-c:a pcm_alaw", "a.aifc", 0.02, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			if testing.Short() && !c.own {
				t.Skip("it runs ffmpeg twice")
			}
			path := record(t, c.flags, c.name)
			if c.own {
				t.Setenv("PATH", "")
			}
			sound, err := Read(t.Context(), path, func(warning string) { t.Error(warning) })
			if err != nil {
				t.Fatal(err)
			}
			if off := sweepError(sound); off > c.within {
				t.Errorf("%s: the sound is off by %g", c.flags, off)
			}
			t.Setenv("PATH", "")
			if _, err := Read(t.Context(), path, nil); !c.own && (err == nil || !strings.Contains(err.Error(), "install ffmpeg")) {
				t.Errorf("with no ffmpeg: %v", err)
			}
		})
	}
}

func TestAFileThatIsCutOffGivesWhatItHolds(t *testing.T) {
	for _, name := range []string{"a.wav", "a.aiff", "a.flac"} {
		path := record(t, "-metadata_header_padding 0", name)
		data, _ := os.ReadFile(path)
		if err := os.WriteFile(path, data[:len(data)-200], 0o600); err != nil {
			t.Fatal(err)
		}
		var said string
		sound, err := Read(t.Context(), path, func(warning string) { said = warning })
		if err != nil || sound.Frames() < 9000 || !strings.Contains(said, name+": the file is cut off") {
			t.Errorf("%s: %v, with the warning %q", name, err, said)
		}
		for length := 4; length < 100; length++ { // no panic, even unguarded
			in := bufio.NewReader(bytes.NewReader(data[:length]))
			if _, decode := identify(in); decode == nil {
				t.Errorf("%s is not known by %d bytes", name, length)
			} else if _, err := decode(in); err == nil {
				t.Errorf("%d bytes of %s pass for the whole", length, name)
			}
		}
	}
}

func TestSaysWhatIsNoSound(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "a.png")
	ffmpeg(t, "-f", "lavfi", "-i", "color=s=8x8", "-frames:v", "1", picture)
	swapped := filepath.Join(t.TempDir(), "a.wav")
	if err := os.WriteFile(swapped, []byte("RIFX\x00\x00\x00\x04WAVE"), 0o600); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{picture: "holds no sound", swapped: "big-endian WAV file, and not", "read.go": "is not a WAV, AIFF, FLAC or MP3 file", os.DevNull: "is empty", ".": "cannot read ."} {
		if _, err := Read(t.Context(), path, nil); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestFLACHoldsTheSamplesThatWAVWould(t *testing.T) {
	for _, o := range []wav.Options{
		{Rate: 48000, Layout: dsp.Stereo, Format: wav.PCM24, Frames: 2*flacBlock + 1},
		{Rate: 70001, Layout: dsp.Mono, Format: wav.PCM16, Frames: 7, Seed: 3},
		{Rate: 44100, Layout: dsp.Surround51, Format: wav.PCM16, Frames: flacBlock, Loop: true},
	} {
		samples := make([]float32, int(o.Frames)*o.Layout.Channels())
		for i := range samples {
			samples[i] = float32(1.1 * math.Sin(float64(i*i)/1e5))
		}
		var plain bytes.Buffer
		if w, err := wav.NewWriter(&plain, o); err != nil || w.Write(samples) != nil || w.Close() != nil {
			t.Fatal("cannot make the WAV file")
		}
		file, err := os.Create(filepath.Join(t.TempDir(), "a.flac"))
		if err != nil {
			t.Fatal(err)
		}
		if !o.Loop {
			o.Frames = 0 // as in a ring-out
		}
		if w, err := NewFLACWriter(file, o); err != nil || w.Write(samples) != nil || w.Close() != nil || file.Close() != nil {
			t.Fatal("cannot make the FLAC file")
		}
		width := map[wav.Format]int{wav.PCM16: 2, wav.PCM24: 3}[o.Format]
		data := ffmpeg(t, "-err_detect", "crccheck", "-i", file.Name(), "-f", fmt.Sprintf("s%dle", 8*width), "-")
		packed, _ := os.ReadFile(file.Name())
		sum := md5.Sum(data)
		if len(data) != width*len(samples) || !bytes.HasSuffix(plain.Bytes(), data) || !bytes.Equal(packed[26:42], sum[:]) {
			t.Errorf("%+v: ffmpeg reads other samples, or the checksum is not theirs", o)
		}
		want, _ := pcm.Encoding{Channels: 1, Width: width}.Decode(data)
		if got, err := Read(t.Context(), file.Name(), func(warning string) { t.Error(warning) }); err != nil || got.Rate != o.Rate || !slices.Equal(got.Samples, want) {
			t.Errorf("%+v: it is read back otherwise; %v", o, err)
		}
		if bytes.Contains(packed, []byte("LOOPLENGTH=4096")) != o.Loop {
			t.Errorf("%+v: the loop's tags are wrong", o)
		}
	}
}
