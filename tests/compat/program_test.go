//go:build unix

package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// listProgram builds the program in a folder, and lists what it offers to scripts and to peers.
func listProgram(t *testing.T, dir string) listing {
	zawa, scratch := build(t, dir), t.TempDir()
	run := func(args ...string) []byte { return output(t, scratch, zawa, args...) }

	l := parseListing(string(run("compat-listing")))
	params := run("params", "--json")
	l.addParams(t, params)
	l.addJSON(t, "params", params)
	l.addJSON(t, "tree", run("tree", "--preset", "sapling", "--json"))
	l.addJSON(t, "modes leaf", run("modes", "leaf", "--json"))
	l.addJSON(t, "modes bar", run("modes", "bar", "--length", "0.3", "--diameter", "0.01", "--json"))
	l.addJSON(t, "modes plate", run("modes", "plate", "--length", "0.1", "--width", "0.1", "--thickness", "0.01", "--json"))

	run("render", "--preset", "sapling", "--duration", "0.1", "--stems", "--stats", "stats.json", "-o", "x.wav")
	stats, err := os.ReadFile(filepath.Join(scratch, "stats.json"))
	must(t, err)
	l.addJSON(t, "render --stats", stats)
	files, _ := filepath.Glob(filepath.Join(scratch, "*.wav"))
	for _, file := range files {
		l.add("file render --stems %s", filepath.Base(file))
	}
	l.addLive(t, zawa)
	return l
}

// build adds testdata/list.go to the program, and leaves its source untouched.
func build(t *testing.T, dir string) (program string) {
	scratch := t.TempDir()
	from, err := filepath.Abs("testdata/list.go")
	must(t, err)
	_, err = os.Stat(from) // which also ties the cached result to it
	must(t, err)
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {"cmd/zawa/compat_list.go": from}})
	must(t, err)
	program, overlayFile := filepath.Join(scratch, "zawa"), filepath.Join(scratch, "overlay.json")
	must(t, os.WriteFile(overlayFile, overlay, 0o644))
	output(t, dir, "go", "build", "-buildvcs=false", "-ldflags=-s", "-overlay", overlayFile, "-o", program, "./cmd/zawa")
	return program
}

// addParams holds ranges exactly: a wider one would move what every CC and /norm value means.
func (l listing) addParams(t *testing.T, text []byte) {
	var params []struct {
		Address, Type string
		CC            int
		Args          []struct {
			Type, Unit, Curve string
			Min, Max          float64
			Choices           []string
			Optional          bool
		}
	}
	must(t, json.Unmarshal(text, &params))
	for _, p := range params {
		address := "address " + p.Address
		l[address] = p.Type
		if p.CC != 0 {
			l[fmt.Sprint("cc ", p.CC)] += p.Address
		}
		l.add("%s takes %d arguments", address, len(p.Args))
		for i, a := range p.Args {
			argument := fmt.Sprintf("%s argument %d", address, i+1)
			if l[argument] = a.Type; a.Type != "text" {
				l[argument] += fmt.Sprintf(" from %g to %g %q %s", a.Min, a.Max, a.Unit, a.Curve)
			}
			for _, choice := range a.Choices {
				l.add("%s may be %s", argument, choice)
			}
			if a.Optional {
				l.add("%s takes %d arguments", address, i)
			}
		}
	}
}

func (l listing) addJSON(t *testing.T, from string, text []byte) {
	var value any
	must(t, json.Unmarshal(text, &value))
	l.addFields("json "+from+" ", value)
}

// addFields lists the path and the type of every field.
func (l listing) addFields(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, field := range value {
			l.addFields(path+"."+key, field)
		}
	case []any:
		for _, element := range value {
			l.addFields(path+"[]", element)
		}
	case nil:
		l.add("%s null", path)
	default:
		l.add("%s %T", path, value)
	}
}
