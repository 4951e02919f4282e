// Package midi turns MIDI bytes and Standard MIDI Files into messages for a node.
// Each channel message becomes "/midi/in status data1 data2"; what it means is the node's affair.
package midi

import (
	"zawa/node"
	"zawa/node/internal/param"
)

const (
	statusBit  = 0x80
	sysEx      = 0xf0 // and the first of the system messages
	sysExEnd   = 0xf7
	realTime   = 0xf8 // from here up, single bytes that may land anywhere
	program    = 0xc0
	aftertouch = 0xd0
)

// Parser reads a stream of MIDI bytes, cut anywhere. The zero value is ready.
type Parser struct {
	status byte // the running status, or 0 within a system message
	data   [2]byte
	count  int
}

// Parse returns the channel messages that data completes. It skips system messages.
func (p *Parser) Parse(data []byte) []node.Message {
	var messages []node.Message
	for _, c := range data {
		switch {
		case c >= realTime:
		case c >= sysEx:
			*p = Parser{}
		case c >= statusBit:
			*p = Parser{status: c}
		case p.status != 0:
			p.data[p.count] = c
			if p.count++; p.count == dataBytes(p.status) {
				messages = append(messages, message(p.status, p.data))
				p.count = 0
			}
		}
	}
	return messages
}

// dataBytes returns how many bytes follow a status other than SysEx.
func dataBytes(status byte) int {
	const timeCode, songPosition, songSelect = 0xf1, 0xf2, 0xf3
	switch kind := status & 0xf0; {
	case kind == program, kind == aftertouch, status == timeCode, status == songSelect:
		return 1
	case kind != sysEx, status == songPosition:
		return 2
	}
	return 0
}

func message(status byte, data [2]byte) node.Message {
	return node.Message{Address: param.MIDIIn.Address, Args: []node.Arg{
		node.Number(float64(status)), node.Number(float64(data[0])), node.Number(float64(data[1])),
	}}
}
