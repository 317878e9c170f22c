package e2e

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

const towingProblem = `name = "Towing tank"

[simulator]
protocol = "manual"
outputs = ["drag", "volume"]

[[variable]]
name = "L"
unit = "m"
min = 50
max = 70

[[variable]]
name = "B"
unit = "m"
min = 8
max = 12

[[objective]]
name = "drag"
unit = "kN"
goal = "minimize"
formula = "drag"

[[objective]]
name = "volume"
unit = "m³"
goal = "maximize"
formula = "volume"
`

func tow(length, beam float64) (drag, volume float64) {
	return beam*beam/length + length/40, 3 * length * beam
}

// filledIn gives a sheet its results, and rounds the variables as a spreadsheet would.
func filledIn(s sheet) string {
	text := "id,L,B,drag,volume\n"
	for i, id := range s.column("id") {
		length, beam := s.numbers("L")[i], s.numbers("B")[i]
		drag, volume := tow(length, beam)
		text += fmt.Sprintf("%s,%.2f,%.2f,%v,%v\n", id, length, beam, drag, volume)
	}
	return text
}

// wantTowed checks that every design of a history has its own results.
func wantTowed(t testing.TB, history sheet, count int) {
	t.Helper()
	if len(history) != 1+count {
		t.Fatalf("the history has %d designs, not %d", len(history)-1, count)
	}
	for i, length := range history.numbers("L") {
		drag, volume := tow(length, history.numbers("B")[i])
		if !isNear([]float64{drag, volume}, []float64{history.numbers("drag")[i], history.numbers("volume")[i]}, 1e-9) {
			t.Errorf("%v should have %v and %v", history[i+1], drag, volume)
		}
	}
}

func TestAskAndTellWithNoServer(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	file := writeFile(t, data, "tank.toml", towingProblem)
	wantSaid(t, command(data, "", "solve", file, "--budget", "12"), 0, "Run 1: 0 evaluations", "waits to be told", "webapp ask 1")

	sheets := make([]sheet, 3)
	var clients sync.WaitGroup
	for i := range sheets {
		clients.Go(func() { sheets[i] = parseCSV(command(data, "", "ask", "1", "--count", "3").stdout) })
	}
	clients.Wait()
	pending := parseCSV(succeed(t, data, "ask", "1", "--pending"))
	if len(pending) != 10 || !slices.Equal(pending[0], []string{"id", "L", "B", "drag", "volume"}) || pending.count("drag", "") != 9 {
		t.Fatalf("pending are %v", pending)
	}
	slices.SortFunc(sheets, func(a, b sheet) int { return strings.Compare(b[1][0], a[1][0]) })
	wantSaid(t, command(data, filledIn(sheets[0])+"1,,,oops,1\n", "tell", "1"), 2, "row 5, column 4 (drag)")
	wantSaid(t, command(data, filledIn(sheets[0]), "tell", "1"), 0, "Results stored: designs 7, 8, 9.", "results of designs 1 to 6.")
	wantSaid(t, command(data, "", "tell", "1", "--give-back", "4,5,6"), 0, "Given back: designs 4, 5, 6.")
	wantSaid(t, command(data, "id,drag,volume\n2,1,1\n", "tell", "1"), 0, "Results stored: design 2.")

	// The run moves to another machine, with its gaps and its pending designs.
	study := writeFile(t, data, "tank.hullfront", succeed(t, data, "export", "1", "--format", "study"))
	data = t.TempDir()
	succeed(t, data, "import", study)
	wantSaid(t, command(data, "", "tell", "1", writeFile(t, data, "s.csv", filledIn(sheets[2]))), 0, "Design 2 corrected: drag was 1, and is now")
	last := command(data, "", "ask", "1", "--count", "20")
	wantSaid(t, last, 0, "The budget of 12 is all handed out")
	wantSaid(t, command(data, filledIn(parseCSV(last.stdout)), "tell", "1"), 0, "12 evaluations")

	history := succeed(t, data, "export", "1", "--what", "history")
	wantTowed(t, parseCSV(history), 12)
	if ids := strings.Join(parseCSV(history).column("id"), " "); ids != "1 2 3 7 8 9 10 11 12 13 14 15" {
		t.Errorf("the history has the ids %s", ids)
	}
	wantSaid(t, command(data, history, "tell", "1"), 0, "Known already, and unchanged")
	wantSaid(t, command(data, "", "resume", "1", "--budget", "13"), 0, "waits to be told")
	wantSaid(t, command(data, "L,B\n60,9\n", "eval", file), 2, "supplied by you")
	wantSaid(t, command(data, "", "solve", file, "--no-store"), 2, "must be stored")
	wantSaid(t, command(data, "", "solve", writeFile(t, data, "p.toml", strings.Replace(towingProblem, "outputs", "command = ['sh']\noutputs", 1))), 2, "line 5", "takes only outputs")
}

