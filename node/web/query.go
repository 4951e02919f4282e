package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"zawa/node"
	"zawa/node/internal/news"
	"zawa/node/internal/param"
)

// The bits of OSCQuery's ACCESS.
const (
	readable = 1 << iota
	writable
)

// extensions are the optional parts of OSCQuery (Vidvox's proposal, third revision) that are served.
var extensions = map[string]bool{
	"ACCESS": true, "VALUE": true, "RANGE": true, "DESCRIPTION": true, "UNIT": true, "CLIPMODE": true, "OVERLOADS": true,
	"LISTEN": true, "PATH_CHANGED": true,
}

var attributes = []string{"FULL_PATH", "CONTENTS", "TYPE", "ACCESS", "VALUE", "RANGE", "DESCRIPTION", "UNIT", "CLIPMODE", "OVERLOADS"}

// units are the table's, as the proposal spells them. It has none for the rest, which keep their own names.
var units = map[string]string{
	"m": "distance.m", "m/s": "speed.m/s", "degrees": "angle.degree", "dB": "gain.db", "s": "time.second", "Hz": "time.hz",
}

var typeTags = map[node.Type]string{node.TypeNumber: "f", node.TypeInteger: "i", node.TypeText: "s"}

// entry is one address of the tree: a container, a method, or both.
type entry struct {
	FullPath    string `json:"FULL_PATH"`
	Description string `json:"DESCRIPTION,omitempty"`
	Access      int    `json:"ACCESS"`
	signature
	Value     []any             `json:"VALUE,omitempty"`
	Overloads []signature       `json:"OVERLOADS,omitempty"`
	Contents  map[string]*entry `json:"CONTENTS,omitempty"`

	leaf *entry // the same method again, within its contents, since Chataigne shows a folder in place of a method that has any
}

// signature describes a list of arguments.
type signature struct {
	Type     string    `json:"TYPE,omitempty"`
	Range    []*span   `json:"RANGE,omitempty"` // null where there is none: Chataigne takes any object for a menu
	Unit     []*string `json:"UNIT,omitempty"`  // likewise
	ClipMode []string  `json:"CLIPMODE,omitempty"`
}

type span struct {
	Min  json.Number `json:"MIN,omitempty"`
	Max  json.Number `json:"MAX,omitempty"`
	Vals []string    `json:"VALS,omitempty"`
}

type hostInfo struct {
	Name       string          `json:"NAME"`
	Extensions map[string]bool `json:"EXTENSIONS"`
	IP         string          `json:"OSC_IP,omitempty"`
	Port       uint16          `json:"OSC_PORT,omitempty"`
	Transport  string          `json:"OSC_TRANSPORT,omitempty"`
}

// attributeOf returns what a request asks for. Some clients give it a value, as in ?HOST_INFO=1; but ?fbclid=1 asks for nothing.
func attributeOf(r *http.Request) string {
	first, _, _ := strings.Cut(r.URL.RawQuery, "&")
	name, value, _ := strings.Cut(strings.ToUpper(first), "=")
	if value != "" && name != "HOST_INFO" && !slices.Contains(attributes, name) {
		return ""
	}
	return name
}

func (s *Server) serveQuery(w http.ResponseWriter, r *http.Request) {
	attribute := attributeOf(r)
	if attribute == "HOST_INFO" {
		writeJSON(w, s.hostInfo(peerOf(r).Addr()))
		return
	}
	switch e := treeOf(s.node).find(r.URL.Path); {
	case e == nil:
		http.Error(w, fmt.Sprintf("there is no address %.80q", r.URL.Path), http.StatusNotFound)
	case attribute == "":
		writeJSON(w, e)
	case !slices.Contains(attributes, attribute):
		http.Error(w, fmt.Sprintf("%.80q is not HOST_INFO or one of %s", attribute, strings.Join(attributes, ", ")), http.StatusBadRequest)
	case attribute == "VALUE" && e.Value == nil:
		w.WriteHeader(http.StatusNoContent)
	default:
		writeJSON(w, e.only(attribute))
	}
}

// writeJSON gives the length, as libossia cannot read chunks.
func writeJSON(w http.ResponseWriter, value any) {
	text, err := json.Marshal(value)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(text)+1))
	_, _ = w.Write(append(text, '\n')) // the client has gone
}

