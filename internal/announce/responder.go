package announce

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/mdns"
	"github.com/miekg/dns"
	"golang.org/x/net/ipv4"
)

var group = netip.MustParseAddrPort("224.0.0.251:5353")

const (
	// A name is asked after three times, and if nobody has it, announced twice (RFC 6762, 8).
	probes, announcements = 3, 2
	probePeriod           = 250 * time.Millisecond
	repeatPeriod          = time.Second // the least between multicasts of one answer (6)

	flushBit     = 1 << 15 // in a record's class: it replaces what is cached
	oneShotTTL   = 10      // s, for a plain resolver (6.7)
	longestName  = 56      // bytes, which leaves room in a label for a number
	largestQuery = 9000
)

// responder speaks on one network.
type responder struct {
	network
	name     string
	services []Service
	log      func(string)
	socket   *net.UDPConn

	zones    []*mdns.MDNSService
	number   int // of the name: 2 is "zawa (2)"
	step     int // probes and announcements made for it
	answered map[dns.Question]time.Time
}

type packet struct {
	dns.Msg
	from netip.AddrPort
}

// newResponder returns nil if no service can be reached on the network.
func newResponder(n network, name string, services []Service, log func(string)) (r *responder, err error) {
	r = &responder{network: n, name: name, services: services, log: log}
	if r.takeNextName(); len(r.zones) == 0 {
		return nil, nil
	}
	if r.socket, err = net.ListenMulticastUDP("udp4", &n.Interface, net.UDPAddrFromAddrPort(group)); err != nil {
		return nil, err
	}
	options := ipv4.NewPacketConn(r.socket)
	_ = errors.Join(options.SetMulticastLoopback(true), options.SetMulticastTTL(255)) // most clients hear without them
	return r, nil
}

func (r *responder) label() string {
	label := strings.ToValidUTF8(r.name[:min(len(r.name), longestName)], "")
	if r.number > 1 {
		label += fmt.Sprintf(" (%d)", r.number)
	}
	return label
}

func (r *responder) takeNextName() {
	r.number, r.step, r.zones, r.answered = r.number+1, 0, nil, map[dns.Question]time.Time{}
	wire := append(append([]byte{byte(len(r.label()))}, r.label()...), 0)
	escaped, _, _ := dns.UnpackDomainName(wire, 0) // as it will be spelt in questions
	for _, s := range r.services {
		if ips := r.reaching(s.Address.Addr()); ips != nil {
			zone, err := mdns.NewMDNSService(strings.TrimSuffix(escaped, "."), s.Type, "", Host()+".", int(s.Address.Port()), ips, []string{"txtvers=1"})
			if err == nil {
				r.zones = append(r.zones, zone)
			}
		}
	}
}

func typeName(z *mdns.MDNSService) string     { return z.Service + "." + z.Domain }
func instanceName(z *mdns.MDNSService) string { return z.Instance + "." + typeName(z) }

func (r *responder) run(ctx context.Context) {
	defer r.socket.Close()
	packets := make(chan *packet)
	go r.read(ctx, packets)
	for due := time.NewTimer(0); ; {
		select {
		case <-ctx.Done():
			r.sayGoodbye()
			return
		case <-due.C:
			if wait := r.introduce(); wait > 0 {
				due.Reset(wait)
			}
		case p := <-packets:
			if !p.Response {
				r.answer(p)
			} else if r.yieldsTo(p) {
				taken := r.label()
				r.takeNextName()
				r.log(fmt.Sprintf("mDNS: the name %q is taken on %s, so this is %q; --name chooses another", taken, r.Name, r.label()))
				due.Reset(probePeriod)
			}
		}
	}
}

func (r *responder) read(ctx context.Context, packets chan<- *packet) {
	for buffer := make([]byte, largestQuery); ctx.Err() == nil; {
		size, from, err := r.socket.ReadFromUDPAddrPort(buffer)
		if p := (&packet{from: from}); err == nil && r.has(from.Addr().Unmap()) && p.Unpack(buffer[:size]) == nil && p.Opcode == dns.OpcodeQuery {
			select {
			case packets <- p:
			case <-ctx.Done():
			}
		}
	}
}