func TestEachProposedHullCanBeHad(t *testing.T) {
	t.Parallel()
	s := serve(t)
	text := s.call("GET", "/problems/cargo-ship/problem.toml", "") + "\n[simulator]\nprotocol = 'manual'\noutputs = ['towed']\n"
	succeed(t, s.data, "solve", writeFile(t, s.data, "ship.toml", strings.Replace(text, "hull.resistance(15)", "towed", 1)))
	designs := parseCSV(succeed(t, s.data, "ask", "1", "--count", "2", "--shapes", filepath.Join(s.data, "shapes")))
	if s.call("GET", "/runs/1/designs/2/hull.stl", "") != string(must(os.ReadFile(filepath.Join(s.data, "shapes", "design-2.stl")))) {
		t.Error("the page and the command give different shapes")
	}
	hull := decode[struct{ Particulars struct{ Length float64 } }](succeed(t, s.data, "hull", filepath.Join(s.data, "shapes", "design-2.csv"), "--draught", designs.column("T")[1], "--speed", "7"))
	if !isNear([]float64{hull.Particulars.Length}, designs.numbers("L")[1:], 1) {
		t.Errorf("design %v has a hull of %v m", designs[2], hull.Particulars.Length)
	}
}

const pythonStudy = `
import os, sys, urllib.request
from hullfront import HullfrontError, optimize

url, problem = sys.argv[1:]
calls = []

def tow(L, B):
    calls.append(L)
    shown = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url + "/api/v1/runs/1/history.csv").read().decode()
    assert len(shown.splitlines()) == len(calls), "the server is behind"
    if len(calls) == 9:
        raise KeyboardInterrupt
    return {"drag": B * B / L + L / 40, "volume": 3 * L * B}

try:
    optimize(problem, tow, budget=20, url=url)
except KeyboardInterrupt:
    front = optimize(problem, lambda x: (x["B"] ** 2 / x["L"] + x["L"] / 40, 3 * x["L"] * x["B"]), url=url, run=1, workers=3)
    print(len(front), "on the front of run", front.run)

def fragile(L, B):
    return (1 / (B < 11), float("nan") if L > 68 else L)

optimize(open(problem).read(), fragile, budget=12, url=url, method="sample")

print(optimize(problem, lambda L, B: None, budget=2, url=url), "is all that a function without results gives")

for function, wrong in ((lambda L, B: mistake, problem), (tow, "tnk")):
    try:
        optimize(wrong, function, url=url, reuse=[1])
    except (NameError, HullfrontError) as error:
        print(error)
`

func TestAPythonFunctionIsOptimised(t *testing.T) {
	t.Parallel()
	s := serve(t)
	writeFile(t, s.data, "hullfront.py", string(must(os.ReadFile("../static/hullfront.py"))))
	python := exec.Command("python3", "-S", writeFile(t, s.data, "study.py", pythonStudy), s.url, writeFile(t, s.data, "tank.toml", towingProblem))
	output, err := python.CombinedOutput()
	for _, want := range []string{fmt.Sprint(s.run(1).FrontSize, " on the front of run 1"), "failed: ZeroDivisionError", "[] is all", "'mistake' is not defined", `protocol = "manual"`} {
		if err != nil || !strings.Contains(string(output), want) {
			t.Fatalf("expected %q, and got %v:\n%s", want, err, output)
		}
	}
	example := exec.Command("python3", "-B", "../examples/manual/truss.py")
	example.Env = append(os.Environ(), "PYTHONPATH=../static", "HULLFRONT_URL="+s.url)
	if output, err := example.CombinedOutput(); err != nil || !strings.Contains(string(output), "The lightest design: {'id'") {
		t.Errorf("the example ends with %v:\n%s", err, output)
	}
	wantTowed(t, parseCSV(s.call("GET", "/runs/1/history.csv", "")), 20)
	sampled := parseCSV(s.call("GET", "/runs/2/history.csv", ""))
	for i, status := range sampled.column("status") {
		if (status == "failed") != (sampled.numbers("B")[i] >= 11 || sampled.numbers("L")[i] > 68) {
			t.Errorf("the design %v has the wrong status", sampled[i+1])
		}
	}
	if bugged := s.run(4); s.run(1).Status != "finished" || len(sampled) != 13 || bugged.Evaluations != 0 {
		t.Errorf("the runs end as %+v, %+v and %+v", s.run(1), s.run(2), bugged)
	}
}

