//go:build unix

package tests

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// manualPage is what the tests need of a Markdown file.
type manualPage struct {
	anchors, links, spans []string
	blocks                []codeBlock
}

// codeBlock is fenced code. Its fence may name a file after the language, as in "toml mine.toml".
type codeBlock struct{ language, file, code string }

// readManual returns the pages by their paths under a folder.
func readManual(t *testing.T, root string) map[string]manualPage {
	t.Helper()
	pages := map[string]manualPage{}
	for _, pattern := range []string{"*.md", "docs/*.md", "examples/*.md", "examples/*/*.md"} {
		paths, _ := fs.Glob(os.DirFS(root), pattern) // the patterns are well formed
		for _, path := range paths {
			source, err := os.ReadFile(filepath.Join(root, path))
			if err != nil {
				t.Fatal(err)
			}
			pages[path] = parsePage(source)
		}
	}
	if len(pages["README.md"].links) == 0 {
		t.Fatal("there is no README with links in", root)
	}
	return pages
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`) // as on GitHub

func parsePage(source []byte) (page manualPage) {
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // it returns no error
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Heading:
			page.anchors = append(page.anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(textOf(node, source)), ""), " ", "-"))
		case *ast.Link:
			page.links = append(page.links, string(node.Destination))
		case *ast.Image:
			page.links = append(page.links, string(node.Destination))
		case *ast.CodeSpan:
			page.spans = append(page.spans, strings.ReplaceAll(textOf(node, source), "\n", " "))
		case *ast.CodeBlock, *ast.FencedCodeBlock:
			block := codeBlock{code: string(node.Lines().Value(source))}
			if fenced, ok := node.(*ast.FencedCodeBlock); ok && fenced.Info != nil {
				block.language, block.file, _ = strings.Cut(string(fenced.Info.Value(source)), " ")
			}
			page.blocks = append(page.blocks, block)
		}
		return ast.WalkContinue, nil
	})
	return page
}

func textOf(node ast.Node, source []byte) (all string) {
	if leaf, ok := node.(*ast.Text); ok {
		return string(leaf.Value(source))
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		all += textOf(child, source)
	}
	return all
}

// linkFaults lists the links that lead nowhere, and the pages, pictures and sounds that no link leads to.
// Links to other sites are not followed.
func linkFaults(t *testing.T, root string) (faults []string) {
	t.Helper()
	pages, linked := readManual(t, root), map[string]bool{}
	for path, page := range pages {
		for _, link := range page.links {
			to, err := url.Parse(link)
			if err == nil && to.Host != "" {
				continue
			}
			target := path
			if err == nil && to.Path != "" {
				target = filepath.Join(filepath.Dir(path), to.Path)
				linked[target] = true
				_, err = fs.Stat(os.DirFS(root), target) // which refuses a path out of the root
			}
			if err != nil || to.Fragment != "" && !slices.Contains(pages[target].anchors, to.Fragment) {
				faults = append(faults, fmt.Sprintf("%s: the link to %s is broken", path, link))
			}
		}
	}
	_ = fs.WalkDir(os.DirFS(root), "docs", func(path string, _ fs.DirEntry, _ error) error { // it returns no error
		if !linked[path] && slices.Contains([]string{".md", ".png", ".jpg", ".mp3"}, filepath.Ext(path)) {
			faults = append(faults, "nothing links to "+path)
		}
		return nil
	})
	slices.Sort(faults)
	return faults
}

func checkLinks(t *testing.T, root string) {
	t.Helper()
	for _, fault := range linkFaults(t, root) {
		t.Error(fault)
	}
}

func TestTheManualsLinks(t *testing.T) { checkLinks(t, "..") }

func TestBrokenLinksAreFound(t *testing.T) {
	root := t.TempDir()
	shell(t, root, `mkdir docs && echo "$1" >README.md && echo "$2" >docs/a.md && touch docs/lost.png`,
		"[good](docs/a.md#a-zawa-play-b) [far](https://example.org/x) [heading](docs/a.md#b)", "# A `zawa play`, B\n\n| x |\n|---|\n| ![file](b.png) [out](../..) |")
	want := []string{
		"README.md: the link to docs/a.md#b is broken", "docs/a.md: the link to ../.. is broken",
		"docs/a.md: the link to b.png is broken", "nothing links to docs/lost.png",
	}
	if got := linkFaults(t, root); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
