package web

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"time"

	"zawa/internal/render"
	"zawa/node"
	"zawa/node/internal/param"
	"zawa/node/wav"
)

const (
	exportPrefix = pagePrefix + "export/"

	shortestExport, longestExport = 1, 600 // s
	largestExport                 = 256e6  // bytes
	sampleBytes                   = 3
	progressPeriod                = time.Second / 10
	downloadTime                  = 30 * time.Minute

	// An export works in spells, and rests for as long after each. It rests longer when the live physics has been late.
	exportSpell, lateRest = 5 * time.Millisecond, 200 * time.Millisecond
)

var errExporting = errors.New("another export is under way; try again when it is done")

// exportNews is how a page's export stands. The last has a URL or a fault, unless it was cancelled.
type exportNews struct {
	Done  float64 `json:"done"` // from 0 to 1
	Ended bool    `json:"ended"`
	URL   string  `json:"url,omitempty"`
	Name  string  `json:"name,omitempty"`
	Fault string  `json:"fault,omitempty"`
}

// exporter renders one file at a time, and keeps only the latest, so that pages cannot fill the processor or the disk.
type exporter struct {
	mu     sync.Mutex
	owner  *viewer // of the export that is under way
	cancel context.CancelFunc
	folder string // of the latest file
	latest exportNews
}

type exportLimits struct {
	Shortest int    `json:"shortest"` // s
	Longest  int    `json:"longest"`
	Format   string `json:"format"`
}

func (o Options) exportLimits() exportLimits {
	longest := min(longestExport, largestExport/(o.Rate*o.Node.Layout.Channels()*sampleBytes))
	return exportLimits{shortestExport, longest, fmt.Sprintf("24-bit WAV file (%v, %g kHz)", o.Node.Layout, float64(o.Rate)/1000)}
}

// export starts a render of the present scene. It ends early if the page cancels it, or goes.
func (v *viewer) export(order string) error {
	var wanted struct {
		Seconds float64
		Loop    bool
	}
	longest := v.options.exportLimits().Longest
	if json.Unmarshal([]byte(order), &wanted) != nil || wanted.Seconds < shortestExport || wanted.Seconds > float64(longest) {
		return fmt.Errorf("an export lasts from %d to %d s; use zawa render for a longer one", shortestExport, longest)
	}
	life, err := v.exporter.begin(v)
	if err != nil {
		return err
	}
	job := render.Job{
		Preset: v.node.Preset(), Seconds: wanted.Seconds, Progress: v.paceExport(life),
		Node: node.Options{Rate: v.options.Rate, Layout: v.options.Node.Layout, Seed: v.options.Node.Seed, PresetDir: v.options.Node.PresetDir},
	}
	name := fmt.Sprintf("%s-%gs.wav", presetName(v.node), wanted.Seconds)
	if wanted.Loop {
		job.Ending, name = render.Loop, fmt.Sprintf("%s-%gs-loop.wav", presetName(v.node), wanted.Seconds)
	}
	v.tasks.Go(func() {
		folder, err := os.MkdirTemp("", "zawa-export")
		if err == nil {
			_, err = job.Export(life, render.Output{Path: filepath.Join(folder, "sound.wav"), Format: wav.PCM24})
		}
		v.writeJSON(bulletin{Export: new(v.exporter.end(folder, name, err))})
	})
	return nil
}

func presetName(n *node.Node) string {
	for _, m := range n.Settings() {
		if m.Address == param.Preset.Address {
			return filepath.Base(m.Args[0].String())
		}
	}
	return "zawa"
}

// paceExport returns what tells the page of progress, and leaves the processor to the live sound.
func (v *viewer) paceExport(life context.Context) func(done, total int64) {
	late := v.node.Status().Late
	var woke, told time.Time
	return func(done, total int64) {
		if time.Since(told) > progressPeriod {
			told = time.Now()
			v.writeJSON(bulletin{Export: &exportNews{Done: float64(done) / float64(total)}})
		}
		if woke.IsZero() { // the time taken to grow the plants is not made up for
			woke = time.Now()
		}
		rest := time.Since(woke)
		if rest < exportSpell {
			return
		}
		if now := v.node.Status().Late; now > late {
			late, rest = now, rest+lateRest
		}
		select {
		case <-life.Done():
		case <-time.After(rest):
		}
		woke = time.Now()
	}
}

func (e *exporter) begin(v *viewer) (life context.Context, err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.owner != nil {
		return nil, errExporting
	}
	e.owner = v
	life, e.cancel = context.WithCancel(v.life)
	return life, nil
}

func (e *exporter) cancelFor(v *viewer) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.owner == v {
		e.cancel()
	}
}

// end puts a finished file in place of the last, and returns what to tell its page.
func (e *exporter) end(folder, name string, err error) exportNews {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.cancel()
	e.owner = nil
	if err != nil {
		os.RemoveAll(folder)
		if errors.Is(err, render.ErrInterrupted) {
			return exportNews{Ended: true}
		}
		return exportNews{Ended: true, Fault: err.Error()}
	}
	os.RemoveAll(e.folder)
	e.folder, e.latest = folder, exportNews{Done: 1, Ended: true, URL: exportPrefix + rand.Text(), Name: name}
	return e.latest
}

// discard removes the latest file.
func (e *exporter) discard() {
	e.mu.Lock()
	defer e.mu.Unlock()
	os.RemoveAll(e.folder)
}

func (e *exporter) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	e.mu.Lock()
	folder, latest := e.folder, e.latest
	e.mu.Unlock()
	if r.URL.Path != latest.URL {
		http.Error(w, "only the latest export is kept", http.StatusNotFound)
		return
	}
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(downloadTime)) // the server's own writer has deadlines
	w.Header().Set("Content-Type", "audio/wav")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": latest.Name}))
	http.ServeFile(w, r, filepath.Join(folder, "sound.wav"))
}
