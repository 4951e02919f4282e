package web

import (
	"sync/atomic"
	"time"

	"github.com/coder/websocket"

	"zawa/node"
	"zawa/node/internal/news"
	"zawa/presets"
)

const (
	soundPeriod  = 20 * time.Millisecond
	devicePeriod = time.Second / 2
)

// The first byte of each binary message to a page.
const (
	poseMark = iota + 1
	spectrumMark
	soundMark
)

// viewer is a page. What it is sent is private to the files in page/.
type viewer struct {
	*client
	asks      chan struct{} // for a pose
	listening atomic.Bool   // it plays the sound
}

// bulletin is a text message to a page, with only the parts that are new.
type bulletin struct {
	Table   *table      `json:"table,omitempty"`
	Presets []string    `json:"presets,omitempty"`
	Bodies  []string    `json:"bodies,omitempty"`
	News    []item      `json:"news,omitempty"`
	Work    *workload   `json:"work,omitempty"`
	Output  *output     `json:"output,omitempty"`
	Plant   *sketch     `json:"plant,omitempty"`
	Scene   *scene      `json:"scene,omitempty"`
	Still   *still      `json:"still,omitempty"`
	Export  *exportNews `json:"export,omitempty"`
	Fault   string      `json:"fault,omitempty"`
}

type item struct {
	Address string `json:"address"`
	Args    []any  `json:"args"`
}

type workload struct {
	Load    float64 `json:"load"`
	Reduced bool    `json:"reduced"`
	Late    uint64  `json:"late"`
	Resets  uint64  `json:"resets"`
}

// output is where the node's own sound goes.
type output struct {
	Device string `json:"device"`
	Lost   bool   `json:"lost"`
}

// table is what the page builds itself from.
type table struct {
	Name     string            `json:"name"`
	Rate     int               `json:"rate"` // Hz
	Params   []control         `json:"params"`
	Outlines map[string]string `json:"outlines"`
	Spectrum spectrumScale     `json:"spectrum"`
	Export   exportLimits      `json:"export"`
}

type control struct {
	Address string    `json:"address"`
	Type    node.Type `json:"type"`
	Help    string    `json:"help"`
	Usual   []any     `json:"usual"`

	// Of its first field:
	Unit     string     `json:"unit"`
	Min      float64    `json:"min"`
	Max      float64    `json:"max"`
	Curve    node.Curve `json:"curve"`
	Choices  []string   `json:"choices"`
	Optional bool       `json:"optional"`
}

func (s *Server) table() *table {
	t := &table{Name: s.options.Name, Rate: s.options.Rate, Outlines: map[string]string{}, Spectrum: s.tap.scale(), Export: s.options.exportLimits()}
	for _, p := range node.Params() {
		f := p.Fields[0]
		t.Params = append(t.Params, control{p.Address, p.Type, p.Help, plain(p.Default), f.Unit, f.Min, f.Max, f.Curve, f.Choices, f.Optional})
	}
	for _, name := range presets.LeafShapes() {
		if outline, err := presets.LoadLeafShape(name); err == nil {
			t.Outlines[name] = outline.String()
		}
	}
	return t
}

func newViewer(c *client) dialect {
	v := &viewer{client: c, asks: make(chan struct{}, 1)}
	watch, analyser := news.NewWatch(c.node), newAnalyser(c.tap)
	c.writeJSON(bulletin{Table: c.table(), News: itemsOf(c.newsFor(watch)...)})
	c.writeJSON(bulletin{Presets: c.followNames(c.node.Presets, func(names []string) { c.writeJSON(bulletin{Presets: names}) })})
	c.writeJSON(bulletin{Bodies: c.followNames(c.node.Bodies, func(names []string) { c.writeJSON(bulletin{Bodies: names}) })})
	c.every(newsPeriod, func() {
		status := c.node.Status()
		c.writeJSON(bulletin{News: itemsOf(c.newsFor(watch)...), Work: &workload{status.Load, status.Reduced, status.Late, status.Resets}})
		if columns := analyser.appendColumns([]byte{spectrumMark}); len(columns) > 1 {
			c.write(websocket.MessageBinary, columns)
		}
	})
	v.followScene()
	c.tasks.Go(v.sendPoses)
	v.followOutput()
	v.streamSound()
	return v
}

func (v *viewer) followOutput() {
	if v.options.Device == nil {
		return
	}
	var told output
	tell := func() {
		var now output
		if now.Device, now.Lost = v.options.Device(); now != told {
			told = now
			v.writeJSON(bulletin{Output: &now})
		}
	}
	tell()
	v.every(devicePeriod, tell)
}

func (v *viewer) streamSound() {
	next := v.tap.written.Load()
	v.every(soundPeriod, func() {
		from := next
		if next = v.tap.written.Load(); v.listening.Load() && next > from {
			v.write(websocket.MessageBinary, v.tap.encode(from, next))
		}
	})
}

// sendPoses gives one pose for each that is asked for. So none piles up, and a hidden page costs the physics nothing.
func (v *viewer) sendPoses() {
	for last := new(picture); ; {
		select {
		case <-v.life.Done():
			return
		case <-v.asks:
		}
		next := v.poser.after(last)
		if next.sketch != last.sketch {
			v.writeJSON(bulletin{Plant: next.sketch})
		}
		v.write(websocket.MessageBinary, next.pose)
		last = next
	}
}

func (v *viewer) obey(order command) error {
	switch order.Command {
	case "POSE":
		select {
		case v.asks <- struct{}{}:
		default:
		}
	case "SOUND":
		v.listening.Store(order.Data == "on")
	case "EXPORT":
		if err := v.export(order.Data); err != nil {
			v.writeJSON(bulletin{Export: &exportNews{Ended: true, Fault: err.Error()}})
		}
	case "CANCEL":
		v.exporter.cancelFor(v)
	default:
		return errCommand
	}
	return nil
}

func (v *viewer) answer(m node.Message) { v.writeJSON(bulletin{News: itemsOf(m)}) }
func (v *viewer) complain(err error)    { v.writeJSON(bulletin{Fault: err.Error()}) }

func itemsOf(messages ...node.Message) (items []item) {
	for _, m := range messages {
		items = append(items, item{m.Address, plain(m.Args)})
	}
	return items
}