// introduce takes the next step, and returns the time until the one after, or 0.
func (r *responder) introduce() time.Duration {
	if r.step++; r.step <= probes {
		var probe dns.Msg
		for _, z := range r.zones {
			probe.Question = append(probe.Question, dns.Question{Name: instanceName(z), Qtype: dns.TypeANY, Qclass: dns.ClassINET})
			probe.Ns = append(probe.Ns, z.Records(dns.Question{Name: instanceName(z), Qtype: dns.TypeSRV})[0])
		}
		r.send(&probe, group)
		return probePeriod
	}
	if r.multicast(r.allRecords()); r.step < probes+announcements {
		return repeatPeriod
	}
	return 0
}

func (r *responder) allRecords() (records []dns.RR) {
	for _, z := range r.zones {
		records = append(records, z.Records(dns.Question{Name: typeName(z), Qtype: dns.TypePTR})...)
	}
	return records
}

// sayGoodbye leaves the host's address, which another zawa may share.
func (r *responder) sayGoodbye() {
	records := slices.DeleteFunc(r.allRecords(), func(record dns.RR) bool { return record.Header().Name == Host()+"." })
	for _, record := range records {
		record.Header().Ttl = 0
	}
	if r.step > probes {
		r.multicast(records)
	}
}

// yieldsTo is true of another's claim to the name. If both have announced it, the later in order keeps it.
func (r *responder) yieldsTo(p *packet) bool {
	for _, record := range slices.Concat(p.Answer, p.Extra) {
		for _, z := range r.zones {
			if theirs, ok := record.(*dns.SRV); ok && theirs.Hdr.Ttl > 0 && strings.EqualFold(theirs.Hdr.Name, instanceName(z)) {
				order := strings.Compare(fmt.Sprint(theirs.Target, theirs.Port), fmt.Sprint(z.HostName, z.Port))
				if order > 0 || order < 0 && r.step <= probes {
					return true
				}
			}
		}
	}
	return false
}

func (r *responder) answer(p *packet) {
	oneShot, isProbe := p.from.Port() != group.Port(), len(p.Ns) > 0
	var records []dns.RR
	for _, q := range p.Question {
		for _, z := range r.zones {
			own := []string{typeName(z), instanceName(z), z.HostName, "_services._dns-sd._udp.local."}
			i := slices.IndexFunc(own, func(name string) bool { return strings.EqualFold(name, q.Name) })
			if i < 0 {
				continue
			}
			asked := dns.Question{Name: own[i], Qtype: q.Qtype}
			if oneShot || r.step > probes && (isProbe || r.isDue(asked, z)) {
				records = append(records, z.Records(asked)...)
			}
		}
	}
	if len(records) == 0 {
		return
	}
	if !oneShot {
		r.multicast(records)
		return
	}
	for _, record := range records {
		record.Header().Ttl = oneShotTTL
	}
	r.send(&dns.Msg{MsgHdr: dns.MsgHdr{Id: p.Id, Response: true, Authoritative: true}, Question: p.Question, Answer: dns.Dedup(records, nil)}, p.from)
}

// isDue notes that a zone's answer is about to be multicast, unless it just was.
func (r *responder) isDue(q dns.Question, z *mdns.MDNSService) bool {
	key := dns.Question{Name: q.Name + z.Service, Qtype: q.Qtype}
	if time.Since(r.answered[key]) < repeatPeriod {
		return false
	}
	r.answered[key] = time.Now()
	return true
}

func (r *responder) multicast(records []dns.RR) {
	for _, record := range records {
		if h := record.Header(); h.Rrtype == dns.TypeSRV || h.Rrtype == dns.TypeTXT {
			h.Class |= flushBit
		}
	}
	r.send(&dns.Msg{MsgHdr: dns.MsgHdr{Response: true, Authoritative: true}, Answer: dns.Dedup(records, nil)}, group)
}

func (r *responder) send(m *dns.Msg, to netip.AddrPort) {
	m.Compress = true
	if data, err := m.Pack(); err == nil {
		_, _ = r.socket.WriteToUDPAddrPort(data, to) // a network that has gone is dropped at the next look
	}
}
