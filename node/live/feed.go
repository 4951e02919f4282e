package live

import (
	"sync/atomic"
	"time"

	"zawa/node/live/internal/driver"
	"zawa/node/live/internal/resample"
)

// alsaSpeakers has the output for each channel of 5.1 and 7.1. ALSA puts the back pair before the centre and the LFE.
var alsaSpeakers = map[int][]int{6: {1, 2, 5, 6, 3, 4}, 8: {1, 2, 5, 6, 3, 4, 7, 8}}

// feed carries the output's frames to one stream, at that stream's rate and to the chosen outputs.
type feed struct {
	output  *Output
	stream  driver.Stream
	pulls   atomic.Uint64
	rate    int
	outputs []int // for each channel, counted from 1; none for the first ones, in order
	fill    func([]float32)
	frames  []float32 // before they go to their outputs
}

func (o *Output) openFeed(open func(driver.Request, driver.Pull) (driver.Stream, error)) (*feed, error) {
	f := &feed{output: o, frames: make([]float32, driver.MaxBlock*o.options.Channels)}
	request := o.request
	request.Links = o.patch.links()
	stream, err := open(request, f.pull)
	if err != nil {
		return nil, err
	}
	f.stream, f.rate = stream, stream.Info().Rate
	if f.outputs = o.options.Outputs; len(f.outputs) == 0 && o.options.Surround && stream.Info().OnALSA() {
		f.outputs = alsaSpeakers[o.options.Channels]
	}
	f.fill = func(out []float32) { o.process(out) }
	if o.info.Rate != 0 && o.info.Rate != f.rate {
		f.fill = resample.New(f.fill, o.options.Channels, o.info.Rate, f.rate).Fill
	}
	return f, nil
}

// pull is the audio callback.
func (f *feed) pull(out []float32) {
	o := f.output
	f.pulls.Add(1)
	if o.current.Load() != f || !o.busy.CompareAndSwap(false, true) {
		clear(out)
		return
	}
	defer o.busy.Store(false)
	if o.current.Load() != f { // Close came between the two checks
		clear(out)
		return
	}
	start := time.Now()
	if len(f.outputs) == 0 {
		f.fill(out)
	} else {
		f.scatter(out)
	}
	o.meter.add(time.Since(start), float64(len(out)/o.request.Channels)/float64(f.rate))
}

func (f *feed) scatter(out []float32) {
	clear(out)
	outputs, width := f.outputs, f.output.request.Channels
	for len(out) >= width {
		count := min(len(out)/width, driver.MaxBlock)
		f.fill(f.frames[:count*len(outputs)])
		for frame := range count {
			for channel, output := range outputs {
				out[frame*width+output-1] = f.frames[frame*len(outputs)+channel]
			}
		}
		out = out[count*width:]
	}
}
