//go:build unix

package hosted

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"
	"unsafe"
)

// The descriptors that cmd/libzawa/system_posix.c passes.
const memoryDescriptor, soundDescriptor, requestDescriptor = 3, 4, 5

// bell is a socket on which each side wakes the other.
type bell int

func attach([]string) (*link, error) {
	for descriptor := memoryDescriptor; descriptor <= requestDescriptor; descriptor++ {
		syscall.CloseOnExec(descriptor)
	}
	memory, err := syscall.Mmap(memoryDescriptor, 0, int(sharedSize), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_SHARED)
	if err == nil {
		err = errors.Join(syscall.SetNonblock(soundDescriptor, false), syscall.SetNonblock(requestDescriptor, false))
	}
	if err != nil {
		return nil, errNoHost
	}
	signal.Ignore(syscall.SIGPIPE) // the host's standard error may be closed
	return &link{(*shared)(unsafe.Pointer(&memory[0])), soundDescriptor, requestDescriptor}, nil
}

// wait returns false when the host has gone.
func (b bell) wait() bool {
	var rings [256]byte
	count, err := syscall.Read(int(b), rings[:])
	return count > 0 || errors.Is(err, syscall.EINTR)
}

func (b bell) ring() {
	_, _ = syscall.Write(int(b), []byte{0}) // wait tells if the host has gone
}

var host = os.Getppid()

// orphaned tells of the host's end even where a fork of it still holds the bells.
func orphaned() bool { return os.Getppid() != host }

func browser(url string) *exec.Cmd {
	if runtime.GOOS == "darwin" {
		return exec.Command("open", url)
	}
	return exec.Command("xdg-open", url)
}
