//go:build unix

package tests

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"zawa/node"
)

var (
	prompt  = regexp.MustCompile(`(?m)^\$ (.*)`)
	webLine = regexp.MustCompile(`(?m)^web +http://127\.0\.0\.1:(\d+)`)
)

// commands returns the lines of a block that the reader would type.
func (b codeBlock) commands() (script string) {
	if b.language == "sh" {
		return b.code
	}
	for _, line := range prompt.FindAllStringSubmatch(b.code, -1) {
		script += line[1] + "\n"
	}
	return script
}

// Each page is run from its top, in a folder of its own, by a shell that testdata/manual.sh has prepared.
func TestTheManualsCommandsRun(t *testing.T) {
	t.Parallel()
	clone, _ := filepath.Abs("..")
	prelude, err := os.ReadFile("testdata/manual.sh")
	if err != nil {
		t.Fatal(err)
	}
	running := playOnNull(t, "--web", "127.0.0.1:0", "--monitor", "--set", "wind/strength=0")
	settings := fmt.Sprintf("export HOME=$PWD; ZAWA=%q CLONE=%q OSC_PORT=%s WEB_PORT=%s\n",
		zawa(t), clone, running.port, webLine.FindStringSubmatch(running.stderr.String())[1])

	sent := 0
	for path, page := range readManual(t, clone) {
		t.Run(path, func(t *testing.T) {
			folder := t.TempDir()
			shell(t, folder, `ln -s "$1/examples" .`, clone)
			for _, block := range page.blocks {
				switch script := block.commands(); {
				case block.language == "":
					t.Errorf("this code needs a fence that names its language:\n%s", block.code)
				case block.file != "":
					shell(t, folder, `mkdir -p "$(dirname "$1")" && printf %s "$2" >"$1"`, block.file, block.code)
				case script != "":
					sent += strings.Count(script, "oscsend ")
					shell(t, folder, `eval "$1"; eval "$2"`, settings+string(prelude), script)
				}
			}
		})
	}
	eventually(t, "each oscsend has arrived", func() bool { return strings.Count(running.stdout.String(), " -> ") >= sent })
	if s := running.finish(); s.Rejected > 0 {
		t.Error("a message was refused:\n" + running.stdout.String())
	}
}

// Code within a sentence is often no whole command, so only its words are checked.
func TestTheManualNamesWhatExists(t *testing.T) {
	t.Parallel()
	manPage := strings.ReplaceAll(shell(t, ".", `"$1" manual`, zawa(t)), `\-`, "-")
	targets := shell(t, "..", "cat Makefile")
	addresses := []string{"/norm", "/state", "/page", "/host", "/subscribe", "/unsubscribe", "/usr", "/ucrt64", "/dev"}
	isAddress := func(word string) bool {
		word = strings.TrimRight(word, "/*…")
		return node.Fields(word) != nil || slices.ContainsFunc(addresses, func(other string) bool { return strings.HasPrefix(word+"/", other+"/") }) ||
			slices.ContainsFunc(node.Params(), func(p node.Param) bool {
				return strings.HasPrefix(p.Address+"/", regexp.MustCompile(`^/plant/[^/]+`).ReplaceAllString(word, "/plant/NAME")+"/")
			})
	}
	flag := regexp.MustCompile(`--[a-z][a-z-]*`)
	for path, page := range readManual(t, "..") {
		for _, span := range page.spans {
			words, exists := append(strings.Fields(span), "", ""), true
			switch first := words[0]; {
			case first == "make" && words[1] != "":
				exists = strings.Contains(targets, "\n"+words[1]+":")
			case strings.HasPrefix(first, "/"):
				exists = isAddress(first)
			case first == "zawa" || flag.MatchString(first):
				exists = first != "zawa" || !regexp.MustCompile(`^[a-z]+$`).MatchString(words[1]) || strings.Contains(manPage, ".SS zawa "+words[1])
				for _, name := range flag.FindAllString(span, -1) {
					exists = exists && (name == "--version" || name == "--help" || strings.Contains(manPage, name+`\fR`))
				}
			}
			if !exists {
				t.Errorf("%s: there is no `%s`", path, span)
			}
		}
	}
}
