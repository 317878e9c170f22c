package e2e

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// solverProblem writes a problem whose solver notes each design as it starts, sleeps,
// and crashes in part of the box. It returns the file, and a reader of those notes.
func solverProblem(t testing.TB, dir string, sleep float64, more string) (file string, started func() []string) {
	writeFile(t, dir, "solver.sh", fmt.Sprintf(`#!/bin/sh
read -r design < "$1"
echo "$design" >> "$HULLFRONT_PROBLEM_DIR/started"
sleep %g
exec awk '$1 > 0.9 { print "mesh <tangled>" > "/dev/stderr"; exit 3 }
	{ printf "iterating\n%%.17g %%.17g\n", $1 + $2*$2, 1 - sqrt($1) + $2 }' "$1"
`, sleep))
	file = writeFile(t, dir, "wing.toml", `name = "Wing"
simulator = {command = ["./solver.sh"], protocol = "nomad", outputs = ["drag", "mass"]}
variable = [{name = "a", min = 0, max = 1, baseline = 0.5}, {name = "b", min = 0, max = 1, baseline = 0.5}]
objective = [{name = "drag", goal = "minimize", formula = "drag"}, {name = "mass", goal = "minimize", formula = "mass"}]
`+more)
	return file, func() []string {
		notes, _ := os.ReadFile(filepath.Join(dir, "started"))
		return slices.Collect(strings.Lines(string(notes)))
	}
}

func TestEachExampleSolvesTheSameTruss(t *testing.T) {
	var fronts []sheet
	for _, protocol := range []string{"nomad", "dakota", "json", "files"} {
		front := parseCSV(succeed(t, t.TempDir(), "solve", "../examples/"+protocol+"/problem.toml", "--method", "modir", "--budget", "15"))
		if fronts = append(fronts, front); len(front) < 3 || !slices.Equal(front.column("id"), fronts[0].column("id")) {
			t.Errorf("%s gives %v", protocol, front)
		}
	}
}

func TestAKilledRunEndsWithTheHistoryOfAnUnbrokenOne(t *testing.T) {
	const budget, workers, kills = 60, 4, 3
	for seed, method := range []string{"auto --set batch=4", "auto --workers 1", "modir-dfmo", "modha"} {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			solve := func(file string) []string {
				return append([]string{"solve", file}, strings.Fields(fmt.Sprintf("--budget %d --workers %d --method %s", budget, workers, method))...)
			}
			calm, data := t.TempDir(), t.TempDir()
			file, calmlyStarted := solverProblem(t, calm, 0, "")
			succeed(t, calm, solve(file)...)

			file, started := solverProblem(t, data, 0.03, "")
			rng, args := rand.New(rand.NewPCG(uint64(seed), 1)), solve(file)
			for range kills {
				moment := len(started()) + 1 + rng.IntN(12)
				cmd := exec.Command(program, append(args, "--data", data)...)
				if err := cmd.Start(); err != nil {
					t.Fatal(err)
				}
				eventually(t, "the moment comes", func() bool { return len(started()) >= min(moment, budget) })
				time.Sleep(time.Duration(rng.IntN(30)) * time.Millisecond)
				_, _ = cmd.Process.Kill(), cmd.Wait()
				args = []string{"resume", "1"}
			}
			succeed(t, data, args...)

			if succeed(t, data, "export", "1", "--what", "history") != succeed(t, calm, "export", "1", "--what", "history") {
				t.Error("the histories differ")
			}
			if count := len(started()); count > len(calmlyStarted())+kills*workers {
				t.Errorf("%d simulations were started: more were repeated than were in flight", count)
			}
		})
	}
}

func TestCtrlCAndAKilledServerLeaveRunsThatGoOn(t *testing.T) {
	dir := t.TempDir()
	file, started := solverProblem(t, dir, 0.25, "")
	s := serveData(t, dir, "--problems", dir)
	cmd := exec.Command(program, "solve", file, "--method", "modha", "--budget", "40", "--workers", "2", "--data", dir)
	var stderr strings.Builder
	if cmd.Stderr = &stderr; cmd.Start() != nil {
		t.Fatal("cannot start")
	}
	eventually(t, "the run is under way", func() bool { return len(started()) > 4 })
	if got := command(dir, "", "resume", "1"); got.code != 1 || !strings.Contains(got.stderr, "another Hullfront process") {
		t.Errorf("a second driver gets %+v", got)
	}
	_, _ = cmd.Process.Signal(os.Interrupt), cmd.Wait()
	if !strings.Contains(stderr.String(), "webapp resume 1") || s.run(1).Status != "stopped" {
		t.Fatalf("after Ctrl-C the run is %+v, and the command said %s", s.run(1), &stderr)
	}

	s.call("POST", "/runs/1/resume", `{"budget": 50}`)
	before := len(started())
	eventually(t, "the server drives it", func() bool { return len(started()) > before+4 })
	s.restart(os.Kill)
	if run := s.await(1, "finished"); run.Evaluations != 50 || len(started()) > 50+2*2 {
		t.Errorf("%d simulations gave %+v", len(started()), run)
	}
}

func TestACheapConstraintCostsNoSimulation(t *testing.T) {
	for _, c := range []struct{ method, formula string }{{"modir-dfmo", "a + b <= 0.7"}, {"modha", "a + b <= 0.7"}, {"auto", "a + b == 0.7"}} {
		dir := t.TempDir()
		file, started := solverProblem(t, dir, 0, fmt.Sprintf("constraint = [{name = 'room', formula = '%s'}]", c.formula))
		succeed(t, dir, "solve", file, "--method", c.method, "--budget", "30")
		history := parseCSV(succeed(t, dir, "export", "1", "--what", "history"))
		if len(started()) != 30 || len(history) != 31 || slices.Contains(history.column("feasible"), "false") {
			t.Errorf("%s: %d simulations gave %v", c.method, len(started()), history)
		}
	}
	dir := t.TempDir()
	file, started := solverProblem(t, dir, 0, "constraint = [{name = 'room', formula = 'a + b <= -1'}]")
	if got := command(dir, "", "solve", file, "--budget", "30"); len(started()) > 0 || !strings.Contains(got.stderr, `breaks "room"`) {
		t.Errorf("got %+v", got)
	}
}

