package wav

import (
	"fmt"

	"zawa/internal/pcm"
)

// encoding is what a fmt chunk says.
type encoding struct {
	pcm.Encoding
	mask uint32
}

var compressions = map[uint16]string{2: "ADPCM", 6: "A-law", 7: "µ-law", 0x11: "IMA ADPCM", 0x31: "GSM", 0x50: "MPEG", 0x55: "MP3"}

func parseEncoding(body []byte) (*encoding, error) {
	if len(body) < 16 || le.Uint16(body) == tagExtensible && len(body) < 26 {
		return nil, fmt.Errorf("the fmt chunk is too short, at %d bytes", len(body))
	}
	tag, rate, frameSize, bits := le.Uint16(body), le.Uint32(body[4:]), int(le.Uint16(body[12:])), int(le.Uint16(body[14:]))
	e := &encoding{Encoding: pcm.Encoding{Rate: int(rate), Channels: int(le.Uint16(body[2:])), Width: (bits + 7) / 8, Unsigned: bits <= 8}}
	if tag == tagExtensible {
		e.mask, tag = le.Uint32(body[20:]), le.Uint16(body[24:])
	}
	e.Float = tag == tagFloat
	switch {
	case compressions[tag] != "":
		return nil, fmt.Errorf("%w, but compressed as %s", pcm.ErrEncoding, compressions[tag])
	case tag != tagPCM && tag != tagFloat:
		return nil, fmt.Errorf("%w, but has the encoding %#04x", pcm.ErrEncoding, tag)
	case e.Channels == 0:
		return nil, fmt.Errorf("the header gives %d channels", e.Channels)
	case rate == 0 || rate > maxRate:
		return nil, fmt.Errorf("the header gives a rate of %d Hz", rate)
	case e.Float && bits != 32 && bits != 64, !e.Float && (bits < 8 || bits > 32):
		return nil, fmt.Errorf("the samples have %d bits; zawa reads integers of 8 to 32 bits and floats of 32 or 64", bits)
	case frameSize != e.Channels*e.Width:
		return nil, fmt.Errorf("%w: the header gives frames of %d bytes, which does not fit %d channels of %d bits",
			pcm.ErrEncoding, frameSize, e.Channels, bits)
	}
	return e, nil
}

func (e *encoding) decode(data []byte) (*Sound, error) {
	samples, err := e.Decode(data)
	if err != nil {
		return nil, err
	}
	return &Sound{Rate: e.Rate, Channels: e.Channels, Mask: e.mask, Samples: samples}, nil
}

// otherFormat names the kind of sound file that starts so, if it is a common one other than WAV.
func otherFormat(start []byte) string {
	for _, known := range []struct {
		offset      int
		magic, name string
	}{
		{0, "fLaC", "a FLAC file"}, {0, "OggS", "an Ogg file"}, {0, "ID3", "an MP3 file"},
		{0, "FORM", "an AIFF file"}, {0, "caff", "a CAF file"}, {4, "ftyp", "an MP4 or M4A file"},
		{0, ".snd", "an AU file"}, {0, "riff", "a Wave64 file"}, {0, "RIFX", "a big-endian WAV file"},
		{0, "wvpk", "a WavPack file"}, {0, "\x1a\x45\xdf\xa3", "a WebM or Matroska file"},
		{0, "\xff\xf1", "an AAC file"}, {0, "\xff\xfb", "an MP3 file"}, {0, "\xff\xfa", "an MP3 file"},
		{0, "\xff\xf3", "an MP3 file"}, {0, "\xff\xe3", "an MP3 file"},
	} {
		if hasAt(start, known.offset, known.magic) {
			return known.name
		}
	}
	return ""
}

func hasAt(b []byte, offset int, magic string) bool {
	return len(b) >= offset+len(magic) && string(b[offset:offset+len(magic)]) == magic
}
