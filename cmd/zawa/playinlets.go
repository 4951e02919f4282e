package main

import (
	"cmp"
	"fmt"
	"sync"

	"zawa/internal/announce"
	"zawa/node"
	"zawa/node/live"
	"zawa/node/osc"
)

// inlet is a way in to a playing node.
type inlet struct {
	name, where string        // for its start-up line
	close       func()        // nil if nothing was opened
	refused     func() uint64 // what it turned away before the node could count it; may be nil
}

// openInlets opens every way in. Those before a failure stay in p.inlets, to be closed.
func (p *player) openInlets() error {
	openers := []func() (inlet, error){p.openOSC, p.openMIDI}
	if p.flags.web != off {
		openers = append(openers, p.openWeb)
	}
	for _, open := range openers {
		in, err := open()
		if err != nil {
			return err
		}
		p.inlets = append(p.inlets, in)
	}
	if p.flags.mdns {
		p.advertise()
	}
	return nil
}

// advertise does nothing unless a server listens beyond loopback.
func (p *player) advertise() {
	services := []announce.Service{{Type: "_osc._udp", Address: p.oscAddress}}
	if p.web != nil {
		services = append(services, announce.Service{Type: "_oscjson._tcp", Address: p.web.Addr()})
	}
	name := cmp.Or(p.flags.audio.Name, "zawa")
	if stop := announce.Start(name, services, p.log); stop != nil {
		p.inlets = append(p.inlets, inlet{name: "mdns", where: fmt.Sprintf("%s at %s", name, announce.Host()), close: stop})
	}
}

func (p *player) closeInlets() {
	var closing sync.WaitGroup
	for _, in := range p.inlets {
		if in.close != nil {
			closing.Go(in.close)
		}
	}
	closing.Wait()
}

func (p *player) openOSC() (inlet, error) {
	if p.flags.osc == off {
		return inlet{name: "osc", where: off}, nil
	}
	o := osc.Options{Address: p.flags.osc, ReplyPort: p.flags.oscReply, Allow: p.flags.allow, Log: p.log}
	if p.monitor != nil {
		o.Monitor = p.monitor.osc
	}
	server, err := osc.Listen(p.node, o)
	if err != nil {
		return inlet{}, fmt.Errorf("%w; choose another address with --osc, or --osc off", err)
	}
	p.oscAddress = server.Addr()
	return inlet{"osc", fmt.Sprintf("%v (UDP and TCP)", server.Addr()), server.Close, server.Refused}, nil
}

func (p *player) openMIDI() (inlet, error) {
	o := live.MIDIOptions{Name: p.flags.audio.Name, Verbose: p.flags.audio.Verbose, Log: p.log}
	switch p.flags.midi {
	case off:
		return inlet{name: "midi", where: off}, nil
	case virtual:
	default:
		o.Port = p.flags.midi
	}
	port, err := p.output.OpenMIDI(p.takeMIDI, o)
	switch {
	case err == nil:
		return inlet{name: "midi", where: port.String(), close: port.Close}, nil
	case o.Port == "":
		return inlet{name: "midi", where: fmt.Sprintf("none: %v", err)}, nil
	}
	return inlet{}, err
}

func (p *player) takeMIDI(seconds float64, m node.Message) {
	result, err := p.node.SendAhead(seconds, m)
	if p.monitor != nil {
		p.monitor.print("midi", m, fateOf(m, result, err))
	}
	if err != nil {
		p.report(fmt.Errorf("MIDI: %w", err))
	}
}
