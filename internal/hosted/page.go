package hosted

import (
	"fmt"
	"os"
	"os/exec"
	"time"

	"zawa/node/web"
)

// showPage serves the page and opens it in a browser, or stops serving it.
func (p *player) showPage(on bool) error {
	if on == (p.pagePort != 0) {
		return nil
	}
	if !on {
		p.stopPage()
		p.pagePort = 0
		return nil
	}
	if err := p.servePage(); err != nil {
		return err
	}
	url := p.pageURL()
	opener := browser(url)
	if named := os.Getenv("BROWSER"); named != "" {
		opener = exec.Command(named, url)
	}
	go func() {
		if err := opener.Run(); err != nil {
			p.log(fmt.Sprintf("the page is at %s, but no browser opened it: %v", url, err))
		}
	}()
	return nil
}

// servePage keeps to the port that it had, where that is free, so that an open page finds each new node.
func (p *player) servePage() (err error) {
	o := web.Options{Rate: p.setup.rate, Channels: p.setup.channels, Node: p.options, Log: p.log}
	o.Node.Live, o.Node.Report = false, nil
	o.Device = func() (string, bool) { return "the host", false }
	for _, port := range []uint32{p.pagePort, 0} {
		o.Address = fmt.Sprint("127.0.0.1:", port)
		if p.page, err = web.Listen(p.node, o); err == nil {
			p.pagePort = uint32(p.page.Addr().Port())
			break
		}
	}
	return err
}

func (p *player) stopPage() {
	if p.page != nil {
		p.page.Close()
		p.page = nil
	}
}

// tidy is for the end of the process: the page keeps its latest export in a file. It does not wait for a long build.
func (p *player) tidy() {
	done := make(chan struct{})
	go func() {
		defer close(done)
		p.mu.Lock()
		defer p.mu.Unlock()
		p.stopPage()
	}()
	select {
	case <-done:
	case <-time.After(time.Second / 4):
	}
}

// pageURL is empty while the page is closed.
func (p *player) pageURL() string {
	if p.page == nil {
		return ""
	}
	return fmt.Sprintf("http://%v/", p.page.Addr())
}
