package hosted

import (
	"bytes"
	"fmt"
	"sync/atomic"
	"unsafe"
)

// What follows is the twin of cmd/libzawa/shared.h, which says what each part is for.
const (
	sharedVersion = 1
	maxChannels   = 8
	maxParameters = 512
	textSize      = 8192
	eventRing     = 4096
	soundRing     = 16384
	stateSize     = 8 << 20
	eventMargin   = 48
)

type eventKind uint32

const (
	eventMIDI eventKind = iota
	eventParameter
	eventRestart
)

type request uint32

const (
	requestSend request = iota
	requestAsk
	requestSync
	requestTidy
)

type event struct {
	frame int64
	kind  eventKind
	id    uint32
	value float64
}

type shared struct {
	version, size uint32

	rate, channels, block, offline atomic.Uint32
	wanted                         atomic.Int64
	posted                         atomic.Uint64
	asked                          atomic.Uint32
	request                        request
	waiting                        atomic.Uint32

	first, made    atomic.Int64
	taken, settled atomic.Uint64
	answered       atomic.Uint32
	refused        uint32
	pulse, saved   atomic.Uint32
	wind           [3]atomic.Uint32 // the bits of a float32, as are the values
	pagePort       uint32
	held           heldControls
	values         [maxParameters]atomic.Uint32

	preset, text, fault text
	events              [eventRing]event
	sound               [soundRing * maxChannels]float32
	states              [2]struct {
		size  uint32
		bytes [stateSize]byte
	}
}

const sharedSize = unsafe.Sizeof(shared{})

func (s *shared) check() error {
	if s.version != sharedVersion || uintptr(s.size) != sharedSize {
		return fmt.Errorf("the library and the program are of different releases (version %d and %d of their link)", s.version, sharedVersion)
	}
	return nil
}

func (s *shared) state() []byte {
	latest := &s.states[s.saved.Load()%2]
	return bytes.Clone(latest.bytes[:latest.size])
}

// setState writes over the older of the two, so that a whole one is there whenever the process dies.
func (s *shared) setState(state []byte) error {
	if len(state) >= stateSize {
		return fmt.Errorf("the state is over the limit of %d MB", stateSize>>20)
	}
	next := &s.states[(s.saved.Load()+1)%2]
	next.size = uint32(copy(next.bytes[:], state))
	s.saved.Add(1)
	return nil
}

// text is a C string.
type text [textSize]byte

func (t *text) String() string {
	before, _, _ := bytes.Cut(t[:], []byte{0})
	return string(before)
}

func (t *text) set(s string) { t[copy(t[:textSize-1], s)] = 0 }
