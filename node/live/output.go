// Package live joins a node to sound cards, JACK and MIDI ports, and keeps it playing when they come and go.
//
// It needs cgo, PortAudio, RtMidi and on Linux JACK's library; without cgo it has only the null device. MIDI ports, lists of devices and
// a device that has come back run in helper processes, which are the calling program started again. They are
// taken over while packages initialise, and never reach its main function.
package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"zawa/node/live/internal/driver"
)

// Null is the device that keeps real time and plays to nobody.
const Null = "null"

const (
	minBlock   = 16
	maxAhead   = 64
	maxOutput  = 256
	closeLimit = 800 * time.Millisecond // for a driver, which may hang
)

// Options says how to open an output. The zero value takes the default device in stereo.
type Options struct {
	Device   string       // a name from Devices, a part of one, or Null; by default JACK, else the default output, else Null
	Name     string       // of the client; "zawa" by default
	Rate     int          // Hz; the device's by default
	Block    int          // frames; 256 by default, and under JACK the server's
	Channels int          // 2 by default
	Surround bool         // 6 or 8 channels are 5.1 or 7.1 in the order of a WAV file, and by default go to those speakers
	Outputs  []int        // the device's output for each channel, counted from 1; by default the first ones
	Ahead    int          // blocks to render early, for a callback with no Go in it
	Verbose  bool         // let the drivers print
	Log      func(string) // gets a line when a device is missing, lost or back
}

// Check says what is wrong with the options, if anything, without opening a device.
func (o Options) Check() error {
	switch channels := cmp.Or(o.Channels, 2); {
	case o.Block != 0 && (o.Block < minBlock || o.Block > driver.MaxBlock):
		return fmt.Errorf("a block is %d to %d frames, not %d", minBlock, driver.MaxBlock, o.Block)
	case o.Ahead < 0 || o.Ahead > maxAhead:
		return fmt.Errorf("ahead is 0 to %d blocks, not %d", maxAhead, o.Ahead)
	case o.Rate < 0 || channels < 0:
		return errors.New("the rate and the channels cannot be negative")
	case len(o.Name) > 48 || strings.Contains(o.Name, ":"):
		return fmt.Errorf("a name has at most 48 bytes and no colon, unlike %q", o.Name)
	case len(o.Outputs) > 0 && len(o.Outputs) != channels:
		return fmt.Errorf("%d channels need as many outputs, not %d", channels, len(o.Outputs))
	}
	for i, output := range o.Outputs {
		if output < 1 || output > maxOutput || slices.Contains(o.Outputs[:i], output) {
			return fmt.Errorf("outputs count from 1 to %d, and each is named once; not so %d", maxOutput, output)
		}
	}
	return nil
}

// Info says how an output runs.
type Info struct {
	Device      string
	Rate, Block int
	Latency     time.Duration
}

// String returns such as "jack:system, 48000 Hz, 256 frames, latency 10.7 ms".
func (i Info) String() string {
	return fmt.Sprintf("%s, %d Hz, %d frames, latency %.1f ms", i.Device, i.Rate, i.Block, i.Latency.Seconds()*1000)
}

// backend is the seam between this package and the drivers.
type backend struct {
	open     func(driver.Request, driver.Pull) (driver.Stream, error)
	reopen   func(context.Context, driver.Request, driver.Pull) (driver.Stream, error)
	openMIDI func(context.Context, driver.MIDIRequest) (io.ReadCloser, driver.MIDIInfo, error)
}

var drivers = backend{driver.Open, driver.OpenInHelper, driver.OpenMIDI}

// Output is an open device. Open at most one at a time, other than Null.
type Output struct {
	options Options
	request driver.Request
	backend backend
	info    Info

	process func([]float32)
	current atomic.Pointer[feed] // the one feed that may call process
	busy    atomic.Bool          // held around process, as a feed that has been replaced may still be in it
	meter   meter
	clock   clock
	patch   patch

	device    atomic.Pointer[feed] // nil once abandoned
	underruns atomic.Uint64        // of devices that are gone
	lost      atomic.Bool
	cancel    context.CancelFunc
	watching  sync.WaitGroup
}

// Open opens a device, which plays silence until Start.
func Open(o Options) (*Output, error) { return drivers.openOutput(o) }

func (b backend) openOutput(o Options) (*Output, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	o.Channels, o.Log = cmp.Or(o.Channels, 2), orSilent(o.Log)
	out := &Output{options: o, backend: b, cancel: func() {}, request: driver.Request{
		Device: o.Device, Client: cmp.Or(o.Name, "zawa"), Rate: o.Rate, Block: cmp.Or(o.Block, 256),
		Channels: slices.Max(append([]int{o.Channels}, o.Outputs...)), Ahead: o.Ahead, Verbose: o.Verbose,
	}}
	out.request.Tell = out.patch.keep
	open := b.open
	if strings.EqualFold(o.Device, Null) {
		open = openNull
	}
	f, err := out.openFeed(open)
	if errors.Is(err, driver.ErrNoDevice) {
		o.Log(fmt.Sprintf("%v; playing on %s, to nobody", err, Null))
		f, err = out.openFeed(openNull)
	}
	if err != nil {
		return nil, err
	}
	out.info = Info(f.stream.Info())
	out.request.Device, out.request.Rate, out.request.AnyRate = out.info.Device, out.info.Rate, true
	out.device.Store(f)
	return out, nil
}

func orSilent(log func(string)) func(string) {
	if log == nil {
		return func(string) {}
	}
	return log
}

// Info says how the output was opened. Process is called at that rate whatever becomes of the device.
func (o *Output) Info() Info { return o.info }

// Start has process fill interleaved frames from now until Close, one call at a time.
// It must not allocate, lock or wait. While the device is away it is called by a timer.
func (o *Output) Start(process func(out []float32)) {
	o.process = func(out []float32) {
		o.clock.advance(len(out)/o.options.Channels, o.info.Rate)
		process(out)
	}
	o.current.Store(o.device.Load())
	if o.info.Device != Null {
		var ctx context.Context
		ctx, o.cancel = context.WithCancel(context.Background())
		o.watching.Go(func() { o.watch(ctx) })
	}
}

// Close ends the calls to process and frees the device. It returns within two seconds, even if the driver hangs.
func (o *Output) Close() {
	o.cancel()
	o.watching.Wait()
	o.current.Store(nil)
	for end := time.Now().Add(closeLimit / 4); o.busy.Load() && time.Now().Before(end); {
		time.Sleep(time.Millisecond)
	}
	f := o.device.Swap(nil)
	if f == nil {
		return
	}
	o.underruns.Add(f.stream.Underruns())
	closed := make(chan struct{})
	go func() {
		f.stream.Close()
		close(closed)
	}()
	select {
	case <-closed:
	case <-time.After(closeLimit):
	}
}

// Device is an audio output.
type Device struct {
	Name           string
	Channels, Rate int
	Default        bool // of its host API, which is the part of its name before the colon
}

// Devices lists the audio outputs and the MIDI inputs.
func Devices(ctx context.Context) (outputs []Device, midiInputs []string, err error) {
	devices, midiInputs, err := driver.List(ctx, false)
	for _, d := range devices {
		outputs = append(outputs, Device(d))
	}
	return outputs, midiInputs, err
}
