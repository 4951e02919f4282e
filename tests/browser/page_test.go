package browser

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

const (
	plant, grid, dial = `$('plant')`, `$('leaf-grid')`, `document.querySelector('.dial')`
	strengthBox       = `document.querySelector('[aria-label="Wind Strength, as a number"]')`
	notice            = `$('notice').textContent`

	// The mean x of all that is solid on the canvas, as a share of its width.
	lean = `(() => { let sum = 0, count = 0; const width = $('plant').width;
		pixels('plant').forEach((p, i) => { if (p >>> 24 > 200) { sum += i % width; count++; } }); return sum / count / width; })()`
)

func TestControls(t *testing.T) {
	folder := t.TempDir()
	z := play(t, "--presets", folder, "--name", "<b>wood</b>")
	page := z.open(small)

	t.Log("names are text, every control has one, and nothing comes from elsewhere")
	page.await(`[$('name').textContent, $('name').children.length]`, `^<b>wood</b>,0$`)
	page.await(`[...document.querySelectorAll('input, select, button, [tabindex]')].filter(e => !e.ariaLabel && !e.textContent).length`, `^0$`)
	page.await(`performance.getEntriesByType('resource').map(r => new URL(r.name).host).filter(host => host !== location.host)`, `^$`)

	t.Log("sliders follow OSC and MIDI")
	z.send("/wind/strength", 10)
	page.await(`[$('/wind/strength').value, `+strengthBox+`.value]`, `^0.25,10.0$`)
	z.send("/midi/in", 0xb0, 18, 127)
	page.await(`[$('/leaf/size').value, $('/leaf/size').ariaValueText]`, `^1,40.0 cm$`)

	t.Log("they take the mouse, the arrow keys and a typed number")
	page.click(`$('/leaf/size')`)
	z.awaitValue("/leaf/size", `0\.06\d*`) // √(0.01 × 0.4)
	page.typeIn(`$('/wind/strength')`, kb.ArrowRight+kb.ArrowRight)
	z.awaitValue("/wind/strength", `10\.8`)
	page.typeIn(strengthBox, "2,5"+kb.Enter)
	z.awaitValue("/wind/strength", `2\.5`)
	page.typeIn(strengthBox, "99"+kb.Enter)
	z.awaitValue("/wind/strength", `40`)
	page.await(strengthBox+".value", `^40.0$`)

	t.Log("the dial")
	page.stroke(page.at(dial, 0.5, 0.9), page.at(dial, 0.9, 0.5))
	z.awaitValue("/wind/direction", "89|90|91")
	z.send("/wind/direction", 0)
	page.await(dial+".ariaValueNow", `^0$`)
	page.typeIn(dial, kb.ArrowLeft)
	z.awaitValue("/wind/direction", "355")

	t.Log("a drawn outline is filled")
	cell := func(x, y float64) point { return page.at(grid, (x+0.5)/20, (y+0.5)/30) }
	page.click(`$('leaf-clear')`)
	page.stroke(cell(5, 2), cell(14, 2), cell(14, 21), cell(5, 21), cell(5, 2))
	z.awaitValue("/leaf/shape", `(\.{20}/){2}(\.{5}x{10}\.{5}/){20}[./]*`)
	page.await(`[$('/leaf/shape').selectedOptions[0].text, pixels('leaf-grid')[168 * 320 + 168] >> 8 & 255]`, `^drawn,[12]\d\d$`)
	page.typeIn(grid, kb.ArrowUp+kb.Enter)
	z.awaitValue("/leaf/shape", `\.{20}/\.{5}x\.{14}/.*`)

	t.Log("MIDI learn")
	page.click(`$('learn')`)
	page.await(`$('learn/wind/strength').textContent`, `^CC 16$`)
	page.click(`$('learn/leaf/flutter')`)
	z.awaitMessage("/midi/learn /leaf/flutter")
	z.send("/midi/in", 0xb0, 16, 127)
	page.await(`[$('learn/leaf/flutter').textContent, $('learn/wind/strength').textContent]`, `^CC 16,Learn$`)
	z.awaitValue("/leaf/flutter", "1")
	page.typeIn(`$('learn/leaf/flutter')`, kb.Delete)
	page.await(`$('learn/leaf/flutter').textContent`, `^Learn$`)

	t.Log("presets")
	page.typeIn(`$('save-name')`, "<img src=x>"+kb.Enter)
	page.await(notice, `"<img src=x>" is not a name`)
	page.typeIn(`$('save-name')`, "gale"+kb.Enter)
	page.await(notice, `^Saved as gale`)
	if _, err := os.Stat(filepath.Join(folder, "gale.toml")); err != nil {
		t.Error(err)
	}
	page.await(`[...$('preset').options].map(o => o.value)`, `,gale$`)
	page.typeIn(`$('preset')`, "f")
	page.await(`$('census').textContent`, `^A flag$`)
	page.typeIn(`$('preset')`, kb.End)
	z.awaitValue("/preset", "gale")
	page.await(`[$('census').textContent, `+strengthBox+`.value]`, `leaves.*,40.0$`)
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestThePlant(t *testing.T) {
	z := play(t, "--set", "wind/strength=0", "--set", "leaf/size=0.2")
	page := z.open(screen{900, 700, false})

	t.Log("it bends with the wind, which is seen in the spectrogram and on the meter")
	page.await(drawn, `\d{3}`)
	atRest := evaluate[float64](page, lean)
	z.send("/wind/strength", 25)
	page.await(fmt.Sprintf("%s > %g", lean, atRest+0.01), "true")
	page.await(`new Set(pixels('spectrogram')).size > 50 && $('meter').ariaValueNow > -60`, "true")

	t.Log("leaves that touch are red, unless that is turned off")
	const red = `pixels('plant').filter(p => p >>> 24 > 200 && (p & 255) > 2 * (p >> 8 & 255)).length`
	page.await(red, `\d{3}`)
	page.click(`$('red')`)
	page.await(red, `^0$`)
	page.await(`pixels('plant').filter(p => p >>> 24 > 200 && (p & 255) < 0.9 * (p >> 8 & 255)).length`, `\d{3}`)
	z.send("/wind/strength", 0)

	t.Log("a click strikes the wood under it")
	page.stroke(page.at(plant, 0.5, 0.8))
	at := z.awaitMessage(`/strike/at (\S+) (\S+) \S+ -> applied`)
	if x, y := number(t, at[0]), number(t, at[1]); x*x > 0.01 || y > 0.8 {
		t.Errorf("the foot of the trunk is struck at %v", at)
	}

	t.Log("the keys strike and pull")
	page.typeIn(plant, kb.Enter+kb.ArrowRight)
	z.awaitMessage(`/strike/at .*/grab .*/grab/move 0\.\d+ .*/release`)

	t.Log("a drag pulls, and a page that is closed lets go")
	page.press(page.at(plant, 0.5, 0.45), page.at(plant, 0.4, 0.45), page.at(plant, 0.2, 0.45))
	z.awaitMessage(`/grab .*/grab/move -\d`)
	page.await(fmt.Sprintf("%s < %g", lean, atRest-0.01), "true")
	page.close()
	z.awaitMessage(`/release`)
}

func TestTouchAndNarrowScreens(t *testing.T) {
	z := play(t, "--preset", "flag")
	page := z.open(tablet)
	page.swipe(page.at(plant, 0.5, 0.7))
	z.awaitMessage(`/strike/at`)
	page.swipe(page.at(plant, 0.5, 0.7), page.at(plant, 0.5, 0.6), page.at(plant, 0.5, 0.4), page.at(plant, 0.7, 0.3))
	z.awaitMessage(`/grab .*/grab/move 0 \d.*/grab/move [1-9].*/release`)
	page.swipe(page.at(dial, 0.5, 0.1), page.at(dial, 0.8, 0.5), page.at(dial, 0.5, 0.9))
	z.awaitValue("/wind/direction", "179|180|181")

	for _, on := range []screen{tablet, {tablet.height, tablet.width, true}, phone, turned} {
		page.resize(on)
		page.await(fmt.Sprintf(`[...document.querySelectorAll('input:not(#red), .key, select, button:not(.cc, .sharp), canvas')].filter(e => {
			const box = e.getBoundingClientRect();
			return e.checkVisibility() && (box.left < 0 || box.right > %d || box.width < 36 || box.height < 36);
		}).map(e => e.id || e.ariaLabel)`, on.width), `^$`)
	}
}

func TestThePageFindsARestartedNode(t *testing.T) {
	z := play(t, "--preset", "flag")
	page := z.open(phone)
	z.stop()
	page.await(`[`+notice+`, $('groups').inert]`, `Trying again.*,true$`)
	again := play(t, "--web", z.web, "--set", "wind/strength=3")
	page.await(`[`+notice+`, $('census').textContent, `+strengthBox+`.value]`, `^,\d+ leaves.*,3.0$`)
	page.typeIn(`$('/strike')`, kb.Enter)
	again.awaitMessage(`/strike -> applied`)
}

func TestAnotherSiteCannotDriveIt(t *testing.T) {
	z := play(t, "--preset", "flag")
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<!doctype html>") }))
	defer site.Close()
	page := newTab(t, site.URL, phone)
	for _, path := range []string{"/", "/page/feed"} {
		script := `new Promise(tell => Object.assign(new WebSocket('ws://` + z.web + path + `'), {onopen: () => tell('open'), onerror: () => tell('refused')}))`
		if got := evaluate[string](page, script); got != "refused" {
			t.Errorf("a socket to %s is %s", path, got)
		}
		z.awaitMessage(`\(a packet\) -> refused: a page from "` + strings.ReplaceAll(site.URL, ".", `\.`))
	}
}
