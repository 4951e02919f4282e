package driver

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

// A helper reads its job from the environment and answers in one line of JSON. Then come MIDI packets, or an
// ask for each block of audio: the samples wanted and the underruns so far. Under JACK, a second pipe takes its
// connections, as lines of JSON. It ends when its input does.
const (
	jobVariable = "ZAWA_DRIVER_JOB"
	linksFile   = 3
	askSize     = 16
	portCheck   = 200 * time.Millisecond
)

// job holds one request, or none for a list of devices.
type job struct {
	Audio *Request
	MIDI  *MIDIRequest
}

type answer struct {
	Error   string
	Audio   Info
	MIDI    MIDIInfo
	Devices []Device
	Ports   []string
}

// A helper never reaches main, so any program that imports this package can be its own helper.
// Until then no C thread may call Go, which is why a helper's callbacks are all in C.
func init() {
	var j job
	if json.Unmarshal([]byte(os.Getenv(jobVariable)), &j) != nil {
		return
	}
	signal.Ignore(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE) // the parent needs us for its fade
	out := claimStdout()
	samples, sink := io.Pipe()
	orphaned := make(chan struct{})
	go func() {
		_, err := io.Copy(sink, os.Stdin)
		sink.CloseWithError(err)
		close(orphaned)
		time.Sleep(farewell)
		os.Exit(1) // the driver hangs
	}()
	switch {
	case j.Audio != nil:
		j.Audio.Tell = tellLinks()
		serveAudio(*j.Audio, samples, out, orphaned)
	case j.MIDI != nil:
		j.MIDI.Tell = tellLinks()
		serveMIDI(*j.MIDI, out, orphaned)
	default:
		devices, err := listDevices()
		tell(out, answer{Devices: devices, Ports: listPorts()}, err)
	}
	os.Exit(0)
}

func tell(out io.Writer, a answer, err error) {
	if err != nil {
		a.Error = err.Error()
	}
	_ = json.NewEncoder(out).Encode(a) // a parent that is gone needs no answer
}

func tellLinks() func([]Link) {
	if runtime.GOOS != "linux" {
		return nil
	}
	out := json.NewEncoder(os.NewFile(linksFile, "links"))
	return func(links []Link) { _ = out.Encode(links) } // likewise
}

func serveAudio(r Request, samples io.Reader, out io.Writer, orphaned <-chan struct{}) {
	var s Stream
	told, ask := make(chan struct{}), make([]byte, askSize)
	s, err := Open(r, func(block []float32) {
		<-told
		binary.NativeEndian.PutUint64(ask, uint64(len(block)))
		binary.NativeEndian.PutUint64(ask[8:], s.Underruns())
		_, askErr := out.Write(ask)
		if _, err := io.ReadFull(samples, sampleBytes(block)); err != nil || askErr != nil {
			clear(block)
		}
	})
	if err != nil {
		tell(out, answer{}, err)
		return
	}
	tell(out, answer{Audio: s.Info()}, nil)
	close(told)
	<-orphaned
	s.Close()
}

func serveMIDI(r MIDIRequest, out io.Writer, orphaned <-chan struct{}) {
	p, err := openPort(r)
	if err != nil {
		tell(out, answer{}, err)
		return
	}
	defer p.close()
	tell(out, answer{MIDI: p.info}, nil)
	for p.start(); p.alive(); {
		select {
		case <-orphaned:
			return
		case <-time.After(portCheck):
		}
	}
}
