package hosted

import "golang.org/x/sys/unix"

// setUrgent puts the calling thread ahead of ordinary ones, if the user may, and behind any of a sound server's.
func setUrgent(urgent bool) {
	attributes := unix.SchedAttr{Policy: unix.SCHED_NORMAL}
	if urgent {
		attributes = unix.SchedAttr{Policy: unix.SCHED_FIFO, Priority: 1, Flags: unix.SCHED_FLAG_RESET_ON_FORK}
	} else if inverted, err := unix.Getpriority(unix.PRIO_PROCESS, 0); err == nil {
		attributes.Nice = int32(20 - inverted) // as it was
		attributes.Flags = unix.SCHED_FLAG_RESET_ON_FORK
	}
	_ = unix.SchedSetAttr(0, &attributes, 0) // it plays without
}
