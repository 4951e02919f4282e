package live

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"zawa/dsp"
	"zawa/node"
	"zawa/node/live/internal/driver"
	"zawa/node/wav"
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(15 * time.Second); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

type logBook struct {
	sync.Mutex
	lines []string
}

func (l *logBook) add(line string) {
	l.Lock()
	defer l.Unlock()
	l.lines = append(l.lines, line)
}

func (l *logBook) count(part string) int {
	l.Lock()
	defer l.Unlock()
	return strings.Count(strings.Join(l.lines, "\n"), part)
}

// card is a mock device. Its streams stop while it is unplugged, and hang in Close.
type card struct {
	t       *testing.T
	rate    atomic.Int64 // 0 while unplugged
	fragile bool         // its streams cannot be abandoned, and wake when it is back
	heard   atomic.Int64 // blocks that were not silent
}

type cardStream struct {
	driver.Stream
	card *card
}

func (s cardStream) Info() driver.Info {
	info := s.Stream.Info()
	info.Device = "mock:card"
	return info
}

func (s cardStream) Abandon() bool {
	if !s.card.fragile {
		s.Stream.Close()
	}
	return !s.card.fragile
}

func (s cardStream) Underruns() uint64 { return 1 }
func (s cardStream) Close()            { <-s.card.t.Context().Done() }

func (c *card) open(r driver.Request, pull driver.Pull) (driver.Stream, error) {
	if r.Rate = int(c.rate.Load()); r.Rate == 0 {
		return nil, driver.ErrNoDevice
	}
	s, err := openNull(r, func(out []float32) {
		if c.rate.Load() == int64(r.Rate) {
			if pull(out); out[0] != 0 {
				c.heard.Add(1)
			}
		}
	})
	c.t.Cleanup(s.Close)
	return cardStream{s, c}, err
}

func (c *card) backend() backend {
	return backend{open: c.open, reopen: func(_ context.Context, r driver.Request, pull driver.Pull) (driver.Stream, error) {
		if r.Device != "mock:card" {
			c.t.Errorf("looked for %q", r.Device)
		}
		return c.open(r, pull)
	}}
}

func (c *card) awaitSound() {
	before := c.heard.Load()
	eventually(c.t, "the card sounds", func() bool { return c.heard.Load() > before })
}

func ones(out []float32) {
	for i := range out {
		out[i] = 1
	}
}

func TestALostDeviceIsBridgedAndFoundAgain(t *testing.T) {
	for name, c := range map[string]struct {
		fragile      bool
		rate, opened int64
	}{"same rate": {false, 48000, 2}, "another rate": {false, 44100, 2}, "the old stream wakes": {true, 48000, 1}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			device, log := &card{t: t, fragile: c.fragile}, new(logBook)
			device.rate.Store(48000)
			out, err := device.backend().openOutput(Options{Log: log.add})
			if err != nil {
				t.Fatal(err)
			}
			var calls atomic.Int64
			unguarded := 0 // lets the race detector see two feeds in process at once
			out.Start(func(frames []float32) { ones(frames); unguarded++; calls.Add(1) })
			device.awaitSound()

			device.rate.Store(0)
			eventually(t, "the loss is told", func() bool { return log.count(`"mock:card" is lost`) == 1 && out.Stats().Lost })
			before := calls.Load()
			eventually(t, "a timer pulls", func() bool { return calls.Load() > before+20 })

			device.rate.Store(c.rate)
			eventually(t, "the return is told", func() bool { return log.count("is back: mock:card") == 1 })
			device.awaitSound()
			out.Close() // returns, though the stream's Close does not
			if told := log.count("resampled from 48000 Hz") == 1; told != (c.rate != 48000) || log.count("is lost") != 1 {
				t.Errorf("the log is %q", log.lines)
			}
			if s := out.Stats(); s.Underruns != uint64(c.opened) || s.Lost || int64(unguarded) != calls.Load() {
				t.Errorf("got %+v after %d of %d calls", s, unguarded, calls.Load())
			}
		})
	}
}

func TestNoDeviceMeansNullInOneLine(t *testing.T) {
	log := new(logBook)
	out, err := (&card{t: t}).backend().openOutput(Options{Log: log.add})
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	if out.Info().Device != Null || len(log.lines) != 1 || log.count(Null) != 1 {
		t.Errorf("got %v and %q", out.Info(), log.lines)
	}
}

