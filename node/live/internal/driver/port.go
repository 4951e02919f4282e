//go:build cgo

package driver

// #include "native.h"
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"
)

// midiClient is a helper's connection to one host API.
type midiClient interface {
	api() string
	sources() []string
	// listen opens a source, or with none a virtual port, and returns its name.
	listen(r MIDIRequest, source string) (name string, ok bool)
	gone() bool
	close()
}

// openClients returns JACK's first. There the audio client has the plain name.
func openClients(r MIDIRequest) (clients []midiClient) {
	if r.API == "" || r.API == jackAPI {
		if jack := openJACK(r.Client+"-midi", r.Verbose); jack != nil {
			clients = append(clients, jack)
		}
	}
	return append(clients, openRtMIDI(r)...)
}

func listPorts() (names []string) {
	for _, c := range openClients(MIDIRequest{Client: "zawa-list"}) {
		names = append(names, c.sources()...)
		c.close()
	}
	return names
}

// port is an open MIDI input.
type port struct {
	midiClient
	info    MIDIInfo
	virtual bool
}

func openPort(r MIDIRequest) (*port, error) {
	clients, open := openClients(r), openVirtual
	if r.Port != "" {
		open = openNamed
	}
	p, err := open(clients, r)
	for _, c := range clients {
		if err != nil || c != p.midiClient {
			c.close()
		}
	}
	return p, err
}

func openVirtual(clients []midiClient, r MIDIRequest) (*port, error) {
	for _, c := range clients {
		if name, ok := c.listen(r, ""); ok {
			return &port{c, MIDIInfo{name, c.api()}, true}, nil
		}
	}
	return nil, errors.New("no virtual port can be made here")
}

func openNamed(clients []midiClient, r MIDIRequest) (*port, error) {
	var names []string
	var owners []midiClient
	for _, c := range clients {
		for _, name := range c.sources() {
			names, owners = append(names, name), append(owners, c)
		}
	}
	i, err := chooseName("MIDI port", names, r.Port)
	if err != nil {
		return nil, err
	}
	if _, ok := owners[i].listen(r, names[i]); !ok {
		return nil, fmt.Errorf("MIDI port %q cannot be opened", names[i])
	}
	return &port{owners[i], MIDIInfo{names[i], owners[i].api()}, false}, nil
}

func (p *port) start() { C.zawa_forward_midi() }

func (p *port) alive() bool {
	return !p.gone() && (p.virtual || slices.Contains(p.sources(), p.info.Port))
}

// toParent is a helper's standard output.
type toParent struct{}

func claimStdout() toParent {
	C.zawa_claim_stdout()
	return toParent{}
}

func (toParent) Write(b []byte) (int, error) {
	C.zawa_say(unsafe.Pointer(unsafe.SliceData(b)), C.size_t(len(b)))
	return len(b), nil
}
