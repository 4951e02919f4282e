package soundfile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"zawa/internal/pcm"
	"zawa/node/wav"
)

var be = binary.BigEndian

// decodeAIFF reads AIFF 1.3, and AIFF-C where that is not compressed.
func decodeAIFF(in *bufio.Reader) (*wav.Sound, error) {
	var head [12]byte
	if _, err := io.ReadFull(in, head[:]); err != nil {
		return nil, fmt.Errorf("%w in its header", pcm.ErrCutOff)
	}
	if kind := string(head[8:]); kind != "AIFF" && kind != "AIFC" {
		return nil, fmt.Errorf("%w, but IFF of the kind %q", pcm.ErrEncoding, kind)
	}
	var (
		format pcm.Encoding
		frames int64
		data   []byte
	)
	for format.Width == 0 || data == nil {
		if _, err := io.ReadFull(in, head[:8]); err != nil {
			return nil, fmt.Errorf("%w before its sound", pcm.ErrCutOff)
		}
		size, err := int64(be.Uint32(head[4:])), error(nil)
		switch string(head[:4]) {
		case "COMM":
			format, frames, err = readCommon(in, size, string(head[8:]) == "AIFC")
		case "SSND":
			data, err = readSoundData(in, size, format.Width)
		default:
			_, _ = io.CopyN(io.Discard, in, size) // an early end shows at the next chunk
		}
		if err != nil {
			return nil, err
		}
		_, _ = in.Discard(int(size % 2))
	}
	promised := frames * int64(format.Width*format.Channels)
	var cutOff error
	if int64(len(data)) < promised {
		cutOff = fmt.Errorf("%w: it holds %d of the %d bytes of sound that its header promises", pcm.ErrCutOff, len(data), promised)
	} else if frames > 0 {
		data = data[:promised]
	}
	samples, err := format.Decode(data)
	if err != nil {
		return nil, err
	}
	return &wav.Sound{Rate: format.Rate, Channels: format.Channels, Samples: samples}, cutOff
}

func readCommon(in io.Reader, size int64, compressed bool) (e pcm.Encoding, frames int64, err error) {
	const plainSize, namedSize, longest = 18, 22, 512
	body := make([]byte, min(size, longest))
	if _, err := io.ReadFull(in, body); err != nil || size < plainSize || size > longest || compressed && size < namedSize {
		return e, 0, errors.New("the COMM chunk is damaged")
	}
	bits := int(be.Uint16(body[6:]))
	rate := math.Ldexp(float64(be.Uint64(body[10:])), int(be.Uint16(body[8:]))-16383-63) // an 80-bit float
	e = pcm.Encoding{Channels: int(be.Uint16(body)), Width: (bits + 7) / 8, BigEndian: true}
	if compressed {
		switch kind := string(body[plainSize:namedSize]); strings.ToLower(kind) {
		case "none", "twos", "in24", "in32":
		case "sowt":
			e.BigEndian = false
		case "raw ":
			e.Unsigned = true
		case "fl32":
			e.Float, e.Width = true, 4
		case "fl64":
			e.Float, e.Width = true, 8
		default:
			return e, 0, fmt.Errorf("%w, but compressed as %q", pcm.ErrEncoding, kind)
		}
	}
	if e.Channels == 0 || !(rate >= 1 && rate <= math.MaxInt32) || !e.Float && (bits < 1 || bits > 32) {
		return e, 0, fmt.Errorf("the header gives %d channels of %d bits at %g Hz", e.Channels, bits, rate)
	}
	e.Rate = int(math.Round(rate))
	return e, int64(be.Uint32(body[2:])), nil
}

// readSoundData reads to the file's end if the chunk's size was never filled in.
func readSoundData(in io.Reader, size int64, width int) ([]byte, error) {
	var head [8]byte
	if _, err := io.ReadFull(in, head[:]); err != nil {
		return nil, fmt.Errorf("%w before its sound", pcm.ErrCutOff)
	}
	limit := int64(pcm.MaxSamples) * int64(max(width, 1))
	if size -= int64(len(head)); size <= 0 {
		size = limit + 1
	}
	data, err := io.ReadAll(io.LimitReader(in, min(size, limit+1)))
	if int64(len(data)) > limit {
		return nil, pcm.ErrTooLong
	}
	return data[min(int64(be.Uint32(head[:])), int64(len(data))):], err // after the offset
}
