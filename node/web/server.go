// Package web serves a node to browsers and to OSCQuery clients, by HTTP and WebSocket on one port.
package web

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/netip"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"zawa/dsp"
	"zawa/internal/shortlog"
	"zawa/node"
	"zawa/node/internal/inlet"
)

const (
	maxConnections = 128
	maxSockets     = 16 // of those, pages and OSCQuery clients together
	maxHeader      = 32 << 10
	patience       = 5 * time.Second // for a request to arrive, a write to leave, or a ping to be answered

	// No OSC address starts like these.
	pagePrefix = "/page/"
	feedPath   = pagePrefix + "feed"
)

//go:embed page
var pageFiles embed.FS

// Options says how to serve.
type Options struct {
	Address string         // HOST:PORT; port 0 takes a free one
	Name    string         // of the node, as clients show it; zawa by default
	OSC     netip.AddrPort // where the node takes OSC by UDP, if it does
	Allow   []netip.Prefix // the only clients that are served; by default all that can reach Address

	Rate, Channels int // of the sound that is given to Hear; 48,000 and 2 by default

	// Node is what the node was made with. The page needs its layout to play the sound, and its seed and folder to export it.
	Node node.Options

	// Device, if set, names the audio output for the page, and says whether it has been lost. It should not block.
	Device func() (name string, lost bool)

	Log func(string) // gets a line for each new kind of fault; it should not block

	// Monitor gets each message that arrives and what became of it, from any goroutine. It should not block.
	Monitor func(from netip.AddrPort, m node.Message, r node.Result, err error)
}

// Check says what is wrong with the options, if anything, without listening.
func (o Options) Check() error {
	_, err := inlet.Resolve(o.Address)
	return err
}

// Server listens for one node.
type Server struct {
	node    *node.Node
	options Options
	address netip.AddrPort
	names   []string // that a request's Host may give
	http    *http.Server
	router  *inlet.Router
	faults  *shortlog.Log
	refused atomic.Uint64

	tap      *tap
	poser    *poser
	exporter exporter

	stop    context.CancelFunc
	running sync.WaitGroup

	mu       sync.Mutex // guards all below
	sockets  int
	closed   bool
	gestures map[string]gesture // by their endings
}

// Listen starts a server. Beyond loopback it logs a line that says who can control the node.
func Listen(n *node.Node, o Options) (*Server, error) {
	o.Name, o.Rate, o.Channels = cmp.Or(o.Name, "zawa"), cmp.Or(max(o.Rate, 0), 48_000), cmp.Or(max(o.Channels, 0), 2)
	if o.Node.Layout.Channels() != o.Channels {
		o.Node.Layout, _ = dsp.LayoutFor(o.Channels) // or else stereo, which is the first two
	}
	listener, err := bind(o.Address)
	if err != nil {
		return nil, err
	}
	bound := listener.Addr().(*net.TCPAddr).AddrPort()
	life, stop := context.WithCancel(context.Background())
	s := &Server{
		node: n, options: o, address: netip.AddrPortFrom(bound.Addr().Unmap(), bound.Port()), names: ownNames(o.Address),
		router: inlet.NewRouter(), faults: shortlog.New(o.Log), tap: newTap(o.Rate, o.Channels, o.Node.Layout), poser: newPoser(n.Pose),
		stop: stop, gestures: map[string]gesture{},
	}
	s.http = &http.Server{
		Handler: http.HandlerFunc(s.serve), BaseContext: func(net.Listener) context.Context { return life },
		ReadTimeout: patience, WriteTimeout: 2 * patience, MaxHeaderBytes: maxHeader, ErrorLog: log.New(io.Discard, "", 0),
	}
	if warning := inlet.Warning("the page", s.address, o.Allow); warning != "" && o.Log != nil {
		o.Log(warning)
	}
	s.running.Go(func() { _ = s.http.Serve(&gate{Listener: listener, server: s}) }) // it ends only by Close
	return s, nil
}

func bind(hostAndPort string) (net.Listener, error) {
	address, err := inlet.Resolve(hostAndPort)
	if err != nil {
		return nil, fmt.Errorf("the page: %w", err)
	}
	network := "tcp"
	if address.Addr().Is4() {
		network = "tcp4" // or else 0.0.0.0 would open IPv6 too
	}
	listener, err := net.Listen(network, address.String())
	if cause, ok := errors.AsType[*os.SyscallError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, fmt.Errorf("the page cannot listen on TCP %v: %w", address, err)
	}
	return listener, nil
}

// Addr returns the address and port that are bound.
func (s *Server) Addr() netip.AddrPort { return s.address }

// Hear takes interleaved sound, for pages to draw and to play. It is for the audio callback: it never waits or allocates.
func (s *Server) Hear(sound []float32) { s.tap.write(sound) }

// Refused counts the connections, requests and messages that were turned away before the node could count them.
func (s *Server) Refused() uint64 { return s.refused.Load() }

// Close frees the port, and returns when every client has gone.
func (s *Server) Close() {
	s.mu.Lock()
	s.closed = true
	s.mu.Unlock()
	s.stop()
	s.http.Close()
	s.running.Wait()
	s.exporter.discard()
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	if err := s.checkSite(r); err != nil {
		s.turnAway(w, r, http.StatusForbidden, err)
		return
	}
	protect(w.Header(), r.Host)
	switch path := r.URL.Path; {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "values are set by OSC, over UDP, TCP or the WebSocket", http.StatusMethodNotAllowed)
	case path == feedPath:
		s.serveSocket(w, r, newViewer)
	case strings.EqualFold(r.Header.Get("Upgrade"), "websocket"):
		s.serveSocket(w, r, newListener)
	case strings.HasPrefix(path, exportPrefix):
		s.exporter.ServeHTTP(w, r)
	case strings.HasPrefix(path, pagePrefix):
		http.ServeFileFS(w, r, pageFiles, path)
	case path == "/" && attributeOf(r) == "" && strings.Contains(strings.ToLower(r.Header.Get("Accept")), "text/html"):
		http.ServeFileFS(w, r, pageFiles, "page/index.html")
	default:
		s.serveQuery(w, r)
	}
}

func (s *Server) turnAway(w http.ResponseWriter, r *http.Request, status int, err error) {
	s.refuse(peerOf(r), err)
	http.Error(w, err.Error(), status)
}

// refuse counts and tells a fault that the node did not see.
func (s *Server) refuse(from netip.AddrPort, err error) {
	s.refused.Add(1)
	s.tell(from, node.Message{}, node.Result{}, err)
}

// tell hands a message to the monitor, and its fault to the log.
func (s *Server) tell(from netip.AddrPort, m node.Message, r node.Result, err error) {
	if s.options.Monitor != nil {
		s.options.Monitor(from, m, r, err)
	}
	if err != nil {
		s.faults.Tell(inlet.FaultKind(m, err), func() string { return fmt.Sprintf("web client %v: %.300v", from, err) })
	}
}

func peerOf(r *http.Request) netip.AddrPort {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr) // a TCP listener's own spelling
	return peer
}
