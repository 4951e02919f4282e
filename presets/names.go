package presets

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// longestName is counted apart, as patterns that did so would take 10 ms to compile.
const longestName = 64

var (
	plainName = regexp.MustCompile(`^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*$`)
	fileName  = regexp.MustCompile(`^[^.\pC\pZ/\\:*?"<>|][^\pC/\\:*?"<>|]*$`)
)

// CheckName refuses a name for a plant or a species that could be taken for a path or an OSC pattern.
func CheckName(name string) error {
	if strings.ContainsRune(name, utf8.RuneError) {
		return fmt.Errorf("the name %.80q is in a legacy code page; use UTF-8", name)
	}
	if !plainName.MatchString(name) || utf8.RuneCountInString(name) > longestName {
		return fmt.Errorf("%.80q is not a name: use up to 64 letters, digits, - and _", name)
	}
	return nil
}

// checkFileName refuses a name for a new preset that some system could not give to a file.
func checkFileName(name string) error {
	if strings.ContainsRune(name, utf8.RuneError) {
		return CheckName(name)
	}
	if !fileName.MatchString(name) || utf8.RuneCountInString(name) > longestName || isTOML(name) {
		return fmt.Errorf(`%.80q is not a name: use up to 64 characters, with no .toml and none of /\:*?"<>|`, name)
	}
	return nil
}

var apostrophes = strings.NewReplacer("\u2018", "'", "\u2019", "'", "\u201c", `"`, "\u201d", `"`)

// foldName returns what the spellings of a name share. Letter case, the width of letters and spaces, and whether
// が is one character or two, as macOS stores it, all differ between keyboards and between machines.
func foldName(name string) string {
	return strings.Join(strings.Fields(apostrophes.Replace(strings.ToLower(norm.NFKC.String(name)))), " ")
}

func isTOML(file string) bool { return strings.EqualFold(filepath.Ext(file), ".toml") }

func nameOfFile(file string) string {
	return strings.TrimSpace(strings.ToLower(norm.NFC.String(strings.TrimSuffix(file, filepath.Ext(file)))))
}

// besideFile returns a path that a file names, counted from that file. If nothing is there, the folder may have come from
// another machine. So it tries ever shorter ends of an absolute path beside the file, with either slash and any spelling.
func besideFile(file, path string) string {
	folder, exact := filepath.Dir(file), filepath.FromSlash(path)
	if !filepath.IsAbs(exact) {
		exact = filepath.Join(folder, exact)
	}
	if _, err := os.Stat(exact); err != nil {
		parts := strings.Split(strings.ReplaceAll(path, `\`, "/"), "/")
		absolute := parts[0] == "" || strings.HasSuffix(parts[0], ":")
		for skip := 0; skip < len(parts) && (skip == 0 || absolute); skip++ {
			if found, ok := findSpelt(folder, parts[skip:]); ok && !sameFile(asPath(found), file) {
				return asPath(found)
			}
		}
	}
	return asPath(exact)
}

func asPath(path string) string {
	if !isPath(path) {
		return "./" + path
	}
	return path
}

func findSpelt(path string, parts []string) (string, bool) {
	for _, part := range parts {
		if part != "." && part != ".." {
			entries, _ := os.ReadDir(path) // then nothing is found
			i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return foldName(e.Name()) == foldName(part) })
			if i < 0 {
				return "", false
			}
			part = entries[i].Name()
		}
		path = filepath.Join(path, part)
	}
	return path, true
}
