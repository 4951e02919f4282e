package browser

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

var chromium context.Context // nil if there is none

// startChromium readies the one browser that the tests share, and returns what ends it.
func startChromium() (stop func()) {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
			chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
		allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
		var leave func()
		chromium, leave = chromedp.NewContext(allocator)
		return func() { leave(); stop() }
	}
	return func() {}
}

var launch = sync.OnceValue(func() error { return chromedp.Do(chromium) })

func needChromium(tb testing.TB) {
	tb.Helper()
	if chromium == nil {
		tb.Skip("there is no chromium on PATH")
	}
	if err := launch(); err != nil {
		tb.Fatal(err)
	}
}

type screen struct {
	width, height int64
	touch         bool
}

var (
	desktop, laptop, small = screen{1440, 900, false}, screen{1280, 680, false}, screen{720, 700, false} // a small canvas draws sooner
	tablet, phone, turned  = screen{820, 1180, true}, screen{360, 640, true}, screen{740, 360, true}
)

// tab is one page. Its test fails if it throws, or tries to load anything that it may not.
type tab struct {
	tb    testing.TB
	life  context.Context
	close func()
}

func newTab(tb testing.TB, url string, on screen) tab {
	tb.Helper()
	life, leave := chromedp.NewContext(chromium)
	var watching sync.WaitGroup
	page := tab{tb, life, func() { leave(); watching.Wait() }}
	tb.Cleanup(page.close)
	messages := chromedp.Console(life)
	watching.Go(func() {
		lostSocket := regexp.MustCompile(`^WebSocket connection`)
		for m, err := range messages {
			if err != nil {
				return
			}
			if !lostSocket.MatchString(m.Text) && (m.IsException() || m.Type == "error") {
				tb.Errorf("%s:%d: %s", m.URL, m.Line+1, m.Text)
			}
		}
	})
	page.resize(on)
	page.do(chromedp.Navigate(url))
	return page
}

// open returns the node's page once it has a plant.
func (z *zawa) open(on screen) tab {
	z.tb.Helper()
	page := newTab(z.tb, "http://"+z.web+"/", on)
	page.await(`$('census').textContent`, `\w`)
	return page
}

func (p tab) resize(to screen) {
	p.tb.Helper()
	var options []chromedp.EmulateViewportOption
	if to.touch {
		options = append(options, chromedp.EmulateTouch, chromedp.EmulateMobile)
	}
	p.do(chromedp.EmulateViewport(to.width, to.height, options...))
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.tb.Helper()
	if err := chromedp.Do(p.life, steps...); err != nil {
		p.tb.Fatal(err)
	}
}

// evaluate runs a script in which $ finds an element by its id, and pixels lists the colours on a canvas.
func evaluate[T any](p tab, script string) T {
	p.tb.Helper()
	const tools = `const $ = id => document.getElementById(id);
		const pixels = id => new Uint32Array($(id).getContext('2d').getImageData(0, 0, $(id).width, $(id).height).data.buffer);`
	value, err := chromedp.Run(p.life, chromedp.Evaluate[T]("{"+tools+script+"}", chromedp.EvalAwaitPromise))
	if err != nil {
		p.tb.Fatalf("%s: %v", script, err)
	}
	return value
}

func (p tab) await(expression, pattern string) {
	p.tb.Helper()
	await(p.tb, expression, pattern, func() string { return evaluate[string](p, "String("+expression+")") })
}

type point struct{ X, Y float64 }

// at scrolls to an element, and returns a place in it that is given in shares of its width and height.
func (p tab) at(element string, x, y float64) point {
	p.tb.Helper()
	return evaluate[point](p, fmt.Sprintf(`const e = %s; e.scrollIntoView({block: 'nearest'}); const box = e.getBoundingClientRect();
		({X: box.x + %g * box.width, Y: box.y + %g * box.height})`, element, x, y))
}

func (p tab) click(element string) {
	p.tb.Helper()
	p.stroke(p.at(element, 0.5, 0.5))
}

// press holds the mouse down and moves it along a path.
func (p tab) press(path ...point) {
	p.tb.Helper()
	p.do(chromedp.MouseEvent(chromedp.MousePressed, path[0].X, path[0].Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	for _, to := range path[1:] {
		p.do(chromedp.MouseEvent(chromedp.MouseMoved, to.X, to.Y, chromedp.ButtonLeft))
	}
}

func (p tab) stroke(path ...point) {
	p.tb.Helper()
	p.press(path...)
	end := path[len(path)-1]
	p.do(chromedp.MouseEvent(chromedp.MouseReleased, end.X, end.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

func (p tab) touch(kind input.DispatchTouchEventType, fingers ...*input.TouchPoint) {
	p.tb.Helper()
	if _, err := chromedp.Call(p.life, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: fingers}); err != nil {
		p.tb.Fatal(err)
	}
}

// swipe is a stroke by a finger.
func (p tab) swipe(path ...point) {
	p.tb.Helper()
	kind := input.DispatchTouchEventTypeTouchStart
	for _, at := range path {
		p.touch(kind, &input.TouchPoint{X: at.X, Y: at.Y})
		kind = input.DispatchTouchEventTypeTouchMove
		time.Sleep(20 * time.Millisecond)
	}
	p.touch(input.DispatchTouchEventTypeTouchEnd)
}

func (p tab) typeIn(element, keys string) {
	p.tb.Helper()
	evaluate[bool](p, "const e = "+element+"; e.focus(); e.select?.(); true")
	p.do(chromedp.KeyEvent(keys))
}
