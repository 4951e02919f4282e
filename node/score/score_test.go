package score

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"zawa/node"
	"zawa/presets"
)

const (
	clean = "0    /wind/strength 4\n2.5  /wind/strength 18 over 4.5   # a gust\n6    /strike 0.9\n6 /wind/model sine\n"
	sound = "0 /wind/strength 4; 2.5 /ramp /wind/strength 18 4.5; 6 /strike 0.9; 6 /wind/model sine; 7 s"
)

func read(name, text string) string {
	s, err := Decode(name, []byte(text))
	if err != nil {
		return err.Error()
	}
	return summary(s)
}

func summary(s *Score) (text string) {
	for _, c := range s.Cues {
		text += fmt.Sprintf("%g %v; ", c.Time, c.Message)
	}
	return text + fmt.Sprintf("%g s", s.Length)
}

func inUTF16(text string) string {
	data := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

var saved = map[string]string{
	"clean":           clean,
	"byte-order mark": "\ufeff" + clean,
	"UTF-16":          inUTF16(clean),
	"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
	"CR":              strings.ReplaceAll(clean, "\n", "\r"),
	"no last newline": strings.TrimSpace(clean),
	"tabs":            strings.ReplaceAll(clean, " ", "\t"),
	"Shift JIS":       "# \x95\x97\x83\x5c\n" + clean,
	"Latin-1":         "# B\xf6e\n" + clean,
	"capitals":        strings.ToUpper(clean),
	"decimal commas":  strings.ReplaceAll(clean, ".", ","),
	"three decimals":  strings.NewReplacer("2.5", "2,500", "0.9", "0,900").Replace(clean),
	"no slashes":      strings.ReplaceAll(clean, " /", " "),
	"full width":      strings.NewReplacer("18", "１８", " ", "\u3000").Replace(clean),
	"out of order":    "6 /strike .9#now\n\n0:02.5 ramp Wind/Strength 18 4.5\n6s /wind/model \"sine\"\n0 /wind/strength +4",
}

func TestScoresAsPeopleSaveThem(t *testing.T) {
	for form, text := range saved {
		if got := read("a.txt", text); !strings.EqualFold(got, sound) {
			t.Errorf("%s: got %s", form, got)
		}
	}
}

var faults = map[string]string{
	"1 /wind/strenght 4":          `did you mean "/wind/strength"`,
	"1 /wind/strength 400":        "40",
	"1 /wind/strength nan":        "/wind/strength",
	"1 /wind/strength fast":       "fast",
	"1 /wind/strength":            "/wind/strength",
	"1 /wind/strength 4 ovre 3":   "/wind/strength",
	"1 /wind/strength 400 over 3": "40",
	"1 /wind/strength 4 over":     "address value over seconds",
	"1 /wind/strength 4 over -3":  "between 0 and a year",
	"1 /strike 1 over 3":          "/strike",
	"/strike 1":                   "starts with its time",
	"-0:30 /strike":               "between 0 and a year",
	"nan /strike":                 "between 0 and a year",
	"1:75 /strike":                "written as 2.5, 500ms, 1:30",
	"3":                           "an address should follow",
	"1,500 /strike":               "could be 1.5 or 1500",
	"#REF!\t/strike":              "spreadsheet",
	"1\t/strike\t#N/A":            "spreadsheet",
	"1,/strike,0.5":               "in another way than the first message",
	"1 /listener/position 1,2":    "x y z, but got 1",
	"1\t/strike/at\t1\t\t3":       "the cell of the y is blank",
	"1 /wind/strength 4dB":        "is in m/s, and cannot be in db",
	"1 /strike 1s":                "no unit",
	"1 /note H4":                  "H4",
	"1 /strike ff 1":              "do not match",
	"00:00:02:12 /strike":         "--fps",
	`1 /preset "pine`:             "not closed",
}

func TestAFaultNamesItsFileLineAndCause(t *testing.T) {
	for line, cause := range faults {
		if got := read("a.txt", "# title\n0 /strike\n"+line); !strings.HasPrefix(got, "a.txt:3: ") || !strings.Contains(got, cause) {
			t.Errorf("%s: got %s", line, got)
		}
	}
}

const oneNote = "MThd\x00\x00\x00\x06\x00\x00\x00\x01\x00\x60MTrk\x00\x00\x00\x08\x60\x90\x3c\x40\x60\xff\x2f\x00"

func TestMIDIFilesAreKnownByContentOrName(t *testing.T) {
	if got := read("song", oneNote); got != "0.5 /midi/in 144 60 64; 1 s" {
		t.Errorf("got %s", got)
	}
	if got := read("song.MID", ""); got != "song.MID: this is not a Standard MIDI File" {
		t.Errorf("got %s", got)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(oneNote)
	for _, text := range saved {
		f.Add(text)
	}
	for line := range faults {
		f.Add(line)
	}
	for _, c := range tables {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Decode("a", []byte(text))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "a:") || strings.Contains(err.Error(), "\n") {
				t.Fatalf("%q is not one line that names the file", err)
			}
			return
		}
		last := 0.0
		for _, c := range s.Cues {
			if err := node.Check(c.Message); err != nil || !(last <= c.Time && c.Time <= s.Length) {
				t.Fatalf("%v at %g s follows %g s in a score of %g s; %v", c.Message, c.Time, last, s.Length, err)
			}
			last = c.Time
		}
	})
}

