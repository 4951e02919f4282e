package live

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"zawa/node/live/internal/driver"
)

// Silence is counted in ticks and not by the clock, so that a pause of this whole process is not taken for a loss.
const (
	tick        = 50 * time.Millisecond
	stallTicks  = 4  // without a callback, beyond two blocks: a timer pulls in the device's place
	lossTicks   = 20 // without a callback: the device is lost
	retryPeriod = 700 * time.Millisecond
)

// patch holds a JACK client's latest connections, for when its server is back.
type patch struct{ latest atomic.Pointer[[]driver.Link] }

func (p *patch) keep(links []driver.Link) { p.latest.Store(&links) }

func (p *patch) links() []driver.Link {
	if latest := p.latest.Load(); latest != nil {
		return *latest
	}
	return nil
}

// watch sees the device through every stall and loss.
func (o *Output) watch(ctx context.Context) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for f := o.device.Load(); f != nil; f = o.bridge(ctx, f, ticker.C) {
		info := f.stream.Info()
		limit := stallTicks + 2*info.Block*int(time.Second/tick)/info.Rate
		for f.pullsWithin(ctx, limit, ticker.C) {
		}
	}
}

// pullsWithin reports whether the stream pulls in the next so many ticks.
func (f *feed) pullsWithin(ctx context.Context, ticks int, ticker <-chan time.Time) bool {
	before := f.pulls.Load()
	for range ticks {
		select {
		case <-ctx.Done():
			return false
		case <-ticker:
		}
		if f.pulls.Load() != before {
			return true
		}
	}
	return false
}

// bridge keeps the node running on a timer, and returns the feed that plays on, or nil at Close.
func (o *Output) bridge(ctx context.Context, stalled *feed, ticker <-chan time.Time) *feed {
	if ctx.Err() != nil {
		return nil
	}
	standIn, _ := o.openFeed(openNull) // cannot fail
	defer standIn.stream.Close()
	o.current.Store(standIn)
	if stalled.pullsWithin(ctx, lossTicks-stallTicks, ticker) {
		o.current.Store(stalled)
		return stalled
	}
	if ctx.Err() != nil {
		return nil
	}
	o.lost.Store(true)
	o.options.Log(fmt.Sprintf("audio device %q is lost; the tree plays on unheard until it is back", o.info.Device))
	if stalled.stream.Abandon() {
		o.retire()
	}
	f := o.awaitReturn(ctx, ticker)
	if f == nil {
		return nil
	}
	o.current.Store(f)
	o.lost.Store(false)
	line := "audio device is back: " + Info(f.stream.Info()).String()
	if f.rate != o.info.Rate {
		line += fmt.Sprintf(", resampled from %d Hz", o.info.Rate)
	}
	o.options.Log(line)
	return f
}

// awaitReturn returns a new feed, or the old one if it could not be abandoned and has woken.
func (o *Output) awaitReturn(ctx context.Context, ticker <-chan time.Time) *feed {
	old := o.device.Load()
	for ctx.Err() == nil {
		f, err := o.openFeed(func(r driver.Request, pull driver.Pull) (driver.Stream, error) {
			return o.backend.reopen(ctx, r, pull)
		})
		switch {
		case old != nil && old.pullsWithin(ctx, stallTicks, ticker):
			if err == nil {
				f.stream.Abandon()
			}
			return old
		case err == nil && f.pullsWithin(ctx, lossTicks, ticker):
			o.retire()
			o.device.Store(f)
			return f
		case err == nil:
			f.stream.Abandon()
		}
		pause(ctx, retryPeriod)
	}
	return nil
}

// retire keeps the count of a device that is gone.
func (o *Output) retire() {
	if f := o.device.Swap(nil); f != nil {
		o.underruns.Add(f.stream.Underruns())
	}
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
