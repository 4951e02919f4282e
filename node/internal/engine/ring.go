package engine

import "sync/atomic"

// ring is a bounded queue from one goroutine to another, with no lock. Items are filled and read in place.
type ring[T any] struct {
	items         []T
	read, written atomic.Uint64
}

func newRing[T any](size int) *ring[T] { return &ring[T]{items: make([]T, size)} }

func (r *ring[T]) length() int {
	read := r.read.Load()
	return int(r.written.Load() - read)
}

// vacant returns the next item to fill, or nil if the ring is full. Publish hands it over.
func (r *ring[T]) vacant() *T {
	if r.length() == len(r.items) {
		return nil
	}
	return &r.items[r.writing()]
}

func (r *ring[T]) publish() { r.written.Add(1) }

func (r *ring[T]) push(item *T) bool {
	slot := r.vacant()
	if slot != nil {
		*slot = *item
		r.publish()
	}
	return slot != nil
}

// writing and reading return the indices of the items that vacant and oldest do.
func (r *ring[T]) writing() int { return int(r.written.Load() % uint64(len(r.items))) }
func (r *ring[T]) reading() int { return int(r.read.Load() % uint64(len(r.items))) }

// oldest returns the next item to read, or nil. It stays the reader's until release.
func (r *ring[T]) oldest() *T {
	if r.length() == 0 {
		return nil
	}
	return &r.items[r.reading()]
}

func (r *ring[T]) release() { r.read.Add(1) }