// hostInfo names no OSC port that the client cannot reach, so that it sends by the WebSocket.
func (s *Server) hostInfo(client netip.Addr) hostInfo {
	info := hostInfo{Name: s.options.Name, Extensions: extensions}
	if osc := s.options.OSC; osc.IsValid() && (client.IsLoopback() || !osc.Addr().IsLoopback()) {
		info.Port, info.Transport = osc.Port(), "UDP"
		if !osc.Addr().IsUnspecified() { // or else the host that the client has reached will do
			info.IP = osc.Addr().String()
		}
	}
	return info
}

// treeOf returns the whole address space with its present values. A pattern for plants' names is no address.
func treeOf(n *node.Node) *entry {
	root := &entry{FullPath: "/", Description: "The sound of trees, from their physics."}
	for i, p := range node.Params() {
		row := param.Table[i]
		switch {
		case row.NamesPlant():
			continue
		case row == param.Preset:
			p.Fields[0].Choices = n.Presets()
		case row.IsBody:
			p.Fields[0].Choices = n.Bodies()
		}
		e := root.add(p)
		if e.Access = writable; row.LeafAddress() != p.Address {
			p.Address = row.LeafAddress()
			e.leaf = root.add(p)
			e.leaf.Access = writable
		}
	}
	for _, p := range news.States {
		root.add(p).Access = readable
	}
	for _, m := range values(n) {
		for e := root.find(m.Address); e != nil; e = e.leaf {
			e.Access, e.Value = e.Access|readable, plain(m.Args)
			for i, value := range e.Value {
				if x, isNumber := value.(float64); isNumber {
					e.Value[i] = number(x, e.Type == "i")
				}
			}
		}
	}
	return root
}

// add makes a method, whose type is that of the arguments that it needs. Each optional one adds an overload.
func (e *entry) add(p node.Param) *entry {
	for name := range strings.SplitSeq(p.Address[1:], "/") {
		if e.Contents == nil {
			e.Contents = map[string]*entry{}
		}
		if e.Contents[name] == nil {
			e.Contents[name] = &entry{FullPath: strings.TrimSuffix(e.FullPath, "/") + "/" + name}
		}
		e = e.Contents[name]
	}
	e.Description, e.signature = p.Help, signature{Type: "N"}
	for i, f := range p.Fields {
		if f.Optional {
			e.Overloads = append(e.Overloads, signatureOf(p.Fields[:i+1]))
		} else {
			e.signature = signatureOf(p.Fields[:i+1])
		}
	}
	return e
}

func signatureOf(fields []node.Field) (s signature) {
	anyUnit := false
	for _, f := range fields {
		var values *span
		var unit *string
		clip, whole := "none", f.Type == node.TypeInteger
		if f.Choices != nil {
			values = &span{Vals: f.Choices}
		} else if f.Min < f.Max {
			if values = (&span{Min: number(f.Min, whole), Max: number(f.Max, whole)}); f.Curve != node.Circular {
				clip = "both"
			}
		}
		if f.Unit != "" {
			unit, anyUnit = new(cmp.Or(units[f.Unit], f.Unit)), true
		}
		s = signature{s.Type + typeTags[f.Type], append(s.Range, values), append(s.Unit, unit), append(s.ClipMode, clip)}
	}
	if !anyUnit {
		s.Unit = nil
	}
	return s
}

// number spells a float with its point. libossia takes 0 for an integer, and then drops the range that it is in.
func number(x float64, whole bool) json.Number {
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !whole && !strings.Contains(text, ".") {
		text += ".0"
	}
	return json.Number(text)
}

// find returns nil if there is no such address.
func (e *entry) find(address string) *entry {
	for name := range strings.SplitSeq(strings.ToLower(address), "/") {
		if e != nil && name != "" {
			e = e.Contents[name]
		}
	}
	return e
}

// only returns an object with one attribute, or an empty one if the entry lacks it.
func (e *entry) only(attribute string) map[string]json.RawMessage {
	var all map[string]json.RawMessage
	if text, err := json.Marshal(e); err != nil || json.Unmarshal(text, &all) != nil || all[attribute] == nil {
		return map[string]json.RawMessage{}
	}
	return map[string]json.RawMessage{attribute: all[attribute]}
}
