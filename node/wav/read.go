package wav

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"zawa/internal/pcm"
)

// Read reads a WAV or RF64 file of 8 to 32-bit integers or 32 or 64-bit floats, at any rate and with any
// number of channels. It takes up to 2²⁶ samples in all, or 11 minutes of stereo at 48 kHz. An error names the file and the cause.
// A file whose sound is cut off gives the part that it holds, together with the error.
func Read(path string) (*Sound, error) {
	var sound *Sound
	f, err := os.Open(path)
	if err == nil {
		defer f.Close()
		sound, err = Decode(f)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	} else if err != nil {
		return sound, fmt.Errorf("%s: %w", path, err)
	}
	return sound, nil
}

// Decode is Read for a stream.
func Decode(r io.Reader) (*Sound, error) {
	d := decoder{in: bufio.NewReader(r), longSize: unknownSize}
	if err := d.readStart(); err != nil {
		return nil, err
	}
	for d.format == nil || d.data == nil {
		if err := d.readChunk(); errors.Is(err, pcm.ErrCutOff) && d.format != nil && len(d.data) > 0 {
			part, _ := d.format.decode(d.data)
			return part, err
		} else if err != nil {
			return nil, err
		}
	}
	return d.format.decode(d.data)
}

type decoder struct {
	in       *bufio.Reader
	left     int64 // bytes that the RIFF header says are still to come
	longSize int64 // of the data, from an RF64 file's ds64 chunk
	format   *encoding
	data     []byte
}

func (d *decoder) readStart() error {
	start, err := d.in.Peek(12)
	switch name := otherFormat(start); {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case len(start) == 0:
		return errors.New("the file is empty")
	case name != "":
		return fmt.Errorf("this is %s, and not a plain WAV file", name)
	case !hasAt(start, 0, "RIFF") && !hasAt(start, 0, "RF64") && !hasAt(start, 0, "BW64"):
		return errors.New("this is not a WAV file")
	case err != nil:
		return cutOff(err, "in its header")
	case !hasAt(start, 8, "WAVE"):
		return fmt.Errorf("this is not a WAV file, but a RIFF file of the kind %q", start[8:])
	}
	d.left = int64(le.Uint32(start[4:])) - 4
	_, err = d.in.Discard(len(start))
	return err
}

func (d *decoder) readChunk() error {
	var head [8]byte
	if _, err := io.ReadFull(d.in, head[:]); err != nil {
		missing := "data"
		if d.format == nil {
			missing = "fmt"
		}
		if errors.Is(err, io.EOF) && d.left <= 0 {
			return fmt.Errorf("the file has no %s chunk", missing)
		}
		return cutOff(err, "before its "+missing+" chunk")
	}
	id, size := string(head[:4]), int64(le.Uint32(head[4:]))
	d.left -= int64(len(head)) + size + size%2
	var err error
	if id == "data" {
		err = d.readData(size)
	} else {
		err = d.readOther(id, size)
	}
	// Some writers leave out the zero that should pad a chunk of odd size.
	if next, _ := d.in.Peek(1); size%2 == 1 && len(next) == 1 && next[0] <= ' ' {
		_, _ = d.in.Discard(1)
	}
	return err
}

func (d *decoder) readOther(id string, size int64) error {
	const longestNeeded = 40 // an extensible fmt chunk
	body := make([]byte, min(size, longestNeeded))
	_, err := io.ReadFull(d.in, body)
	if err == nil {
		_, err = io.CopyN(io.Discard, d.in, size-int64(len(body)))
	}
	switch {
	case err != nil:
		return cutOff(err, fmt.Sprintf("in its %q chunk", id))
	case id == "fmt ":
		d.format, err = parseEncoding(body)
	case id == "ds64" && len(body) >= 16 && le.Uint64(body[8:]) != 0:
		d.longSize = int64(min(le.Uint64(body[8:]), math.MaxInt64))
	}
	return err
}

func (d *decoder) readData(size int64) (err error) {
	// A writer that could not go back to its header leaves there 0, 2 GB or a little less (sox, arecord), or all ones.
	const soxStream, twoGB = 0x7ffe0000, 1 << 31
	toEnd := size == 0 && !d.chunkFollows(d.left) || size >= soxStream && size <= twoGB
	if size == unknownSize {
		size, toEnd = d.longSize, d.longSize == unknownSize
	}
	limit := int64(pcm.MaxSamples)
	if d.format != nil {
		limit *= int64(d.format.Width)
	}
	if toEnd {
		size = limit + 1
	}
	d.data, err = io.ReadAll(io.LimitReader(d.in, min(size, limit+1))) // grows with what is there, not with what is promised
	if err == nil && d.format != nil && d.left <= 0 && d.soundFollows(size) {
		var rest []byte
		rest, err = io.ReadAll(io.LimitReader(d.in, limit+1-size))
		d.data = append(d.data, rest...)
	}
	switch got := int64(len(d.data)); {
	case err != nil:
		return err
	case got > limit:
		return pcm.ErrTooLong
	case got < size && !toEnd:
		return fmt.Errorf("%w: it holds %d of the %d bytes of sound that its header promises", pcm.ErrCutOff, got, size)
	}
	return nil
}

func isPrintable(id []byte) bool {
	return !slices.ContainsFunc(id, func(c byte) bool { return c < ' ' || c > '~' })
}

// chunkFollows reports whether the next bytes head a chunk that fits in so many bytes.
func (d *decoder) chunkFollows(room int64) bool {
	head, _ := d.in.Peek(8)
	return len(head) == 8 && isPrintable(head[:4]) && int64(le.Uint32(head[4:])) <= room
}

// soundFollows is true where a recorder died some time after it last brought its header up to date.
// A chunk or a tag that was added after the sound starts with three letters, and padding is shorter or all zeros.
func (d *decoder) soundFollows(size int64) bool {
	const least = 1024
	next, _ := d.in.Peek(least)
	return len(next) == least && !isPrintable(next[size%2:][:3]) && !isPrintable(next[:3]) && slices.Max(next) > 0
}

func cutOff(err error, where string) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w %s", pcm.ErrCutOff, where)
	}
	return err
}
