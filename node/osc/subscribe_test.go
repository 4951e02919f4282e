package osc

import (
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"zawa/node"
)

func values(m node.Message) (xs []float64) {
	for _, arg := range m.Args {
		x, _ := arg.Number()
		xs = append(xs, x)
	}
	return xs
}

func TestASubscriberHearsWindLevelHitsStrikesAndChanges(t *testing.T) {
	r := soundingRig(t)
	game, other := r.udp(), r.udp()
	other.send("/wind/strength 15", "/wind/direction 90", "/wind/gustiness 0", "/strike 0.25")
	other.sync()
	r.pull(3)
	game.send("/subscribe 100")
	// From the right, so it blows toward -x.
	if wind := values(game.await("/state/wind")); wind[0] < 5 || wind[0] > 20 || wind[1] > -0.8*wind[0] {
		t.Errorf("the wind is %v", wind)
	}
	if level, hits := values(game.await("/state/level"))[0], values(game.await("/state/hits"))[0]; level < -70 || level > 0 || hits <= 0 {
		t.Errorf("%g dBFS, and %g hits a second", level, hits)
	}
	if got := game.await("/wind/strength").String(); got != "/wind/strength 15" {
		t.Errorf("at first it is told %s", got)
	}
	other.send("/strike 0.5")
	if strike := values(game.await("/state/strike")); len(strike) != 4 || strike[0] != 0.5 {
		t.Errorf("the strike is %v", strike)
	}
	other.send("/midi/in 176 16 127")
	if got := game.await("/wind/strength").String(); got != "/wind/strength 40" {
		t.Errorf("then it is told %s", got)
	}
}

// stopped is a server whose clock the test turns by hand, and a subscriber whose messages wait in its outbox.
func stopped(t *testing.T) (*Server, peer) {
	r := newRig(t, Options{})
	r.Close()
	return r.Server, peer{netip.MustParseAddrPort("127.0.0.1:5000"), make(chan []byte, 10000)}
}

func subscription(address string, args ...float64) node.Message {
	m := node.Message{Address: address}
	for _, x := range args {
		m.Args = append(m.Args, node.Number(x))
	}
	return m
}

func countSent(to peer, address string) (count int) {
	for len(to.outbox) > 0 {
		if strings.HasPrefix(string(<-to.outbox), address+"\x00") {
			count++
		}
	}
	return count
}

func TestSubscriptionsKeepTheirRateAndLapse(t *testing.T) {
	s, game := stopped(t)
	for _, c := range []struct{ asked, renewAfter, want float64 }{{30, 0, 300}, {1000, 0, 1000}, {1, 0, 10}, {30, 5, 450}} {
		start, renewal := time.Now(), time.Duration(c.renewAfter)*time.Second
		for elapsed := time.Duration(0); elapsed < 20*time.Second; elapsed += clockPeriod {
			if elapsed == 0 || elapsed == renewal.Truncate(clockPeriod) {
				if err := s.enrol(game, subscription(subscribe, c.asked), start.Add(elapsed)); err != nil {
					t.Fatal(err)
				}
			}
			s.publish(start.Add(elapsed))
		}
		if got := countSent(game, "/state/wind"); math.Abs(float64(got)-c.want) > 1 || len(s.audience) != 0 {
			t.Errorf("%+v: got %d, and %d subscribers are left", c, got, len(s.audience))
		}
	}
}

func TestOnlyChangesAreToldAndNothingAfterUnsubscribing(t *testing.T) {
	s, game := stopped(t)
	now := time.Now()
	for _, c := range []struct {
		address, counted string
		want             int
	}{{subscribe, "/leaf/size", 1}, {subscribe, "/leaf/size", 0}, {unsubscribe, "/state/wind", 0}} {
		err := s.enrol(game, subscription(c.address), now)
		for range 3 {
			now = now.Add(time.Second)
			s.publish(now)
		}
		if got := countSent(game, c.counted); err != nil || got != c.want {
			t.Errorf("%+v: got %d, %v", c, got, err)
		}
	}
}

func TestASubscriberChoosesItsPortButNeverItsHost(t *testing.T) {
	r := newRig(t, Options{})
	listener, port := ear(t)
	c := r.udp()
	c.send(fmt.Sprint("/subscribe 50 ", port))
	listener.await("/state/level")
	c.send("/subscribe 50 127.0.0.2", "/subscribe 50 70000", "/subscribe NaN", fmt.Sprint("/subscribe 50 ", r.Addr().Port()))
	c.sync()
	if r.Close(); r.Refused() != 4 || len(r.audience) != 1 {
		t.Errorf("%d were refused, and %d are subscribed", r.Refused(), len(r.audience))
	}
}

func TestSubscribersPastTheLimitAreRefused(t *testing.T) {
	s, game := stopped(t)
	var refused []int
	for i := range maxSubscribers + 1 {
		game.address = netip.AddrPortFrom(game.address.Addr(), uint16(5000+i))
		if err := s.enrol(game, subscription(subscribe), time.Now()); err != nil && strings.Contains(err.Error(), "limit") {
			refused = append(refused, i)
		}
	}
	if !slices.Equal(refused, []int{maxSubscribers}) {
		t.Errorf("refused %v", refused)
	}
}
