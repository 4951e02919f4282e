package osc

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"zawa/node"
	"zawa/node/internal/news"
)

const (
	subscribe, unsubscribe = "/subscribe", "/unsubscribe"

	lease                         = 10 * time.Second
	maxSubscribers                = 16
	minRate, defaultRate, maxRate = 0.1, 20.0, 100.0 // Hz
)

type subscriber struct {
	to     peer
	period time.Duration
	due    time.Time
	lapses time.Time
	watch  *news.Watch
}

// audience belongs to the dispatching goroutine.
type audience []*subscriber

// enrol acts on "/subscribe [rate] [port]" and "/unsubscribe [port]".
func (s *Server) enrol(from peer, m node.Message, now time.Time) error {
	rate, port, err := 0.0, 0.0, error(nil)
	if m.Address == unsubscribe {
		port, err = optional(m, 0, 0)
	} else if rate, err = optional(m, 0, defaultRate); err == nil {
		port, err = optional(m, 1, 0)
	}
	if err != nil {
		return err
	}
	if port != math.Trunc(port) || port < 0 || port > math.MaxUint16 {
		return fmt.Errorf("%s: %g is not a port", m.Address, port)
	}
	to := from.at(s.options.ReplyPort).at(uint16(port))
	if s.isSelf(to) {
		return errors.New("/subscribe: that port is the node's own")
	}
	at := slices.IndexFunc(s.audience, func(sub *subscriber) bool { return sub.to == to })
	switch {
	case rate <= 0 && at >= 0:
		s.audience = slices.Delete(s.audience, at, at+1)
		return nil
	case rate <= 0:
		return nil
	case at < 0 && len(s.audience) == maxSubscribers:
		return fmt.Errorf("/subscribe: subscribers are over the limit of %d", maxSubscribers)
	case at < 0:
		at, s.audience = len(s.audience), append(s.audience, &subscriber{to: to, watch: news.NewWatch(s.node)})
	}
	s.audience[at].renew(now, rate)
	return nil
}

// isSelf reports whether what is sent to a peer would come straight back.
func (s *Server) isSelf(to peer) bool {
	own := s.Addr()
	viaLoopback := to.address.Addr().IsLoopback() && own.Addr().IsUnspecified()
	return to.outbox == nil && to.address.Port() == own.Port() && (to.address == own || viaLoopback)
}

func optional(m node.Message, i int, absent float64) (float64, error) {
	if i >= len(m.Args) {
		return absent, nil
	}
	x, ok := m.Args[i].Number()
	if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%s takes numbers, not %.40q", m.Address, m.Args[i])
	}
	return x, nil
}

func (sub *subscriber) renew(now time.Time, rate float64) {
	period := time.Duration(float64(time.Second) / min(max(rate, minRate), maxRate))
	if period != sub.period {
		sub.period, sub.due = period, now
	}
	sub.lapses = now.Add(lease)
}

// publish drops the subscriptions that have lapsed, and serves those that are due.
func (s *Server) publish(now time.Time) {
	s.audience = slices.DeleteFunc(s.audience, func(sub *subscriber) bool { return now.After(sub.lapses) })
	for _, sub := range s.audience {
		if now.Before(sub.due) {
			continue
		}
		if sub.due = sub.due.Add(sub.period); now.Sub(sub.due) > sub.period {
			sub.due = now // after a stall, no burst
		}
		for _, m := range slices.Concat(news.Meters(s.node), sub.watch.Events(), sub.watch.Changed(s.node.Settings())) {
			s.send(sub.to, m)
		}
	}
}
