package live

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"sync"

	"zawa/node"
	"zawa/node/live/internal/driver"
	"zawa/node/midi"
)

// MIDIOptions says which MIDI input to open. The zero value makes a virtual port.
type MIDIOptions struct {
	Port    string       // a name from Devices, or a part of one
	Name    string       // of the client; "zawa" by default
	Verbose bool         // let the drivers print
	Log     func(string) // gets a line when the port is lost or back
}

// MIDIInput is an open MIDI port. If the port goes, it is looked for by name until Close.
type MIDIInput struct {
	info    driver.MIDIInfo
	cancel  context.CancelFunc
	reading sync.WaitGroup
}

// OpenMIDI has each channel message handed to deliver, as "/midi/in", on one goroutine.
// When the port is lost, each channel that it used gets All Notes Off and Reset All Controllers.
func OpenMIDI(deliver func(node.Message), o MIDIOptions) (*MIDIInput, error) {
	return drivers.openInput(nil, func(_ float64, m node.Message) { deliver(m) }, o)
}

// OpenMIDI is the function OpenMIDI, with a time for Node.SendAhead that keeps a message's place within its block.
// It counts the seconds that the output has pulled, and is 0 from a port that tells no times: only JACK's do.
func (o *Output) OpenMIDI(deliver func(seconds float64, m node.Message), options MIDIOptions) (*MIDIInput, error) {
	return o.backend.openInput(o, deliver, options)
}

func (b backend) openInput(output *Output, deliver func(float64, node.Message), o MIDIOptions) (*MIDIInput, error) {
	ctx, cancel := context.WithCancel(context.Background())
	request := driver.MIDIRequest{Port: o.Port, Client: cmp.Or(o.Name, "zawa"), Verbose: o.Verbose}
	var connections patch
	request.Tell = connections.keep
	port, info, err := b.openMIDI(ctx, request)
	if err != nil {
		cancel()
		return nil, err
	}
	if request.API = info.API; o.Port != "" {
		request.Port = info.Port // a part of the name could fit another device while this one is away
	}
	in, log := &MIDIInput{info: info, cancel: cancel}, orSilent(o.Log)
	in.reading.Go(func() {
		for read(ctx, port, output, deliver); ctx.Err() == nil; read(ctx, port, output, deliver) {
			log(fmt.Sprintf("MIDI port %q is lost; looking for it", info.Port))
			request.Links = connections.links()
			for port = nil; port == nil; port, _, _ = b.openMIDI(ctx, request) {
				if pause(ctx, retryPeriod); ctx.Err() != nil {
					return
				}
			}
			log(fmt.Sprintf("MIDI port %q is back", info.Port))
		}
	})
	return in, nil
}

// read delivers a port's messages until it is lost or the context ends, and closes it.
func read(ctx context.Context, port io.ReadCloser, output *Output, deliver func(float64, node.Message)) {
	defer port.Close()
	defer context.AfterFunc(ctx, func() { port.Close() })()
	var (
		parser midi.Parser
		packet driver.MIDIPacket
		used   [16]bool
	)
	times := new(timeMap)
	if output != nil {
		times = newTimeMap(output.info)
	}
	for binary.Read(port, binary.NativeEndian, &packet) == nil {
		if packet.Size == 0 && output != nil {
			times.observe(packet.Time, output.clock.now())
		}
		for _, m := range parser.Parse(packet.Bytes[:min(int(packet.Size), len(packet.Bytes))]) {
			status, _ := m.Args[0].Number()
			used[int(status)%len(used)] = true
			deliver(times.toOutput(packet.Time), m)
		}
	}
	const controlChange, allNotesOff, resetControllers = 0xb0, 123, 121
	for channel := range used {
		if used[channel] && ctx.Err() == nil {
			for _, m := range parser.Parse([]byte{controlChange + byte(channel), allNotesOff, 0, resetControllers, 0}) {
				deliver(0, m)
			}
		}
	}
}

// String returns the port's name and host API.
func (in *MIDIInput) String() string { return fmt.Sprintf("%s (%s)", in.info.Port, in.info.API) }

// Close returns within a second, after the last delivery.
func (in *MIDIInput) Close() {
	in.cancel()
	in.reading.Wait()
}
