package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const oneOutput = `variable = [{name = "x", min = 0, max = 1}]
objective = [{name = "o", goal = "minimize", formula = "f"}]
quantity = [{name = "twice", formula = "2*x"}, {name = "later", formula = "f + 1"}]
[simulator]
`

const adder = `command = ["awk", "{ s += $2 } END { print s }", "in.txt"]
protocol = "files"
case = "case"
outputs = ["f"]
read = [{output = "f", file = "stdout", line = -1}]`

// withProgram writes a problem, and the template of its case.
func withProgram(t *testing.T, simulator, template string) (dir, problem string) {
	dir = t.TempDir()
	must(0, os.Mkdir(filepath.Join(dir, "case"), 0o777))
	writeFile(t, dir, "case/in.txt", template)
	return dir, writeFile(t, dir, "p.toml", oneOutput+simulator)
}

func TestProgramsWithoutAWrapper(t *testing.T) {
	t.Parallel()
	shell := func(protocol, outputs, script string) string {
		return fmt.Sprintf("protocol = %q\noutputs = [%s]\ncommand = ['sh', '-c', '%s']\n", protocol, outputs, script)
	}
	for _, c := range []struct{ simulator, template, want, said string }{
		{adder, "a {{x}}\nb {{2*x}}\nc 0 {{ title }} {{x, y}}", "0.75", ""},
		{adder, "a {{twice}}\nb {{ x > 0 ? max(twice, 1.4) : 2 :3d}}", "1.5", ""},
		{adder, "a {{twcie}}", "", `did you mean "twice"?`},
		{adder, "a {{x}}\nb {{2*twcie}}", "", `did you mean "twice"?`},
		{adder, "a {{2*x + y}}", "", `unknown name "y"`},
		{adder, "a {{later}}", "", "needs the output f"},
		{adder, "a {{sqrt(x - 1)}}", "", "{{sqrt(x - 1)}} is not a finite number"},
		{shell("nomad", `"f"`, "echo licence server not found >&2; exit 3"), "", "", "licence server not found\n  Its files are in /"},
		{shell("nomad", `"f", "extra"`, "echo 2 nan"), "", "2", ""},
		{shell("nomad", `"extra", "f"`, "echo 2 nan"), "", "", `output f: "nan" is not a finite number`},
		{shell("dakota", `"f", "Mass"`, `printf "1 mass\n2 f\n" >$1`), "", "2", ""},
		{shell("dakota", `"f"`, `echo {\"functions\": {\"f\": 2.0}} >$1`), "", "2", ""},
		{shell("dakota", `"f"`, "echo 2 f >$1; rm scratch.tmp"), "", "", "set ignore_exit_code = true"},
		{shell("dakota", `"f"`, "echo 2 f >$1; rm scratch.tmp") + "ignore_exit_code = true", "", "2", ""},
		{`command = ["C:\solvers\panel.exe"]`, "", "", "write a path with forward slashes"},
	} {
		dir, problem := withProgram(t, c.simulator, c.template)
		got := command(dir, "x\n0.25\n", "eval", problem)
		if !strings.Contains(got.stderr, c.said) || c.want != "" && parseCSV(got.stdout).column("o")[0] != c.want {
			t.Errorf("%s\nwith %q: got %+v", c.simulator, c.template, got)
		}
		if _, folder, ok := strings.Cut(got.stderr, "Its files are in "); ok {
			must(0, os.RemoveAll(filepath.Dir(strings.TrimSpace(folder))))
		}
	}
}

func TestAFormulaOfWholeNumbersIsWrittenWithoutAPoint(t *testing.T) {
	t.Parallel()
	dir, problem := withProgram(t, adder, "{{2*x + 1}} {{x/2}} {{2.0*x}} {{x**2}}")
	writeFile(t, dir, "p.toml", strings.Replace(oneOutput, "max = 1", "max = 9, type = 'integer'", 1)+adder)
	succeed(t, dir, "solve", problem, "--budget", "1")
	if got := must(os.ReadFile(must(filepath.Glob(dir + "/runs/1/*/in.txt"))[0])); !regexp.MustCompile(`^\d+ \d\.\d \d+\.0 \d+\.0$`).Match(got) {
		t.Errorf("the solver gets %s", got)
	}
}

func TestAChangedQuantityOfATemplateIsAChangedSolver(t *testing.T) {
	t.Parallel()
	dir, problem := withProgram(t, adder, "a {{twice}}")
	succeed(t, dir, "solve", problem, "--budget", "2")
	writeFile(t, dir, "p.toml", strings.Replace(oneOutput, "2*x", "3*x", 1)+adder)
	wantSaid(t, command(dir, "", "solve", problem, "--reuse", "1", "--budget", "0"), 0, "The solver has changed since run 1", "{{twice}}")
}

func TestEvaluationsCountUpAndHaveSlotsOfTheirOwn(t *testing.T) {
	t.Parallel()
	dir, problem := withProgram(t, "protocol = 'dakota'\noutputs = ['f']\ncommand = ['sh', 'tile.sh']", "")
	writeFile(t, dir, "tile.sh", `tile=$HULLFRONT_PROBLEM_DIR/tile$HULLFRONT_SLOT
mkdir "$tile" && [ "$HULLFRONT_SLOT" -lt 4 ] || exit 1
awk '$2 == "eval_id" { print $1 }' "$1" >>"$HULLFRONT_PROBLEM_DIR/ids"
sleep 0.2; rmdir "$tile"; awk '$2 == "x" { print $1 }' "$1" >"$2"`)
	succeed(t, dir, "solve", problem, "--budget", "6", "--workers", "4")
	succeed(t, dir, "resume", "1", "--budget", "9")
	if ids := slices.Sorted(strings.FieldsSeq(string(must(os.ReadFile(filepath.Join(dir, "ids")))))); strings.Join(ids, "") != "123456789" {
		t.Errorf("the ids are %v", ids)
	}
}
