package score

import (
	"fmt"
	"strings"
	"testing"

	"zawa/internal/units"
	"zawa/node"
)

const (
	gust      = "0 /wind/strength 4; 2.5 /wind/strength 18; 2.5 s"
	offCentre = "0.5 /strike 0.8 0.1; 0.5 s"
)

// tables are whole files. What is wanted is their summary, or a part of their error; a warning follows a "!".
var tables = []struct{ name, text, want string }{
	{"commas", "0,/wind/strength,4\n2.5,/wind/strength,18", gust},
	{"commas and spaces", "0, /wind/strength, 4\n2.5 , wind/strength 18,,", gust},
	{"semicolons", "sep=;\n0;/wind/strength;4\n2,5;/wind/strength;18,0", gust},
	{"all quoted", `"0","/wind/strength","4",""` + "\n" + `"2,5","/wind/strength","18",""`, gust},
	{"a Markdown table", "| Time | Address | Value |\n|---|---|---|\n| 0 | /wind/strength | 4 |\n| 2.5 | /wind/strength | 18 |", gust},
	{"a header", "Time\tAddress\tValue\n0\t/wind/strength\t4\n2.5\t/wind/strength\t18", gust},
	{"a header with spaces", "time (ms) address value\n0 /wind/strength 4\n2500 /wind/strength 18", gust},
	{"a title", "3 Pieces, for wind\n\n0 /wind/strength 4\n2.5 /wind/strength 18", gust + "!a.csv:1: this line has no address"},
	{"a title and empty rows", "Strike the set,,\n,,\nTime,Address,Value\n0,/wind/strength,4\n,,\n2.5,/wind/strength,18\n,,", gust},
	{"an unknown language", "Aika;Osoite;Arvo\n0;/wind/strength;4\n2,5;/wind/strength;18", gust},
	{"empty first columns", ",,0,/wind/strength,4\n,,2.5,/wind/strength,18", gust},
	{"notes", "Time,Address,Value,Notes\n0,/wind/strength,4,\"calm, \"\"so\"\"\nfar\"\n2.5,/wind/strength,18,12", gust},
	{"notes first", "#,Comment,Time,Address,Value\n1,see #3,0,/wind/strength,4\n2,“big”,2.5,/wind/strength,18", gust},
	{"notes with no header", "0,/wind/strength,4,calm\n2.5,/wind/strength,18,over the hill", gust + "!column 4 is taken for notes"},
	{"an unknown column", "Time,Address,Value,Page\n0,/wind/strength,4,1\n2.5,/wind/strength,18,1", gust + "!a.csv:1: column 4"},
	{"another order", "Value,Address,Time\n4,/wind/strength,0\n18,/wind/strength,2.5", gust},
	{"numbered values", "Value 2,Value,Address,Time\n0.1,,/strike,0.5", offCentre},
	{"units in the header", "time_ms,address,Value (km/h)\n0,/wind/strength,14.4\n2500,/wind/strength,18 m/s", gust},
	{"a row of units", "Time,Address,Value\nms,,\n0,/wind/strength,4\n2500,/wind/strength,18", gust},
	{"a row of units for values too", "Time,Address,Value\n[ms],-,[km/h]\n0,/wind/strength,14.4\n2500,/wind/strength,64.8", gust},
	{"units in an unknown language", "Storm (concept);Anna\nTijd (ms);Adres;Waarde (km/h)\n0;/wind/strength;14,4\n2 500;/wind/strength;64,8", gust},
	{"a unit in Japanese", "時間(ミリ秒),アドレス,値\n0,/wind/strength,4\n2500,/wind/strength,18", gust},
	{"a unit after a slash", "Offset/ms,Address,Value\n0,/wind/strength,4\n2500,/wind/strength,18", gust},
	{"a unit in camel case", "timeMs,address,value\n0,/wind/strength,4\n2500,/wind/strength,18", gust},
	{"a unit for a heading", "25 fps\nFrame,Address\n50,/strike", "2 /strike; 2 s"},
	{"an unknown unit", "Czas (milisekundy);Adres\n5;/strike", `5 /strike; 5 s!a.csv:1: "milisekundy" in column 1 is no unit`},
	{"minutes and seconds apart", "Min,Sec,Address\n2,30,/strike", "120 /strike; 120 s!a.csv:1: column 2 is a second time"},
	{"a column before the address", "Start,End,Address\n2,5,/strike", "2 /strike; 2 s!a.csv:1: column 2 is taken for notes"},
	{"a unit for three axes", "Time,Address,X,Y,Z,Unit\n0,/listener/position,10,50,-200,cm\n0,/leaf/size,8,,,cm", "0 /listener/position 0.1 0.5 -2; 0 /leaf/size 0.08; 0 s"},
	{"fields by name and by order", "Time,Address,Value,X,Y,Z\n0,/strike/at,0.9,1,2,0.5\n0,/strike,1,,,", "0 /strike/at 1 2 0.5 0.9; 0 /strike 1; 0 s"},
	{"points between semicolons", "1.500;/strike;0.5", "1.5 /strike 0.5; 1.5 s"},
	{"ditto marks", "Time,Address,Notes\n0,/strike,\"\n1,/strike,\"", "0 /strike; 0 s!a.csv:2: a quotation that opens here"},
	{"a comment like an error", "0\t/strike\t#LOUD!", "0 /strike; 0 s!a.csv:1: #LOUD! is taken for a comment"},
	{"an error among the notes", "Time,Address,Notes\n####,Act one,\n0,/strike,#WERT!", "0 /strike; 0 s"},
	{"a column of units", "Time,Address,Value,Unit\n0,/wind/strength,14.4,km/h\n2500 ms,/wind/strength,18,m/s", gust},
	{"a header again", "Time,Address,Value\n0,/wind/strength,4\nTime,Address,Value\n2.5,/wind/strength,18", gust},
	{"a section", "0,/wind/strength,4\nAct two,,\n2.5,/wind/strength,18", gust + "!a.csv:2: this row"},
	{"a section between tabs", "0\t/wind/strength\t4\nAct two\t\t\n2.5\t/wind/strength\t18", gust + "!a.csv:2: this row"},
	{"axes and leaves", "0,/listener/position/x,50cm\n0,/preset/name,Dark Forest over 2", `0 /listener/position/x 0.5; 0 /preset/name "Dark Forest" 2; 0 s`},
	{"comments", "# a, \"b\n0,/wind/strength,4 # c, d\n\"# e, f\",,\n2.5,/wind/strength,18,# g,h", gust},
	{"tabs that line up", "0\t/wind/strength\t\t4\n6\t/strike\t\t\t0.9", "0 /wind/strength 4; 6 /strike 0.9; 6 s"},
	{"tabs that may line up", "0\t/wind/strength\t4\n6\t/note\t\t60", "0 /wind/strength 4; 6 /note 60; 6 s!a.csv:2: two tabs"},
	{"tabs that may hold a cell", "0\t/panic\n0.5\t/strike\t\t0.1", "0 /panic; " + offCentre + "!a.csv:2: two tabs"},
	{"a blank cell", "0.5\t/strike\t\t0.1", offCentre},
	{"a blank cell in CSV", "0.5,/strike,,0.1,,", offCentre},
	{"a blank force", "0,/touch,2,,0.1", "0 /touch 2 0 0.1; 0 s"},
	{"fields by name", "Time,Address,Position,Note,Velocity\n0,/note,,C#4,1\n0.5,/strike,0.1,,", "0 /note 61 1; " + offCentre},
	{"a ramp's column", "Time,Address,Value,Fade\n1,/wind/strength,9,2\n1,/preset,pine,500ms\n1,/strike,,", "1 /ramp /wind/strength 9 2; 1 /preset pine 0.5; 1 /strike; 3 s"},
	{"a ramp in cells", "1,/wind/strength,9,over,2\n1,/wind/strength,9 over 2,,", "1 /ramp /wind/strength 9 2; 1 /ramp /wind/strength 9 2; 3 s"},
	{"a vector in a cell", "0,/listener/position,\"0,1.6,-6\"\n0,/plant/a/add,1,0,2,pine", "0 /listener/position 0 1.6 -6; 0 /plant/a/add 1 0 2 pine; 0 s"},
	{"timecode", "fps 25\n00:00:02:12 /strike", "2.48 /strike; 2.48 s"},
	{"timecode in a header", "Timecode (24 fps),Address\n01:00:00:12,/strike", "3600.5 /strike; 3600.5 s!60 minutes pass"},
	{"nothing", "", "0 s!a.csv: the score has no messages"},
	{"only a header", "Time,Address,Value\n", "0 s!no messages"},

	{"a slip in the first time", "O /strike\n1 /strike", "a.csv:1: a line starts with its time"},
	{"a slip in the first address", "0 strke\n1 /strike", `a.csv:1: unknown address "/strke"`},
	{"no score at all", "dear diary\nit rained", "a.csv:1: a line starts with its time"},
	{"a blank pitch", "0,/note,,0.9", "a.csv:1: /note: the cell of the pitch is blank"},
	{"no column of addresses", "Time,Note,Velocity\n0,C4,0.9", "a.csv:2: this row has no address"},
	{"a blank time", "Time,Address\n0,/strike\n,/strike", "a.csv:3: a line starts with its time"},
	{"a blank value", "0,/wind/strength,,calm\n", "a.csv:1: /wind/strength: a value is missing"},
	{"a bare decimal comma", "2,5,/strike", "a.csv:1: two numbers stand before the address"},
	{"a point among commas", "0,5;/strike\n1.500;/strike", "a.csv:2: this file seems to have decimal commas, so 1.500 could be 1.5 or 1500"},
	{"an accountant's minus", "0,/master/gain,(6)", `a.csv:1: /master/gain: expected a number, not "(6)"`},
	{"beats", "Beat,Address\n1,/strike", "a.csv:2: the header counts time in beat"},
	{"an error cell", "0,/strike,1,#REF!", "a.csv:1: #REF! is a spreadsheet's error"},
	{"an error cell in German", "0;/strike;#NV", "a.csv:1: #NV is a spreadsheet's error"},
	{"an error for the first time", "#¡VALOR!;/strike\n1;/strike", "a.csv:1: #¡VALOR! is a spreadsheet's error"},
	{"a narrow column", "0,/strike\n#####,/strike", "a.csv:2: ##### is a spreadsheet's error"},
	{"a point among semicolons", "Zeit (ms);Adresse\n500;/strike\n1.500;/strike", "a.csv:3: this file seems to have decimal commas"},
	{"a time of day", "12:00:05 AM,/strike", "a.csv:1: 12:00:05 AM is a time of day"},
	{"a blank address", "Time,Address,Value\n0,/strike,1\n1,,0.5", "a.csv:3: this row has no address"},
	{"only a value", "Time,Address,Value\n0,/strike,1\n,,0.5", "a.csv:3: a line starts with its time"},
	{"a line after a long note", "Time,Address,Notes\n0,/strike,\"a\nb\"\n1,/strke,", "a.csv:4: unknown address"},
	{"a workbook", "PK\x03\x04\x14\x00", "a.csv: this is a workbook"},
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	for _, c := range tables {
		want, warning, _ := strings.Cut(c.want, "!a")
		if warning != "" {
			warning = "a" + warning
		} else if !strings.HasPrefix(want, "a.csv") {
			want, warning, _ = strings.Cut(c.want, "!")
		}
		s, err := Decode("a.csv", []byte(c.text))
		if err != nil {
			if !strings.HasPrefix(err.Error(), c.want) {
				t.Errorf("%s: %v", c.name, err)
			}
		} else if summary(s) != want || (warning == "") != (s.Warnings == nil) || !strings.Contains(fmt.Sprint(s.Warnings), warning) {
			t.Errorf("%s: got %s, with the warnings %v", c.name, summary(s), s.Warnings)
		}
	}
}

