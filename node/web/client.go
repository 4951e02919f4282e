package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/coder/websocket"

	"zawa/node"
	"zawa/node/internal/inlet"
	"zawa/node/internal/oscwire"
	"zawa/node/internal/param"
)

const (
	newsPeriod   = time.Second / 30
	folderPeriod = time.Second // between looks at the folder
	pingPeriod   = 2 * time.Second
	maxPatterns  = 32          // in one packet
	horizon      = time.Minute // a time tag beyond it is taken for a wrong clock
)

var (
	errPatterns = fmt.Errorf("the packet is over the limit of %d patterns", maxPatterns)
	errTooBig   = fmt.Errorf("the message is over the limit of %d bytes", oscwire.MaxPacket)
	errCommand  = errors.New(`a text message is {"COMMAND": "LISTEN" or "IGNORE", "DATA": an address}; OSC goes in binary ones`)
)

// client is one WebSocket. It has goroutines of its own, so that a slow one holds up nothing else.
type client struct {
	*Server
	socket *websocket.Conn
	from   netip.AddrPort
	life   context.Context
	end    context.CancelFunc
	tasks  sync.WaitGroup
}

// dialect is how a client is spoken to: as a page, or by OSCQuery. Both send OSC in binary messages.
type dialect interface {
	obey(command) error
	answer(node.Message)
	complain(error)
}

// command is a text message of OSCQuery.
type command struct {
	Command string `json:"COMMAND"`
	Data    string `json:"DATA"`
}

func (s *Server) serveSocket(w http.ResponseWriter, r *http.Request, begin func(*client) dialect) {
	if !s.admit() {
		s.turnAway(w, r, http.StatusServiceUnavailable, errSockets)
		return
	}
	defer s.dismiss()
	socket, err := websocket.Accept(w, r, nil)
	if err != nil {
		return // Accept has answered
	}
	defer socket.CloseNow() //nolint:errcheck // nobody is left to tell
	socket.SetReadLimit(oscwire.MaxPacket)

	c := &client{Server: s, socket: socket, from: peerOf(r)}
	c.life, c.end = context.WithCancel(r.Context())
	c.every(pingPeriod, func() { c.within(socket.Ping) })
	c.read(begin(c))
	c.end()
	c.letGo()
	c.tasks.Wait()
}

func (s *Server) admit() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || s.sockets == maxSockets {
		return false
	}
	s.sockets++
	s.running.Add(1)
	return true
}

func (s *Server) dismiss() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sockets--
	s.running.Done()
}

// every repeats a task for as long as the client stays.
func (c *client) every(period time.Duration, task func()) {
	c.tasks.Go(func() {
		for ticks := time.Tick(period); ; {
			select {
			case <-c.life.Done():
				return
			case <-ticks:
				task()
			}
		}
	})
}

// followNames tells of each change to a list of presets or bodies, and returns the list as it is.
func (c *client) followNames(list func() []string, changed func(names []string)) []string {
	first := list()
	known := first
	c.every(folderPeriod, func() {
		if names := list(); !slices.Equal(names, known) {
			known = names
			changed(names)
		}
	})
	return first
}

func bodyAddresses() (addresses []string) {
	for _, r := range param.Table {
		if r.IsBody {
			addresses = append(addresses, r.Address)
		}
	}
	return addresses
}

// within drops the client if it fails an exchange, or takes too long over it.
func (c *client) within(exchange func(context.Context) error) {
	limited, cancel := context.WithTimeout(c.life, patience)
	defer cancel()
	if exchange(limited) != nil {
		c.end()
	}
}

func (c *client) write(kind websocket.MessageType, data []byte) {
	c.within(func(limited context.Context) error { return c.socket.Write(limited, kind, data) })
}

func (c *client) writeJSON(value any) {
	if text, err := json.Marshal(value); err == nil { // a figure that is not finite is left unsaid
		c.write(websocket.MessageText, text)
	}
}

func (c *client) read(d dialect) {
	for {
		kind, data, err := c.socket.Read(c.life)
		var order command
		switch {
		case errors.Is(err, websocket.ErrMessageTooBig):
			c.refuse(c.from, errTooBig)
			return
		case err != nil:
			return
		case kind == websocket.MessageBinary:
			err = c.receive(d, data)
		case json.Unmarshal(data, &order) != nil:
			err = errCommand
		default:
			err = d.obey(order)
		}
		if err != nil {
			c.refuse(c.from, err)
			d.complain(err)
		}
	}
}

// receive acts on a packet. It returns only the faults of the packet as a whole.
func (c *client) receive(d dialect, packet []byte) error {
	messages, err := oscwire.Decode(packet)
	if err != nil {
		return err
	}
	patterns := 0
	for _, m := range messages {
		if oscwire.IsPattern(m.Address) {
			patterns++
		}
	}
	if patterns > maxPatterns {
		return errPatterns
	}
	for _, m := range messages {
		reached, err := c.router.Expand(m.Message)
		if err != nil {
			c.refuse(c.from, err)
		}
		inlet.TellClamped(c.faults, "web client", c.from, m.Message)
		for _, one := range reached {
			c.deliver(d, one, time.Until(m.At))
		}
	}
	return nil
}

func (c *client) deliver(d dialect, m node.Message, delay time.Duration) {
	var result node.Result
	var err error
	if delay > 0 && delay <= horizon && !c.router.IsQuestion(m) {
		result.Applied, err = []node.Message{m}, c.node.SendAt(c.node.Now()+delay.Seconds(), m)
	} else {
		result, err = c.node.Send(m)
	}
	c.tell(c.from, m, result, err)
	switch {
	case err != nil:
		d.complain(err)
	case result.Answer != nil:
		d.answer(*result.Answer)
	case len(result.Applied) == 1 && savesPreset(result.Applied[0]):
		d.answer(result.Applied[0]) // as no value changes to show that it was done
	default:
		c.noteGestures(d, result.Applied)
	}
}

func savesPreset(m node.Message) bool {
	target, err := param.Find(m.Address)
	return err == nil && target.Action == param.SavePreset
}
