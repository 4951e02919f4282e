package browser

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	theMap = `$('map')`
	chosen = `$('map-chosen').textContent`
)

// solidIn counts the pixels of plants in a strip of the view, between two shares of its width.
func solidIn(from, to float64) string {
	return fmt.Sprintf(`(width => pixels('plant').filter((p, i) => p >>> 24 > 200 && i %% width > %g * width && i %% width < %g * width).length)($('plant').width)`, from, to)
}

func TestAScatteredSceneIsShownWhole(t *testing.T) {
	page := play(t, "--preset", "meadow").open(phone)
	page.await(`$('census').textContent`, `^61 plants with [\d,]{5,} leaves$`)
	page.await(solidIn(0, 0.15), `\d{3}`)
	page.await(solidIn(0.85, 1), `\d{3}`)
	page.await(`pixels('map').filter(p => p >>> 24 > 100 && (p >> 8 & 255) > 1.5 * (p >> 16 & 255)).length`, `\d{4}`)
}

func TestTheMap(t *testing.T) {
	z := play(t, "--set", "listener/position=0,1.6,-6", "--set", "wind/strength=0")
	page := z.open(screen{900, 700, false})
	page.await(solidIn(0.8, 1), `^0$`)
	z.send("/plant/elm/add", 6, 0, 0)
	page.await(`$('census').textContent`, `^2 plants`)

	t.Log("the other plant is in the view, where a click strikes it")
	page.await(solidIn(0.8, 1), `\d{3}`)
	await(t, "a strike on it", "true", func() string {
		page.stroke(page.at(plant, 0.86, 0.6))
		return fmt.Sprint(z.heardOf("/plant/elm/strike"))
	})

	// The ring round what is chosen is the only amber on the map.
	ring := func() point {
		page.at(theMap, 0, 0)
		return evaluate[point](page, `new Promise(requestAnimationFrame).then(() => { let x = 0, y = 0, count = 0; const { width } = $('map');
			pixels('map').forEach((p, i) => { if (p >>> 24 > 200 && (p & 255) > 220 && (p >> 16 & 255) < 125) { x += i % width; y += i / width; count++; } });
			const box = $('map').getBoundingClientRect(); return { X: box.x + x / count, Y: box.y + y / count }; })`)
	}
	drag := func(from point, dx, dy float64) {
		page.stroke(from, point{from.X + dx/2, from.Y + dy/2}, point{from.X + dx, from.Y + dy})
	}

	t.Log("the listener is dragged, and turned")
	page.await(chosen, `^Listener at 0.0, -6.0$`)
	drag(ring(), -30, 0)
	z.awaitValue("/listener/position", `-[12]\.?\d* 1\.6 -6`)
	head := ring()
	drag(point{head.X, head.Y - 26}, 26, 26)
	z.awaitValue("/listener/facing", `8[5-9]|9[0-5]`)
	z.send("/listener/facing", 0)

	t.Log("the tree at the origin says why it stays, and another plant is dragged")
	page.typeIn(theMap, kb.PageDown+kb.ArrowUp)
	page.await(`[`+chosen+`, `+notice+`]`, `^tree at 0.0, 0.0,.*stays at the origin`)
	page.typeIn(theMap, kb.PageDown)
	page.await(chosen, `^elm at 6.0, 0.0$`)
	drag(ring(), -150, 0)
	z.awaitMessage(`/plant/elm/position -\d\S* 0 0 -> applied`)
	page.await(solidIn(0.8, 1), `^0$`)
	page.await(solidIn(0, 0.2), `\d{3}`)

	t.Log("plants are added and removed")
	page.click(`$('map-add')`)
	page.await(`[$('census').textContent, `+chosen+`]`, `^3 plants.*,plant1 at`)
	page.click(`$('map-remove')`)
	page.await(`[$('census').textContent, `+chosen+`]`, `^2 plants.*,Listener`)

	t.Log("a finger drags too")
	page.resize(phone)
	page.click(`$('map-fit')`)
	head = ring()
	page.swipe(head, point{head.X, head.Y - 20}, point{head.X, head.Y - 40})
	z.awaitValue("/listener/position", `\S+ 1\.6 -[2-4]\.?\d*`)
}

func TestExport(t *testing.T) {
	z := play(t, "--preset", "flag")
	page, folder := z.open(phone), t.TempDir()
	allow := browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder}
	if _, err := chromedp.Call(page.life, browser.SetDownloadBehavior, allow); err != nil {
		t.Fatal(err)
	}
	const length, status = `$('export-length')`, `$('export-status').textContent`
	page.click(`$('export')`)
	page.await(`$('export-limit').textContent`, `1 to 600 s.*stereo, 48 kHz`)
	page.typeIn(length, "a while"+kb.Enter)
	page.await(status, `“a while” is not a number`)
	page.typeIn(length, "11 min"+kb.Enter)
	page.await(status, `lasts from 1 to 600 s`)

	t.Log("a long one shows its progress while the live sound goes on, and is cancelled")
	page.typeIn(length, "10 min"+kb.Enter)
	page.await(`[$('export-progress').checkVisibility(), $('export-progress').value > 0, `+status+`]`, `^true,true,Rendering`)
	page.shoot("export")
	z.send("/wind/strength", 0)
	page.await(`$('wind').textContent`, `^0\.`)
	page.click(`$('export-start')`)
	page.await(status, `^Cancelled`)

	for _, name := range []string{"flag-2s.wav", "flag-2s-loop.wav"} {
		if strings.Contains(name, "loop") {
			page.click(`$('export-loop')`)
		}
		page.typeIn(length, "2"+kb.Enter)
		await(t, name, fmt.Sprint("^", 2*48_000*2*3, " bytes$"), func() string {
			data, err := os.ReadFile(filepath.Join(folder, name))
			if _, sound, ok := strings.Cut(string(data), "data"); ok {
				return fmt.Sprint(binary.LittleEndian.Uint32([]byte(sound)), " bytes")
			}
			return fmt.Sprint(err)
		})
	}
}

func TestLateStepsAndResetsAreShown(t *testing.T) {
	page := play(t, "--preset", "flag").open(phone)
	// No message can make a sample non-finite, so the counts are changed as they arrive.
	evaluate[bool](page, `const { parse } = JSON; window.counts = { late: 0, resets: 0 };
		JSON.parse = text => parse(text, (key, value) => Object.hasOwn(counts, key) ? counts[key] : value); true`)
	const shown = `['late', 'resets'].map(id => $(id).checkVisibility() ? $(id).textContent : 'hidden').join(' ')`
	page.await(shown, `^hidden hidden$`)
	evaluate[bool](page, `counts = { late: 1234, resets: 2 }; true`)
	page.await(shown, `^1,234 2$`)
	page.shoot("late")
}
