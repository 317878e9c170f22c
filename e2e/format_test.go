package e2e

import (
	"database/sql"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	_ "modernc.org/sqlite" // to move a fixture's solver
)

// The fixture was written by the first release, and must never be edited.
func TestADatabaseOfFormatOneOpensWhole(t *testing.T) {
	data := t.TempDir()
	writeFile(t, data, "hullfront.db", string(must(os.ReadFile("testdata/format1/hullfront.db"))))
	s := serveData(t, data)
	for run := 1; run <= 4; run++ {
		if s.call("GET", fmt.Sprintf("/runs/%d/history.csv", run), "") != string(must(os.ReadFile(fmt.Sprintf("testdata/format1/history-%d.csv", run)))) {
			t.Errorf("run %d has another history", run)
		}
	}
	for path, want := range map[string]string{
		"/runs/1":           `"name":"Première étude"`,
		"/runs/1/shortlist": `"name":"Slender","note":"Ask the yard."`,
		"/runs/2/designs/1": `"quantities":[0.0`,
		"/runs/3/designs/1": `"predictions":[{"name":"fit"`,
		"/runs/4":           `"status":"paused"`,
		"/problems/1":       `"name":"TNK"`,
	} {
		if got := s.call("GET", path, ""); !strings.Contains(got, want) {
			t.Errorf("%s gives %.300s", path, got)
		}
	}
	s.call("POST", "/runs/4/resume", "")
	if run := s.await(4, "finished"); run.Evaluations != 30 || s.startRun(`{"problem": "tnk", "budget": 10, "reuse": [4]}`) != 5 {
		t.Errorf("the paused run ends as %+v", run)
	}
}

// restored copies a fixture whose runs were made in /srv/beam into a yard, and checks its histories.
// Runs 1, of auto, and 2, of modha, were killed with some results not yet in the history.
func restored(t *testing.T, fixture string) *yard {
	y := newYard(t, "")
	db := must(sql.Open("sqlite", y.write("hullfront.db", string(must(os.ReadFile(fixture+"/hullfront.db"))))))
	must(db.Exec("UPDATE run_problems SET solver = replace(solver, '/srv/beam', ?)", y.dir))
	must(0, db.Close())
	for run := 1; run <= 4; run++ {
		if succeed(t, y.dir, "export", fmt.Sprint(run), "--what", "history") != string(must(os.ReadFile(fmt.Sprintf("%s/history-%d.csv", fixture, run)))) {
			t.Errorf("run %d has another history", run)
		}
	}
	return y
}

// wantResumed resumes a killed run, which must keep its history and pay only for what it has no result of.
func (y *yard) wantResumed(run, results int) {
	y.t.Helper()
	before, calls := y.history(run), len(y.calls("ok"))
	succeed(y.t, y.dir, "resume", fmt.Sprint(run))
	after, paid := y.history(run), len(y.calls("ok"))-calls
	if len(after) != 61 || !slices.EqualFunc(after[:len(before)], before, slices.Equal) || paid != 60-results {
		y.t.Errorf("with %d results stored, run %d made %d calls and ends with %d evaluations", results, run, paid, len(after)-1)
	}
}

// The fixture was written by the first release, and must never be edited.
func TestTheSolverRunsOfFormatOneGoOn(t *testing.T) {
	t.Parallel()
	y := restored(t, "testdata/format1-solver")
	y.wantResumed(1, 19)
	y.wantResumed(2, 37)

	succeed(t, y.dir, "resume", "3", "--retry-failed") // the licence server went down after 10 of 30
	if history := y.history(3); history.count("status", "ok") != 30 {
		t.Errorf("after its retries, run 3 has %v", history)
	}
	y.write("quirk", `($1 - 3)^2 + ($2 - 2)^2 > 0.01 { exit 1 }`) // run 4 never came near its baseline
	succeed(t, y.dir, "resume", "4")
	if history := y.history(4); len(history) != 31 || !slices.Equal(history[1][1:4], []string{"3", "2", "0.4"}) {
		t.Errorf("run 4 ends with %v", history)
	}
	y.edit("s <= 15", "s <= 6")
	wantSaid(t, y.solve("--reuse 1,2 --budget 0"), 0, "more reused")
}

// The fixture must never be edited once it is released.
func TestADatabaseOfFormatTwoOpensWhole(t *testing.T) {
	t.Parallel()
	y := restored(t, "testdata/format2")
	y.wantResumed(1, 34)
	y.wantResumed(2, 35)
	wantSaid(t, command(y.dir, "", "resume", "3", "--retry-failed"), 0, "on which the solver failed: 8", "30 evaluations, ")
	wantSaid(t, command(y.dir, "", "resume", "4"), 0, "Warning: The solver has changed since run 3", "6 designs with a variable outside")
	wantSaid(t, y.solve("--reuse 4 --budget 0"), 0, "22 more reused")
}

// The fixture must never be edited once it is released. Its run has told designs 1, 2 and 5, a failure of 4, and
// the user's own 7. Design 2 was corrected, 3 was given back, and 6 is pending. The study file is that run's.
func TestARunThatWaitsInFormatThreeGoesOn(t *testing.T) {
	t.Parallel()
	stored, imported := t.TempDir(), t.TempDir()
	writeFile(t, stored, "hullfront.db", string(must(os.ReadFile("testdata/format3/hullfront.db"))))
	succeed(t, imported, "import", "testdata/format3/study.hullfront")
	for _, data := range []string{stored, imported} {
		s := serveData(t, data)
		if s.call("GET", "/runs/1/history.csv", "") != string(must(os.ReadFile("testdata/format3/history-1.csv"))) {
			t.Error("the run has another history")
		}
		for _, want := range []string{`"status":"waiting"`, `"pending":[{"id":6,`, `"kind":"given back"`, `"detail":"drag was 31, and is now 3.1"`} {
			if got := s.call("GET", "/runs/1", ""); !strings.Contains(got, want) {
				t.Errorf("the run lacks %s: %s", want, got)
			}
		}
		s.call("POST", "/runs/1/tell", `{"id": 6, "outputs": {"drag": 3, "volume": 1800}}`)
		if asked := parseCSV(succeed(t, data, "ask", "1", "--count", "9")); !slices.Equal(asked.column("id"), []string{"8", "9", "10"}) {
			t.Errorf("it goes on with %v", asked)
		}
	}
}
