package web

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"zawa/internal/announce"
	"zawa/node/internal/inlet"
)

var (
	errStranger    = errors.New("it is not among the allowed addresses")
	errConnections = fmt.Errorf("over the limit of %d connections", maxConnections)
	errSockets     = fmt.Errorf("over the limit of %d pages and OSCQuery sockets", maxSockets)
)

// gate closes at once the connections of strangers, and those past the limit.
type gate struct {
	net.Listener
	server *Server
	open   atomic.Int64
}

func (g *gate) Accept() (net.Conn, error) {
	for {
		conn, err := g.Listener.Accept()
		if err != nil {
			return nil, err
		}
		switch from := conn.RemoteAddr().(*net.TCPAddr).AddrPort(); {
		case !inlet.Allowed(g.server.options.Allow, from.Addr()):
			g.server.refuse(from, errStranger)
		case g.open.Load() >= maxConnections:
			g.server.refuse(from, errConnections)
		default:
			g.open.Add(1)
			return countedConn{conn, sync.OnceFunc(func() { g.open.Add(-1) })}, nil
		}
		conn.Close()
	}
}

type countedConn struct {
	net.Conn
	uncount func()
}

func (c countedConn) Close() error {
	c.uncount()
	return c.Conn.Close()
}

// ownNames lists the names of this machine, and the one that it was told to listen by.
func ownNames(address string) []string {
	names := []string{"localhost", announce.Host()}
	if given, _, _ := net.SplitHostPort(address); given != "" {
		names = append(names, strings.ToLower(given))
	}
	if own, err := os.Hostname(); err == nil {
		short, _, _ := strings.Cut(strings.ToLower(own), ".")
		names = append(names, strings.ToLower(own), short, short+".local")
	}
	return names
}

// checkSite keeps out other sites' pages. One that calls across gives itself away by its Origin,
// and one that has pointed its own name at this machine by its Host.
func (s *Server) checkSite(r *http.Request) error {
	name := strings.TrimSuffix(strings.ToLower((&url.URL{Host: r.Host}).Hostname()), ".")
	if _, err := netip.ParseAddr(name); err != nil && r.Host != "" && !slices.Contains(s.names, name) {
		return fmt.Errorf("%.80q is not a name of this machine; use its address, or give that name to --web", name)
	}
	if origin := r.Header.Get("Origin"); origin != "" && !strings.EqualFold(origin, "http://"+r.Host) {
		return fmt.Errorf("a page from %.80q may not use this node", origin)
	}
	return nil
}

// protect has browsers run only the page's own files, and never inside another site's frame.
func protect(h http.Header, host string) {
	h.Set("Content-Security-Policy", "default-src 'self'; connect-src 'self' ws://"+host+"; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cache-Control", "no-store")
}
