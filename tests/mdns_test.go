//go:build linux

package tests

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/miekg/dns"
)

const programVariable = "ZAWA_TEST_IN_NAMESPACE"

// The test runs itself again in a network namespace of its own, so that nothing is announced on a real network.
func TestMDNS(t *testing.T) {
	if program := os.Getenv(programVariable); program != "" {
		browseInNamespace(t, program)
		return
	}
	t.Parallel()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestMDNS$", "-test.v")
	cmd.Env = append(os.Environ(), programVariable+"="+zawa(t))
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags: syscall.CLONE_NEWUSER | syscall.CLONE_NEWNET, Pdeathsig: syscall.SIGTERM,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}, GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	said, err := cmd.CombinedOutput()
	if cmd.Process == nil || strings.Contains(string(said), "--- SKIP") {
		t.Skipf("needs a network namespace: %v %s", err, said)
	} else if err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
}

// browser keeps each record that comes to a socket, as text.
type browser struct {
	transcript
	socket *net.UDPConn
}

var mdnsGroup = &net.UDPAddr{IP: net.IPv4(224, 0, 0, 251), Port: 5353}

func browse(t *testing.T, socket *net.UDPConn, err error) *browser {
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { socket.Close() })
	b := &browser{socket: socket}
	go func() {
		for buffer := make([]byte, 9000); ; {
			size, err := socket.Read(buffer)
			if err != nil {
				return
			}
			if m := new(dns.Msg); m.Unpack(buffer[:size]) == nil {
				for _, record := range m.Answer {
					record.Header().Class = dns.ClassINET
					fmt.Fprintln(b, strings.Join(strings.Fields(record.String()), " "))
				}
			}
		}
	}()
	return b
}

func (b *browser) await(t *testing.T, record string) {
	t.Helper()
	eventually(t, "a browser has "+record, func() bool { return strings.Contains(b.String(), record) })
}

func browseInNamespace(t *testing.T, program string) {
	interfaces, _ := net.Interfaces()
	for _, i := range interfaces {
		if i.Flags&net.FlagUp != 0 {
			t.Fatalf("%s is up, so this is no new namespace", i.Name)
		}
	}
	const setUp = "ip link set lo up multicast on && ip address add 192.0.2.7/24 dev lo && ip route add 224.0.0.0/4 dev lo src 192.0.2.7"
	if p := run(t, nil, "sh", "-c", "PATH=$PATH:/sbin:/usr/sbin; "+setUp); p.wait() != 0 {
		t.Skip(p.stderr.String())
	}
	socket, err := net.ListenMulticastUDP("udp4", nil, mdnsGroup)
	listening := browse(t, socket, err)
	socket, err = net.ListenUDP("udp4", nil)
	asking := browse(t, socket, err)
	playHere := func(args ...string) *player {
		return play(t, nil, program, append([]string{"--mdns", "--device", "null", "--midi", "off", "--preset", "sapling"}, args...)...)
	}

	playHere("--name", "private", "--web", "127.0.0.1:0")
	playHere("--name", "private", "--osc", "0.0.0.0:0", "--mdns=false")
	first := playHere("--name", "elm 2.b", "--osc", "0.0.0.0:9292", "--web", "192.0.2.7:8080")
	const osc, query = `elm\ 2\.b._osc._udp.local.`, `elm\ 2\.b._oscjson._tcp.local.`
	for _, record := range []string{"_osc._udp.local. 120 IN PTR " + osc, osc + " 120 IN SRV 10 1 9292 zawa", query + " 120 IN SRV 10 1 8080 zawa", "IN A 192.0.2.7"} {
		listening.await(t, record)
	}
	question, _ := new(dns.Msg).SetQuestion("_OSCjson._tcp.local.", dns.TypePTR).Pack()
	if _, err := asking.socket.WriteToUDP(question, mdnsGroup); err != nil {
		t.Fatal(err)
	}
	asking.await(t, query+" 10 IN SRV 10 1 8080 zawa")

	playHere("--name", "elm 2.b", "--osc", "0.0.0.0:9393")
	listening.await(t, `elm\ 2\.b\ \(2\)._osc._udp.local. 120 IN SRV 10 1 9393`)
	first.finish()
	listening.await(t, "_osc._udp.local. 0 IN PTR "+osc)
	if strings.Contains(listening.String(), "private") {
		t.Errorf("what should be private is announced:\n%s", listening)
	}
}
