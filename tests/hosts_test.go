//go:build unix

package tests

import (
	"fmt"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

// exampleAt returns an example's text, with the node's usual port changed for that of a test's own.
func exampleAt(t *testing.T, path, port string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("../examples", path))
	if err != nil || strings.Count(string(text), "9292") != 1 {
		t.Fatalf("%s does not name the port once: %v", path, err)
	}
	return strings.Replace(string(text), "9292", port, 1)
}

func (r remote) await(address string, value float64) {
	r.t.Helper()
	eventually(r.t, fmt.Sprint(address, " is ", value), func() bool { return math.Abs(r.ask(address)-value) < 1e-3 })
}

func (p *process) awaitPrinting(pattern string) {
	p.t.Helper()
	wanted := regexp.MustCompile(pattern)
	eventually(p.t, "it prints "+pattern, func() bool { return wanted.MatchString(p.stdout.String() + p.stderr.String()) })
}

// pdHand works the example's controls by their receive names, as told over TCP, and prints what the patch shows.
const pdHand = `#N canvas 0 0 400 300 12;
#X obj 0 0 loadbang;
#X msg 0 30 connect 127.0.0.1 %d;
#X obj 0 60 netsend;
#X obj 0 90 list;
#X msg 0 120 \; \$1 \$2;
#X obj 150 0 r zawa-gust;
#X obj 150 30 print gust;
#X obj 250 0 r zawa-direction;
#X obj 250 30 print direction;
#X connect 0 0 1 0;
#X connect 1 0 2 0;
#X connect 2 1 3 0;
#X connect 3 0 4 0;
#X connect 5 0 6 0;
#X connect 7 0 8 0;
`

func TestThePdExampleControlsAndFollowsTheNode(t *testing.T) {
	t.Parallel()
	p := playOnNull(t)
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	pd := start(t, nil, "pd", "-nogui", "-nosound", "-nomidi", "-noprefs", "-nrt", "-stderr",
		"-open", writeFile(t, "zawa.pd", exampleAt(t, "pd/zawa.pd", p.port)),
		"-open", writeFile(t, "hand.pd", fmt.Sprintf(pdHand, listener.Addr().(*net.TCPAddr).Port)))
	pd.awaitPrinting(`gust: [1-9]`)
	hand, err := listener.Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer hand.Close()

	r := p.dial()
	fmt.Fprintln(hand, "zawa-strike 1; zawa-strength 14; zawa-direction 90; zawa-size 0.2;")
	r.await("/leaf/size", 0.2)
	r.await("/wind/strength", 14)
	r.await("/wind/direction", 90)
	r.send(packet("/wind/direction", 33))
	pd.awaitPrinting(`direction: set 33`)
	if s := p.finish(); s.Strikes != 1 || s.Rejected != 0 || pd.said("couldn't create")+pd.said("connection failed") > 0 {
		t.Errorf("got %+v, and Pd printed %.1000s", s, pd.stderr.String())
	}

	time.Sleep(2500 * time.Millisecond) // two renewals find the port closed
	playOnNull(t, "--osc", "127.0.0.1:"+p.port, "--set", "wind/direction=77")
	pd.awaitPrinting(`direction: set 77`)
}

func TestTheSuperColliderExampleKnocksAtEachGust(t *testing.T) {
	if _, err := exec.LookPath("sclang"); err != nil || os.Geteuid() == 0 {
		t.Skip("needs sclang (Debian: supercollider-language), which does not run as root")
	}
	t.Parallel()
	p := playOnNull(t, "--monitor", "--set", "wind/model=sine")
	sclang := start(t, []string{"QT_QPA_PLATFORM=offscreen"}, "sclang", writeFile(t, "zawa.scd", exampleAt(t, "supercollider/zawa.scd", p.port)))
	p.awaitPrinting(`/note 74 \S+ -> due in`)
	sclang.awaitPrinting(`(?s)a gust of.*a gust of`)
	p.awaitPrinting(`(?s)/strike .*/strike `)
	if s := p.finish(); s.Strikes < 4+2 || s.Rejected != 0 || s.Params["/wind/strength"] != 12.0 {
		t.Errorf("got %+v", s)
	}
}

// buildGame compiles the Unity package with stand-ins for Unity, and its OSC part once more with none.
func buildGame(t *testing.T) string {
	const code = "../examples/unity/Runtime/"
	game := filepath.Join(t.TempDir(), "game.exe")
	for _, args := range [][]string{
		{"-target:library", "-out:" + game + ".dll"},
		{"-out:" + game, code + "ZawaBehaviour.cs", code + "ZawaTree.cs", "testdata/unity/UnityEngine.cs", "testdata/unity/Game.cs"},
	} {
		if mcs := run(t, nil, "mcs", append(args, "-warnaserror", code+"Osc.cs", code+"ZawaClient.cs")...); mcs.wait() != 0 {
			t.Fatal(mcs.stderr.String())
		}
	}
	return game
}

// The scene is in testdata/unity/Game.cs.
func TestTheUnityExampleDrivesTheNodeAndTakesItsGusts(t *testing.T) {
	t.Parallel()
	program := buildGame(t)
	p := playOnNull(t, "--monitor")
	game := start(t, []string{"LC_ALL=C"}, "mono", program, p.port)

	// The second node knows nothing of the first, so only a renewed subscription finds it.
	for _, isLast := range []bool{false, true} {
		r := p.dial()
		r.await("/wind/strength", 12)
		r.await("/wind/direction", 90)
		r.await("/wind/gustiness", 0.25)
		r.await("/listener/facing", 315)
		for _, message := range []string{"/listener/position 3 2 -6", "/plant/unity1/add -9 0 7", "/strike/at 0.25 1 0 0.5"} {
			p.awaitPrinting(message + " -> applied")
		}
		if isLast {
			break
		}
		game.awaitPrinting(`struck 0.50 (99|100)\.\d+ [56]\.\d+ (199|200)\.`)
		awaitGusts(game)
		if s := p.finish(); s.Strikes != 1 || s.Rejected != 0 {
			t.Errorf("got %+v", s)
		}
		game.awaitPrinting(`(?s)heard.*alone 1.500 -1.00`)
		p = playOnNull(t, "--monitor", "--osc", "127.0.0.1:"+p.port)
	}

	r := p.dial()
	r.send(packet("/strike", 0.1))
	r.await("/wind/strength", 9) // a quarter of the way out from the sphere's centre
	r.await("/wind/direction", 0)
	r.send(packet("/strike", 1))
	p.awaitPrinting(`(?s)/wind/strength 0 -> .*/plant/unity1/remove -> .*/unsubscribe`)
	if s := p.finish(); game.wait() != 0 || s.Rejected != 0 {
		t.Errorf("got %+v, and the game printed %s", s, game.stderr.String())
	}
}

// awaitGusts waits until the gust zone has blown toward -x at many strengths, while the node sounds.
func awaitGusts(game *process) {
	line := regexp.MustCompile(`heard (\S+) -(?:1\.00|0\.9\d) -[1-6]\d\n`)
	eventually(game.t, "the gust zone follows the node's wind", func() bool {
		strengths := map[float64]bool{}
		for _, found := range line.FindAllStringSubmatch(game.stdout.String(), -1) {
			if main, _ := strconv.ParseFloat(found[1], 64); main > 0.5 && main < 2.5 {
				strengths[main] = true
			}
		}
		return len(strengths) >= 10
	})
}
