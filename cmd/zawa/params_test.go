package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"zawa/node"
	"zawa/presets"
)

var updateControls = flag.Bool("update", false, "write the table of docs/controls.md")

func controlsTable() string {
	table := "| Address | Takes | Default | CC | What you hear |\n|---|---|---|---|---|\n"
	for _, p := range node.Params() {
		table += fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", p.Address, describeFields(p), describeDefault(p), describeCC(p), p.Help)
	}
	return table
}

func TestControlsPageIsFresh(t *testing.T) {
	const path, opening, closing = "../../docs/controls.md", "param/table.go. -->\n", "<!-- end of the table"
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	head, _, opened := strings.Cut(string(page), opening)
	_, tail, closed := strings.Cut(string(page), closing)
	switch fresh := head + opening + "\n" + controlsTable() + "\n" + closing + tail; {
	case !opened || !closed:
		t.Fatal("the page has lost the comments around its table")
	case *updateControls:
		if err := os.WriteFile(path, []byte(fresh), 0o600); err != nil {
			t.Fatal(err)
		}
	case fresh != string(page):
		t.Error("docs/controls.md is stale: run go generate ./cmd/zawa")
	}
}

func TestParamsAsJSON(t *testing.T) {
	out, err := executeLine("params", "--json")
	var list []map[string]any
	if err != nil || json.Unmarshal([]byte(out), &list) != nil || len(list) != len(node.Params()) {
		t.Fatalf("got %.200s, %v", out, err)
	}
	for _, p := range list {
		for _, key := range []string{"address", "type", "unit", "min", "max", "default", "cc", "help"} {
			if _, ok := p[key]; !ok {
				t.Errorf("%s has no %s", p["address"], key)
			}
		}
		if got := fmt.Sprintln(p["type"], p["unit"], p["min"], p["max"], p["cc"], p["curve"]); p["address"] == "/leaf/size" && got != "number m 0.01 0.4 18 logarithmic\n" {
			t.Errorf("/leaf/size is %s", got)
		}
	}
}

func checkPresetText(t *testing.T, text string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	p, err := presets.Load(path)
	if err == nil {
		err = node.CheckPreset(p)
	}
	if err != nil {
		t.Errorf("%v in\n%s", err, text)
	}
}

func TestEachListedPresetPrintsAFileThatLoads(t *testing.T) {
	list, err := executeLine("presets")
	if err != nil || strings.Count(list, "\n") != len(presets.Names()) {
		t.Fatalf("got %s, %v", list, err)
	}
	for line := range strings.Lines(list) {
		text, _ := executeLine("presets", strings.Fields(line)[0])
		checkPresetText(t, text)
	}
}

func TestAFoldersPresetIsNotCalledUnknown(t *testing.T) {
	if _, err := executeLine("presets", "--presets", "../../examples/stage", "stage"); err == nil || !strings.Contains(err.Error(), "its file in ../../examples/stage") {
		t.Error("got", err)
	}
}

func TestTheExamplesOnThePresetsPageLoad(t *testing.T) {
	page, err := os.ReadFile("../../docs/presets.md")
	examples := regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllSubmatch(page, -1)
	if len(examples) == 0 {
		t.Fatalf("no examples were found: %v", err)
	}
	for _, example := range examples {
		checkPresetText(t, string(example[1]))
	}
}
