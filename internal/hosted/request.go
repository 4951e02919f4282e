package hosted

import (
	"errors"
	"fmt"
	"strings"

	"zawa/internal/sliders"
	"zawa/node"
	"zawa/node/score"
)

func (p *player) answer(r request, text string) (string, error) {
	switch r {
	case requestSend:
		return "", p.sendLine(text)
	case requestAsk:
		return p.ask(text)
	case requestSync:
		p.keep()
		return "", nil
	case requestTidy:
		p.tidy()
		return "", nil
	}
	return "", fmt.Errorf("request %d is unknown to this release", r)
}

// sendLine acts at once on a line of a score that has no time.
func (p *player) sendLine(line string) error {
	line = strings.TrimSpace(line)
	m, lineErr := parseLine(line)
	p.mu.Lock()
	defer p.mu.Unlock()
	address, value, _ := strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
	value, _, _ = strings.Cut(value, "#")
	if isOwn, err := p.setOwn(address, strings.Trim(value, ` "`)); isOwn {
		return err
	}
	if lineErr != nil {
		return lineErr
	}
	p.used = true
	_, err := p.node.Send(m)
	if err == nil && p.node.Now() == 0 && len(p.early) < mostEarly {
		p.early = append(p.early, m)
	}
	return err
}

func parseLine(line string) (node.Message, error) {
	if line == "" || strings.ContainsAny(line, "\r\n") {
		return node.Message{}, errors.New("expected one line, such as /wind/strength 12")
	}
	s, err := score.Decode("", []byte("0 "+line))
	switch {
	case err != nil && errors.Unwrap(err) != nil:
		return node.Message{}, errors.Unwrap(err) // with no file and line
	case err != nil:
		return node.Message{}, err
	case len(s.Cues) != 1:
		return node.Message{}, fmt.Errorf("expected an address and its values, such as /wind/strength 12, not %.40q", line)
	}
	return s.Cues[0].Message, nil
}

func (p *player) ask(address string) (string, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if address = strings.TrimSpace(address); address == sliders.Page {
		return p.pageURL(), nil
	}
	for _, m := range p.ownSettings() {
		if m.Address == address {
			return m.Args[0].String(), nil
		}
	}
	question := node.Message{Address: address}
	if node.Check(question) == nil { // only a trigger passes with no value, and it would act
		return "", fmt.Errorf("%s holds no value", address)
	}
	result, err := p.node.Send(question)
	if result.Answer == nil {
		return "", err
	}
	_, values, _ := strings.Cut(result.Answer.String(), " ")
	return values, nil
}
