package inlet

import (
	"fmt"
	"strings"

	"zawa/node"
	"zawa/node/internal/oscwire"
	"zawa/node/internal/param"
)

const maxWildcards = 16

// Router knows what kind of thing each address is. Any goroutine may use it.
type Router struct{ addresses []string }

// NewRouter reads the table of parameters.
func NewRouter() *Router { return &Router{param.Addresses()} }

// IsTrigger reports whether an address makes something happen once, so that no later message makes up for its loss.
func (r *Router) IsTrigger(address string) bool {
	t, err := param.Find(address)
	return err == nil && t.Type == param.TypeTrigger
}

// IsQuestion reports whether a message asks for an answer.
func (r *Router) IsQuestion(m node.Message) bool {
	t, err := param.Find(m.Address)
	return err == nil && t.IsQuery(len(m.Args))
}

// Expand returns a message for each address that a pattern matches and its arguments suit, or else the message itself,
// if its address is known. Only a pattern that starts with /norm reaches the twins there, so that no parameter is set twice.
func (r *Router) Expand(m node.Message) ([]node.Message, error) {
	if !oscwire.IsPattern(m.Address) {
		if _, err := param.Find(m.Address); err != nil {
			return nil, err
		}
		return []node.Message{m}, nil
	}
	if wildcards(m.Address) > maxWildcards {
		return nil, fmt.Errorf("the pattern %.40q is over the limit of %d wildcards", m.Address, maxWildcards)
	}
	var reached []node.Message
	pattern, known := strings.ToLower(m.Address), false
	for _, address := range r.addresses {
		if strings.HasPrefix(address, param.NormPrefix) != strings.HasPrefix(pattern, param.NormPrefix) {
			continue
		}
		matches, err := oscwire.Match(pattern, address)
		if err != nil {
			return nil, fmt.Errorf("%.80s: %w", m.Address, err)
		}
		if known = known || matches; matches && suits(address, m.Args) {
			reached = append(reached, node.Message{Address: address, Args: m.Args})
		}
	}
	switch {
	case !known:
		return nil, fmt.Errorf("the pattern %.80q matches no address", m.Address)
	case len(reached) == 0:
		return nil, fmt.Errorf("no address that %.80q matches takes those arguments", m.Address)
	}
	return reached, nil
}

func wildcards(pattern string) int {
	count := strings.Count(pattern, "//")
	for _, mark := range []string{"*", "?", "[", "{"} {
		count += strings.Count(pattern, mark)
	}
	return count
}

// suits reports whether there are enough arguments, with numbers and names in the right places.
func suits(address string, args []node.Arg) bool {
	p, _ := param.Find(address) // it is one of the table's
	if len(args) == 0 && p.HoldsValue() {
		return true
	}
	for i, field := range p.Fields {
		if i == len(args) {
			return field.Optional
		}
		if _, isNumber := args[i].Number(); isNumber == (field.Type == node.TypeText) {
			return false
		}
	}
	return true
}
