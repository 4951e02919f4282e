package presets

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"zawa/internal/textfile"
)

type fileKind string

const presetFile, bodyFile fileKind = "preset", "body"

// listing is what a folder holds.
type listing struct {
	files    []listed        // that can be chosen
	taken    map[string]bool // the folded names of all its TOML files
	others   []string        // files that are not TOML, and subfolders
	warnings []string
}

type listed struct {
	file, folded string
	kind         fileKind
}

func (f Folder) list() listing {
	l := listing{taken: map[string]bool{}}
	entries, err := os.ReadDir(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no folder %s; it is made when a preset is saved", f)
	}
	if err != nil && f != "" {
		l.warnings = append(l.warnings, err.Error())
	}
	for _, e := range entries {
		switch file := e.Name(); {
		case strings.HasPrefix(file, "._"), strings.HasPrefix(file, ".") && !isTOML(file), slices.Contains(systemFiles, file):
		case e.IsDir():
			l.others = append(l.others, file+"/")
		case !isTOML(file):
			l.others = append(l.others, file)
		default:
			if err := l.add(f, file); err != nil {
				l.warnings = append(l.warnings, fmt.Sprintf("%s cannot be chosen by name: %v", filepath.Join(string(f), file), err))
			}
		}
	}
	return l
}

// systemFiles are put in a folder unasked.
var systemFiles = []string{"Thumbs.db", "desktop.ini", "__MACOSX"}

func (l *listing) add(f Folder, file string) error {
	one := listed{file: file, folded: foldName(nameOfFile(file))}
	twin := l.taken[one.folded]
	l.taken[one.folded] = true
	var err error
	switch one.kind, err = kindOf(filepath.Join(string(f), file)); {
	case err != nil:
		return err
	case !utf8.ValidString(file):
		return errors.New("its name is in a legacy code page; rename it")
	case one.folded == "" || isTOML(one.folded) || strings.Contains(file, `\`):
		return errors.New(`its name is empty, has a \ or ends in .toml twice; rename it`)
	case twin:
		return errors.New("another file has the same name but for its spelling; rename one")
	case one.kind == presetFile && slices.Contains(reserved, one.folded), one.kind == bodyFile && slices.Contains(Bodies(), one.folded):
		return fmt.Errorf("%s is a built-in %s; rename the file", one.folded, one.kind)
	}
	l.files = append(l.files, one)
	return nil
}

// named returns a file's name, or nothing.
func (l listing) named(name string, kind fileKind) string {
	name = foldName(name)
	for _, one := range l.files {
		if one.folded == name && one.kind == kind {
			return one.file
		}
	}
	return ""
}

func (l listing) names(builtIn []string, kind fileKind) []string {
	names := builtIn
	for _, one := range l.files {
		if one.kind == kind && !slices.Contains(builtIn, one.folded) {
			names = append(names, nameOfFile(one.file))
		}
	}
	return names
}

// bodyPart finds the key that every body has and no preset. The file is not parsed, so that a faulty body is still listed as one.
var bodyPart = regexp.MustCompile(`(?im)^[ \t]*(\[+[ \t]*["']?part["']?[ \t]*\]|["']?part["']?[ \t]*=)`)

// kinds holds a sighting for each path, since pages ask for the list every second.
var kinds sync.Map

type sighting struct {
	size, modified int64
	kind           fileKind
}

func kindOf(path string) (fileKind, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "", errors.New("it is a broken link, or not a plain file")
	}
	now := sighting{info.Size(), info.ModTime().UnixNano(), presetFile}
	if seen, ok := kinds.Load(path); ok && seen.(sighting).size == now.size && seen.(sighting).modified == now.modified {
		return seen.(sighting).kind, nil
	}
	data, err := textfile.ReadBytes(path)
	if err != nil {
		return "", errors.Unwrap(err)
	}
	if text, _ := textfile.Decode(path, data); bodyPart.MatchString(text) { // a fault is told when the file is chosen
		now.kind = bodyFile
	}
	kinds.Store(path, now)
	return now.kind, nil
}
