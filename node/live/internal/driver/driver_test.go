package driver

import (
	"errors"
	"fmt"
	"testing"
	"time"
)

func TestChooseDevice(t *testing.T) {
	devices := []Device{
		{Name: "alsa:USB Audio (hw:2,0)"}, {Name: "alsa:jack"}, {Name: "alsa:default", Default: true}, {Name: "alsa:sysdefault"},
		{Name: "jack:ardour"}, {Name: "jack:system", Default: true},
	}
	for name, want := range map[string]string{
		"": "jack:system", "JACK": "jack:system", "alsa": "alsa:default", "default": "alsa:default", "alsa:jack": "alsa:jack",
		"usb": "alsa:USB Audio (hw:2,0)", "alsa:USB Audio (hw:1,0)": "alsa:USB Audio (hw:2,0)",
		"sys":        `audio device "sys" could be any of ["alsa:sysdefault" "jack:system"]`,
		"jack:sytem": `unknown audio device "jack:sytem"; did you mean "jack:system"?`,
	} {
		i, err := chooseDevice(devices, name)
		got := devices[i].Name
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", name, got, want)
		}
	}
	if i, err := chooseDevice(devices[:4], ""); i != 2 || err != nil {
		t.Errorf("without JACK: got %d, %v", i, err)
	}
	if _, err := chooseDevice(devices[:2], ""); !errors.Is(err, ErrNoDevice) {
		t.Errorf("without a default: got %v", err)
	}
}

func TestWindowsPrefersWASAPI(t *testing.T) {
	devices := []Device{{Name: "mme:Speakers", Default: true}, {Name: "directsound:Speakers"}, {Name: "wasapi:Speakers", Default: true}}
	for name, want := range map[string]int{"": 2, "speakers": 2, "mme": 0, "mme:Speakers": 0} {
		if got, err := chooseDevice(devices, name); got != want || err != nil {
			t.Errorf("%q: got %d, %v", name, got, err)
		}
	}
}

// fakeGraph has the ports that are its keys, each connected to "out" or not.
type fakeGraph map[string]bool

func (g fakeGraph) links() (links []Link) {
	for peer, connected := range g {
		if connected {
			links = append(links, Link{"out", peer})
		}
	}
	return links
}

func (g fakeGraph) has(port string) bool { _, there := g[port]; return there }
func (g fakeGraph) connect(l Link) bool  { g[l.Peer] = true; return true }

func TestConnectionsAreRememberedUnlessTheUserUndoesThem(t *testing.T) {
	var told []Link
	g := fakeGraph{"speaker": false, "meter": true}
	m := newLinkMemory(Patch{[]Link{{"out", "speaker"}, {"out", "daw"}}, func(links []Link) { told = links }}, []Link{{"out", "speaker"}})
	after := func(looks int, want string) {
		t.Helper()
		for range looks {
			m.look(g)
		}
		if got := fmt.Sprint(g, told); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	after(1000, "map[meter:true speaker:true] [{out daw} {out meter} {out speaker}]")
	delete(g, "speaker") // unplugged
	after(100, "map[meter:true] [{out daw} {out meter} {out speaker}]")
	g["speaker"] = false
	after(1, "map[meter:true speaker:true] [{out daw} {out meter} {out speaker}]")
	g["daw"], g["speaker"] = false, false // the first is back at last, and the second is undone
	delete(g, "meter")                    // as when the server starts to shut down
	after(10, "map[daw:true speaker:false] [{out daw} {out meter}]")
	after(100, "map[daw:true speaker:false] [{out daw}]")
}

func TestAPortIsFoundAtAnotherIndexAndSlot(t *testing.T) {
	const was = "Keys:Keys MIDI 1 24:0"
	got := fmt.Sprint(chooseName("MIDI port", []string{"Keys:Keys MIDI 2 28:1", "Pads:Pads MIDI 1 24:0", "Keys:Keys MIDI 1 28:0"}, was))
	if got != "2 <nil>" {
		t.Errorf("got %s", got)
	}
	if _, err := chooseName("MIDI port", []string{"Keys:Keys MIDI 2 24:1"}, was); err == nil {
		t.Error("took another port of the same device")
	}
}

func TestACallThatHangsIsGivenUp(t *testing.T) {
	hang := make(chan int)
	defer close(hang)
	if _, err := within(time.Millisecond, func() (int, error) { return <-hang, nil }); !errors.Is(err, errNoAnswer) {
		t.Errorf("got %v", err)
	}
}
