package wav

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestReadsWhatSoxAndFFmpegWrite(t *testing.T) {
	const ffmpeg = "ffmpeg -v error -f lavfi -i anoisesrc=d=0.0501:r=44100:seed=1 "
	const tone = " synth 1001s sine 300 sine 700 sine 1100 gain -3"
	for _, command := range []string{
		"sox -r 8000 -n -c 1 -b 8 OUT" + tone,
		"sox -r 11025 -n -c 2 -b 16 OUT" + tone,
		"sox -r 96000 -n -c 1 -b 24 OUT" + tone,
		"sox -r 384000 -n -c 3 -b 32 OUT" + tone,
		"sox -r 48000 -n -c 18 -b 32 -e float OUT" + tone,
		"sox -r 48000 -n -c 2 -b 64 -e float OUT" + tone,
		"sox -r 48000 -n -c 2 -b 24 -t wav -" + tone,
		ffmpeg + "-c:a pcm_u8 -metadata title=odd OUT",
		ffmpeg + "-c:a pcm_s24le -ac 6 -write_bext 1 OUT",
		ffmpeg + "-c:a pcm_s32le -rf64 always OUT",
		ffmpeg + "-c:a pcm_f32le -rf64 auto -ac 2 OUT",
		ffmpeg + "-c:a pcm_f64le OUT",
		ffmpeg + "-c:a pcm_s16le -write_peak on OUT",
		ffmpeg + "-c:a pcm_s16le -f wav -",
	} {
		t.Run(command, func(t *testing.T) {
			path := produce(t, command, "sound.wav")
			sound, err := Read(path)
			must(t, err)
			want := floats(peer(t, "ffmpeg", "-v", "fatal", "-i", path, "-f", "f32le", "-"))
			if sound.Frames() < 1001 {
				t.Errorf("only %d frames", sound.Frames())
			}
			wantClose(t, "Read", sound.Samples, want, 1e-7)
		})
	}
}

// produce runs a command that writes to OUT or to its standard output, and returns the file.
func produce(t *testing.T, command, name string) string {
	t.Helper()
	path, args := filepath.Join(t.TempDir(), name), strings.Fields(command)
	if i := slices.Index(args, "OUT"); i >= 0 {
		args[i] = path
	}
	if out := peer(t, args[0], args[1:]...); len(out) > 0 {
		must(t, os.WriteFile(path, out, 0o600))
	}
	return path
}

func TestNamesOtherFormats(t *testing.T) {
	for _, c := range []struct{ flags, name, want string }{
		{"", "a.flac", "FLAC"}, {"", "a.mp3", "MP3"}, {"-id3v2_version 0", "a.mp3", "MP3"}, {"", "a.ogg", "Ogg"},
		{"", "a.aiff", "AIFF"}, {"", "a.m4a", "M4A"}, {"-c:a pcm_mulaw", "a.wav", "µ-law"}, {"-c:a adpcm_ms", "a.wav", "ADPCM"},
	} {
		path := produce(t, "ffmpeg -v error -f lavfi -i sine=d=0.1 "+c.flags+" OUT", c.name)
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: error %v does not name the file and %s", c.name, err, c.want)
		}
	}
}

func riff(chunks ...[]byte) []byte {
	return appendChunk(nil, "RIFF", append([]byte("WAVE"), bytes.Join(chunks, nil)...))
}

func format(tag, channels, rate, frameSize, bits int) []byte {
	b := le.AppendUint16(le.AppendUint16(nil, uint16(tag)), uint16(channels))
	b = le.AppendUint32(le.AppendUint32(b, uint32(rate)), uint32(rate*frameSize))
	return appendChunk(nil, "fmt ", le.AppendUint16(le.AppendUint16(b, uint16(frameSize)), uint16(bits)))
}

