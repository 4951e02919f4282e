package browser

import (
	"fmt"
	"testing"
)

// greenBetween counts the pixels of leaves in a band of the view, between two shares of its height.
func greenBetween(top, bottom float64) string {
	return fmt.Sprintf(`(all => all.slice(%g * all.length, %g * all.length).filter(p => p >>> 24 > 200 && (p & 255) < 0.9 * (p >> 8 & 255)).length)(pixels('plant'))`, top, bottom)
}

func TestABrokenLimbFallsAndIsPutBack(t *testing.T) {
	z := play(t, "--preset", "broadleaf", "--set", "wind/strength=0")
	page := z.open(screen{900, 700, false})
	crown, ground := greenBetween(0, 0.7), greenBetween(0.7, 1)
	page.await(crown, `\d{3}`)
	page.await(ground, `^0$`)
	whole := evaluate[int](page, crown)

	page.click(`$('/break')`)
	page.await(notice, `^A limb of \d\.\d m broke off the tree\.$`)
	page.await(fmt.Sprintf(`%s > 20 && %s < %d`, ground, crown, whole*97/100), `true`)
	page.shoot("broken")

	page.click(`$('/tree/restore')`)
	page.await(ground, `^0$`)
}

func TestRainAndChimesAreOnThePage(t *testing.T) {
	z := play(t, "--preset", "flag", "--set", "wind/strength=0")
	page := z.open(small)
	const blue = `pixels('plant').filter(p => p >>> 24 > 30 && p >>> 24 < 100 && (p >> 16 & 255) > 1.2 * (p & 255)).length`
	page.await(blue, `^\d?\d$`)
	page.typeIn(box("Rain Rate"), "20 mm/h\r")
	z.awaitValue("/rain/rate", "20")
	page.await(blue, `\d{4}`)
	page.shoot("rain")

	page.click(`$('/wind/gust')`)
	z.awaitMessage(`/wind/gust -> applied`)
	page.typeIn(box("Chime Count"), "5\r")
	z.awaitValue("/chime/count", "5")
	page.typeIn(`$('/chime/scale')`, "he")
	z.awaitValue("/chime/scale", "held")
}
