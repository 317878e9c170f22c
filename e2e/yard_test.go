package e2e

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// yard is a folder with a solver that keeps a log, and whose troubles a test can switch on.
type yard struct {
	t         testing.TB
	dir, file string
}

// The solver is down while the file "down" exists, and makes that file after as many successes as "down-after" says.
// The awk program in "quirk" may sleep or exit before its formulas. The tests call it thousands of times, so it
// starts as few processes as it can, and reads the clock only while the file "timed" exists.
const yardSolver = `#!/bin/sh
P=$HULLFRONT_PROBLEM_DIR
read -r design < "$1"
tick() { now=0; [ ! -e "$P/timed" ] || now=$(date +%s.%N); }
tick; began=$now
[ -e "$P/down-after" ] && [ "$(grep -c '^ok' "$P/log")" -ge "$(cat "$P/down-after")" ] && mv "$P/down-after" "$P/down"
if [ -e "$P/down" ]; then
	echo "licence server 27000@dock does not answer" >&2
	echo "down $began $began $design" >> "$P/log"
	exit 7
fi
verdict=ok
awk -f "$P/quirk" -f "$P/formulas" "$1" || verdict=failed
tick
echo "$verdict $began $now $design" >> "$P/log"
[ $verdict = ok ] || exit 3
`

const yardFormulas = `{ printf "%.17g %.17g %.17g\n", $1*$2 + exp($3)/4, 1/($1*$2*$2) + ($3 - 0.3)^2/9, 30/($1*$2) }`

const yardProblem = `name = "Beam"
simulator = {command = ["./solver.sh"], protocol = "nomad", outputs = ["m", "d", "s"]}
variable = [{name = "b", min = 1, max = 4}, {name = "h", min = 1, max = 4}, {name = "r", min = 0, max = 1}]
objective = [{name = "mass", goal = "minimize", formula = "2*m"}, {name = "sag", goal = "minimize", formula = "d"}]
constraint = [{name = "stress", formula = "s <= 15"}]
`

func newYard(t testing.TB, quirk string) *yard {
	y := &yard{t: t, dir: t.TempDir()}
	y.write("solver.sh", yardSolver)
	y.write("formulas", yardFormulas)
	y.write("log", "")
	y.write("quirk", quirk)
	y.file = y.write("beam.toml", yardProblem)
	return y
}

func (y *yard) write(name, text string) string { return writeFile(y.t, y.dir, name, text) }

func (y *yard) remove(name string) { must(0, os.Remove(filepath.Join(y.dir, name))) }

// edit rewrites the problem file with the given pairs of old and new text.
func (y *yard) edit(pairs ...string) {
	y.write("beam.toml", strings.NewReplacer(pairs...).Replace(yardProblem))
}

// call is one line of the log.
type call struct {
	began, ended float64 // 0 unless the yard is timed
	x            []float64
}

// calls returns those that ended with a verdict: "ok", "failed" or "down".
func (y *yard) calls(verdict string) (calls []call) {
	for line := range strings.Lines(string(must(os.ReadFile(filepath.Join(y.dir, "log"))))) {
		if words := strings.Fields(line); words[0] == verdict && strings.HasSuffix(line, "\n") {
			var numbers []float64
			for _, word := range words[1:] {
				numbers = append(numbers, must(strconv.ParseFloat(word, 64)))
			}
			calls = append(calls, call{numbers[0], numbers[1], numbers[2:]})
		}
	}
	return calls
}

func isNear(a, b []float64, distance float64) bool {
	return slices.EqualFunc(a, b, func(u, v float64) bool { return math.Abs(u-v) <= distance })
}

// solve runs the command of that name on the yard's problem.
func (y *yard) solve(flags string) outcome {
	return command(y.dir, "", append([]string{"solve", y.file}, strings.Fields(flags)...)...)
}

func (y *yard) history(run int) sheet {
	return parseCSV(succeed(y.t, y.dir, "export", fmt.Sprint(run), "--what", "history"))
}

func (s sheet) count(column, value string) int {
	return len(slices.DeleteFunc(s.column(column), func(cell string) bool { return cell != value }))
}

// wantSaid fails the test unless a command ended with the code, and said all the texts.
func wantSaid(t testing.TB, got outcome, code int, texts ...string) {
	t.Helper()
	if got.code != code || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(got.stderr, text) }) {
		t.Fatalf("wanted the code %d and %q, and got %d and: %s", code, texts, got.code, got.stderr)
	}
}

// process is a command in the background.
type process struct {
	*exec.Cmd
	mu     sync.Mutex
	stderr bytes.Buffer
}

func background(t testing.TB, data string, environment []string, args ...string) *process {
	p := &process{Cmd: exec.Command(program, append(args, "--data", data)...)}
	p.Stderr, p.Env = p, append(os.Environ(), environment...)
	must(0, p.Start())
	t.Cleanup(func() { _ = p.Process.Kill() })
	return p
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.stderr.Write(data)
}

func (p *process) said() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.stderr.String()
}

func (p *process) end() outcome {
	_ = p.Wait()
	return outcome{stderr: p.said(), code: p.ProcessState.ExitCode()}
}