func TestAScoreOfVersion1AlwaysOpens(t *testing.T) {
	s, err := Load("testdata/score-v1.txt")
	if err != nil {
		t.Fatal(err)
	}
	const want = "0 /wind/strength 4; 0 /wind/model sine; 0 /listener/position 0 1.6 -6; 2.5 /ramp /wind/strength 18 3; " +
		"4 /ramp /wind/direction 90 2; 5 /norm/leaf/size 0.5; 6 /strike 0.9; 6 /strike; 7 /grab 0 2 0; " +
		"7.5 /grab/move 0.25 0 0; 8 /release; 9 /preset sapling 2; 60 /panic; 60 s"
	if got := summary(s); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAVectorRamps(t *testing.T) {
	if got := read("a.txt", "1 /listener/position 0 2 9 over 4"); got != "1 /ramp /listener/position 0 2 9 4; 5 s" {
		t.Errorf("got %s", got)
	}
}

func TestAPresetThatTheNodeLacksIsNamedWithItsLine(t *testing.T) {
	preset, err := presets.Load("sapling")
	if err != nil {
		t.Fatal(err)
	}
	n, err := node.New(preset, node.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	s, err := Decode("a.txt", []byte("9 /preset pine\n1 /preset pien"))
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(s.Check(n)); !strings.HasPrefix(got, "a.txt:2: ") || !strings.Contains(got, `did you mean "pine"`) {
		t.Errorf("got %s", got)
	}
}

func TestLimits(t *testing.T) {
	for text, cause := range map[string]string{
		"0 /strike" + strings.Repeat(" 1", maxWords): "limit of 32 words",
		"1e9 /strike":                                    "a year",
		"0 /" + strings.Repeat("a", 1<<16):               "unknown",
		"0 /wind/strength " + strings.Repeat("a", 1<<16): "/wind/strength",
	} {
		if got := read("a.txt", text); !strings.Contains(got, cause) || len(got) > 400 {
			t.Errorf("%.20s: got %.500s", text, got)
		}
	}
	full := &parser{Score: Score{Cues: make([]node.Cue, maxCues)}, columns: make([]column, 1)}
	if err := full.add(row{cells: []word{{text: "0 /strike"}}}); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}

func TestAScoreLastsUntilItsGustEnds(t *testing.T) {
	for text, length := range map[string]string{"1 /wind/gust": "; 5 s", "1 /wind/gust 10 over 6\n2 /strike": "; 7 s"} {
		if got := read("a.txt", text); !strings.HasSuffix(got, length) {
			t.Errorf("%q: got %s", text, got)
		}
	}
}
