package main

import (
	"fmt"
	"net/netip"

	"zawa/node"
	"zawa/node/web"
)

// openWeb serves the page and OSCQuery. It follows openOSC, whose port it tells to clients.
func (p *player) openWeb() (inlet, error) {
	o := web.Options{
		Address: p.flags.web, Name: p.flags.audio.Name, OSC: p.oscAddress, Allow: p.flags.allow,
		Rate: p.output.Info().Rate, Channels: p.layout.Channels(), Log: p.log,
		Node:   node.Options{Layout: p.layout, Seed: p.flags.scene.seed, PresetDir: p.flags.sound.presetDir},
		Device: func() (string, bool) { return p.output.Info().Device, p.output.Stats().Lost },
	}
	if p.monitor != nil {
		o.Monitor = func(from netip.AddrPort, m node.Message, r node.Result, err error) {
			p.monitor.print("web "+from.String(), m, fateOf(m, r, err))
		}
	}
	server, err := web.Listen(p.node, o)
	if err != nil {
		return inlet{}, fmt.Errorf("%w; choose another address with --web", err)
	}
	p.web = server
	return inlet{"web", fmt.Sprintf("%s (the page, and OSCQuery)", pageURL(server.Addr())), server.Close, server.Refused}, nil
}

// pageURL is one that opens on this machine: browsers refuse 0.0.0.0.
func pageURL(listening netip.AddrPort) string {
	if listening.Addr().IsUnspecified() {
		return fmt.Sprintf("http://localhost:%d/", listening.Port())
	}
	return fmt.Sprintf("http://%v/", listening)
}
