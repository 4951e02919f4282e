package browser

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func box(name string) string {
	return `document.querySelector('[aria-label="` + name + `, as a number"]')`
}
func key(name string) string { return `document.querySelector('#piano [aria-label="` + name + `"]')` }

func TestTheFirstControlsAreOnTheFirstScreen(t *testing.T) {
	z := play(t, "--preset", "flag")
	page := z.open(phone)
	inTable := evaluate[[]string](page, `fetch('/').then(r => r.json()).then(tree => ['/wind/strength', '/leaf/size', '/rain/rate', '/wind/gust', '/strike']
		.filter(address => address.split('/').slice(1).reduce((entry, name) => entry?.CONTENTS?.[name], tree)))`)
	if len(inTable) < 3 {
		t.Fatalf("the table has only %v", inTable)
	}
	for _, on := range []screen{phone, turned, tablet, laptop, desktop} {
		page.resize(on)
		for _, id := range append(inTable, "listen", "plant") {
			page.await(`(({ x, y, width, bottom }) => bottom <= innerHeight && document.elementFromPoint(x + width / 2, (y + bottom) / 2)?.id)
				($('`+id+`').getBoundingClientRect())`, "^"+id+"$")
		}
	}
}

func TestSwitchesAndTypedValues(t *testing.T) {
	folder := t.TempDir()
	z := play(t, "--preset", "flag", "--presets", folder)
	page := z.open(small)

	if err := os.WriteFile(filepath.Join(folder, "My Mug.toml"), []byte("version = 1\n[[part]]\ntap = [[900, 40, 0.5]]"), 0o600); err != nil {
		t.Fatal(err)
	}
	page.await(`[...$('/strike/body').options].map(o => o.value)`, `,my mug$`)
	page.typeIn(`$('/strike/body')`, kb.End)
	z.awaitValue("/strike/body", "my mug")

	page.await(`[$('/midi/mpe').role, $('/midi/mpe').checked]`, `^switch,false$`)
	page.click(`$('/midi/mpe')`)
	z.awaitValue("/midi/mpe", "1")
	z.send("/midi/fine", 1)
	page.await(`$('/midi/fine').checked`, `true`)
	page.typeIn(`$('/midi/fine')`, " ")
	z.awaitValue("/midi/fine", "0")

	for _, c := range []struct{ name, typed, address, value, notice string }{
		{"Wind Strength", "14 m/s", "/wind/strength", "14", ""},
		{"Wind Strength", "36 KM/H", "/wind/strength", "10", ""},
		{"Wind Strength", "a gale", "/wind/strength", "10", "Wind Strength: “a gale” is not a number in m/s. Type one from 0 to 40 m/s."},
		{"Wind Strength", "3 cm", "/wind/strength", "10", "“3 cm” is not"},
		{"Wind Strength", "0x10", "/wind/strength", "10", "“0x10” is not"},
		{"Wind Strength", "1e999", "/wind/strength", "10", "“1e999” is not"},
		{"Wind Strength", "99", "/wind/strength", "40", "goes from 0 to 40 m/s"},
		{"Leaf Size", "12", "/leaf/size", "0.12", ""},
		{"Leaf Size", "45mm", "/leaf/size", "0.045", ""},
		{"Leaf Size", "0,2 m", "/leaf/size", "0.2", ""},
		{"Leaf Dryness", "75 %", "/leaf/dryness", "0.75", ""},
		{"Master Gain", "-6 dB", "/master/gain", "-6", ""},
		{"Wind Direction", "-90 deg", "/wind/direction", "270", ""},
	} {
		page.typeIn(box(c.name), c.typed+kb.Enter)
		if c.notice == "" {
			page.await(notice, "^$")
		}
		page.await(notice, regexp.QuoteMeta(c.notice))
		z.awaitValue(c.address, regexp.QuoteMeta(c.value))
	}
}