func TestValuesAsPeopleWriteThem(t *testing.T) {
	for line, want := range map[string]string{
		"500ms /note C4 0.9":                  "0.5 /note 60 0.9",
		"500 ms /note F#3 90% # a sharp":      "0.5 /note 54 0.9",
		"1m30s /note Bb-1":                    "90 /note 10",
		"0:01,500 /note 220Hz":                "1.5 /note 57",
		"1,200.5 /master/gain -6dB":           "1200.5 /master/gain -6",
		"1.200,5 /mix/strike -20 dB":          "1200.5 /mix/strike 0.1",
		"0 /leaf/size 8cm over 250ms":         "0 /ramp /leaf/size 0.08 0.25",
		"0 /ramp /wind/strength 144km/h 1:30": "0 /ramp /wind/strength 40 90",
		"0 /wind/direction 90°":               "0 /wind/direction 90",
		"0 /norm/leaf/size 50%":               "0 /norm/leaf/size 0.5",
		"0 /leaf/stiffness 500 MPa":           "0 /leaf/stiffness 0.5",
		"0 /leaf/density 0.9g/cm3":            "0 /leaf/density 900",
		"0 /master/gain -inf dB":              "0 /master/gain -90",
		"0 /mix/strike -∞":                    "0 /mix/strike 0",
		"0 /midi/in 0x90 0x3C 100":            "0 /midi/in 144 60 100",
		"0,/wind/gust,,2":                     "0 /wind/gust 6 2",
		"0 /midi/mpe on":                      "0 /midi/mpe 1",
		"0 /listener/position 0,1.6,-6":       "0 /listener/position 0 1.6 -6",
		"0 /listener/position (1, 2, 3)":      "0 /listener/position 1 2 3",
		"0 /listener/position 0;1,6;-6":       "0 /listener/position 0 1.6 -6",
		"0 /listener/position 0 1,6 -6":       "0 /listener/position 0 1.6 -6",
		"0 /listener/position 10 0 -20 ft":    "0 /listener/position 3.048 0 -6.096",
		"0 /strike 1 50 %":                    "0 /strike 1 0.5",
		"0 /wind/strength f 12":               "0 /wind/strength 12",
		"0 /wind/strength ,i 12 over 2":       "0 /ramp /wind/strength 12 2",
		"0 /strike T":                         "0 /strike 1",
		"0 /preset sf pine 2":                 "0 /preset pine 2",
		"0 /preset s 2":                       "0 /preset s 2",
		"0 /ramp sff /wind/strength 9 2":      "0 /ramp /wind/strength 9 2",
		"0 /midi/in m 00903c64":               "0 /midi/in 144 60 100",
		"0 /plant/a/add pine 1m 0 50cm":       "0 /plant/a/add pine 1 0 0.5",
	} {
		if got, _, _ := strings.Cut(read("a.txt", line), "; "); got != want {
			t.Errorf("%s: got %s", line, got)
		}
	}
}

func TestEveryUnitOfTheTableCanStandAsAWord(t *testing.T) {
	for _, address := range node.Addresses() {
		for _, f := range node.Fields(address) {
			if f.Unit != "" && !units.IsUnit(f.Unit) {
				t.Errorf("%s is in %s", address, f.Unit)
			}
		}
	}
}
