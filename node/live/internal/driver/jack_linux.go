//go:build cgo

package driver

/*
#cgo pkg-config: jack
#include <stdlib.h>
#include "jack_linux.h"
*/
import "C"

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// ownJACK says that zawa is a JACK client by itself. PortAudio 19.6 takes a client's name for a pattern, and so misses
// "Speaker + Headphones". RtMidi drops a message's place in its block. Neither tells what its ports are connected to.
const ownJACK = true

var audioType, midiType = C.CString(C.JACK_DEFAULT_AUDIO_TYPE), C.CString(C.JACK_DEFAULT_MIDI_TYPE)

// jack is a client, for audio or for MIDI.
type jack struct {
	shared  *C.zawa_jack
	ports   []string // its own, without the client's name
	closing chan struct{}
	keeping sync.WaitGroup
}

// openJACK returns nil if no server runs.
func openJACK(name string, verbose bool) *jack {
	shared := withText(name, func(name *C.char) *C.zawa_jack { return C.zawa_jack_open(name, C.bool(verbose)) })
	if shared == nil {
		return nil
	}
	return &jack{shared: shared, closing: make(chan struct{})}
}

func withText[T any](text string, use func(*C.char) T) T {
	chars := C.CString(text)
	defer C.free(unsafe.Pointer(chars))
	return use(chars)
}

// takeNames frees a list that JACK has returned.
func takeNames(list **C.char) (names []string) {
	for next := list; next != nil && *next != nil; next = (**C.char)(unsafe.Add(unsafe.Pointer(next), unsafe.Sizeof(*next))) {
		names = append(names, C.GoString(*next))
	}
	if list != nil {
		C.jack_free(unsafe.Pointer(list))
	}
	return names
}

func (j *jack) list(kind *C.char, flags C.ulong) []string {
	return takeNames(C.jack_get_ports(j.shared.client, nil, kind, flags))
}

func (j *jack) find(port string) *C.jack_port_t {
	return withText(port, func(name *C.char) *C.jack_port_t { return C.jack_port_by_name(j.shared.client, name) })
}

func clientOf(port string) string { client, _, _ := strings.Cut(port, ":"); return client }

// outputs has a device for each client that takes sound. The default is the first that is hardware.
func (j *jack) outputs() (outputs []output) {
	inputs := j.list(audioType, C.JackPortIsInput)
	usual := cmp.Or(append(j.list(audioType, C.JackPortIsInput|C.JackPortIsPhysical), inputs...)...)
	for len(inputs) > 0 {
		client := clientOf(inputs[0])
		its := slices.DeleteFunc(slices.Clone(inputs), func(port string) bool { return clientOf(port) != client })
		inputs = slices.DeleteFunc(inputs, func(port string) bool { return clientOf(port) == client })
		device := Device{jackAPI + ":" + client, len(its), int(C.jack_get_sample_rate(j.shared.client)), client == clientOf(usual)}
		outputs = append(outputs, output{device, func(s *stream, r Request) error { return j.play(s, r, device, its) }})
	}
	return outputs
}

func (j *jack) register(name string, kind *C.char, flags C.ulong) bool {
	port := withText(name, func(name *C.char) *C.jack_port_t { return C.jack_port_register(j.shared.client, name, kind, flags, 0) })
	j.shared.ports[len(j.ports)], j.ports = port, append(j.ports, name)
	return port != nil
}

func (j *jack) play(s *stream, r Request, device Device, inputs []string) error {
	if s.info.Rate = device.Rate; r.Rate != 0 && r.Rate != device.Rate && !r.AnyRate {
		return device.refuseRate(r.Rate)
	}
	var usual []Link
	for i, input := range inputs[:r.Channels] {
		usual = append(usual, Link{fmt.Sprint("out_", i), input})
		if !j.register(usual[i].Port, audioType, C.JackPortIsOutput) {
			return fmt.Errorf("audio device %q: JACK has no room for another port", device.Name)
		}
	}
	if C.zawa_jack_play(j.shared, s.shared) != 0 {
		return fmt.Errorf("audio device %q: JACK does not start the client", device.Name)
	}
	if r.Links == nil {
		r.Links = usual
	}
	j.keepLinks(r.Patch, usual)
	var latency C.jack_latency_range_t
	if port := j.find(inputs[0]); port != nil {
		C.jack_port_get_latency_range(port, C.JackPlaybackLatency, &latency)
	}
	block := int(C.jack_get_buffer_size(j.shared.client)) // that is being filled does not count
	s.info.Latency = time.Duration(max(int(latency.max)-block, block)) * time.Second / time.Duration(device.Rate)
	return nil
}

// keepLinks makes a patch's connections, and from then on tells of the ports' own.
func (j *jack) keepLinks(p Patch, usual []Link) {
	memory := newLinkMemory(p, usual)
	memory.look(j)
	j.keeping.Go(func() {
		for ticks := time.Tick(linkPeriod); ; {
			select {
			case <-j.closing:
				return
			case <-ticks:
			}
			if j.gone() {
				return
			}
			memory.look(j)
		}
	})
}

func (j *jack) links() (links []Link) {
	for i, name := range j.ports {
		for _, peer := range takeNames(C.jack_port_get_all_connections(j.shared.client, j.shared.ports[i])) {
			links = append(links, Link{name, peer})
		}
	}
	return links
}

func (j *jack) has(port string) bool { return j.find(port) != nil }

func (j *jack) connect(l Link) bool {
	own := j.shared.ports[slices.Index(j.ports, l.Port)]
	return withText(l.Peer, func(peer *C.char) bool {
		from, to := C.jack_port_name(own), peer
		if C.jack_port_flags(own)&C.JackPortIsInput != 0 {
			from, to = to, from
		}
		return C.jack_connect(j.shared.client, from, to) == 0
	})
}

func (j *jack) gone() bool { return atomic.LoadUint32((*uint32)(&j.shared.gone)) != 0 }

func (j *jack) close() {
	close(j.closing)
	if j.keeping.Wait(); !j.gone() {
		C.jack_client_close(j.shared.client)
	}
}

func (j *jack) api() string       { return jackAPI }
func (j *jack) sources() []string { return j.list(midiType, C.JackPortIsOutput) }

func (j *jack) listen(r MIDIRequest, source string) (name string, ok bool) {
	if !j.register("in", midiType, C.JackPortIsInput) || C.zawa_jack_listen(j.shared) != 0 {
		return "", false
	}
	if source != "" {
		r.Links = append(r.Links, Link{"in", source})
	}
	j.keepLinks(r.Patch, nil)
	return cmp.Or(source, C.GoString(C.jack_port_name(j.shared.ports[0]))), true
}
