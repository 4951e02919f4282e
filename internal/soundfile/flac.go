package soundfile

import (
	"bufio"
	"crypto/md5"
	"errors"
	"fmt"
	"hash"
	"io"
	"math"
	"slices"

	"github.com/mewkiz/flac"
	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"

	"zawa/internal/pcm"
	"zawa/node/wav"
)

const flacBlock = 4096 // frames

func decodeFLAC(in *bufio.Reader) (*wav.Sound, error) {
	stream, err := flac.New(in)
	if err != nil {
		return nil, fmt.Errorf("the FLAC header is damaged (%w)", err)
	}
	info := stream.Info
	sound := &wav.Sound{Rate: int(info.SampleRate), Channels: int(info.NChannels)}
	step := float32(math.Ldexp(1, 1-int(info.BitsPerSample)))
	for {
		block, err := stream.Next()
		if err == nil {
			block.BitsPerSample = info.BitsPerSample // which a frame need not repeat
			err = block.Parse()
		}
		switch ended := errors.Is(err, io.EOF); {
		case ended && uint64(sound.Frames()) >= info.NSamples, err != nil && info.NSamples > 0 && uint64(sound.Frames()) == info.NSamples:
			return sound, nil // a tag may follow the sound
		case ended, errors.Is(err, io.ErrUnexpectedEOF):
			return sound, pcm.ErrCutOff
		case err != nil:
			return sound, fmt.Errorf("the file is damaged (%w)", err)
		case len(block.Subframes) != sound.Channels:
			return sound, errors.New("the number of channels changes")
		case len(sound.Samples) > pcm.MaxSamples:
			return nil, pcm.ErrTooLong
		}
		for i := range int(block.BlockSize) {
			for _, channel := range block.Subframes {
				sound.Samples = append(sound.Samples, float32(channel.Samples[i])*step)
			}
		}
	}
}

// FLACWriter writes the very samples that a wav.Writer would, packed as FLAC (RFC 9639).
type FLACWriter struct {
	out       io.Writer
	buffered  *bufio.Writer
	encoder   *flac.Encoder
	quantizer pcm.Quantizer
	pending   []int32 // interleaved, less than a block
	frames    uint64
	sum       hash.Hash
}

// NewFLACWriter writes a header to out. If that is a file, Close fills in the length and the checksum.
func NewFLACWriter(out io.Writer, o wav.Options) (*FLACWriter, error) {
	bits := map[wav.Format]int{wav.PCM16: 16, wav.PCM24: 24}[o.Format]
	if bits == 0 {
		return nil, fmt.Errorf("FLAC cannot hold %v", o.Format)
	}
	// The mask keeps a player from taking ambisonics or a ring for the speakers that FLAC assumes.
	tags := &meta.VorbisComment{Vendor: "zawa", Tags: [][2]string{{"WAVEFORMATEXTENSIBLE_CHANNEL_MASK", fmt.Sprintf("0x%04X", o.Layout.Mask())}}}
	if o.Loop {
		tags.Tags = append(tags.Tags, [2]string{"LOOPSTART", "0"}, [2]string{"LOOPLENGTH", fmt.Sprint(o.Frames)})
	}
	w := &FLACWriter{out: out, buffered: bufio.NewWriterSize(out, 64<<10), quantizer: pcm.NewQuantizer(bits, o.Seed), sum: md5.New()}
	var err error
	w.encoder, err = flac.NewEncoder(w.buffered, &meta.StreamInfo{
		BlockSizeMin: flacBlock, BlockSizeMax: flacBlock, NSamples: uint64(o.Frames),
		SampleRate: uint32(o.Rate), NChannels: uint8(o.Layout.Channels()), BitsPerSample: uint8(bits),
	}, &meta.Block{Header: meta.Header{Type: meta.TypeVorbisComment, Length: 1}, Body: tags}) // it finds any length but 0 anew
	return w, err
}

// Write adds interleaved samples, a whole number of frames.
func (w *FLACWriter) Write(samples []float32) error {
	for _, x := range samples {
		if w.pending = append(w.pending, w.quantizer.Round(x)); len(w.pending) == flacBlock*int(w.encoder.Info.NChannels) {
			if err := w.writeBlock(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *FLACWriter) writeBlock() error {
	info := w.encoder.Info
	channels := int(info.NChannels)
	block := &frame.Frame{Header: frame.Header{
		HasFixedBlockSize: true, BlockSize: uint16(len(w.pending) / channels), Channels: frame.Channels(channels - 1), BitsPerSample: info.BitsPerSample,
	}}
	if info.SampleRate <= math.MaxUint16 || info.SampleRate%10 == 0 { // a frame cannot state other rates
		block.SampleRate = info.SampleRate
	}
	for c := range channels {
		channel := &frame.Subframe{SubHeader: frame.SubHeader{Pred: frame.PredVerbatim}, NSamples: int(block.BlockSize)}
		for samples := range slices.Chunk(w.pending, channels) {
			channel.Samples = append(channel.Samples, samples[c])
		}
		block.Subframes = append(block.Subframes, channel)
	}
	block.Hash(w.sum)
	w.frames, w.pending = w.frames+uint64(block.BlockSize), w.pending[:0]
	err := w.encoder.WriteFrame(block)
	if _, failure := w.buffered.Write(nil); failure != nil { // the disk's own error, which the encoder wraps in its source's lines
		return failure
	}
	return err
}

// Close finishes the file. It does not close the writer that NewFLACWriter was given.
// The encoder's own Close is not used: it gives the last block's size as the least, which readers refuse.
func (w *FLACWriter) Close() error {
	if len(w.pending) > 0 {
		if err := w.writeBlock(); err != nil {
			return err
		}
	}
	file, isFile := w.out.(io.WriteSeeker)
	if err := w.buffered.Flush(); err != nil || !isFile {
		return err
	}
	const rateAt = 18 // then come the channels, the bits, the length and the checksum
	if _, err := file.Seek(rateAt, io.SeekStart); err != nil {
		return nil //nolint:nilerr // a pipe keeps the header that it has
	}
	info := w.encoder.Info
	packed := uint64(info.SampleRate)<<44 | uint64(info.NChannels-1)<<41 | uint64(info.BitsPerSample-1)<<36 | w.frames&(1<<36-1)
	_, err := file.Write(w.sum.Sum(be.AppendUint64(nil, packed)))
	return err
}
