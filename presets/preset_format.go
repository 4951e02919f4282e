package presets

import (
	"bytes"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"zawa/physics"
)

var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d{0,14})(\.\d+)?(e[-+]\d\d)?$`)

// formatPreset writes a preset with no base. Of settings with one key, the last stands.
func formatPreset(p *Preset) []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "version = %d\n", presetVersion)
	formatSettings(&out, "", p.Settings)
	for _, name := range slices.Sorted(maps.Keys(p.Species)) {
		formatSpecies(&out, name, p.Species[name])
	}
	for _, name := range slices.Sorted(maps.Keys(p.Leaves)) {
		fmt.Fprintf(&out, "\n[leaves.%s]\n", quoted(name))
		for _, s := range p.Leaves[name] {
			fmt.Fprintf(&out, "%s = %s\n", path.Base(s.Address), formatValues(s.Values))
		}
	}
	for _, plant := range p.Plants {
		at := plant.Position
		fmt.Fprintf(&out, "\n[[plant]]\nname = %s\nposition = [%v, %v, %v]\nvariant = %d\n", quoted(plant.Name), at[0], at[1], at[2], plant.Variant)
		if plant.Preset != nil {
			fmt.Fprintf(&out, "preset = %s\n", quoted(plant.Preset.Name))
		}
		formatSettings(&out, "plant.", plant.Settings)
	}
	return out.Bytes()
}

func formatSettings(out *bytes.Buffer, within string, settings []Setting) {
	type line struct{ key, value string }
	var order []string
	tables := map[string][]line{}
	for _, s := range settings {
		table, key, _ := strings.Cut(strings.TrimPrefix(s.Address, "/"), "/")
		if s.Address == "/midi/bind" && len(s.Values) > 0 {
			table, key, s.Values = "midi.cc", strings.TrimPrefix(s.Values[0], "/"), s.Values[1:]
		}
		if key == "" { // as /quality, which must stand before any table
			table, key = "", table
		}
		if tables[table] == nil {
			order = append(order, table)
		}
		key = strings.ReplaceAll(key, "/", ".")
		if table == "midi.cc" { // where strike and strike.body could not both be keys
			key = quoted(strings.ReplaceAll(key, ".", "/"))
		}
		others := slices.DeleteFunc(tables[table], func(l line) bool { return l.key == key })
		tables[table] = append(others, line{key, formatValues(s.Values)})
	}
	if top := slices.Index(order, ""); top > 0 {
		order = slices.Insert(slices.Delete(order, top, top+1), 0, "")
	}
	for _, table := range order {
		if within == "" && table != "" {
			out.WriteByte('\n')
		}
		if table != "" {
			fmt.Fprintf(out, "[%s%s]\n", within, table)
		}
		for _, l := range tables[table] {
			fmt.Fprintf(out, "%s = %s\n", l.key, l.value)
		}
	}
}

func formatValues(values []string) string {
	words := slices.Clone(values)
	for i, word := range words {
		if !plainNumber.MatchString(word) {
			words[i] = quoted(word)
		}
	}
	if len(words) == 1 {
		return words[0]
	}
	return "[" + strings.Join(words, ", ") + "]"
}

// quoted escapes all that is not plain, since the reader straightens typographic quotes and spaces.
func quoted(text string) string {
	var out strings.Builder
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			out.WriteString(`\` + string(c))
		case c >= ' ' && c <= '~' || unicode.IsLetter(c):
			out.WriteRune(c)
		default:
			fmt.Fprintf(&out, `\U%08X`, c)
		}
	}
	return `"` + out.String() + `"`
}

func formatSpecies(out *bytes.Buffer, name string, species physics.Species) {
	fmt.Fprintf(out, "\n[species.%s]\n", quoted(name))
	for _, t := range species.Traits() {
		if len(t.Values) == 1 {
			fmt.Fprintf(out, "%s = %v\n", t.Key, t.Values[0])
		} else {
			fmt.Fprintf(out, "%s = [%v, %v]\n", t.Key, t.Values[0], t.Values[1])
		}
	}
}
