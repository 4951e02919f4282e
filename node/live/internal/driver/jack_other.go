//go:build cgo && !linux

package driver

// ownJACK is false where JACK, if it is there at all, is reached through PortAudio and RtMidi.
const ownJACK = false

func openJACK(string, bool) interface {
	host
	midiClient
} {
	return nil
}