func TestASolverThatCannotWorkIsReportedEarly(t *testing.T) {
	dir := t.TempDir()
	file, started := solverProblem(t, dir, 0, "")
	writeFile(t, dir, "solver.sh", "#!/bin/sh\necho x >> \"$HULLFRONT_PROBLEM_DIR/started\"\necho 'no licence' >&2\nexit 4\n")
	for _, storing := range []string{"--no-store=false", "--no-store"} {
		t.Setenv("TMPDIR", t.TempDir())
		before := len(started())
		got := command(dir, "", "solve", file, "--budget", "30", "--workers", "1", storing)
		if got.code != 1 || len(started())-before != 20 || !strings.Contains(got.stderr, "the first 20 evaluations all failed") || !strings.Contains(got.stderr, "no licence") {
			t.Errorf("%d simulations gave %+v", len(started())-before, got)
		}
	}
	solverProblem(t, dir, 0, "")
	succeed(t, dir, "resume", "1", "--workers", "2")
	if history := parseCSV(succeed(t, dir, "export", "1", "--what", "history")); len(history) != 31 || history.column("status")[0] != "ok" {
		t.Errorf("once it is mended, the run ends with %v", history)
	}
	_ = os.Remove(filepath.Join(dir, "solver.sh"))
	if got := command(dir, "", "solve", file); got.code != 2 || !strings.Contains(got.stderr, "solver.sh") {
		t.Errorf("a missing program gives %+v", got)
	}
}

func TestAHungSimulationLosesNoOther(t *testing.T) {
	dir := t.TempDir()
	file, started := solverProblem(t, dir, 0, "")
	script := string(must(os.ReadFile(filepath.Join(dir, "solver.sh"))))
	writeFile(t, dir, "solver.sh", strings.Replace(script, "sleep 0", `grep -q '^0.5 0.5' "$1" && sleep 600`, 1))
	s := serve(t, "--problems", dir)
	s.startRun(`{"problem": "wing", "method": "dfmo", "budget": 3, "workers": 2}`) // the centre comes first
	eventually(t, "the others have started", func() bool { return len(started()) == 3 })
	s.call("POST", "/runs/1/resume", `{"budget": 4}`)
	if s.call("POST", "/runs/1/stop", ""); len(started()) != 3 || !strings.Contains(s.run(1).Message, "finished ahead of their turn") {
		t.Errorf("after %d simulations the run is %+v", len(started()), s.run(1))
	}
	if run := s.run(s.startRun(`{"problem": "wing", "budget": 1, "reuse": [1], "paused": true}`)); run.Reused == 0 {
		t.Errorf("a new run does not start from them: %+v", run)
	}

	text := string(must(os.ReadFile(file)))
	writeFile(t, dir, "wing.toml", strings.Replace(text, "protocol", "timeout = 1, protocol", 1))
	s.call("POST", "/runs/1/resume", "")
	if run := s.await(1, "finished"); run.Evaluations != 4 {
		t.Errorf("with a timeout the run ends as %+v", run)
	}

	other, _ := solverProblem(t, t.TempDir(), 0, "")
	if got := command(s.data, "", "solve", other, "--reuse", "1"); got.code != 2 || !strings.Contains(got.stderr, "another solver") {
		t.Errorf("reuse with another solver gives %+v", got)
	}
}

func TestStartingFromATableOfSimulations(t *testing.T) {
	dir := t.TempDir()
	file, started := solverProblem(t, dir, 0, "")
	rows := writeFile(t, dir, "earlier.dat", "%eval_id interface a b drag mass\n1 NO_ID 0.25 0 0.25 0.5\n2 NO_ID 0.64 0.5 0.89 0.7\n3 NO_ID 7 0 1 1\n")
	got := command(dir, "", "solve", file, "--budget", "5", "--start-from", rows)
	designs := slices.Compact(slices.Sorted(slices.Values(started()))) // after a failure, a good design may be run again as a probe
	if len(designs) != 5 || !strings.Contains(got.stderr, "2 more reused") || !strings.Contains(got.stdout, "\n1,0.25,0,0.25,0.5,true\n") {
		t.Errorf("%d simulations gave %+v", len(started()), got)
	}
}

func TestASolverInTheBrowser(t *testing.T) {
	dir := t.TempDir()
	solverProblem(t, dir, 0, "")
	p := serve(t, "--problems", dir).browse("/problems")
	p.clickText("a.card", "Wing")
	p.fill(`[aria-label="Value to try for variable 1"]`, "0.25")
	p.click("#try")
	p.shows("#trial", "The solver gave drag = 0.5, mass = 1.")
	p.fill(`[aria-label="Min of variable 1"]`, "0.4")
	p.click(`[name="method"][value="modha"]`)
	p.fill("#budget", "30")
	p.click("#start")
	p.shows("#status", "finished")
	p.clickText("#notices button", "Show the latest")
	p.shows("#design", "Exit code 3")
	p.shows("#design pre", "mesh <tangled>")
	p.click("#simulate-baseline")
	p.until(`$("#front-plot").data.some((trace) => trace.name === "Baseline" && trace.x[0] === 0.75)`)
	p.screenshot("solver")
}
