//go:build !linux && !windows

package hosted

// setUrgent does nothing here: Go has no call for a thread's priority.
func setUrgent(bool) {}
