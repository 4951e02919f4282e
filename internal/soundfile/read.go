// Package soundfile reads recordings in the formats that phones and recorders save, and writes FLAC.
// It reads WAV, AIFF, FLAC and MP3 by itself, and the rest through ffmpeg.
package soundfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"regexp"
	"strings"

	"zawa/internal/pcm"
	"zawa/node/wav"
)

type decodeFunc func(*bufio.Reader) (*wav.Sound, error)

// formats are known by how a file starts, and never by its name. Those with no decoder are left to ffmpeg.
// Big-endian WAV is not, since ffmpeg 5 reads its bytes in the wrong order.
var formats = []struct {
	offset      int
	magic, name string
	decode      decodeFunc
}{
	{8, "WAVE", "WAV", decodeWAV}, {0, "RIFF", "RIFF", decodeWAV}, {0, "FORM", "AIFF", decodeAIFF}, {0, "fLaC", "FLAC", decodeFLAC},
	{0, "OggS", "Ogg", nil}, {4, "ftyp", "MP4 or M4A", nil}, {0, "caff", "CAF", nil}, {0, ".snd", "AU", nil},
	{0, "riff", "Wave64", nil}, {0, "wvpk", "WavPack", nil}, {0, "#!AMR", "AMR", nil}, {0, "\x30\x26\xb2\x75", "WMA", nil},
	{0, "\x1a\x45\xdf\xa3", "WebM or Matroska", nil}, {0, "\xff\xf1", "AAC", nil}, {0, "\xff\xf9", "AAC", nil},
}

// Read returns the sound in a file. What is amiss but leaves sound to use, such as an end that is cut off, goes to warn.
// An error names the file and the cause.
func Read(ctx context.Context, path string, warn func(string)) (*wav.Sound, error) {
	sound, err := read(ctx, path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	if err != nil && (sound == nil || sound.Frames() == 0) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err != nil {
		warn(fmt.Sprintf("%s: %v; the first %.3f s are used", path, err, float64(sound.Frames())/float64(sound.Rate)))
	}
	return sound, nil
}

// read may return a part of the sound, with the reason why there is no more.
func read(ctx context.Context, path string) (*wav.Sound, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in := bufio.NewReaderSize(file, 64<<10) // enough frames to judge an MP3 file by
	if _, err := in.Peek(1); errors.Is(err, io.EOF) {
		return nil, errors.New("the file is empty")
	} else if err != nil {
		return nil, err
	}
	name, decode := identify(in)
	cause := errors.New("this is not a WAV, AIFF, FLAC or MP3 file")
	if decode != nil {
		sound, err := guarded(decode, in)
		plain := name != "FLAC" && name != "MP3" // ffmpeg knows more of those two, but would only guess at a broken header
		if err == nil || sound != nil && sound.Frames() > 0 || errors.Is(err, pcm.ErrTooLong) || plain && !errors.Is(err, pcm.ErrEncoding) {
			return sound, err
		}
		cause = err
	} else if name != "" {
		cause = fmt.Errorf("the format is %s", name)
	}
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%w, and ffmpeg can take over only from a plain file", cause)
	}
	return convert(ctx, path, cause)
}

// identify passes over any ID3 tags, which some programs put before FLAC and AAC as well as MP3.
func identify(in *bufio.Reader) (name string, decode decodeFunc) {
	start, _ := in.Peek(12) // a shorter file matches less
	for len(start) >= 10 && bytes.HasPrefix(start, []byte("ID3")) {
		size := 0
		for _, b := range start[6:10] {
			size = size<<7 | int(b&0x7f)
		}
		footer := 10 * int(start[5]>>4&1)
		_, _ = in.Discard(10 + size + footer)
		start, _ = in.Peek(12)
	}
	for _, f := range formats {
		if len(start) > f.offset && bytes.HasPrefix(start[f.offset:], []byte(f.magic)) {
			return f.name, f.decode
		}
	}
	if len(start) > 1 && start[0] == 0xff && start[1]&0xe6 == 0xe2 { // the sync of a frame of MPEG layer III
		return "MP3", decodeMP3
	}
	return "", nil
}

// guarded turns a library's panic on a damaged file into an error.
func guarded(decode decodeFunc, in *bufio.Reader) (sound *wav.Sound, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			sound, err = nil, fmt.Errorf("the file is damaged (%v)", cause)
		}
	}()
	return decode(in)
}

func decodeWAV(in *bufio.Reader) (*wav.Sound, error) { return wav.Decode(in) }

// ffmpegPrefix is the "[mp3 @ 0x55d0]" before a line of its log.
var ffmpegPrefix = regexp.MustCompile(`^(\[[^]]*\] )+`)

// convert has ffmpeg decode a file's first sound. It may open files only, as a playlist could name the network.
func convert(ctx context.Context, path string, cause error) (*wav.Sound, error) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		return nil, fmt.Errorf("%w; to read it, install ffmpeg, or save it as WAV", cause)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	cmd := exec.CommandContext(ctx, "ffmpeg", "-nostdin", "-v", "error", "-protocol_whitelist", "file", "-i", "file:"+path,
		"-map", "0:a:0", "-c:a", "pcm_f32le", "-f", "wav", "-")
	var said strings.Builder
	cmd.Stderr = &said
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("%w, and ffmpeg does not start: %s", cause, err.Error())
	}
	sound, err := wav.Decode(out)
	if errors.Is(err, pcm.ErrTooLong) {
		stop()
		_ = cmd.Wait() // it has been killed
		return nil, err
	}
	_, _ = io.Copy(io.Discard, out)
	if err = errors.Join(cmd.Wait(), err); err == nil {
		return sound, nil
	}
	why, _, _ := strings.Cut(strings.TrimSpace(said.String()+"\n"+err.Error()), "\n")
	if strings.Contains(why, "matches no streams") {
		return nil, errors.New("the file holds no sound")
	}
	why = strings.TrimPrefix(ffmpegPrefix.ReplaceAllString(why, ""), "file:"+path+": ")
	return sound, fmt.Errorf("%w, and ffmpeg cannot read it: %.200s", cause, why)
}
