//go:build linux

package tests

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
)

var windowsZip = flag.String("zip", "", "the `path` of the zip for Windows, to try under wine")

// unpackForWine makes a prefix in $2, unpacks the zip $1 in $2/zawa, and builds the tests' programs there.
const unpackForWine = `cc=x86_64-w64-mingw32-gcc-posix to=$2/zawa
	unzip -q "$1" -d "$2" && mv "$2"/zawa-* "$to"
	WINEPREFIX=$2/prefix WINEDEBUG=-all wineboot --init >/dev/null 2>&1
	system=$2/prefix/drive_c/windows/system32
	[[ -e $system/bcryptprimitives.dll ]] || $cc -shared testdata/wine/bcryptprimitives.c -o "$system/bcryptprimitives.dll"
	$cc -I"$to" "$to/doc/examples/c/gust.c" -L"$to" -lzawa -o "$to/gust.exe"
	$cc -I"$to" testdata/library.c "$to/libzawa.dll.a" -static -o "$to/library.exe"
	mkdir "$2/include" && ln -s /usr/include/lv2 "$2/include"
	$cc -fms-extensions -Itestdata/wine -I"$2/include" -isystem /usr/share/dpf/distrho/src testdata/host/*.c -static -o "$2/host.exe"`

// hostedUnder returns the processes that libzawa has started in a wine prefix.
func hostedUnder(prefix string) (found []int) {
	all, _ := filepath.Glob("/proc/[0-9]*")
	for _, folder := range all {
		if line, _ := os.ReadFile(folder + "/cmdline"); !bytes.Contains(line, []byte("\x00hosted\x00")) {
			continue
		}
		if env, _ := os.ReadFile(folder + "/environ"); bytes.Contains(env, []byte("WINEPREFIX="+prefix+"\x00")) {
			pid, _ := strconv.Atoi(filepath.Base(folder))
			found = append(found, pid)
		}
	}
	return found
}

func TestTheZipForWindowsWorksUnderWine(t *testing.T) {
	if *windowsZip == "" {
		t.Skip("`make wine` runs this")
	}
	root := t.TempDir()
	folder, prefix := filepath.Join(root, "zawa"), filepath.Join(root, "prefix")
	env := []string{"WINEPREFIX=" + prefix, "WINEDEBUG=-all"}
	defer shell(t, root, `export WINEPREFIX=$1; wineserver --kill || true; wineserver --wait`, prefix)
	shell(t, ".", unpackForWine, *windowsZip, root)
	wine := func(t *testing.T, program string, args ...string) *process {
		p := run(t, env, "wine", append([]string{filepath.Join(folder, program)}, args...)...)
		if p.wait() != 0 {
			t.Fatal(program, "fails:", p.stderr.String())
		}
		return p
	}
	render := filepath.Join(root, "render.wav")
	wine(t, "zawa.exe", "render", "--score", writeFile(t, "phrase.txt", phraseScore), "--duration", fmt.Sprint(phraseSeconds),
		"--preset", "sapling", "--set", "wind/strength=5", "--format", "float32", "-o", render)

	t.Run("library", func(t *testing.T) {
		wine(t, "library.exe")
		if sound := floats([]byte(wine(t, "gust.exe", "sapling").stdout.String())); len(sound) != 4*2*hostRate || !isHeard(sound) {
			t.Error("the C example is silent, or cut short")
		}
	})
	for _, format := range pluginFormats {
		t.Run(format, func(t *testing.T) {
			h := startCommand(t, exec.Command("wine", filepath.Join(root, "host.exe"), format, modulePath(folder, format)), env...)
			h.do("activate", hostRate, hostBlock)
			h.set(0, "/preset", "sapling")
			h.set(0, "/wind/strength", 5)
			h.play(hostBlock)
			h.do("load", h.save())
			checkSame(t, "the bounce and the render", h.bouncePhrase(), readWAV(t, render).Samples)

			h.playUntil("it sounds live", isHeard)
			old := hostedUnder(prefix)[0]
			_ = syscall.Kill(old, syscall.SIGKILL) // a failure shows below
			h.playUntil("there is another process", func([]float32) bool { now := hostedUnder(prefix); return len(now) == 1 && now[0] != old })
			h.playUntil("the sound is back", isHeard)
			_ = h.cmd.Process.Kill()
			_ = h.cmd.Wait()
			eventually(t, "the process has ended with its host", func() bool { return len(hostedUnder(prefix)) == 0 })
		})
	}
}
