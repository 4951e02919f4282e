//go:build unix

package compat

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// patience is long because shared machines stall; a test that passes never spends it.
const patience = time.Minute

var listening = regexp.MustCompile(`^(osc|web) .*?(127\.0\.0\.1:\d+)`)

// addLive plays, and lists what peers get by OSC and OSCQuery.
func (l listing) addLive(t *testing.T, zawa string) {
	life, stop := context.WithTimeout(t.Context(), 2*patience)
	defer stop()
	statsFile := filepath.Join(t.TempDir(), "stats.json")
	play := exec.CommandContext(life, zawa, "play", "--device", "null", "--midi", "off", "--preset", "sapling",
		"--osc", "127.0.0.1:0", "--web", "127.0.0.1:0", "--stats", statsFile, "--duration", "120")
	said, err := play.StderrPipe()
	must(t, err)
	must(t, play.Start())
	at := map[string]string{}
	for lines := bufio.NewScanner(said); lines.Scan() && !strings.HasPrefix(lines.Text(), "playing"); {
		t.Log(lines.Text())
		if found := listening.FindStringSubmatch(lines.Text()); found != nil {
			at[found[1]] = found[2]
		}
	}
	l.addSubscription(t, at["osc"])
	l.addJSON(t, "oscquery ?HOST_INFO", get(t, "http://"+at["web"]+"/?HOST_INFO"))
	l.addJSON(t, "oscquery ?VALUE", get(t, "http://"+at["web"]+"/wind/strength?VALUE"))
	var tree map[string]any
	must(t, json.Unmarshal(get(t, "http://"+at["web"]+"/"), &tree))
	l.addQueryTree(tree)

	must(t, play.Process.Signal(os.Interrupt))
	must(t, play.Wait())
	text, err := os.ReadFile(statsFile)
	must(t, err)
	l.addJSON(t, "play --stats", text)
	var stats struct{ Rejected int }
	must(t, json.Unmarshal(text, &stats))
	l["osc /subscribe and /unsubscribe"] = fmt.Sprint(stats.Rejected, " rejected")
}

// addSubscription asks for news at a second port, and lists it until a strike has been told.
func (l listing) addSubscription(t *testing.T, address string) {
	node, err := net.Dial("udp", address)
	must(t, err)
	defer node.Close()
	news, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	defer news.Close()
	send := func(address string, args ...int) {
		packet := append(padded(address), padded(","+strings.Repeat("i", len(args)))...)
		for _, x := range args {
			packet = binary.BigEndian.AppendUint32(packet, uint32(x))
		}
		_, err := node.Write(packet)
		must(t, err)
	}
	receive := func(from net.Conn) (address, tags string) {
		packet := make([]byte, 1<<16)
		must(t, from.SetReadDeadline(time.Now().Add(patience)))
		if _, err := from.Read(packet); err != nil {
			t.Fatal("a subscriber is told of no strike, or a question gets no answer:", err)
		}
		words := strings.FieldsFunc(string(packet), func(c rune) bool { return c == 0 })
		return words[0], words[1][1:]
	}

	port := news.LocalAddr().(*net.UDPAddr).Port
	send("/subscribe", 20, port)
	send("/strike")
	for address, tags := "", ""; address != "/state/strike"; {
		if address, tags = receive(news); strings.HasPrefix(address, "/state/") {
			for i, tag := range tags {
				l[fmt.Sprintf("osc %s argument %d", address, i+1)] = string(tag)
			}
		}
	}
	send("/unsubscribe", port)
	send("/wind/strength")
	answer, tags := receive(node)
	l["osc answer "+answer] = tags
}

func padded(s string) []byte { return append([]byte(s), make([]byte, 4-len(s)%4)...) }

func get(t *testing.T, url string) []byte {
	response, err := (&http.Client{Timeout: patience}).Get(url)
	must(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(t, err)
	return body
}

func (l listing) addQueryTree(entry map[string]any) {
	access, _ := entry["ACCESS"].(float64)
	for bit, name := range []string{"readable", "writable"} {
		if int(access)>>bit&1 == 1 {
			l.add("oscquery %v is %s", entry["FULL_PATH"], name)
		}
	}
	overloads, _ := entry["OVERLOADS"].([]any)
	for _, signature := range append(overloads, entry) {
		if tags, ok := signature.(map[string]any)["TYPE"]; ok {
			l.add("oscquery %v has type %v", entry["FULL_PATH"], tags)
		}
	}
	contents, _ := entry["CONTENTS"].(map[string]any)
	for _, child := range contents {
		l.addQueryTree(child.(map[string]any))
	}
	delete(entry, "CONTENTS")
	l.addFields("json oscquery ", entry)
}
