//go:build cgo

package driver

/*
#cgo pkg-config: portaudio-2.0
#cgo linux LDFLAGS: -ldl
#include "native.h"
*/
import "C"

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unsafe"

	"github.com/gordonklaus/portaudio"
)

// The binding finds the devices. The stream is opened in C, because the binding's callback takes a lock
// and goes through reflection, and because a stream that runs ahead must have no Go in its callback.

// hostAPIs stands in for HostApiType.String, which panics on those that it does not know.
var hostAPIs = map[portaudio.HostApiType]string{
	portaudio.JACK: jackAPI, portaudio.ALSA: alsaAPI, portaudio.OSS: "oss", portaudio.CoreAudio: "coreaudio",
	portaudio.WASAPI: wasapiAPI, portaudio.ASIO: "asio", portaudio.MME: "mme",
	portaudio.DirectSound: "directsound", portaudio.WDMkS: "wdmks",
}

// portAudio is the library, and at most one stream.
type portAudio struct{ handle unsafe.Pointer }

func openPortAudio(client string) (*portAudio, error) {
	C.zawa_name_jack_client(C.CString(client))
	if err := portaudio.Initialize(); err != nil {
		return nil, fmt.Errorf("PortAudio: %w", err)
	}
	return new(portAudio), nil
}

// outputs lists the devices of the default host API first.
func (p *portAudio) outputs() (outputs []output) {
	apis, _ := portaudio.HostApis() // it fails only before Initialize
	if first, err := portaudio.DefaultHostApi(); err == nil {
		apis = append([]*portaudio.HostApiInfo{first}, apis...)
	}
	var seen []*portaudio.DeviceInfo
	for _, api := range apis {
		for _, d := range api.Devices {
			if d.MaxOutputChannels == 0 || slices.Contains(seen, d) || ownJACK && api.Type == portaudio.JACK {
				continue
			}
			name := cmp.Or(hostAPIs[api.Type], strings.ToLower(api.Name)) + ":" + d.Name
			device := Device{name, d.MaxOutputChannels, int(d.DefaultSampleRate), d == api.DefaultOutputDevice}
			seen, outputs = append(seen, d), append(outputs, output{device, func(s *stream, r Request) error { return p.start(s, r, device, d) }})
		}
	}
	return outputs
}

func (p *portAudio) start(s *stream, r Request, device Device, info *portaudio.DeviceInfo) error {
	s.info.Rate = cmp.Or(r.Rate, device.Rate)
	status := p.open(s, info, r.Block)
	if status == C.paInvalidSampleRate && r.AnyRate {
		s.info.Rate = device.Rate
		status = p.open(s, info, r.Block)
	}
	switch status {
	case C.paNoError:
		s.info.Latency = time.Duration(float64(C.Pa_GetStreamInfo(p.handle).outputLatency) * float64(time.Second))
		return nil
	case C.paInvalidSampleRate:
		return device.refuseRate(s.info.Rate)
	}
	return fmt.Errorf("audio device %q: %s", device.Name, C.GoString(C.Pa_GetErrorText(status)))
}

func (p *portAudio) open(s *stream, device *portaudio.DeviceInfo, block int) C.PaError {
	latency := max(device.DefaultLowOutputLatency.Seconds(), 2*float64(block)/float64(s.info.Rate))
	if s.onJACK() {
		block = C.paFramesPerBufferUnspecified // any other size than the server's only adds delay
	}
	var handle unsafe.Pointer
	//nolint:gocritic // it misreads the pointer check that cgo adds
	status := C.zawa_open(&handle, s.shared, C.int(device.Index), C.double(s.info.Rate), C.ulong(block), C.double(latency))
	if status == C.paNoError {
		p.handle = handle
	}
	return status
}

func (p *portAudio) close() {
	if p.handle != nil {
		C.Pa_CloseStream(p.handle)
	}
	_ = portaudio.Terminate() // nothing is left to do about a fault
}
