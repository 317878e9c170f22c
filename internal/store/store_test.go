package store

import (
	"bytes"
	"database/sql"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/hullfront/hullfront/internal/solve"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, dir string) *Store {
	t.Helper()
	s := must(Open(t.Context(), dir))
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func journal(count int) []*solve.Evaluation {
	evaluations := make([]*solve.Evaluation, count)
	for i := range evaluations {
		v := math.Nextafter(float64(i), math.Inf(1))
		evaluations[i] = &solve.Evaluation{ID: i + 1, X: []float64{v, -1e300}, F: []float64{1 / 3.0, v}, G: []float64{-v}, Feasible: true, Phase: solve.Local, Step: "DFMO"}
	}
	evaluations[1] = &solve.Evaluation{ID: 2, X: []float64{1, 2}, Failure: "it's NaN", Phase: solve.Global}
	return evaluations
}

func TestARunComesBackWhole(t *testing.T) {
	dir, ctx := filepath.Join(t.TempDir(), "a folder?#%é"), t.Context()
	s := open(t, dir)
	run := Run{
		Name: "'; DROP TABLE runs; --", Method: "dfmo", Settings: solve.Values{"gamma": 0.1, "variant": "ss3"}, Seed: -3, Workers: 2, Engine: "local",
		CreatedAt: time.UnixMilli(1e12).UTC(), Progress: Progress{Status: Running, Budget: 50, EarlierBudgets: []int{20}, Notes: []Note{{"changed", true}}, Revision: 2, BusySeconds: 3, WorkerSeconds: 4},
	}
	source := Source{Text: "name = 'x'", Files: map[string][]byte{"t.csv": []byte("a\x00b")}, Solver: []byte(`{"file":"/x"}`)}
	all, simulation := journal(40), Trial{
		X: []float64{1, 2}, State: TrialFailed, Failure: &Failure{Reason: "crash", ExitCode: 3}, Phase: solve.Global, Step: "Model",
		Number: 2, Worker: 1, StartedAt: run.CreatedAt, IsRetry: true,
	}
	origin := Origin{Starts: []Start{{[]float64{0.1, 3}, "Baseline"}}, Digests: map[string]string{"solver.sh": "ab"}}
	id, claim, err := s.CreateRun(ctx, run, source, Changes{Evaluations: all[:3], Entered: []int{1, 3}, Origin: &origin, Trials: []Trial{{X: []float64{7, 7}, State: TrialAsked}}})
	check(t, err)
	run.ID, run.Evaluations, run.Status = id, 40, Finished
	check(t, s.Record(ctx, run, Changes{Evaluations: all[3:], Entered: []int{40}, Left: []int{1}, Frame: []byte("{}")}))
	check(t, errors.Join(s.SaveTrials(ctx, id, []Trial{simulation}, []Trial{{X: []float64{7, 7}}}), s.SavePick(ctx, id, Pick{40, "b", ""}), s.SavePick(ctx, id, Pick{3, "a", ""}),
		s.SavePick(ctx, id, Pick{40, "b", "note"}), claim.Close()))

	copied := t.TempDir()
	check(t, s.Backup(ctx, filepath.Join(copied, FileName)))
	for _, s := range []*Store{open(t, dir), open(t, copied)} {
		same(t, "run", must(s.Run(ctx, id)), run)
		same(t, "source", must(s.RunSource(ctx, id)), source)
		same(t, "journal", must(s.Evaluations(ctx, id, 0)), all)
		same(t, "front", must(s.Front(ctx, id)), []*solve.Evaluation{all[2], all[39]})
		same(t, "trials", must(s.Trials(ctx, id)), []Trial{simulation})
		same(t, "origin", must(s.Origin(ctx, id)), origin)
		same(t, "shortlist", must(s.Shortlist(ctx, id)), []Pick{{40, "b", "note"}, {3, "a", ""}})
	}

	check(t, s.DeleteRun(ctx, id))
	if _, err := s.Run(ctx, id); !errors.Is(err, ErrNotFound) || len(must(s.Evaluations(ctx, id, 0))) > 0 {
		t.Errorf("a deleted run gives %v", err)
	}
	if next, claim, _ := s.CreateRun(ctx, run, source, Changes{}); next == id || claim.Close() != nil {
		t.Error("a deleted run's number was given out again")
	}
}

func TestOnlyOneDrivesARun(t *testing.T) {
	dir := t.TempDir()
	first, second := open(t, dir), open(t, dir)
	claim := must(first.Claim(1))
	if _, err := second.Claim(1); !errors.Is(err, ErrClaimed) || !second.IsClaimed(1) || second.IsClaimed(2) {
		t.Fatalf("a second claim gives %v", err)
	}
	check(t, claim.Close())
	look := first.lock(1) // as IsClaimed holds it, in a process that stalls
	must(look.TryRLock())
	time.AfterFunc(200*time.Millisecond, func() { _ = look.Close() })
	check(t, must(second.Claim(1)).Close())
}

func TestAForeignDatabaseIsRefusedUntouched(t *testing.T) {
	edited := func(statement string) func(string) {
		return func(path string) {
			db := must(sql.Open("sqlite", path))
			must(db.Exec(statement))
			check(t, db.Close())
		}
	}
	for name, c := range map[string]struct {
		spoil func(path string)
		want  string
	}{
		"newer":       {edited("INSERT INTO goose_db_version (version_id, is_applied) VALUES (999, 1)"), "a newer release"},
		"another's":   {edited("DROP TABLE goose_db_version"), "not a Hullfront database"},
		"overwritten": {func(path string) { check(t, os.WriteFile(path, bytes.Repeat([]byte("junk"), 4096), 0o600)) }, "damaged"},
		"cut short":   {func(path string) { check(t, os.Truncate(path, must(os.Stat(path)).Size()/2)) }, "damaged"},
		"holed": {func(path string) {
			data := must(os.ReadFile(path))
			copy(data[len(data)-3*4096:], bytes.Repeat([]byte{0xFF}, 4096))
			check(t, os.WriteFile(path, data, 0o600))
		}, "damaged"},
	} {
		dir := t.TempDir()
		check(t, must(Open(t.Context(), dir)).Close())
		path := filepath.Join(dir, FileName)
		c.spoil(path)
		before := must(os.ReadFile(path))
		if _, err := Open(t.Context(), dir); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", name, err)
		}
		if !bytes.Equal(before, must(os.ReadFile(path))) {
			t.Errorf("%s: the file was changed", name)
		}
	}
}
