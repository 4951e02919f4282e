package browser

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
)

var (
	shots     = flag.String("shots", "", "write screenshots to this `folder`")
	shotDelay = flag.Duration("delay", 12*time.Second, "before each screenshot, for the spectrogram to fill")
)

const drawn = `pixels('plant').filter(p => p >>> 24 > 200).length`

func TestALargePlantIsDrawn(t *testing.T) {
	play(t, "--preset", "oak").open(phone).await(drawn, `\d{4}`)
}

func TestScreenshots(t *testing.T) {
	if *shots == "" {
		t.Skip("-shots FOLDER takes them")
	}
	screens := map[string]screen{"desktop": desktop, "laptop": laptop, "tablet": tablet, "phone": phone, "turned": turned}
	for _, preset := range []string{"broadleaf", "oak", "forest", "meadow", "flag", "palm", "reeds", "storm"} {
		for name, on := range screens {
			t.Run(preset+"/"+name, func(t *testing.T) {
				page := play(t, "--preset", preset).open(on)
				time.Sleep(*shotDelay)
				page.shoot(preset + "-" + name)
			})
		}
	}
}

// shoot writes a screenshot, if they are wanted.
func (p tab) shoot(name string) {
	p.tb.Helper()
	if *shots == "" {
		return
	}
	picture, err := chromedp.Run(p.life, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.WriteFile(filepath.Join(*shots, name+".png"), picture, 0o666)
	}
	if err != nil {
		p.tb.Fatal(err)
	}
}

// BenchmarkFrame reports the CPU time of the page's thread for each frame. With no GPU, "all" includes filling the pixels.
func BenchmarkFrame(b *testing.B) {
	const frames = 120
	wait := fmt.Sprintf(`(async () => { for (let i = 0; i < %d; i++) await new Promise(requestAnimationFrame); return true; })()`, frames)
	for _, preset := range []string{"broadleaf", "oak", "forest"} {
		b.Run(preset, func(b *testing.B) {
			page := play(b, "--preset", preset).open(desktop)
			evaluate[bool](page, wait)
			if _, err := chromedp.Call(page.life, performance.Enable, performance.EnableParams{TimeDomain: performance.EnableTimeDomainThreadTicks}); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				evaluate[bool](page, wait)
			}
			result, err := chromedp.Call(page.life, performance.GetMetrics, cdp.Empty{})
			if err != nil {
				b.Fatal(err)
			}
			for _, m := range result.Metrics {
				if unit := map[string]string{"ScriptDuration": "script-ms/frame", "TaskDuration": "all-ms/frame"}[m.Name]; unit != "" {
					b.ReportMetric(1000*m.Value/float64(frames*b.N), unit)
				}
			}
			b.ReportMetric(float64(frames*b.N)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}
