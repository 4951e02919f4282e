//go:build linux

package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

// compileC builds a C program against the library in a folder.
func compileC(t *testing.T, source, library string, flags ...string) string {
	t.Helper()
	noteFiles(source)
	program := filepath.Join(t.TempDir(), "program")
	shell(t, ".", `cc -Wall -Wextra -Werror -I../cmd/libzawa "$1" -L"$2" -Wl,-rpath,"$2" -lzawa -o "$3" "${@:4}"`, append([]string{source, library, program}, flags...)...)
	return program
}

func TestTheCExampleSoundsAsTheRenderDoes(t *testing.T) {
	t.Parallel()
	example := compileC(t, "../examples/c/gust.c", sanitizedPlugins(t), "-fsanitize=address,undefined")
	p := run(t, freshUser(t.TempDir()), example, "sapling")
	if p.wait() != 0 || p.said("the wind blows") != 4 || p.said(" 0.0 m/s") > 0 {
		t.Fatal(p.stderr.String())
	}
	want := rendered(t, writeFile(t, "gust.txt", "0 /wind/strength 3\n0 /ramp /wind/strength 14 3"), 1, "--preset", "sapling")
	got := floats([]byte(p.stdout.String()))
	checkSame(t, "the second before the knock, and the render", got[:len(want)], want)

	broken := writeFile(t, "broken.toml", "version = 1\n[wind]\nstrength = 99\n")
	for _, c := range []struct{ preset, program, cause string }{
		{"oka", "", `did you mean "oak"`},
		{broken, "", "broken.toml:3"},
		{"oak", "/no/such/zawa", "cannot run /no/such/zawa"},
		{"oak", "true", "ended with no answer"},
	} {
		if p := run(t, []string{"ZAWA_PROGRAM=" + c.program}, example, c.preset); p.wait() != 1 || p.said(c.cause) != 1 {
			t.Errorf("%+v: got %s", c, p.stderr.String())
		}
	}
}

func TestTheLibraryLooksOnThePathLast(t *testing.T) {
	t.Parallel()
	alone := t.TempDir()
	shell(t, plugins(t), `cp libzawa.so "$1" && mkdir "$1/zawa"`, alone)
	example := compileC(t, "../examples/c/gust.c", alone)
	for path, cause := range map[string]string{t.TempDir(): "cannot find the program zawa", plugins(t): "unknown preset"} {
		if p := run(t, []string{"ZAWA_PROGRAM=", "PATH=" + path}, example, "oka"); p.said(cause) != 1 {
			t.Errorf("with %s as the path, got %s", path, p.stderr.String())
		}
	}
}

// The checks are in testdata/library.c.
func TestTheLibraryKeepsItsWordUnderTheThreadSanitizer(t *testing.T) {
	t.Parallel()
	noteFiles("testdata/library.c")
	program := filepath.Join(t.TempDir(), "library")
	env := append(freshUser(t.TempDir()), "ZAWA_PROGRAM="+zawaWithoutCgo(t))
	shell(t, ".", `cc -g -fsanitize=thread,undefined -fno-sanitize-recover=all -I../cmd/libzawa testdata/library.c ../cmd/libzawa/{zawa,child,stream,system_posix}.c -o "$1"`, program)
	p := run(t, env, program)
	if p.said("unexpected memory mapping") > 0 {
		t.Skip("this compiler's thread sanitizer does not run on this kernel")
	}
	if p.wait() != 0 {
		t.Error(p.stderr.String())
	}
}

func TestTheLibraryExportsWhatWasReleasedAndNoMore(t *testing.T) {
	t.Parallel()
	header := string(readFile(t, "../cmd/libzawa/zawa.h"))
	for line := range strings.Lines(string(readFile(t, "testdata/zawa-h-v1.txt"))) {
		if !strings.Contains(header, line) {
			t.Errorf("zawa.h has lost %s", line)
		}
	}
	for _, name := range strings.Fields(shell(t, plugins(t), "nm -D --defined-only --format=just-symbols libzawa.so")) {
		if !strings.Contains(header, name+"(") {
			t.Errorf("%s is exported, but is not in zawa.h", name)
		}
	}
}

// Go in Mono's own process crashes under the Boehm collector, which is Unity's. The game is testdata/unity/MixerGame.cs.
func TestTheUnityPackagePlaysUnderBothOfMonosCollectors(t *testing.T) {
	t.Parallel()
	noteFiles("../examples/unity/*/*.cs", "testdata/unity/*")
	build, game := plugins(t), filepath.Join(t.TempDir(), "game.exe")
	shell(t, ".", `mcs -warnaserror -out:"$2" "$1"/unity/*/*.cs testdata/unity/{UnityEngine,MixerGame}.cs`, build, game)
	assets := filepath.Dir(writeFile(t, "own.toml", "version = 1\nbase = \"sapling\"\n"))
	for _, mono := range []string{"mono-sgen", "mono-boehm"} {
		t.Run(mono, func(t *testing.T) {
			t.Parallel()
			project := t.TempDir()
			shell(t, project, `mkdir Packages && ln -s "$1/unity" Packages/org.zawa.unity`, build)
			p := start(t, append(freshUser(project), "LD_LIBRARY_PATH="+build+"/unity/Plugins/linux"), "env", "-C", project, mono, game, assets)
			defer func() {
				if t.Failed() {
					t.Log(p.stdout.String(), p.stderr.String())
				}
			}()
			p.awaitPrinting("the gusts come back")
			p.awaitPrinting("stopped True")
			if p.wait() != 0 || p.said("\n") != 1 || p.said("zawa: /leaf/size: 7 is out of range") != 1 {
				t.Error("it should end well, with one warning")
			}
			shell(t, project, "Game_Data/Plugins/zawa --version")
		})
	}
}
