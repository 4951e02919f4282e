package hosted

import (
	"os/exec"
	"strconv"
	"unsafe"

	"golang.org/x/sys/windows"
)

// bell is an event for each way.
type bell struct{ in, out windows.Handle }

// attach takes the handles in the order that cmd/libzawa/system_windows.c passes them.
func attach(args []string) (*link, error) {
	var handles [5]windows.Handle
	if len(args) != len(handles) {
		return nil, errNoHost
	}
	for i, arg := range args {
		number, _ := strconv.ParseUint(arg, 10, 32) // a bad one fails as a handle
		handles[i] = windows.Handle(number)
	}
	address, err := windows.MapViewOfFile(handles[0], windows.FILE_MAP_WRITE, 0, 0, 0)
	if err != nil {
		return nil, errNoHost
	}
	memory := *(**shared)(unsafe.Pointer(&address)) // it is not Go's, so it never moves
	return &link{memory, bell{handles[1], handles[3]}, bell{handles[2], handles[4]}}, nil
}

func (b bell) wait() bool {
	_, err := windows.WaitForSingleObject(b.in, windows.INFINITE)
	return err == nil
}

func (b bell) ring() { _ = windows.SetEvent(b.out) } // the host does not wait for ever

// orphaned is never seen here: the host's job object ends the process.
func orphaned() bool { return false }

func browser(url string) *exec.Cmd {
	return exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
}

var setThreadPriority = windows.NewLazySystemDLL("kernel32.dll").NewProc("SetThreadPriority")

// setUrgent puts the calling thread ahead of ordinary ones.
func setUrgent(urgent bool) {
	const normal, timeCritical = 0, 15
	priority := uintptr(normal)
	if urgent {
		priority = timeCritical
	}
	_, _, _ = setThreadPriority.Call(uintptr(windows.CurrentThread()), priority) // it plays without
}