// BenchmarkColdAsk times the whole command, on a problem of 10 variables and 6 outputs with 300 results stored.
func BenchmarkColdAsk(b *testing.B) {
	text := "simulator = { protocol = 'manual', outputs = ['y0', 'y1', 'y2', 'y3', 'y4', 'y5'] }\n"
	for k := range 10 {
		text += fmt.Sprintf("[[variable]]\nname = 'x%d'\nmin = 0\nmax = 1\n", k)
	}
	for j := range 3 {
		text += fmt.Sprintf("[[objective]]\nname = 'y%d'\ngoal = 'minimize'\nformula = 'y%[1]d'\n[[constraint]]\nname = 'g%[1]d'\nformula = 'y%d <= 4'\n", j, j+3)
	}
	data := b.TempDir()
	succeed(b, data, "solve", writeFile(b, data, "p.toml", text), "--budget", "400")
	answer := func(asked sheet) {
		filled := strings.Join(asked[0], ",") + "\n"
		for i, row := range asked[1:] {
			filled += strings.Join(row[:11], ",")
			for j := range 6 {
				y := 0.0
				for k := range 10 {
					y += 1 - math.Cos(2*asked.numbers(fmt.Sprint("x", k))[i]-0.3*float64((j*k+j)%7))
				}
				filled += fmt.Sprint(",", y)
			}
			filled += "\n"
		}
		if got := command(data, filled, "tell", "1"); got.code != 0 {
			b.Fatal(got.stderr)
		}
	}
	for range 15 {
		answer(parseCSV(succeed(b, data, "ask", "1", "--count", "20")))
	}
	succeed(b, data, "tell", "1", writeFile(b, data, "f.csv", "id,failure\n300,so that no design is left in the queue\n"))
	database := string(must(os.ReadFile(filepath.Join(data, "hullfront.db"))))
	for _, count := range []string{"1", "8"} {
		b.Run("count="+count, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				fresh := b.TempDir()
				writeFile(b, fresh, "hullfront.db", database)
				b.StartTimer()
				succeed(b, fresh, "ask", "1", "--count", count)
			}
		})
	}
}

// The table has objectives that are not the raw outputs, so its rows count only once one of them has been told again.
func TestATableGivesAToldRunAHeadStart(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	file := writeFile(t, data, "tank.toml", strings.Replace(towingProblem, "name = \"drag\"\nunit = \"kN\"\ngoal = \"minimize\"\nformula = \"drag\"",
		"name = \"power\"\ngoal = \"minimize\"\nformula = \"2 * drag\"", 1))
	rows := "L,B,power,volume\n66,9.25,,\n"
	for _, x := range [][2]float64{{52, 9}, {58, 11}, {69, 8.5}} {
		drag, volume := tow(x[0], x[1])
		rows += fmt.Sprintf("%v,%v,%v,%v\n", x[0], x[1], 2*drag, volume)
	}
	wantSaid(t, command(data, "", "solve", file, "--budget", "5", "--start-from", writeFile(t, data, "rows.csv", rows)), 0, "stored as run 1", "Not reused yet", "Run 2:")
	asked := parseCSV(succeed(t, data, "ask", "2", "--count", "2"))
	if !slices.Equal(asked.column("L"), []string{"52", "66"}) {
		t.Fatalf("the check and the design without results should come first, and not %v", asked)
	}
	wantSaid(t, command(data, filledIn(asked), "tell", "2"), 0, "2 evaluations, 2 more")
	if more := parseCSV(succeed(t, data, "ask", "2", "--count", "9")); !slices.Equal(more.column("id"), []string{"5", "6", "7"}) {
		t.Errorf("it goes on with %v", more)
	}
}
