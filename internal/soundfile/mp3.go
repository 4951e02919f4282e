package soundfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/hajimehoshi/go-mp3"

	"zawa/internal/pcm"
	"zawa/node/wav"
)

// decodeMP3 returns two channels, even of a mono file.
func decodeMP3(in *bufio.Reader) (*wav.Sound, error) {
	first, _ := in.Peek(in.Size()) // a shorter file gives what it has
	if losesPadding(first) {
		return nil, errors.New("zawa cannot decode MP3 at 22.05 kHz and this bit rate")
	}
	delay := encoderDelay(first)
	decoder, err := mp3.NewDecoder(in)
	if err != nil {
		return nil, fmt.Errorf("zawa cannot decode this MP3 file (%w)", err)
	}
	format := pcm.Encoding{Rate: decoder.SampleRate(), Channels: 2, Width: 2}
	data, failure := io.ReadAll(io.LimitReader(decoder, 2*pcm.MaxSamples+1))
	if len(data) > 2*pcm.MaxSamples {
		return nil, pcm.ErrTooLong
	}
	samples, err := format.Decode(data)
	if failure != nil {
		err = errors.Join(err, fmt.Errorf("the file is damaged (%w)", failure))
	}
	return &wav.Sound{Rate: format.Rate, Channels: 2, Samples: samples[min(2*delay, len(samples)):]}, err
}

// losesPadding is true of frames that go-mp3 would turn into loud noise. It halves MPEG-2's padding byte with the rest of
// the frame, and so drops it at some bit rates. Of MPEG-2's sample rates, only 22.05 kHz is padded.
func losesPadding(frames []byte) bool {
	const mpeg2At22kHz, mask = 0xfff20000, 0xfffe0c00
	kilobits := [16]int{1: 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
	for len(frames) >= 4 && be.Uint32(frames)&mask == mpeg2At22kHz {
		doubled, padding := 144_000*kilobits[frames[2]>>4]/22050, int(frames[2]>>1&1)
		if padding == 1 && doubled%2 == 0 {
			return true
		}
		frames = frames[min(max(doubled/2+padding, 1), len(frames)):]
	}
	return false
}

// encoderDelay is the frames of sound before the recording starts, if the first frame is a LAME tag that says so.
// With them gone, a knock has the time that an editor shows.
func encoderDelay(first []byte) int {
	const latestTag, decoderDelay, delayInTag = 42, 529, 21
	start := first[:min(len(first), latestTag)]
	at := max(bytes.Index(start, []byte("Xing")), bytes.Index(start, []byte("Info")))
	if at < 0 || len(first) < at+8 {
		return 0
	}
	tagFrame, flags := 576, first[at+7]
	if mpeg1 := first[1]&0x08 != 0; mpeg1 {
		tagFrame *= 2
	}
	at += 8 + 4*bits.OnesCount8(flags&0b1011) + 100*int(flags>>2&1) + delayInTag // past the counts, the quality and the index
	if len(first) < at+2 {
		return tagFrame
	}
	return tagFrame + int(be.Uint16(first[at:])>>4) + decoderDelay
}
