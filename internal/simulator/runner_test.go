//go:build unix

package simulator

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/hullfront/hullfront/internal/solve"
)

// contract is what every engine must do.
var contract = map[string]func(*testing.T, Engine){
	"commands run in turn": func(t *testing.T, engine Engine) {
		f := newFixture(t, `echo "$# $HULLFRONT_SLOT" >>steps; cat x.txt >mesh; [ "$(cat x.txt)" != 2.0 ]`)
		r := f.runner(engine, "outputs = ['f']\nprotocol = 'nomad'\nignore_exit_code = true\ncommands = [['./run.sh'], ['sh', '-c', 'cat mesh >$0.output; exit 4']]")
		f.start(r, 3).want(3)
		f.start(r, 2).wantFailure(Failed, "code 1 (command 1 of 2, ./run.sh)")
		if got := contents(filepath.Join(r.Folder([]float64{3}), "steps")); got != "0 0" {
			t.Errorf("the first command got arguments and a slot of %q", got)
		}
	},
	"one command's output is not taken for the next one's": func(t *testing.T, engine Engine) {
		f := newFixture(t, "printf 12")
		const chain = "outputs = ['f']\ncommands = [['./run.sh'], ['sh', '-c', 'grep -v 2.0 x.txt || :']]\n"
		r := f.runner(engine, chain+"protocol = 'nomad'")
		f.start(r, 3.5).want(3.5)
		f.start(r, 2).wantFailure(BadOutput, "printed nothing")
		f.write("case/x.txt", "{{x}}")
		f.start(f.runner(engine, chain+"protocol = 'files'\ncase = 'case'\nread = [{output = 'f', file = 'stdout', line = -1}]"), 4.5).want(4.5)
	},
	"output shows as it comes": func(t *testing.T, engine Engine) {
		f := newFixture(t, "echo step 1; echo meshing >&2; "+gated)
		r := f.runner(engine, nomadTable)
		o, folder := f.start(r, 3), r.Folder([]float64{3})
		f.await("the first lines", func() bool {
			return contents(filepath.Join(folder, stdoutFile)) == "step 1" && contents(filepath.Join(folder, stderrFile)) == "meshing"
		})
		f.write("go", "")
		o.want(3)
	},
	"a wildcard takes the newest result": func(t *testing.T, engine Engine) {
		f := newFixture(t, `[ "$(cat in)" = 1.0 ] || exit 0; mkdir post/1000 post/500; echo 5 >post/500/f.dat; touch -t 202001010000 post/500/f.dat; echo 7 >post/1000/f.dat`)
		f.write("case/in", "{{x}}")
		f.write("case/post/0/f.dat", "9")
		r := f.runner(engine, filesTable+"[[read]]\noutput = 'f'\nfile = 'post/*/f.dat'\nline = -1")
		f.start(r, 1).want(7)
		f.start(r, 2).wantFailure(BadOutput, "wrote no file that matches")
	},
	"examples": func(t *testing.T, engine Engine) {
		variables := []solve.Variable{{Name: "left"}, {Name: "right"}, {Name: "height"}}
		// At a height of 3 m the bars are 5 and √10 m long; the right one carries 80 kN upwards.
		want := []float64{(20*5 + 30*math.Sqrt(10)) / 1e4, 80e3 * math.Sqrt(10) / 3 / 30e-4 / 1e6}
		for _, name := range []string{"nomad", "dakota", "json", "files"} {
			folder := filepath.Join("..", "..", "examples", name)
			c, faults := Parse(decodeTable(t, contents(filepath.Join(folder, "problem.toml")))["simulator"].(map[string]any))
			if faults != nil {
				t.Fatal(faults)
			}
			r, err := New(c, Setup{Folder: folder, Variables: variables, Engine: engine, Work: t.TempDir()})
			must(t, err)
			hurry(r)
			got, err := r.Evaluate(t.Context(), []float64{20, 30, 3})
			if err != nil || math.Abs(got[0]/want[0]-1) > 1e-14 || math.Abs(got[1]/want[1]-1) > 1e-14 {
				t.Errorf("%s gives %v, %#v; want %v", name, got, err, want)
			}
		}
	},
	"evaluations run side by side": func(t *testing.T, engine Engine) {
		f := newFixture(t, `cp "$1" mine; until [ $(wc -l <"$P/calls") -ge 4 ]; do sleep 0.05; done; cat mine`)
		r := f.runner(engine, nomadTable)
		var outcomes []*outcome
		for i := range 4 {
			outcomes = append(outcomes, f.start(r, float64(i)/3))
		}
		for i, o := range outcomes {
			o.want(float64(i) / 3)
		}
		if got := contents(filepath.Join(f.runner(engine, nomadTable).Folder([]float64{1}), "mine")); got != "1.0" {
			t.Errorf("another runner finds %q in the folder", got)
		}
	},
	"words stay words": func(t *testing.T, engine Engine) {
		f := newFixture(t, `printf '[%s]' "$@" >"$P/words"; echo 1`)
		f.start(f.runner(engine, `command = ["./run.sh", "a b", "it's $(id) *", "", "@name@\n#"]`+"\noutputs = ['f']\nprotocol = 'nomad'"), 1).want(1)
		if got := contents(f.path("words")); got != "[a b][it's $(id) *][][@name@\n#][x.txt]" {
			t.Errorf("the program got %s", got)
		}
	},
	"a failure is retried and described": func(t *testing.T, engine Engine) {
		f := newFixture(t, `[ ! -e dirt ] || exit 9; touch dirt; echo 1; seq 5000 >&2; printf 'no mesh \351' >&2; exit 3`)
		r := f.runner(engine, nomadTable+"retries = 1")
		got := f.start(r, 1).wantFailure(Failed, "code 3")
		if got.ExitCode != 3 || got.Attempts != 2 || got.Folder != r.Folder([]float64{1}) ||
			!strings.HasSuffix(got.Stderr, "5000\nno mesh \uFFFD") || len(got.Stderr) > stderrEnd+10 {
			t.Errorf("got %#v", got)
		}
		f.wantLines("calls", 2)
	},
	"a retry can succeed": func(t *testing.T, engine Engine) {
		f := newFixture(t, `[ $(wc -l <"$P/calls") -eq 2 ] && echo 7 || echo NaN`)
		f.start(f.runner(engine, nomadTable+"retries = 5"), 1).want(7)
		f.wantLines("calls", 2)
	},
	"a timeout ends the children": func(t *testing.T, engine Engine) {
		for _, limit := range []string{"1s", "4s", "16s", "1m"} { // until the program gets under way within it, however busy the machine
			f := newFixture(t, `trap 'echo 1; exit 0' TERM; echo meshing >&2; sleep 600 & echo $$ $! >"$P/pids"; wait`)
			got := f.start(f.runner(engine, nomadTable+"timeout = '"+limit+"'"), 1).wantFailure(TimedOut, "after "+limit)
			if got.ExitCode != NoExitCode {
				t.Errorf("got %#v", got)
			}
			if f.lines("pids") == 1 && strings.HasPrefix(got.Stderr, "meshing") {
				f.awaitDeaths()
				return
			}
		}
		t.Error("the program's stderr is not kept")
	},
	"a stop ends the children and counts for nothing": func(t *testing.T, engine Engine) {
		f := newFixture(t, `[ ! -e "$P/pids" ] || exec echo 5; sleep 600 & echo $$ $! >"$P/pids"; wait`)
		o := f.start(f.runner(engine, nomadTable), 1)
		f.await("the start", func() bool { return f.lines("pids") == 1 })
		o.interrupt(nil)
		f.awaitDeaths()
		f.start(f.runner(engine, nomadTable), 1).want(5)
	},
	"a child may hold the pipes": func(t *testing.T, engine Engine) {
		f := newFixture(t, `sleep 600 & echo $! >"$P/pids"; printf 4`)
		f.start(f.runner(engine, nomadTable), 1).want(4)
		f.awaitDeaths()
	},
	"output is bounded": func(t *testing.T, engine Engine) {
		f := newFixture(t, `head -c 13000000 /dev/zero | tr '\0' x | tee /dev/stderr; printf '\r\n%100000s' 2.5D0`)
		r := f.runner(engine, nomadTable)
		f.start(r, 1).want(2.5)
		for _, name := range []string{stdoutFile, stderrFile} {
			if size := len(contents(filepath.Join(r.Folder([]float64{1}), name))); size > maxCapture || size < maxCapture-10 {
				t.Errorf("%s has %d bytes", name, size)
			}
		}
	},
	"a disk is not full on the program's word alone": func(t *testing.T, engine Engine) {
		f := newFixture(t, `[ ! -e "$P/freed" ] || exec echo 5; echo "write: No space left on device" >&2; exit 1`)
		r := f.runner(engine, nomadTable)
		if _, err := r.Evaluate(t.Context(), []float64{1}); !errors.As(err, new(*Failure)) {
			t.Errorf("got %v", err)
		}
		f.write("freed", "")
		if err := r.Probe(t.Context(), []float64{1}); err != nil || !strings.Contains(contents(filepath.Join(r.Folder([]float64{1}), stderrFile)), "No space") {
			t.Errorf("a probe gives %v, or spoils the design's folder", err)
		}
		r.Forget([]float64{1})
		f.start(r, 1).want(5)
		f.wantLines("calls", 3)
	},
}

