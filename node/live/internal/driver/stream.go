//go:build cgo

package driver

/*
#include <stdlib.h>
#include "native.h"
*/
import "C"

import (
	"cmp"
	"fmt"
	"runtime/cgo"
	"strings"
	"sync/atomic"
	"time"
	"unsafe"
)

// output is a device, and how to start a stream on it. Start fills in the stream's rate and latency.
type output struct {
	Device
	start func(*stream, Request) error
}

func devicesOf(outputs []output) (devices []Device) {
	for _, o := range outputs {
		devices = append(devices, o.Device)
	}
	return devices
}

// host is an open driver.
type host interface {
	outputs() []output
	close()
}

// openHosts leaves PortAudio alone, as it is slow to start, if the device that is asked for is JACK's.
func openHosts(r Request, all bool) (hosts []host, err error) {
	if jack := openJACK(r.Client, r.Verbose); jack != nil {
		api, _, _ := strings.Cut(strings.ToLower(r.Device), ":")
		if hosts = append(hosts, jack); !all && (api == "" || api == jackAPI) && len(jack.outputs()) > 0 {
			return hosts, nil
		}
	}
	portAudio, err := openPortAudio(r.Client)
	if err == nil {
		hosts = append(hosts, portAudio)
	} else if hosts != nil {
		err = nil
	}
	return hosts, err
}

func listDevices() (devices []Device, err error) {
	hosts, err := openHosts(Request{Client: "zawa-list"}, true)
	for _, h := range hosts {
		devices = append(devices, devicesOf(h.outputs())...)
		h.close()
	}
	return devices, err
}

type stream struct {
	info   Info
	shared *C.zawa_stream
	host   host
	closed atomic.Bool
}

// Open starts a stream in this process. Unless r.Verbose is set, it hides standard error meanwhile,
// where ALSA and JACK print some hundred lines.
func Open(r Request, pull Pull) (Stream, error) {
	if !r.Verbose {
		C.zawa_quiet_alsa()
		saved := C.zawa_hide_stderr()
		defer C.zawa_restore_stderr(saved)
	}
	return within(patience, func() (Stream, error) {
		hosts, err := openHosts(r, false)
		if err != nil && r.Device == "" {
			return nil, fmt.Errorf("%w (%w)", ErrNoDevice, err)
		} else if err != nil {
			return nil, fmt.Errorf("audio device %q: %w", r.Device, err)
		}
		s, err := openChosen(hosts, r, pull)
		for _, h := range hosts {
			if err != nil || h != s.host {
				h.close()
			}
		}
		if err != nil {
			return nil, err
		}
		return s, nil
	})
}

func openChosen(hosts []host, r Request, pull Pull) (*stream, error) {
	var outputs []output
	var owners []host
	for _, h := range hosts {
		for _, o := range h.outputs() {
			outputs, owners = append(outputs, o), append(owners, h)
		}
	}
	i, err := chooseDevice(devicesOf(outputs), r.Device)
	if err != nil {
		return nil, err
	}
	device := outputs[i]
	if r.Channels > device.Channels {
		return nil, fmt.Errorf("audio device %q has %d outputs, and %d are needed", device.Name, device.Channels, r.Channels)
	}
	s := &stream{info: Info{Device: device.Name}, shared: newShared(r, pull), host: owners[i]}
	if err := device.start(s, r); err != nil {
		return nil, err
	}
	s.awaitCallback(time.Second)
	s.info.Block = cmp.Or(s.block(), r.Block)
	s.info.Latency += time.Duration(r.Ahead*s.info.Block) * time.Second / time.Duration(s.info.Rate)
	if r.Ahead > 0 {
		go s.feed(pull, r.Ahead)
	}
	return s, nil
}

func (d Device) refuseRate(rate int) error {
	return fmt.Errorf("audio device %q runs at %d Hz, and will not take %d Hz", d.Name, d.Rate, rate)
}

func newShared(r Request, pull Pull) *C.zawa_stream {
	shared := (*C.zawa_stream)(C.calloc(1, C.sizeof_zawa_stream))
	shared.channels = C.int(r.Channels)
	if r.Ahead == 0 {
		shared.pull = C.uintptr_t(cgo.NewHandle(pull))
		return shared
	}
	shared.capacity = C.uint64_t(r.Ahead * MaxBlock)
	shared.ring = (*C.float)(C.calloc(C.size_t(r.Ahead*MaxBlock*r.Channels), C.sizeof_float))
	return shared
}

//export zawaPull
func zawaPull(pull C.uintptr_t, out *C.float, samples C.ulong) {
	cgo.Handle(pull).Value().(Pull)(unsafe.Slice((*float32)(out), samples))
}

// feed keeps the ring a number of blocks full. It polls, so that the callback need not wake anyone.
func (s *stream) feed(pull Pull, ahead int) {
	channels := int(s.shared.channels)
	buffer := make([]float32, MaxBlock*channels)
	for !s.closed.Load() {
		block := cmp.Or(s.block(), s.info.Block)
		if waiting := int(load(&s.shared.written) - load(&s.shared.read)); waiting > (ahead-1)*block {
			time.Sleep(time.Duration(block) * time.Second / time.Duration(4*s.info.Rate))
			continue
		}
		pull(buffer[:block*channels])
		C.zawa_write(s.shared, (*C.float)(&buffer[0]), C.uint64_t(block))
	}
}

func load(count *C.uint64_t) uint64 { return atomic.LoadUint64((*uint64)(count)) }

func (s *stream) block() int        { return min(int(load(&s.shared.block)), MaxBlock) }
func (s *stream) onJACK() bool      { return strings.HasPrefix(s.info.Device, jackAPI+":") }
func (s *stream) Info() Info        { return s.info }
func (s *stream) Underruns() uint64 { return load(&s.shared.underruns) }

func (s *stream) awaitCallback(limit time.Duration) bool {
	before := load(&s.shared.callbacks)
	for end := time.Now().Add(limit); time.Now().Before(end); time.Sleep(time.Millisecond) {
		if load(&s.shared.callbacks) != before {
			return true
		}
	}
	return false
}

// Abandon leaves a JACK stream alone: its server may only have been held up, and a call to one that is dead can hang.
func (s *stream) Abandon() bool {
	if !s.onJACK() {
		go s.Close()
	}
	return !s.onJACK()
}

func (s *stream) Close() {
	if !s.closed.Swap(true) && (!s.onJACK() || s.awaitCallback(400*time.Millisecond)) {
		s.host.close()
	}
}
