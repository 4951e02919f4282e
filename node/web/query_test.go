package web

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"zawa/node"
	"zawa/node/internal/oscwire"
)

func TestQueries(t *testing.T) {
	r := newRig(t, Options{Name: "stage left", OSC: netip.MustParseAddrPort("127.0.0.1:9292")})
	r.set("/wind/strength 12.5")
	for _, c := range []struct {
		path   string
		status int
		body   string
	}{
		{"/wind/strength?VALUE", 200, `{"VALUE":[12.5]}`},
		{"/Wind/Strength/?value", 200, `{"VALUE":[12.5]}`},
		{"/wind/strength?RANGE", 200, `{"RANGE":[{"MIN":0.0,"MAX":40.0}]}`},
		{"/wind/strength?UNIT", 200, `{"UNIT":["speed.m/s"]}`},
		{"/wind/strength?ACCESS", 200, `{"ACCESS":3}`},
		{"/wind/strength?CLIPMODE", 200, `{"CLIPMODE":["both"]}`},
		{"/wind/direction?CLIPMODE", 200, `{"CLIPMODE":["none"]}`},
		{"/wind/model?RANGE", 200, `{"RANGE":[{"VALS":["sine","turbulent"]}]}`},
		{"/tree/levels?TYPE", 200, `{"TYPE":"i"}`},
		{"/listener/position?TYPE", 200, `{"TYPE":"fff"}`},
		{"/preset?VALUE", 200, `{"VALUE":["flag"]}`},
		{"/strike?TYPE", 200, `{"TYPE":"N"}`},
		{"/strike?ACCESS", 200, `{"ACCESS":2}`},
		{"/panic?OVERLOADS", 200, `{"OVERLOADS":[{"TYPE":"f","RANGE":[{"MIN":0.0,"MAX":1.0}],"CLIPMODE":["both"]}]}`},
		{"/state/level?ACCESS", 200, `{"ACCESS":1}`},
		{"/wind?ACCESS", 200, `{"ACCESS":0}`},
		{"/wind?TYPE", 200, `{}`},
		{"/wind?VALUE", 204, ""},
		{"/strike?VALUE", 204, ""},
		{"/wind/strength?COLOUR", 400, `"COLOUR" is not`},
		{"/wind/power?VALUE", 404, `there is no address "/wind/power"`},
		{"/any/where?HOST_INFO", 200, `"OSC_IP":"127.0.0.1","OSC_PORT":9292,"OSC_TRANSPORT":"UDP"}`},
		{"/ramp?UNIT", 200, `{"UNIT":[null,null,"time.second"]}`},
		{"/preset/save?RANGE", 200, `{"RANGE":[null]}`},
		{"/tree/levels?RANGE", 200, `{"RANGE":[{"MIN":1,"MAX":7}]}`},
		{"/listener/position/z?VALUE=1", 200, `.0]}`},
		{"/preset/name?VALUE", 200, `{"VALUE":["flag"]}`},
		{"/?HOST_INFO=1", 200, `{"NAME":"stage left"`},
		{"/?HOST_INFO", 200, `{"NAME":"stage left","EXTENSIONS":{"ACCESS":true,`},
	} {
		got := r.get(c.path)
		if got.status != c.status || !strings.Contains(got.body, c.body) {
			t.Errorf("%s gives %d %s, want %d %s", c.path, got.status, got.body, c.status, c.body)
		}
		if kind := got.header.Get("Content-Type"); c.status == 200 && kind != "application/json" {
			t.Errorf("%s is %s", c.path, kind)
		}
	}
}

func TestTheTreeHasTheWholeTable(t *testing.T) {
	var root entry
	if err := json.Unmarshal([]byte(newRig(t, Options{}).get("/").body), &root); err != nil {
		t.Fatal(err)
	}
	for _, p := range node.Params() {
		switch e := root.find(p.Address); {
		case strings.HasPrefix(p.Address, "/plant/"):
		case e == nil:
			t.Errorf("%s is missing", p.Address)
		case e.FullPath != p.Address || e.Description != p.Help || len(e.Value) != len(p.Default):
			t.Errorf("%s is %+v", p.Address, e)
		case e.Type != "N" && len(e.Range) != len(e.Type), e.Value != nil && len(e.Value) != len(e.Type):
			t.Errorf("%s has the type %s, but the ranges %v and the value %v", p.Address, e.Type, e.Range, e.Value)
		}
	}
	if root.find(pagePrefix) != nil {
		t.Error("the page's files hide an address")
	}
}

