// Package announce makes servers known on the local network, by multicast DNS and DNS-SD (RFC 6762 and 6763).
//
// The records come from hashicorp/mdns. Its server is not used, as it only answers by unicast and never announces,
// which Bonjour and Avahi do not hear.
package announce

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// rescanPeriod is between looks for a network that has come, gone or changed its address.
const rescanPeriod = 3 * time.Second

// Service is a server: its type, such as "_osc._udp", and where it listens.
type Service struct {
	Type    string
	Address netip.AddrPort
}

var notInHostNames = regexp.MustCompile(`[^a-z0-9]+`)

// Host returns the name that is announced for this machine. It is not the machine's own, which another responder may hold.
func Host() string {
	own, _ := os.Hostname() // or else "zawa" alone
	own, _, _ = strings.Cut(strings.ToLower(own), ".")
	return strings.Trim(fmt.Sprintf("zawa-%.50s", notInHostNames.ReplaceAllString(own, "-")), "-") + ".local"
}

// Start announces the services that listen beyond loopback under a name, until stop has returned.
// With none it opens nothing, and returns nil. Log is told if the name is taken, or a network cannot be used.
func Start(name string, services []Service, log func(string)) (stop func()) {
	services = slices.DeleteFunc(slices.Clone(services), func(s Service) bool { return !s.Address.IsValid() || s.Address.Addr().IsLoopback() })
	if len(services) == 0 {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	follow := func(known map[string]context.CancelFunc) map[string]context.CancelFunc {
		present := map[string]context.CancelFunc{}
		for _, n := range networks() {
			key := fmt.Sprint(n.Index, n.addresses)
			if present[key] = known[key]; present[key] == nil {
				life, end := context.WithCancel(ctx)
				present[key] = end
				if r, err := newResponder(n, name, services, log); err != nil {
					log(fmt.Sprintf("mDNS cannot announce on %s: %v", n.Name, err))
				} else if r != nil {
					running.Go(func() { r.run(life) })
				}
			}
			delete(known, key)
		}
		for _, end := range known {
			end()
		}
		return present
	}
	known := follow(nil)
	running.Go(func() {
		for ticks := time.Tick(rescanPeriod); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				known = follow(known)
			}
		}
	})
	return func() {
		cancel()
		running.Wait()
	}
}

// network is an interface that is up and has an IPv4 address.
type network struct {
	net.Interface
	addresses []netip.Prefix
}

// networks takes loopback only on a machine that has no other.
func networks() (found []network) {
	interfaces, _ := net.Interfaces() // or else there are none
	for _, i := range interfaces {
		n := network{Interface: i}
		addresses, _ := i.Addrs()
		for _, a := range addresses {
			if prefix, err := netip.ParsePrefix(a.String()); err == nil {
				n.addresses = append(n.addresses, prefix)
			}
		}
		hasIPv4 := slices.ContainsFunc(n.addresses, func(p netip.Prefix) bool { return p.Addr().Is4() })
		if hasIPv4 && i.Flags&net.FlagUp != 0 && i.Flags&(net.FlagMulticast|net.FlagLoopback) != 0 {
			found = append(found, n)
		}
	}
	if outward := slices.DeleteFunc(slices.Clone(found), func(n network) bool { return n.Flags&net.FlagLoopback != 0 }); len(outward) > 0 {
		return outward
	}
	return found
}

// reaching returns the network's addresses at which a server can be reached.
func (n network) reaching(listening netip.Addr) (ips []net.IP) {
	for _, p := range n.addresses {
		if p.Addr() == listening.WithZone("") || listening.IsUnspecified() && p.Addr().Is4() {
			ips = append(ips, p.Addr().AsSlice())
		}
	}
	return ips
}

// has is true of a sender on this link. No other is answered (RFC 6762, 11).
func (n network) has(sender netip.Addr) bool {
	return sender.IsUnspecified() || sender.IsLinkLocalUnicast() || slices.ContainsFunc(n.addresses, func(p netip.Prefix) bool { return p.Contains(sender) })
}
