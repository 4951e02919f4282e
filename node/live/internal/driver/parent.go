package driver

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

const (
	patience    = 10 * time.Second       // for a driver to open; some look at every card first
	farewell    = 500 * time.Millisecond // for a helper to close its driver
	helperAhead = 2                      // the fewest blocks that hide the pipe's jitter from the device
)

var errNoAnswer = errors.New("the driver does not answer")

// within gives up on a call that hangs, and leaves it hanging.
func within[T any](limit time.Duration, call func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-time.After(limit):
		return none, errNoAnswer
	}
}

// helper is the parent's end of a helper process.
type helper struct {
	*bufio.Reader
	input io.WriteCloser
	stop  func()
}

// startHelper returns once the helper has answered. The context bounds only that wait.
func startHelper(ctx context.Context, j job, verbose bool, tell func([]Link)) (*helper, answer, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, answer{}, err
	}
	order, _ := json.Marshal(j) // plain fields cannot fail
	cmd := exec.Command(program, "(driver)")
	cmd.Env = append(os.Environ(), jobVariable+"="+string(order))
	if verbose {
		cmd.Stderr = os.Stderr
	}
	if runtime.GOOS == "linux" {
		links, theirs, err := os.Pipe()
		if err != nil {
			return nil, answer{}, err
		}
		defer theirs.Close()
		cmd.ExtraFiles = []*os.File{theirs}
		go hearLinks(links, tell)
	}
	input, inErr := cmd.StdinPipe()
	output, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		return nil, answer{}, fmt.Errorf("starting a process for the driver: %w", err)
	}
	h := &helper{Reader: bufio.NewReader(output), input: input}
	h.stop = sync.OnceFunc(func() {
		input.Close()
		defer time.AfterFunc(farewell, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait() // how a driver ended is of no use to anyone
	})
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	defer context.AfterFunc(ctx, h.stop)()
	var a answer
	if line, err := h.ReadBytes('\n'); err != nil || json.Unmarshal(line, &a) != nil {
		h.stop()
		return nil, a, errNoAnswer
	}
	if a.Error != "" {
		h.stop()
		return nil, a, errors.New(a.Error)
	}
	return h, a, nil
}

func hearLinks(pipe io.ReadCloser, tell func([]Link)) {
	defer pipe.Close()
	for in := json.NewDecoder(pipe); ; {
		var links []Link
		if in.Decode(&links) != nil {
			return
		} else if tell != nil {
			tell(links)
		}
	}
}

// List returns the audio outputs and the names of the MIDI inputs.
func List(ctx context.Context, verbose bool) ([]Device, []string, error) {
	h, a, err := startHelper(ctx, job{}, verbose, nil)
	if err == nil {
		h.stop()
	}
	return a.Devices, a.Ports, err
}

// OpenMIDI returns the packets that come to a MIDI input. They end when the port is lost.
func OpenMIDI(ctx context.Context, r MIDIRequest) (io.ReadCloser, MIDIInfo, error) {
	h, a, err := startHelper(ctx, job{MIDI: &r}, r.Verbose, r.Tell)
	if err != nil {
		return nil, MIDIInfo{}, err
	}
	return h, a.MIDI, nil
}

func (h *helper) Close() error {
	h.stop()
	return nil
}

// relay is a stream in a helper, which asks for each block through the pipes.
type relay struct {
	helper    *helper
	info      Info
	underruns atomic.Uint64
}

// OpenInHelper starts a stream whatever state the driver in this process is in.
func OpenInHelper(ctx context.Context, r Request, pull Pull) (Stream, error) {
	r.Ahead = max(r.Ahead, helperAhead)
	h, a, err := startHelper(ctx, job{Audio: &r}, r.Verbose, r.Tell)
	if err != nil {
		return nil, err
	}
	s := &relay{helper: h, info: a.Audio}
	go s.serve(pull, make([]float32, MaxBlock*r.Channels))
	return s, nil
}

func (s *relay) serve(pull Pull, buffer []float32) {
	ask := make([]byte, askSize)
	for {
		if _, err := io.ReadFull(s.helper, ask); err != nil {
			return
		}
		block := buffer[:binary.NativeEndian.Uint64(ask)]
		s.underruns.Store(binary.NativeEndian.Uint64(ask[8:]))
		pull(block)
		if _, err := s.helper.input.Write(sampleBytes(block)); err != nil {
			return
		}
	}
}

func sampleBytes(samples []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(samples))), 4*len(samples))
}

func (s *relay) Info() Info        { return s.info }
func (s *relay) Underruns() uint64 { return s.underruns.Load() }
func (s *relay) Close()            { s.helper.stop() }

func (s *relay) Abandon() bool {
	go s.Close()
	return true
}
