//go:build cgo

package driver

/*
#cgo pkg-config: rtmidi
#include <stdlib.h>
#include <rtmidi_c.h>
#include "native.h"
*/
import "C"

import "slices"

// All of this runs in a helper that serves one request, so its few C strings are never freed.

// rtMIDI is an RtMidi client. After a fault its message pointer dangles, so only its ok flag is read.
type rtMIDI struct {
	in   C.RtMidiInPtr
	name string // of its host API
}

// openRtMIDI returns a client of each host API that works.
func openRtMIDI(r MIDIRequest) (clients []midiClient) {
	var apis [C.RTMIDI_API_NUM]C.enum_RtMidiApi
	count := C.rtmidi_get_compiled_api(&apis[0], C.uint(len(apis)))
	for _, api := range apis[:max(count, 0)] {
		name := C.GoString(C.rtmidi_api_name(api))
		if api == C.RTMIDI_API_RTMIDI_DUMMY || r.API != "" && r.API != name || ownJACK && name == jackAPI {
			continue
		}
		if in := C.rtmidi_in_create(api, C.CString(r.Client), 1); in.ok {
			clients = append(clients, &rtMIDI{in, name})
		}
	}
	return clients
}

func (c *rtMIDI) sources() []string {
	names := make([]string, C.rtmidi_get_port_count(c.in))
	for i := range names {
		var name [512]C.char
		size := C.int(len(name))
		C.rtmidi_get_port_name(c.in, C.uint(i), &name[0], &size)
		names[i] = C.GoString(&name[0])
	}
	return names
}

func (c *rtMIDI) listen(r MIDIRequest, source string) (name string, ok bool) {
	C.rtmidi_in_set_callback(c.in, C.RtMidiCCallback(C.zawa_midi_callback), nil)
	switch {
	case source != "":
		C.rtmidi_open_port(c.in, C.uint(slices.Index(c.sources(), source)), C.CString("in"))
		name = source
	case c.name == "winmm": // has no virtual ports, and only warns of it
		return "", false
	case c.name == "core": // shows ports without their clients
		C.rtmidi_open_virtual_port(c.in, C.CString(r.Client))
		name = r.Client
	default:
		C.rtmidi_open_virtual_port(c.in, C.CString("in"))
		name = r.Client + ":in"
	}
	return name, bool(c.in.ok)
}

func (c *rtMIDI) api() string { return c.name }
func (c *rtMIDI) gone() bool  { return false }
func (c *rtMIDI) close()      { C.rtmidi_in_free(c.in) }