var (
	mono16  = format(tagPCM, 1, 8000, 2, 16)
	halves  = appendChunk(nil, "data", []byte{0, 0x40, 0, 0xc0})
	oddList = appendChunk(nil, "LIST", []byte("odd"))

	unusualFiles = map[string][]byte{
		"a padded odd chunk":         riff(oddList, []byte{0}, mono16, halves, oddList),
		"an unpadded odd chunk":      riff(mono16, oddList, halves),
		"data before fmt":            riff(halves, mono16),
		"12 bits":                    riff(format(tagPCM, 1, 8000, 2, 12), halves),
		"sizes that were left at 0":  append(riff(mono16, appendChunk(nil, "data", nil)), halves[8:]...),
		"a data size left at 0":      append(append([]byte("RIFF\xff\xff\xff\x0f"), riff(mono16, appendChunk(nil, "data", nil))[8:]...), halves[8:]...),
		"a tag after the end":        append(riff(mono16, halves), "ID3\x03"+strings.Repeat("\x01", 2000)...),
		"a cut-off chunk at the end": riff(mono16, halves, oddList[:9]),
	}
	badFiles = map[string][]byte{
		"is empty":            nil,
		"not a WAV file":      []byte("hello, this is text"),
		`"AVI "`:              []byte("RIFF\x04\x00\x00\x00AVI "),
		"no data chunk":       riff(mono16),
		"no fmt chunk":        riff(halves),
		"too short":           riff(appendChunk(nil, "fmt ", []byte{1, 0}), halves),
		"0 channels":          riff(format(tagPCM, 0, 8000, 0, 16), halves),
		"rate of 0":           riff(format(tagPCM, 1, 0, 2, 16), halves),
		"have 16 bits":        riff(format(tagFloat, 1, 8000, 2, 16), halves),
		"frames of 3 bytes":   riff(format(tagPCM, 1, 8000, 3, 16), halves),
		"encoding 0x1234":     riff(format(0x1234, 1, 8000, 2, 16), halves),
		"not a finite":        riff(format(tagFloat, 1, 8000, 4, 32), appendChunk(nil, "data", []byte{0, 0, 0xc0, 0x7f})),
		"0 of the 1879048192": riff(mono16, []byte("data\x00\x00\x00\x70")),
	}
)

func TestReadsUnusualFiles(t *testing.T) {
	for name, file := range unusualFiles {
		sound, err := Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		wantClose(t, name, sound.Samples, []float32{0.5, -0.5}, 0)
	}
}

func TestReadsPastAHeaderThatIsOutOfDate(t *testing.T) {
	sound, err := Decode(bytes.NewReader(append(riff(mono16, halves), bytes.Repeat(halves[8:], 999)...)))
	must(t, err)
	wantClose(t, "the sound", sound.Samples, slices.Repeat([]float32{0.5, -0.5}, 1000), 0)
}

func TestNamesTheCauseOfABadFile(t *testing.T) {
	for want, file := range badFiles {
		if _, err := Decode(bytes.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %s", err, want)
		}
	}
	whole := riff(mono16, oddList, []byte{0}, halves)
	for n := 4; n < len(whole); n++ {
		if _, err := Decode(bytes.NewReader(whole[:n])); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Errorf("cut to %d bytes: %v", n, err)
		}
	}
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing.wav")} {
		if _, err := Read(path); err == nil || !strings.HasPrefix(err.Error(), "cannot read "+path) {
			t.Errorf("error %v", err)
		}
	}
}

func TestMono(t *testing.T) {
	for name, c := range map[string]struct {
		stereo []float32
		want   []float64
	}{
		"the mean":       {[]float32{1, 0, -0.5, -0.5}, []float64{0.5, -0.5}},
		"opposite wires": {[]float32{0.5, -0.5, -0.5, 0.5}, []float64{0.5, -0.5}},
		"no frames":      {nil, nil},
		"only an offset": {[]float32{0.1, 0.1, 0.1, 0.1}, nil},
		"only dither":    {[]float32{1.0 / 32768, 1.0 / 32768, -1.0 / 32768, -1.0 / 32768}, nil},
	} {
		got, err := (&Sound{Channels: 2, Samples: c.stereo}).Mono()
		if !slices.Equal(got, c.want) || errors.Is(err, errSilent) != (c.want == nil) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, files := range []map[string][]byte{unusualFiles, badFiles} {
		for _, file := range files {
			f.Add(file)
		}
	}
	f.Add(Options{Rate: 48000}.header(1<<40, 0))
	f.Fuzz(func(t *testing.T, file []byte) {
		sound, err := Decode(bytes.NewReader(file))
		if err != nil {
			return
		}
		if sound.Rate < 1 || sound.Frames()*sound.Channels != len(sound.Samples) || len(sound.Samples) > len(file) {
			t.Fatalf("%d Hz, %d channels and %d samples from %d bytes", sound.Rate, sound.Channels, len(sound.Samples), len(file))
		}
		mono, _ := sound.Mono()
		if slices.ContainsFunc(mono, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			t.Fatal("a sample is not finite")
		}
	})
}
