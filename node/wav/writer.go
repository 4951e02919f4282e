package wav

import (
	"fmt"
	"io"
	"math"

	"zawa/dsp"
	"zawa/internal/pcm"
)

const (
	// maxRate is above any recorder's, ultrasonic ones too.
	maxRate = 4_000_000
	// bufferSize is how many bytes gather before they are written.
	bufferSize = 64 << 10
)

// Options describes the file that a Writer makes.
type Options struct {
	Rate   int // Hz
	Layout dsp.Layout
	Format Format
	Seed   uint64 // of the dither
	// Frames is the length to announce on a pipe, whose header cannot be put right afterwards.
	// With 0 the header says that the length is unknown. Files ignore it.
	Frames int64
	// Loop marks the whole sound as a loop, for samplers and game engines.
	Loop bool
}

func (o Options) frameSize() int { return o.Layout.Channels() * o.Format.width() }

// Writer writes a WAV file of any length, turning it into RF64 past 4 GB. It brings the header up to date
// after each second of sound and after a failed write, so a file survives a killed program or a full disk.
// After its first error it writes nothing more, and returns that error from every method.
type Writer struct {
	options Options
	out     io.Writer
	file    io.WriterAt // nil for a pipe
	start   int64       // where the header is in the file
	rounder pcm.Quantizer

	buffer           []byte
	written, flushed int64 // bytes of samples: in out, and counted by the header
	closed           bool
	err              error
}

// NewWriter writes a header to out, which may be a file or a pipe.
func NewWriter(out io.Writer, o Options) (*Writer, error) {
	if o.Rate < 1 || o.Rate > maxRate {
		return nil, fmt.Errorf("a WAV file cannot have a rate of %d Hz", o.Rate)
	}
	if o.Format > Float32 {
		return nil, fmt.Errorf("unknown %v", o.Format)
	}
	w := &Writer{options: o, out: out, rounder: pcm.NewQuantizer(8*o.Format.width(), o.Seed), buffer: make([]byte, 0, bufferSize+4)}
	header := o.header(0, 0)
	if !w.canRewrite(header) {
		if header = o.header(-1, 0); o.Frames > 0 {
			header = o.header(o.Frames, o.Frames*int64(o.frameSize())%2)
		}
	}
	if _, err := out.Write(header); err != nil {
		return nil, err
	}
	return w, nil
}

// canRewrite tries it, since a pipe, a terminal and a file opened for appending all have the methods.
func (w *Writer) canRewrite(header []byte) bool {
	file, ok := w.out.(interface {
		io.Seeker
		io.WriterAt
	})
	if !ok {
		return false
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err == nil {
		_, err = file.WriteAt(header, start)
	}
	if err == nil {
		w.file, w.start = file, start
	}
	return err == nil
}

// Write adds interleaved samples, a whole number of frames. One that is not finite is stored as 0.
func (w *Writer) Write(samples []float32) error {
	if w.closed {
		return io.ErrClosedPipe
	}
	if channels := w.options.Layout.Channels(); len(samples)%channels != 0 {
		return fmt.Errorf("%d samples are not whole frames of %d channels", len(samples), channels)
	}
	for len(samples) > 0 && w.err == nil {
		n := min(len(samples), (cap(w.buffer)-len(w.buffer))/w.options.Format.width())
		w.encode(samples[:n])
		samples = samples[n:]
		if len(w.buffer) >= bufferSize {
			w.drain()
		}
	}
	if w.err != nil || w.written+int64(len(w.buffer))-w.flushed >= int64(w.options.Rate*w.options.frameSize()) {
		return w.Flush()
	}
	return nil
}

func (w *Writer) encode(samples []float32) {
	if w.options.Format == PCM24 {
		w.buffer = w.rounder.Append24(w.buffer, samples)
		return
	}
	b := w.buffer
	for _, sample := range samples {
		switch w.options.Format {
		case Float32:
			if !(math.Abs(float64(sample)) <= math.MaxFloat32) {
				sample = 0
			}
			b = le.AppendUint32(b, math.Float32bits(sample))
		case PCM16:
			b = le.AppendUint16(b, uint16(w.rounder.Round(sample)))
		}
	}
	w.buffer = b
}

func (w *Writer) drain() {
	if w.err == nil && len(w.buffer) > 0 {
		var n int
		n, w.err = w.out.Write(w.buffer)
		w.written += int64(n)
	}
	w.buffer = w.buffer[:0]
}

// Frames is the length so far.
func (w *Writer) Frames() int64 {
	return (w.written + int64(len(w.buffer))) / int64(w.options.frameSize())
}

// Flush writes what is buffered and makes the header count it. It does not wait for the disk.
func (w *Writer) Flush() error {
	w.drain()
	if w.written != w.flushed {
		w.rewriteHeader(0)
	}
	return w.err
}

// rewriteHeader works on a full disk too, as it needs no new room.
func (w *Writer) rewriteHeader(padding int64) {
	w.flushed = w.written
	if w.file == nil {
		return
	}
	if _, err := w.file.WriteAt(w.options.header(w.Frames(), padding), w.start); w.err == nil {
		w.err = err
	}
}

// Close finishes the file. It does not close the writer that NewWriter was given.
func (w *Writer) Close() error {
	if w.closed {
		return w.err
	}
	w.closed = true
	// A chunk is padded to an even length, but a stream of unknown length has no end to pad.
	if w.Flush() == nil && w.written%2 == 1 && (w.file != nil || w.options.Frames > 0) {
		if _, w.err = w.out.Write([]byte{0}); w.err == nil {
			w.rewriteHeader(1)
		}
	}
	return w.err
}
