package osc

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"zawa/node"
	"zawa/node/internal/inlet"
	"zawa/node/internal/oscwire"
)

// Sockets are read apart from the node, into a queue, so that no slow message makes the system drop packets blindly.
// Past half of either limit only packets with a trigger get in.
const (
	queueLength = 16384   // packets
	queueBytes  = 2 << 20 // of those packets as they came
	horizon     = time.Minute
	maxPatterns = 32 // in one packet
)

var (
	errFlooded  = errors.New("messages come faster than they can be acted on, so some are dropped, triggers last")
	errPatterns = fmt.Errorf("the packet is over the limit of %d patterns", maxPatterns)
	errSender   = errors.New("the sender is not among the allowed addresses")
)

type arrival struct {
	from     peer
	messages []oscwire.Timed
	size     int64
}

func (s *Server) receive(from peer, packet []byte) {
	messages, err := oscwire.Decode(packet)
	if err == nil && countPatterns(messages) > maxPatterns {
		err = errPatterns
	}
	if err != nil {
		s.refusePacket(from, err)
		return
	}
	a := arrival{from, messages, int64(len(packet))}
	hasTrigger := func(m oscwire.Timed) bool { return s.router.IsTrigger(m.Address) }
	for !s.enqueue(a, slices.ContainsFunc(messages, hasTrigger)) {
		if from.outbox == nil {
			s.refusePacket(from, errFlooded)
			return
		}
		select { // TCP loses nothing: its sender waits
		case <-s.closed:
			return
		case <-time.After(time.Millisecond):
		}
	}
}

func (s *Server) enqueue(a arrival, urgent bool) bool {
	fullness := max(float64(len(s.queue))/queueLength, float64(s.queuedBytes.Load())/queueBytes)
	if fullness >= 1 || fullness >= 0.5 && !urgent {
		return false
	}
	select {
	case s.queue <- a:
		s.queuedBytes.Add(a.size)
		return true
	default:
		return false
	}
}

func countPatterns(messages []oscwire.Timed) (count int) {
	for _, m := range messages {
		if oscwire.IsPattern(m.Address) {
			count++
		}
	}
	return count
}

// dispatch is the one goroutine that talks to the node, and so keeps messages in order.
func (s *Server) dispatch() {
	ticker := time.NewTicker(clockPeriod)
	defer ticker.Stop()
	for {
		select {
		case a := <-s.queue:
			s.act(a)
		case now := <-ticker.C:
			s.readClocks()
			s.publish(now)
		case <-s.closed:
			for end := time.Now().Add(100 * time.Millisecond); len(s.queue) > 0 && time.Now().Before(end); {
				s.act(<-s.queue)
			}
			return
		}
	}
}

func (s *Server) readClocks() {
	s.clock.observe(s.node.Now(), time.Since(s.started).Seconds())
}

func (s *Server) act(a arrival) {
	s.queuedBytes.Add(-a.size)
	for _, m := range a.messages {
		if m.Address == subscribe || m.Address == unsubscribe {
			s.tell(Event{From: a.from.address, Message: m.Message, Err: s.count(s.enrol(a.from, m.Message, time.Now()))})
			continue
		}
		reached, err := s.router.Expand(m.Message)
		if s.count(err) != nil {
			s.tell(Event{From: a.from.address, Message: m.Message, Err: err})
		}
		inlet.TellClamped(s.faults, "OSC from", a.from.address, m.Message)
		for _, one := range reached {
			s.tell(s.deliver(a.from, one, m.At))
		}
	}
}

func (s *Server) deliver(from peer, m node.Message, at time.Time) Event {
	e := Event{From: from.address, Message: m}
	if !at.IsZero() && !s.router.IsQuestion(m) {
		now := time.Now()
		switch delay := at.Sub(now); {
		case delay > horizon:
			s.faults.Tell("clock", func() string {
				return fmt.Sprintf("OSC from %v: a time tag is %v ahead, so that sender's clock seems wrong; tags more than %g s ahead act at once",
					from.address, delay.Round(time.Second), horizon.Seconds())
			})
		case delay > 0:
			e.Delay, e.Err = delay, s.node.SendAt(s.clock.toNode(now.Sub(s.started).Seconds(), at.Sub(s.started).Seconds()), m)
			return e
		}
	}
	if e.Result, e.Err = s.node.Send(m); e.Result.Answer != nil {
		s.send(from.at(s.options.ReplyPort), *e.Result.Answer)
	}
	return e
}

func (s *Server) count(err error) error {
	if err != nil {
		s.refused.Add(1)
	}
	return err
}

func (s *Server) refusePacket(from peer, err error) {
	s.tell(Event{From: from.address, Err: s.count(err)})
}

func (s *Server) refuseSender(from peer) {
	s.refusePacket(from, fmt.Errorf("%v: %w", from.address.Addr(), errSender))
}

// tell hands an event to the monitor, and its fault to the log.
func (s *Server) tell(e Event) {
	if s.options.Monitor != nil {
		s.options.Monitor(e)
	}
	if e.Err != nil {
		s.faults.Tell(inlet.FaultKind(e.Message, e.Err), func() string { return fmt.Sprintf("OSC from %v: %.300v", e.From, e.Err) })
	}
}
