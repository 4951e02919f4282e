package web

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"
	"go.uber.org/goleak"

	"zawa/node"
	"zawa/node/internal/oscwire"
	"zawa/presets"
)

const longestWait = 30 * time.Second

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func load(tb testing.TB, preset string) *presets.Preset {
	tb.Helper()
	p, err := presets.Load(preset)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// playing returns a live node that is pulled more slowly than a device would pull it.
func playing(tb testing.TB, preset, folder string) *node.Node {
	tb.Helper()
	n, err := node.New(load(tb, preset), node.Options{Rate: 22_050, Live: true, Seed: 1, PresetDir: folder})
	if err != nil {
		tb.Fatal(err)
	}
	var pulling sync.WaitGroup
	pulling.Go(func() {
		for block := make([]float32, 2*256); tb.Context().Err() == nil; time.Sleep(20 * time.Millisecond) {
			n.Process(block)
		}
	})
	tb.Cleanup(func() {
		pulling.Wait()
		n.Close()
	})
	return n
}

func eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > longestWait {
			tb.Fatalf("waited in vain for %s", what)
		}
	}
}

// rig is a server on loopback, and all that it has told its monitor.
type rig struct {
	*Server
	t *testing.T

	noting sync.Mutex
	events []string
}

func newRig(t *testing.T, o Options) *rig {
	t.Helper()
	r := &rig{t: t}
	o.Address = "127.0.0.1:0"
	o.Monitor = func(_ netip.AddrPort, m node.Message, _ node.Result, err error) {
		r.noting.Lock()
		defer r.noting.Unlock()
		if r.events = append(r.events, m.String()); err != nil {
			r.events = append(r.events, err.Error())
		}
	}
	var err error
	if r.Server, err = Listen(playing(t, "flag", t.TempDir()), o); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r
}

func (r *rig) count(event string) (count int) {
	r.noting.Lock()
	defer r.noting.Unlock()
	for _, e := range r.events {
		if strings.Contains(e, event) {
			count++
		}
	}
	return count
}

func (r *rig) await(event string) {
	r.t.Helper()
	eventually(r.t, event, func() bool { return r.count(event) > 0 })
}

func (r *rig) awaitSockets(count int) {
	r.t.Helper()
	eventually(r.t, "sockets to close", func() bool {
		r.mu.Lock()
		defer r.mu.Unlock()
		return r.sockets == count
	})
}

func (r *rig) set(text string) {
	r.t.Helper()
	if _, err := r.node.Send(message(text)); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) has(setting string) bool {
	return slices.ContainsFunc(r.node.Settings(), func(m node.Message) bool { return m.String() == setting })
}

func message(text string) node.Message {
	words := strings.Fields(text)
	m := node.Message{Address: words[0]}
	for _, word := range words[1:] {
		m.Args = append(m.Args, node.Text(word))
	}
	return m
}

type reply struct {
	status int
	header http.Header
	body   string
}

// get takes headers as names and values in turn.
func (r *rig) get(path string, headers ...string) reply {
	r.t.Helper()
	request, err := http.NewRequestWithContext(r.t.Context(), http.MethodGet, "http://"+r.Addr().String()+path, nil)
	if err != nil {
		r.t.Fatal(err)
	}
	for header := range slices.Chunk(headers, 2) {
		if request.Header.Set(header[0], header[1]); header[0] == "Host" {
			request.Host = header[1]
		}
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return reply{body: err.Error()}
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, strings.TrimSuffix(string(body), "\n")}
}

type socket struct {
	*websocket.Conn
	t *testing.T
}

// dial returns the HTTP status too, which is 101 if a socket was opened.
func (r *rig) dial(path string, header http.Header) (socket, int) {
	r.t.Helper()
	direct := &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	conn, response, err := websocket.Dial(r.t.Context(), "ws://"+r.Addr().String()+path, &websocket.DialOptions{HTTPHeader: header, HTTPClient: direct})
	if response == nil {
		r.t.Fatal(err)
	}
	if conn != nil {
		conn.SetReadLimit(1 << 20)
		r.t.Cleanup(func() { _ = conn.CloseNow() })
	}
	return socket{conn, r.t}, response.StatusCode
}

func (r *rig) open(path string) socket {
	r.t.Helper()
	s, status := r.dial(path, nil)
	if status != http.StatusSwitchingProtocols {
		r.t.Fatalf("the socket was refused with status %d", status)
	}
	return s
}

func (s socket) write(kind websocket.MessageType, data []byte) {
	s.t.Helper()
	if err := s.Write(s.t.Context(), kind, data); err != nil {
		s.t.Fatal(err)
	}
}

func (s socket) send(text string) { s.write(websocket.MessageBinary, oscwire.Encode(message(text))) }

func (s socket) order(name, data string) {
	s.write(websocket.MessageText, []byte(`{"COMMAND": "`+name+`", "DATA": "`+data+`"}`))
}

func (s socket) read() (websocket.MessageType, []byte) {
	s.t.Helper()
	limited, cancel := context.WithTimeout(s.t.Context(), longestWait)
	defer cancel()
	kind, data, err := s.Read(limited)
	if err != nil {
		s.t.Fatal(err)
	}
	return kind, data
}

// expect fails unless this is the very next message.
func (s socket) expect(want string) {
	s.t.Helper()
	_, packet := s.read()
	if got, err := oscwire.Decode(packet); err != nil || len(got) != 1 || got[0].String() != want {
		s.t.Fatalf("got %q (%v), want %s", packet, err, want)
	}
}

// sync returns when all that was sent has been acted on, and fails if anything else arrives first.
func (s socket) sync() {
	s.t.Helper()
	s.send("/leaf/model")
	s.expect("/leaf/model plate")
}

// until reads a page's feed up to the first message that satisfies a test. Each is a bulletin or binary data.
func (s socket) until(found func(b bulletin, data []byte) bool) {
	s.t.Helper()
	eventually(s.t, "a message on the feed", func() bool {
		var b bulletin
		kind, data := s.read()
		if kind == websocket.MessageText {
			if err := json.Unmarshal(data, &b); err != nil {
				s.t.Fatal(err)
			}
		}
		return found(b, data)
	})
}
