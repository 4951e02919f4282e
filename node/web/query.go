package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"zawa/node"
	"zawa/node/internal/news"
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
}

// signature describes a list of arguments.
type signature struct {
	Type     string   `json:"TYPE,omitempty"`
	Range    []span   `json:"RANGE,omitempty"`
	Unit     []string `json:"UNIT,omitempty"`
	ClipMode []string `json:"CLIPMODE,omitempty"`
}

type span struct {
	Min  *float64 `json:"MIN,omitempty"`
	Max  *float64 `json:"MAX,omitempty"`
	Vals []string `json:"VALS,omitempty"`
}

type hostInfo struct {
	Name       string          `json:"NAME"`
	Extensions map[string]bool `json:"EXTENSIONS"`
	IP         string          `json:"OSC_IP,omitempty"`
	Port       uint16          `json:"OSC_PORT,omitempty"`
	Transport  string          `json:"OSC_TRANSPORT,omitempty"`
}

// attributeOf returns what a request asks for. A query such as ?fbclid=1 asks for nothing.
func attributeOf(r *http.Request) string {
	name, value, _ := strings.Cut(r.URL.RawQuery, "=")
	if value != "" {
		return ""
	}
	return strings.ToUpper(name)
}

func (s *Server) serveQuery(w http.ResponseWriter, r *http.Request) {
	attribute := attributeOf(r)
	if attribute == "HOST_INFO" {
		writeJSON(w, s.hostInfo())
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

func writeJSON(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // the client has gone
}

func (s *Server) hostInfo() hostInfo {
	info := hostInfo{Name: s.options.Name, Extensions: extensions}
	if osc := s.options.OSC; osc.IsValid() {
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
	for _, p := range node.Params() {
		if p.Address == "/preset" {
			p.Fields[0].Choices = n.Presets()
		}
		if !strings.Contains(p.Address, "NAME") {
			root.add(p).Access = writable
		}
	}
	for _, p := range news.States {
		root.add(p).Access = readable
	}
	for _, m := range values(n) {
		e := root.find(m.Address)
		e.Access, e.Value = e.Access|readable, plain(m.Args)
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
	for _, f := range fields {
		values, clip := span{Vals: f.Choices}, "none"
		if f.Min < f.Max {
			values.Min, values.Max = &f.Min, &f.Max
			if f.Curve != node.Circular {
				clip = "both"
			}
		}
		unit := cmp.Or(units[f.Unit], f.Unit)
		s = signature{s.Type + typeTags[f.Type], append(s.Range, values), append(s.Unit, unit), append(s.ClipMode, clip)}
	}
	if cmp.Or(s.Unit...) == "" {
		s.Unit = nil
	}
	return s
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
