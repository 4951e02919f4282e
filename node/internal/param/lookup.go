package param

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zawa/internal/suggest"
	"zawa/presets"
)

const (
	// NormPrefix starts the twin of each scalar, which takes 0 to 1.
	NormPrefix  = "/norm"
	plantPrefix = "/plant/"
)

var rows, addresses = indexTable()

func indexTable() (rows map[string]*Row, addresses []string) {
	rows = map[string]*Row{}
	var twins []string
	for _, r := range Table {
		rows[r.Address] = r
		if !r.NamesPlant() {
			addresses = append(addresses, r.Address)
		}
		if r.IsScalar() && !r.NamesPlant() {
			twins = append(twins, NormPrefix+r.Address)
		}
	}
	for _, r := range Table {
		if leaf := r.LeafAddress(); leaf != r.Address && rows[leaf] == nil {
			rows[leaf] = r
		}
	}
	return rows, append(addresses, twins...)
}

// LeafAddress returns an address for the row that has no other under it, for clients to whom a folder cannot be a control.
// It is the row's own if that will do, and else such as /strike/trigger or /preset/name. No pattern matches those.
func (r *Row) LeafAddress() string {
	if r.NamesPlant() || !slices.ContainsFunc(Table, func(other *Row) bool { return strings.HasPrefix(other.Address, r.Address+"/") }) {
		return r.Address
	}
	names := map[Type]string{TypeTrigger: "trigger", TypeCommand: "send", TypeText: "name", TypeVector: "xyz"}
	return r.Address + "/" + cmp.Or(names[r.Type], "value")
}

// Addresses returns those that name no plant, and their twins under /norm.
func Addresses() []string { return slices.Clone(addresses) }

// Target is what an address reaches.
type Target struct {
	*Row
	Norm  bool
	Plant string
}

// Path is the target's address, with its plant's name and no /norm.
func (t Target) Path() string { return strings.Replace(t.Address, "NAME", t.Plant, 1) }

// String is the address as it was sent.
func (t Target) String() string {
	if t.Norm {
		return NormPrefix + t.Path()
	}
	return t.Path()
}

// Find takes an address in any case, with or without its first slash.
func Find(address string) (Target, error) {
	if address = strings.ToLower(address); !strings.HasPrefix(address, "/") {
		address = "/" + address
	}
	if r := rows[address]; r != nil {
		return Target{Row: r}, nil
	}
	if plain, ok := strings.CutPrefix(address, NormPrefix); ok && rows[plain] != nil && rows[plain].IsScalar() {
		return Target{Row: rows[plain], Norm: true}, nil
	}
	if rest, ok := strings.CutPrefix(address, plantPrefix); ok {
		return findOfPlant(address, rest)
	}
	if rest, ok := strings.CutPrefix(address, NormPrefix+plantPrefix); ok {
		if t, err := findOfPlant(address, rest); err == nil && t.IsScalar() {
			t.Norm = true
			return t, nil
		}
	}
	return Target{}, unknownAddress(address)
}

// unknownAddress looks for the nearest name only when it is read, which in a flood is seldom.
type unknownAddress string

func (a unknownAddress) Error() string {
	if plain, ok := strings.CutPrefix(string(a), NormPrefix); ok && rows[plain] != nil {
		return fmt.Sprintf("%s has no twin under /norm, as it is not a parameter of one number", plain)
	}
	return suggest.Unknown("address", string(a), addresses).Error()
}

func findOfPlant(address, rest string) (Target, error) {
	name, verb, _ := strings.Cut(rest, "/")
	if err := presets.CheckName(name); err != nil {
		return Target{}, err
	}
	if r := rows[plantPrefix+"NAME/"+verb]; r != nil {
		return Target{Row: r, Plant: name}, nil
	}
	var known []string
	for _, r := range Table {
		if r.NamesPlant() {
			known = append(known, Target{Row: r, Plant: name}.Path())
		}
	}
	return Target{}, suggest.Unknown("address", address, known)
}