func TestLocal(t *testing.T) {
	for name, test := range contract {
		t.Run(name, func(t *testing.T) { t.Parallel(); test(t, Local) })
	}
}

// stubborn ignores SIGTERM, and where it can, has a child that leaves its process group.
func stubborn() string {
	leave := ""
	if isExecutable("setsid") && exists("/proc/self/environ") {
		leave = "setsid"
	}
	return `trap '' TERM; sleep 600 & a=$!; ` + leave + ` sh -c 'echo $$ >>"$0/pids"; exec sleep 600' "$P" & echo $$ $a >>"$P/pids"; wait`
}

func TestStubbornTreeEnds(t *testing.T) {
	t.Parallel()
	f := newFixture(t, stubborn())
	o := f.start(f.runner(Local, nomadTable), 1)
	f.await("the start", func() bool { return f.lines("pids") == 2 })
	o.interrupt(ErrShutdown)
	f.awaitDeaths()
}

func TestATreeEndsAlthoughItsWatchdogIsSlow(t *testing.T) {
	t.Parallel()
	f := newFixture(t, stubborn())
	cmd := exec.Command(f.path("run.sh"))
	cmd.Env = append(os.Environ(), problemVariable+"="+f.dir)
	processes, err := startTree(cmd)
	must(t, err)
	f.await("the start", func() bool { return f.lines("pids") == 2 })
	must(t, processes.watchdog.Process.Signal(syscall.SIGSTOP))
	processes.kill()
	_ = cmd.Wait()
	f.awaitDeaths()
}

