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
	first, _ := in.Peek(256) // a shorter file has no tag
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
