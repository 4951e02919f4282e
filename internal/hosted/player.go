package hosted

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"zawa/internal/shortlog"
	"zawa/node"
	"zawa/node/web"
	"zawa/presets"
)

// longestLag, in frames, is how far behind the host a player may fall before it skips ahead.
const longestLag = soundRing / 2

// setup is what a node cannot change.
type setup struct {
	rate, channels, block int
	offline               bool
}

// player follows the host with one node after another: a live one while it plays, and a fresh offline one for each bounce.
type player struct {
	*shared
	folder presets.Folder
	log    func(string)
	faults *shortlog.Log
	keeper keeper

	mu      sync.Mutex // guards all below
	node    *node.Node // nil until it is needed
	song    song       // that the next node starts from; its making is also the present one's
	setup   setup
	options node.Options
	used    bool  // the node has had an event, or made sound
	origin  int64 // the host's frame at which the node's clock reads 0
	due     int64 // the frame by which the events so far have taken effect
	batch   []event
	early   []node.Message // what the node was sent before it made any sound
	bounce  *bounce        // nil unless the transport has rolled in one
	page    *web.Server    // nil while closed
}

func newPlayer(s *shared, folder string, log func(string)) (*player, error) {
	p := &player{shared: s, folder: presets.Folder(folder), log: log, faults: shortlog.New(log)}
	p.keeper.archive = archive{folder: p.folder, bodies: map[string][]byte{}}
	var err error
	if state := s.state(); len(state) > 0 {
		p.song, err = decodeSong(state)
	} else {
		p.song, err = p.keeper.open(cmp.Or(s.preset.String(), presets.Default))
	}
	return p, err
}

// report tells of a fault that does not stop the sound, once for each cause.
func (p *player) report(err error) {
	if err != nil {
		p.faults.Tell(cmp.Or(errors.Unwrap(err), err).Error(), err.Error)
	}
}

func (p *player) hostSetup() setup {
	return setup{int(int32(p.rate.Load())), int(int32(p.channels.Load())), int(p.block.Load()), p.offline.Load() != 0}
}

// advance takes the events that wait, and makes the sound that is asked for. After it there is a node.
func (p *player) advance() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.build(); err != nil {
		return err
	}
	wanted := p.wanted.Load() // first, so that no event before it is missed
	if wanted-p.made.Load() > longestLag {
		p.jump(wanted - int64(min(p.setup.block, longestLag)))
	}
	for events := p.takeEvents(); len(events) > 0; {
		var err error
		if e := events[0]; e.kind == eventRestart {
			events, err = p.restart(events)
		} else {
			p.render(min(e.frame-eventMargin, wanted))
			events, err = events[1:], p.apply(e)
		}
		if err != nil {
			return err
		}
	}
	p.render(wanted)
	if p.setup.offline && p.position() >= p.due {
		p.publish(p.node, p.ownSettings(), p.taken.Load()) // here and not on a timer, so that the host acts on it alike in each bounce
	}
	for i, speed := range p.node.Status().WindVector {
		p.wind[i].Store(math.Float32bits(float32(speed)))
	}
	p.made.Store(max(wanted, p.made.Load()))
	return nil
}

// takeEvents returns them in the order in which to act. They are taken first, so that one that is fatal is so only once.
func (p *player) takeEvents() []event {
	p.batch = p.batch[:0]
	posted := p.posted.Load()
	for i := p.taken.Load(); i < posted; i++ {
		p.batch = append(p.batch, p.events[i%eventRing])
	}
	p.taken.Store(posted)
	slices.SortStableFunc(p.batch, func(a, b event) int {
		return cmp.Or(cmp.Compare(a.frame, b.frame), cmp.Compare(a.rank(), b.rank()))
	})
	return p.batch
}

// position is the frame that the node makes next. It runs ahead of made while a pull is under way.
func (p *player) position() int64 {
	return p.origin + int64(math.Round(p.node.Now()*float64(p.setup.rate)))
}

// jump has the node carry on from a frame, with nothing before it.
func (p *player) jump(frame int64) {
	p.origin += frame - p.position()
	p.first.Store(frame)
	p.made.Store(frame)
}

func (p *player) render(until int64) {
	channels := int64(p.setup.channels)
	for at := p.position(); at < until; at = p.position() {
		start := at % soundRing
		out := p.sound[start*channels : min(start+until-at, soundRing)*channels]
		p.node.Process(out)
		if p.used = true; p.page != nil {
			p.page.Hear(out)
		}
	}
}

// build makes a node from the song if there is none, to go on from the sound that has been made.
func (p *player) build() error {
	if p.node != nil {
		return nil
	}
	p.setup = p.hostSetup()
	if p.setup.rate == 0 { // which a node would take for its default
		return fmt.Errorf("a rate of 0 Hz is out of range; it is from %d to %d", node.MinRate, node.MaxRate)
	}
	layout, err := p.song.layout(p.setup.channels)
	if err != nil {
		return err
	}
	p.options = node.Options{
		Rate: p.setup.rate, Layout: layout, Seed: p.song.Seed, Live: !p.setup.offline, Block: p.setup.block,
		PresetDir: string(p.folder), Report: p.report,
	}
	var building sync.WaitGroup // on another thread than the sound's, which would keep a core from the host for as long
	building.Go(func() {
		var preset *presets.Preset
		if preset, err = p.keeper.unpack(p.song, p.report); err == nil {
			p.node, err = node.New(preset, p.options)
		}
	})
	if building.Wait(); err != nil {
		return err
	}
	p.origin, p.due, p.used, p.early = p.made.Load(), 0, false, nil
	for _, m := range p.held.messages() {
		p.send(p.origin, m)
	}
	if p.pagePort != 0 {
		p.report(p.servePage())
	}
	return nil
}

// retire closes the node, and keeps its state as the song.
func (p *player) retire() {
	if p.setup.offline {
		p.render(p.due)
	}
	p.song = p.keeper.pack(p.node.Preset(), p.song.making)
	p.stopPage()
	p.node.Close()
	p.node = nil
}
