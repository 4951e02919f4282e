//go:build unix

package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// shell runs a script in a folder, with args as $1 and on, and returns what it printed.
func shell(t *testing.T, folder, script string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", append([]string{"-euo", "pipefail", "-c", script, "bash"}, args...)...)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return string(output)
}

func installed(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

func TestAnInstallIsPackedAndWorksFromAnyFolder(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	noteSources()
	folder := t.TempDir()
	withPlugins := ""
	if runtime.GOOS == "linux" {
		withPlugins = plugins(t)
	}
	shell(t, "..", `GOBIN=$1 go install -buildvcs=auto ./cmd/zawa && .ci/dist "$1/zawa" "$1" "$2"`, folder, withPlugins)
	shell(t, folder, "mkdir tarball && tar -xzf zawa-*.tar.gz --strip-components=1 -C tarball")
	prefixes := []string{"tarball"}
	if installed("dpkg-shlibdeps") {
		if depends := shell(t, folder, "dpkg-deb -x zawa_*.deb deb && dpkg-deb -f zawa_*.deb Depends"); !strings.Contains(depends, "portaudio") {
			t.Error("the .deb depends on", depends)
		}
		prefixes = append(prefixes, "deb/usr")
	}
	for _, prefix := range prefixes {
		t.Run(prefix, func(t *testing.T) {
			if checkInstall(t, filepath.Join(folder, prefix)); withPlugins != "" {
				checkInstalledPlugins(t, filepath.Join(folder, prefix))
			}
		})
	}
}

func checkInstall(t *testing.T, prefix string) {
	program, elsewhere := filepath.Join(prefix, "bin/zawa"), t.TempDir()
	if clone, err := os.Stat("../.git"); err == nil && clone.IsDir() && installed("git") {
		if version := shell(t, elsewhere, `"$1" --version`, program); !strings.Contains(version, strings.TrimSpace(shell(t, "..", "git rev-parse HEAD"))) {
			t.Error("the commit is not in", version)
		}
	}
	shell(t, elsewhere, `"$1" render --preset poplar --duration 1 -o rendered.wav`, program)
	shell(t, elsewhere, `"$1" play --device null --midi off --osc off --duration 1 --record played.wav`, program)
	for _, name := range []string{"rendered.wav", "played.wav"} {
		if rms, _ := levels(readWAV(t, filepath.Join(elsewhere, name)).Samples); rms < -70 {
			t.Errorf("%s is at %.0f dBFS", name, rms)
		}
	}

	page := shell(t, prefix, "gzip -dc share/man/man1/zawa.1.gz")
	for _, part := range []string{".SS zawa modes bar", `\fB\-\-block\fR \fIFRAMES\fR`, "(default 256)", `/wind/strength\fR \fIspeed\fR (CC 16)`} {
		if !strings.Contains(page, part) {
			t.Errorf("the man page lacks %s", part)
		}
	}
	shell(t, prefix, "bash -n share/bash-completion/completions/zawa && grep -q compdef share/zsh/*/_zawa && test -s share/fish/*/zawa.fish")
	shell(t, prefix, "grep -q spf13/cobra share/doc/zawa/copyright && test -s share/doc/zawa/examples/pd/zawa.pd")
	checkLinks(t, filepath.Join(prefix, "share/doc/zawa"))
	if installed("systemd-analyze") {
		const verify = `sed "s|=zawa play|=$1 play|" lib/systemd/user/zawa.service >"$2/zawa.service"
			XDG_RUNTIME_DIR=$2 systemd-analyze --user --man=no verify "$2/zawa.service"`
		if complaints := shell(t, prefix, verify, program, elsewhere); strings.Contains(complaints, "zawa.service") {
			t.Error(complaints)
		}
	}
}

func checkInstalledPlugins(t *testing.T, prefix string) {
	const example = `export PKG_CONFIG_PATH=$1/lib/pkgconfig LD_LIBRARY_PATH=$1/lib ZAWA_PROGRAM=
		cc "$1/share/doc/zawa/examples/c/gust.c" $(pkg-config --cflags --libs zawa) -o gust && ./gust sapling 2>/dev/null`
	if !isHeard(floats([]byte(shell(t, t.TempDir(), example, prefix)))) {
		t.Error("the C example is silent")
	}
	shell(t, prefix, "test -s share/zawa/unity/package.json && share/zawa/unity/Plugins/linux/zawa --version && grep -q 'Filipe Coelho' share/doc/zawa/copyright")
	for format, folder := range map[string]string{"vst3": "vst3", "lv2": "lv2", "clap": "clap/zawa"} {
		h := startCommand(t, exec.Command(filepath.Join(plugins(t), "host"), format, modulePath(filepath.Join(prefix, "lib", folder), format)))
		if h.do("activate", hostRate, hostBlock); !isHeard(h.bounce(hostRate / 10)) {
			t.Errorf("the %s plug-in is silent", format)
		}
	}
}