// The copying has hardly begun when it is finished, as on a slow disk, and another process still holds the pipe.
func TestOutputInThePipeIsKept(t *testing.T) {
	for range 20 {
		path := filepath.Join(t.TempDir(), stdoutFile)
		c, err := newCapture(path)
		must(t, err)
		inlet := c.inlet
		defer inlet.Close()
		c.inlet = nil
		_, err = inlet.WriteString("12.5")
		must(t, errors.Join(err, c.finish()))
		if got := contents(path); got != "12.5" {
			t.Fatalf("the file holds %q", got)
		}
	}
}

func TestProgramDoesNotOutliveUs(t *testing.T) {
	t.Parallel()
	f := newFixture(t, stubborn())
	us := exec.Command(os.Args[0], "evaluate", f.dir)
	must(t, us.Start())
	f.await("the start", func() bool { return f.lines("pids") == 2 })
	must(t, us.Process.Kill())
	_ = us.Wait()
	f.awaitDeaths()
}

func TestCrash(t *testing.T) {
	f := newFixture(t, `echo 1; kill -s KILL $$`)
	f.start(f.runner(Local, nomadTable), 1).wantFailure(Failed, "signal: killed")
}

func TestSameDesignTakesTurns(t *testing.T) {
	f := newFixture(t, `echo $$ >mine; sleep 0.1; [ "$(cat mine)" = $$ ] && echo 1`)
	r := f.runner(Local, nomadTable+"keep = 'failed'")
	first, second := f.start(r, 0), f.start(r, math.Copysign(0, -1))
	first.want(1)
	second.want(1)
	if left, _ := os.ReadDir(f.path("work")); len(left) > 0 {
		t.Errorf("%v is kept", left)
	}
}

func TestMachineErrors(t *testing.T) {
	f := newFixture(t, "echo 1")
	r := f.runner(Local, nomadTable)
	must(t, os.Remove(f.path("run.sh")))
	f.start(r, 1).wantMachineError("cannot start the program")
	must(t, os.RemoveAll(f.path("work")))
	f.write("work", "a file in the way")
	f.start(r, 1).wantMachineError("cannot prepare the evaluation's folder")
}