// libossia reads no chunks, and Chataigne takes whatever has contents for a folder.
func TestClientsCanUseEveryMethod(t *testing.T) {
	r := newRig(t, Options{})
	got := r.get("/")
	var root entry
	if err := json.Unmarshal([]byte(got.body), &root); err != nil || got.header.Get("Content-Length") == "" {
		t.Fatal(err, got.header)
	}
	for _, p := range node.Params() {
		if e := root.find(p.Address); e != nil && e.Contents != nil && !slices.ContainsFunc(slices.Collect(maps.Values(e.Contents)), func(child *entry) bool {
			return child.Contents == nil && child.Description == e.Description && child.Type == e.Type
		}) {
			t.Errorf("%s is only a folder", p.Address)
		}
	}
	s := r.open("/")
	s.order("LISTEN", "/strike/trigger")
	s.order("LISTEN", "/preset/name")
	s.sync()
	s.send("/strike/trigger 0.5")
	s.expect("/strike/trigger 0.5")
	s.send("/preset/name sapling")
	s.expect("/preset/name sapling")
}

func TestBrowsersGetThePageAndOthersTheTree(t *testing.T) {
	r := newRig(t, Options{})
	const browser = "text/html,application/xhtml+xml,*/*;q=0.8"
	for _, c := range [][3]string{
		{"/", browser, "text/html"}, {"/?from=a-link", browser, "text/html"}, {"/page/main.js", "*/*", "text/javascript"},
		{"/", "*/*", "application/json"}, {"/?HOST_INFO", browser, "application/json"}, {"/wind", browser, "application/json"},
	} {
		if got := r.get(c[0], "Accept", c[1]); got.status != http.StatusOK || !strings.HasPrefix(got.header.Get("Content-Type"), c[2]) {
			t.Errorf("%s for %s gives %d %v, want %s", c[0], c[1], got.status, got.header, c[2])
		}
	}
}

func TestListenAndIgnore(t *testing.T) {
	r := newRig(t, Options{})
	s := r.open("/")
	for _, address := range []string{"/wind/strength", "/midi/channel", "/strike", "/mix"} {
		s.order("LISTEN", address)
	}
	s.sync()

	r.set("/mix/whistle 0.5") // a container stands for nothing in it
	r.set("/wind/strength 17")
	s.expect("/wind/strength 17")
	r.set("/midi/in 176 16 127")
	s.expect("/wind/strength 40")
	r.set("/strike 0.5")
	s.expect("/strike 0.5")
	r.set("/midi/channel 3")
	if _, got := s.read(); string(got) != "/midi/channel\x00\x00\x00,i\x00\x00\x00\x00\x00\x03" {
		t.Errorf("an integer came as %q", got)
	}

	s.order("IGNORE", "/wind/strength")
	s.sync()
	r.set("/wind/strength 2")
	r.set("/strike 0.25")
	s.expect("/strike 0.25")
}

func TestOSCOverTheSocket(t *testing.T) {
	r := newRig(t, Options{})
	s := r.open("/")
	s.send("/wind/strength 99")
	s.send("/mix/* 0.5")
	s.send("/norm/wind/direction 0.25")
	s.write(websocket.MessageBinary, []byte("/strike\x00,N\x00\x00"))
	s.write(websocket.MessageBinary, oscwire.Bundle(time.Now().Add(50*time.Second), oscwire.Encode(message("/wind/strength 1"))))
	s.write(websocket.MessageBinary, oscwire.Bundle(time.Now().Add(time.Hour), oscwire.Encode(message("/wind/gustiness 1"))))
	s.sync()
	for _, want := range []string{"/wind/strength 40", "/mix/friction 0.5", "/wind/direction 90", "/wind/gustiness 1"} {
		if !r.has(want) {
			t.Errorf("%s is not among %v", want, r.node.Settings())
		}
	}
	if strikes := r.node.Stats().Strikes; strikes != 1 {
		t.Errorf("%d strikes, want 1", strikes)
	}
}

func TestASavedPresetJoinsTheTree(t *testing.T) {
	r := newRig(t, Options{})
	s := r.open("/")
	s.sync()
	r.set("/preset/save encore")
	if _, got := s.read(); string(got) != `{"COMMAND":"PATH_CHANGED","DATA":"/preset"}` {
		t.Errorf("got %s", got)
	}
	if got := r.get("/preset?RANGE").body; !strings.Contains(got, `"encore"`) {
		t.Errorf("got %s", got)
	}
}