func TestTheKeyboard(t *testing.T) {
	z := play(t, "--preset", "flag", "--set", "strike/body=marimba")
	page := z.open(tablet)
	const lit = `[...document.querySelectorAll('#piano [aria-pressed="true"]')].map(key => key.ariaLabel)`

	t.Log("a slide plays each key, harder at the front")
	page.stroke(page.at(key("C4"), 0.5, 0.95), page.at(key("C♯4"), 0.5, 0.1))
	z.awaitMessage(`/note 60 0\.9\d.*/note 60 0 .*/note 61 0\.3\d.*/note 61 0 `)

	t.Log("two fingers")
	e, g := page.at(key("E4"), 0.5, 0.8), page.at(key("G4"), 0.5, 0.8)
	page.touch(input.DispatchTouchEventTypeTouchStart, &input.TouchPoint{X: e.X, Y: e.Y, ID: new(1.0)}, &input.TouchPoint{X: g.X, Y: g.Y, ID: new(2.0)})
	page.await(lit, `^E4,G4$`)
	page.touch(input.DispatchTouchEventTypeTouchEnd)
	page.await(lit, `^$`)

	t.Log("letters play, but not while they are typed in a box")
	page.typeIn(`$('save-name')`, "xs")
	page.typeIn(plant, "xh")
	z.awaitMessage(`/note 81 0\.8 .*/note 81 0 `)
	if z.heardOf(`/note [67][24] 0\.8 `) {
		t.Error("a name that was typed has played a note")
	}

	t.Log("Hold keeps a chord, which a page that is closed lets go")
	page.click(`$('octave-down')`)
	page.click(`$('hold')`)
	page.do(chromedp.KeyEvent("adgd"))
	page.await(lit, `^C4,G4$`)
	z.awaitMessage(`/note 67 0\.8 .*/note 64 0 `)
	page.close()
	z.awaitMessage(`/note (60|67) 0 .*/note (60|67) 0 `)
}

// record notes each piece that the page queues, and lays an analyser on the way to the speakers.
const record = `window.pieces = [];
	const { start } = AudioBufferSourceNode.prototype, { connect } = AudioNode.prototype;
	AudioBufferSourceNode.prototype.start = function (when) {
		pieces.push({ first: Math.round(when * this.buffer.sampleRate), length: this.buffer.length });
		start.call(this, when);
	};
	AudioNode.prototype.connect = function (to) {
		if (to === this.context.destination) connect.call(this, window.heard ??= new AnalyserNode(this.context, { fftSize: 8192, smoothingTimeConstant: 0 }));
		return connect.call(this, to);
	};
	window.loudestHz = () => {
		const levels = new Float32Array(4096);
		window.heard?.getFloatFrequencyData(levels);
		const peak = Math.max(...levels);
		return window.heard && peak > -70 ? levels.indexOf(peak) * heard.context.sampleRate / 8192 : 0;
	};
	true`

func TestListenHere(t *testing.T) {
	z := play(t, "--preset", "flag", "--set", "wind/strength=0", "--set", "strike/body=marimba", "--rate", "32000", "--layout", "quad")
	page := z.open(phone)
	page.await(`$('output').textContent`, `goes to null, so nothing is heard`)
	evaluate[bool](page, record)
	page.click(`$('listen')`)
	page.await(`[$('listen').ariaPressed, $('output').textContent]`, `^true,.*in this browser`)

	t.Log("a note reaches the browser's output at its pitch")
	await(t, "the loudest pitch", `^4(3[5-9]|4[0-5])\b`, func() string {
		z.send("/note", 69, 0.3)
		return evaluate[string](page, `new Promise(tell => setTimeout(() => tell(String(loudestHz())), 250))`)
	})

	t.Log("pieces follow on to the frame, and never overlap")
	const gaps = `pieces.slice(1).map((piece, i) => piece.first - pieces[i].first - pieces[i].length)`
	page.await(gaps, `(,0){10}`)
	page.await(gaps+`.filter(gap => gap < 0)`, `^$`)

	page.click(`$('listen')`)
	page.await(`[heard.context.state, $('output').textContent]`, `^closed,.*nothing is heard`)
}
