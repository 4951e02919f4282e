package web

import (
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"zawa/dsp"
	"zawa/internal/render"
	"zawa/node"
	"zawa/node/wav"
)

func (s socket) export(order string) {
	s.write(websocket.MessageText, []byte(`{"COMMAND": "EXPORT", "DATA": "`+strings.ReplaceAll(order, `"`, `\"`)+`"}`))
}

func (s socket) awaitExport(ended bool) (news exportNews) {
	s.t.Helper()
	s.until(func(b bulletin, _ []byte) bool {
		if b.Export != nil {
			news = *b.Export
		}
		return b.Export != nil && news.Ended == ended
	})
	return news
}

func TestAnExportIsARenderOfThePresentScene(t *testing.T) {
	made := node.Options{Rate: 8000, Layout: dsp.AmbiX, Seed: 7}
	r := newRig(t, Options{Rate: made.Rate, Channels: 4, Node: made})
	r.set("/wind/strength 17")
	s := r.open(feedPath)
	s.export(`{"seconds": 1.5, "loop": true}`)
	got := r.get(s.awaitExport(true).URL)

	var want strings.Builder
	job := render.Job{Preset: r.node.Preset(), Node: made, Seconds: 1.5, Ending: render.Loop}
	if _, err := job.Export(t.Context(), render.Output{Stream: &want}); err != nil {
		t.Fatal(err)
	}
	var sounds [2]*wav.Sound
	for i, data := range []string{got.body, want.String()} {
		var err error
		if sounds[i], err = wav.Decode(strings.NewReader(data)); err != nil {
			t.Fatal(err)
		}
	}
	if sounds[0].Frames() != 12_000 || slices.Max(sounds[0].Samples) < 1e-3 || !slices.Equal(sounds[0].Samples, sounds[1].Samples) {
		t.Errorf("%d frames, up to %g, differ from a render", sounds[0].Frames(), slices.Max(sounds[0].Samples))
	}
	if name := got.header.Get("Content-Disposition"); !strings.HasSuffix(name, "flag-1.5s-loop.wav") {
		t.Errorf("it is offered as %s", name)
	}
}

func TestExportsAreBoundedAndLeaveNothingBehind(t *testing.T) {
	r := newRig(t, Options{Channels: 8})
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	kept := func() int {
		entries, _ := os.ReadDir(scratch)
		return len(entries)
	}
	s, other := r.open(feedPath), r.open(feedPath)
	for _, order := range []string{`{"seconds": 223}`, `{"seconds": 0.5}`, `{"seconds": "long"}`, ``} {
		if s.export(order); !strings.Contains(s.awaitExport(true).Fault, "from 1 to 222 s") {
			t.Errorf("%s is not refused", order)
		}
	}

	other.export(`{"seconds": 222}`)
	other.awaitExport(false)
	s.order("CANCEL", "") // which is not its to cancel
	if s.export(`{"seconds": 1}`); s.awaitExport(true).Fault != errExporting.Error() {
		t.Error("two exports run at once")
	}
	_ = other.CloseNow()
	r.awaitSockets(1)

	s.export(`{"seconds": 1}`)
	first := s.awaitExport(true)
	s.export(`{"seconds": 1}`)
	second := s.awaitExport(true)
	if old, latest := r.get(first.URL).status, r.get(second.URL).status; old != http.StatusNotFound || latest != http.StatusOK || kept() != 1 {
		t.Errorf("the statuses are %d and %d, and %d files are kept", old, latest, kept())
	}

	t.Setenv("TMPDIR", scratch+"/absent")
	if s.export(`{"seconds": 1}`); !strings.Contains(s.awaitExport(true).Fault, "absent") {
		t.Error("a folder that cannot be written is not named")
	}
	if r.Close(); kept() != 0 {
		t.Error("a file outlives the server")
	}
}