func TestNullNeverRunsFast(t *testing.T) {
	start := time.Now()
	out, _ := Open(Options{Device: Null, Rate: 44100, Block: 441, Channels: 1})
	defer out.Close()
	var frames atomic.Int64
	out.Start(func(block []float32) { frames.Add(int64(len(block))) })
	eventually(t, "31 blocks are pulled", func() bool { return frames.Load() >= 31*441 })
	if took := time.Since(start); took < 300*time.Millisecond {
		t.Errorf("they took %v", took)
	}
	if got := (&nullStream{info: driver.Info{Rate: 44100}}).duration(44100*86400*400 + 441); got != 400*24*time.Hour+10*time.Millisecond {
		t.Errorf("after 400 days the clock reads %v", got)
	}
}

// idle is a stream that the test pulls by hand.
func idle(rate int) func(driver.Request, driver.Pull) (driver.Stream, error) {
	return func(driver.Request, driver.Pull) (driver.Stream, error) {
		return &nullStream{info: driver.Info{Device: Null, Rate: rate}, closed: make(chan struct{})}, nil
	}
}

func TestOutputsScatterTheChannels(t *testing.T) {
	out, _ := backend{open: idle(48000)}.openOutput(Options{Outputs: []int{4, 2}})
	out.Start(func(frames []float32) { copy(frames, []float32{1, 2, 3, 4}) })
	got := slices.Repeat([]float32{9}, 8)
	if out.device.Load().pull(got); !slices.Equal(got, []float32{0, 2, 0, 1, 0, 4, 0, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestTheCallbackDoesNotAllocate(t *testing.T) {
	out, _ := backend{open: idle(48000)}.openOutput(Options{Outputs: []int{3, 4}})
	recorder := &Recorder{ring: make([]float32, 9600)}
	out.Start(func(frames []float32) { ones(frames); recorder.Write(frames) })
	resampled, _ := out.openFeed(idle(44100))
	for _, f := range []*feed{out.device.Load(), resampled} {
		out.current.Store(f)
		for _, frames := range []int{1, 63, 64, 441, 1024} {
			block := make([]float32, 4*frames)
			if allocs := testing.AllocsPerRun(5, func() { f.pull(block) }); allocs > 0 {
				t.Errorf("%d frames at %d Hz: %g allocations", frames, f.rate, allocs)
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []Options{
		{Block: 3}, {Block: 1 << 20}, {Ahead: -1}, {Outputs: []int{1}}, {Outputs: []int{0, 1}}, {Outputs: []int{2, 2}}, {Name: "a:b"},
	} {
		if _, err := (backend{}).openOutput(o); err == nil {
			t.Errorf("%+v was taken", o)
		}
	}
}

func TestMeter(t *testing.T) {
	var m meter
	for i := range 2000 {
		m.add(time.Duration(1+i/1995)*time.Millisecond, 0.005)
	}
	if median, rare := m.quantile(0.5), m.quantile(0.999); median < time.Millisecond || median > 1100*time.Microsecond || rare != 2*time.Millisecond {
		t.Errorf("got %v and %v", median, rare)
	}
}

func packet(data string) []byte {
	p := driver.MIDIPacket{Time: -1, Size: uint8(len(data))}
	copy(p.Bytes[:], data)
	encoded, _ := binary.Append(nil, binary.NativeEndian, p)
	return encoded
}

func TestMIDITimesKeepTheirSpacingThroughJitterAndFollowADropout(t *testing.T) {
	const block = 256.0 / 48000
	times, random := newTimeMap(Info{Rate: 48000, Block: 256}), rand.New(rand.NewPCG(1, 2))
	var delays []float64
	for beat := range 2000 {
		port, lead := 2*block*float64(beat), 7-block*float64(beat/1000)
		times.observe(port, port+lead+0.0003*random.ExpFloat64()+0.05*float64(random.IntN(20)/19))
		if delay := times.toOutput(port) - port - lead; beat%1000 > leadReadings {
			if delays = append(delays, math.Round(delay*1e9)); delay < block || delay > 2*block {
				t.Fatalf("at beat %d a message is delayed by %.1f ms", beat, 1000*delay)
			}
		}
	}
	if steps := slices.Compact(delays); len(steps) > 2 {
		t.Errorf("the delay has %d values", len(steps))
	}
}

// onALSA is a stream that the test pulls by hand.
type onALSA struct{ driver.Stream }

func (onALSA) Info() driver.Info {
	return driver.Info{Device: "alsa:surround71", Rate: 48000, Block: 1}
}

func TestSurroundReachesALSAsSpeakers(t *testing.T) {
	for want, o := range map[string]Options{
		"[1 2 5 6 3 4]":     {Channels: 6, Surround: true},
		"[1 2 5 6 3 4 7 8]": {Channels: 8, Surround: true},
		"[1 2 3 4]":         {Channels: 4, Surround: true},
		"[1 2 3 4 5 6]":     {Channels: 6},
		"[6 5 4 3 2 1]":     {Channels: 6, Surround: true, Outputs: []int{6, 5, 4, 3, 2, 1}},
	} {
		var pull driver.Pull
		out, err := backend{open: func(_ driver.Request, p driver.Pull) (driver.Stream, error) { pull = p; return onALSA{}, nil }}.openOutput(o)
		if err != nil {
			t.Fatal(err)
		}
		out.process = func(frame []float32) { copy(frame, []float32{1, 2, 3, 4, 5, 6, 7, 8}) }
		out.current.Store(out.device.Load())
		frame := make([]float32, o.Channels)
		if pull(frame); fmt.Sprint(frame) != want {
			t.Errorf("got %v, want %s", frame, want)
		}
	}
}

func TestALostMIDIPortIsLetGoOfAndFoundByItsFullName(t *testing.T) {
	t.Parallel()
	var asked []driver.MIDIRequest
	log, got := new(logBook), new(logBook)
	in, err := backend{openMIDI: func(_ context.Context, r driver.MIDIRequest) (io.ReadCloser, driver.MIDIInfo, error) {
		info := driver.MIDIInfo{Port: "Keys:1", API: "alsa"}
		switch asked = append(asked, r); len(asked) {
		case 1:
			return io.NopCloser(bytes.NewReader(packet("\xb0\x10\x01\x90\x3c"))), info, nil // unplugged in the middle of a note
		case 2:
			return nil, driver.MIDIInfo{}, errors.New("not there")
		}
		port, device := io.Pipe()
		go device.Write(packet("\x7f\xb0\x10\x02")) //nolint:errcheck // what arrives is checked
		return port, info, nil
	}}.openInput(nil, func(_ float64, m node.Message) { got.add(m.String()) }, MIDIOptions{Port: "key", Log: log.add})
	if err != nil {
		t.Fatal(err)
	}
	eventually(t, "the second message comes", func() bool { return got.count("/midi/in") == 4 })
	in.Close()
	if !slices.Equal(got.lines, []string{"/midi/in 176 16 1", "/midi/in 176 123 0", "/midi/in 176 121 0", "/midi/in 176 16 2"}) || log.count("lost") != 1 || log.count("back") != 1 {
		t.Errorf("got %q, and the log is %q", got.lines, log.lines)
	}
	if last := asked[2]; last.Port != "Keys:1" || last.API != "alsa" {
		t.Errorf("looked for %+v", last)
	}
}

// disk is full after so many bytes.
type disk struct {
	data bytes.Buffer
	room int
}

func (d *disk) Write(b []byte) (int, error) {
	if d.data.Len()+len(b) > d.room {
		return 0, syscall.ENOSPC
	}
	return d.data.Write(b)
}

func record(t *testing.T, d *disk, report func(error)) *Recorder {
	w, err := wav.NewWriter(d, wav.Options{Rate: 8000, Layout: dsp.Stereo, Format: wav.Float32})
	if err != nil {
		t.Fatal(err)
	}
	return NewRecorder(w, 8000, 2, report)
}

func TestARecordingIsWholeAcrossTheRingsEnd(t *testing.T) {
	d := &disk{room: 1 << 30}
	r := record(t, d, func(err error) { t.Error(err) })
	want := make([]float32, 7*27002)
	for i := range want {
		want[i] = float32(i) / 1e6
	}
	for block := range slices.Chunk(want, 27002) {
		r.Write(block)
		eventually(t, "the ring is drained", func() bool { return r.read.Load() == r.written.Load() })
	}
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	if sound, err := wav.Decode(&d.data); err != nil || !slices.Equal(sound.Samples, want) {
		t.Errorf("the file differs; %v", err)
	}
}

func TestAFullDiskIsToldOnce(t *testing.T) {
	log := new(logBook)
	r := record(t, &disk{room: 1000}, func(err error) { log.add(err.Error()) })
	for range 20 {
		r.Write(make([]float32, 16000))
	}
	if err := r.Close(); !errors.Is(err, syscall.ENOSPC) || len(log.lines) != 1 {
		t.Errorf("got %v, and the log is %q", err, log.lines)
	}
}
