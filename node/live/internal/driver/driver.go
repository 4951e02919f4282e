// Package driver holds JACK, PortAudio and RtMidi, and the helper processes that keep their faults at arm's length.
//
// When its server dies, a JACK client can hang in any call that would free it, or abort the process.
// So only the first stream runs in this process, where the voices can be in the callback. Every later stream,
// and every MIDI port, runs in a helper: this same program, started again, that can be killed.
package driver

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"zawa/internal/suggest"
)

// MaxBlock is the most frames that are pulled at once.
const MaxBlock = 8192

// The host APIs that are treated apart.
const (
	jackAPI   = "jack"
	alsaAPI   = "alsa"
	wasapiAPI = "wasapi"
)

// ErrNoDevice says that no device was named, and that there is none to take.
var ErrNoDevice = errors.New("there is no audio output")

// Device is an audio output. Its name is its host API, a colon, and the name that it has there.
type Device struct {
	Name           string
	Channels, Rate int
	Default        bool // of its host API
}

// Request says which stream to open.
type Request struct {
	Device   string // empty for the default
	Client   string // the name under JACK
	Rate     int    // 0 for the device's
	AnyRate  bool   // take the device's rate if Rate is refused
	Block    int    // JACK keeps its own
	Channels int
	Ahead    int // blocks that wait in a ring for a callback in C; with 0 the callback pulls
	Verbose  bool
	Patch
}

// Info says how a stream runs.
type Info struct {
	Device      string
	Rate, Block int
	Latency     time.Duration
}

// OnALSA is true of a device that has ALSA's order of speakers.
func (i Info) OnALSA() bool { return strings.HasPrefix(i.Device, alsaAPI+":") }

// Pull fills interleaved frames. It may be called before the stream's opener has returned.
type Pull func(out []float32)

// Stream is a running output. Any stream may stop pulling, for a while or for good.
type Stream interface {
	Info() Info
	Underruns() uint64
	// Abandon frees the device of a stream that has stopped, if that is safe, and says whether it did.
	Abandon() bool
	// Close may hang.
	Close()
}

// MIDIRequest says which MIDI input to open.
type MIDIRequest struct {
	Port    string // empty for a virtual one
	API     string // empty for the first that works, with JACK first
	Client  string
	Verbose bool
	Patch
}

// MIDIPacket is what OpenMIDI's reader gives, in native byte order. One with no bytes tells that a block starts at its time.
type MIDIPacket struct {
	Time  float64 // s, by the port's own clock; below 0 if it has none
	Size  uint8
	Bytes [7]byte
}

// MIDIInfo names an open MIDI input.
type MIDIInfo struct{ Port, API string }

// chooseDevice takes a running JACK server before the default of the first other host API.
// On Windows that would be MME, with 90 ms of latency, so WASAPI comes before it.
func chooseDevice(devices []Device, name string) (int, error) {
	defaultOf := func(prefix string) int {
		return slices.IndexFunc(devices, func(d Device) bool { return d.Default && strings.HasPrefix(d.Name, prefix) })
	}
	if name == "" {
		for _, prefix := range []string{jackAPI + ":", wasapiAPI + ":", ""} {
			if i := defaultOf(prefix); i >= 0 {
				return i, nil
			}
		}
		return 0, ErrNoDevice
	}
	if i := defaultOf(strings.ToLower(name) + ":"); i >= 0 {
		return i, nil
	}
	names := make([]string, len(devices))
	for i, d := range devices {
		names[i] = d.Name
	}
	return chooseName("audio device", names, name)
}

// slot is the number that ALSA or Windows puts at the end of a name. It changes when a device is plugged in again.
var slot = func() *regexp.Regexp {
	if runtime.GOOS == "windows" {
		return regexp.MustCompile(` \d+$`)
	}
	return regexp.MustCompile(` (\(hw:\d+,\d+\)|\d+:\d+)$`)
}()

// chooseName finds a name by the first of ever looser rules that fits, if it fits just one.
func chooseName(what string, names []string, wanted string) (int, error) {
	for _, fits := range []func(name, wanted string) bool{
		func(name, wanted string) bool { return name == wanted },
		func(name, wanted string) bool { _, own, _ := strings.Cut(name, ":"); return own == wanted },
		func(name, wanted string) bool {
			return slot.ReplaceAllString(name, "") == slot.ReplaceAllString(wanted, "")
		},
		strings.Contains,
	} {
		var found []string
		for _, name := range names {
			if fits(strings.ToLower(name), strings.ToLower(wanted)) && !slices.Contains(found, name) {
				found = append(found, name)
			}
		}
		if preferred := slices.DeleteFunc(slices.Clone(found), isOlderAPI); len(preferred) == 1 && strings.HasPrefix(preferred[0], wasapiAPI+":") {
			found = preferred
		}
		if len(found) == 1 {
			return slices.Index(names, found[0]), nil
		}
		if len(found) > 1 {
			return 0, fmt.Errorf("%s %q could be any of %q", what, wanted, found)
		}
	}
	if len(names) == 0 {
		return 0, fmt.Errorf("%s %q is not there, nor is any other", what, wanted)
	}
	return 0, suggest.Unknown(what, wanted, names)
}

// isOlderAPI is true of the names under which Windows lists each of WASAPI's devices again.
func isOlderAPI(name string) bool {
	api, _, _ := strings.Cut(name, ":")
	return api == "mme" || api == "directsound" || api == "wdmks"
}