func TestCaseFolder(t *testing.T) {
	f := newFixture(t, "exit 1")
	f.write("case/run.sh", "#!/bin/sh\n[ {{x}} = 2.0 ] || cat deep/in mesh/size >out.txt\n")
	f.write("template", "{{x}}\r\n")
	f.write("case/deep/empty", "")
	must(t, os.Symlink("../../template", f.path("case/deep/in")))
	f.write("case/out.txt", "99")
	f.write("case/binary", "\x00{{X}}")
	f.write("meshes/size", "1\n")
	must(t, os.Symlink("../meshes", f.path("case/mesh")))
	r := f.runner(Local, filesTable+readF+"line = 1")
	f.start(r, 0.1).want(0.1)
	f.start(r, 2).wantFailure(BadOutput, "did not write out.txt")
}

func TestDriverWithNeighbours(t *testing.T) {
	f := newFixture(t, `mkdir sub && cd sub && helper <../data >"../$2"`)
	f.write("helper", "#!/bin/sh\ncat")
	f.write("data", "8 {{untouched}}")
	table := "command = ['run.sh']\noutputs = ['f']\nprotocol = 'dakota'\ncase = '.'"
	f.start(f.runner(Local, table), 1).want(8)
	r := f.runner(Local, table)
	f.start(r, 2).want(8)
	if exists(filepath.Join(r.Folder([]float64{2}), "work")) {
		t.Error("the work folder was copied into itself")
	}
}

func TestCheck(t *testing.T) {
	f := newFixture(t, "")
	f.write("plain.sh", "echo 1")
	f.write("dos.sh", "#!/bin/sh\r\necho 1\r\n")
	f.write("odd.sh", "#!/usr/bin/env pithon\n")
	f.write("case/in", "{{x}}")
	f.write("typo/in", "\n{{X}}")
	f.write("fixed/in", "1")
	f.write("wide/in", "\xff\xfe{\x00{\x00x\x00}\x00}\x00")
	for _, c := range []struct{ command, folder, want string }{
		{"'sh', 'plain.sh'", "case", ""},
		{"'./run.sh', '--x={{x}}'", "fixed", ""},
		{"'./gone.sh'", "case", "command: there is no program"},
		{"'no-such-solver'", "case", "on the PATH"},
		{"'sh plain.sh'", "case", "its own quotes"},
		{"'sh', 'gone.sh'", "case", "command: there is no file"},
		{"'plain.sh'", "case", "chmod +x"},
		{"'./case'", "case", "is a folder"},
		{"'./dos.sh'", "case", "Windows line ends"},
		{"'./odd.sh'", "case", "interpreter pithon"},
		{"'./run.sh', '{{X}}'", "case", "command: {{X}} is not a variable"},
		{"'./run.sh'", "gone", "case: there is no folder"},
		{"'./run.sh'", "typo", `case: typo/in, line 2: {{X}} is not a variable; did you mean "x"?`},
		{"'./run.sh', '{{x}}'", "wide", "case: wide/in, it is in UTF-16"},
		{"'./run.sh'", "fixed", "every design would give the same"},
	} {
		table := fmt.Sprintf("command = [%s]\ncase = %q\noutputs = ['f']\nprotocol = 'files'\n%sline = 1", c.command, c.folder, readF)
		if _, got := mustParse(t, table).load(f.dir, vocabulary{variables: testVariables}, ""); !strings.Contains(got.Error(), c.want) || c.want == "" && got != nil {
			t.Errorf("%s in %s gives %q, want %q", c.command, c.folder, got, c.want)
		}
	}
}

func TestAFaultNamesItsCommand(t *testing.T) {
	_, got := mustParse(t, "commands = [['sh'], ['no-such-solver']]\noutputs = ['f']\nprotocol = 'nomad'").load(t.TempDir(), vocabulary{}, "")
	if !strings.HasPrefix(got.Error(), "simulator.commands: in command 2, there is no program") {
		t.Errorf("got %v", got)
	}
}

// BenchmarkEvaluate shows what one local evaluation costs beyond its program.
func BenchmarkEvaluate(b *testing.B) {
	c := &Config{Command: []string{"cat"}, Outputs: []string{"f"}, Protocol: NOMAD, Keep: keepFailed}
	r, err := New(c, Setup{Variables: testVariables, Work: b.TempDir()})
	for err == nil && b.Loop() {
		_, err = r.Evaluate(b.Context(), []float64{1})
	}
	if err != nil {
		b.Fatal(err)
	}
}
