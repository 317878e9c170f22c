package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"github.com/hullfront/hullfront/internal/solve"
)

// TrialState is how far a trial has come.
type TrialState string

// The states of a trial.
const (
	TrialAsked   TrialState = "asked"
	TrialRunning TrialState = "running"
	TrialDone    TrialState = "done"
	TrialFailed  TrialState = "failed"
)

// Trial is one design given to a solver, and what became of it. A run has one for each design.
type Trial struct {
	X       []float64
	State   TrialState
	Outputs []float64   // once done; NaN for one that the solver was not asked for
	Failure *Failure    // of the last attempt
	Phase   solve.Phase // empty for a trial beside the search
	Step    string

	Number             int       // the order in which the run started them; 0 if not known. Where results are told, the design's id
	Worker             int       // from 0
	StartedAt, EndedAt time.Time // zero if not known
	IsRetry            bool      // it failed at first, and the user asked for it again
}

// HasResult reports whether the trial is done, or has failed.
func (t Trial) HasResult() bool { return t.State == TrialDone || t.State == TrialFailed }

// IsOwn reports whether the run's own search asked for the trial, and so pays for it.
func (t Trial) IsOwn() bool { return t.Phase == solve.Global || t.Phase == solve.Local }

// Failure says why a solver gave no outputs for a design.
type Failure struct {
	Kind     string `json:"kind"`
	Reason   string `json:"reason"`
	ExitCode int    `json:"exit_code"`
	Stderr   string `json:"stderr"` // its end
	Folder   string `json:"folder"`
	Attempts int    `json:"attempts"`
}

func (f *Failure) Error() string { return f.Reason }

// SaveTrials stores some trials and removes others, all or nothing.
func (s *Store) SaveTrials(ctx context.Context, run int64, saved, dropped []Trial) error {
	return s.write(ctx, func(tx *sql.Tx) error { return saveTrials(ctx, tx, run, saved, dropped) })
}

const trialColumns = "variables, state, outputs, failure, phase, step, number, worker, started_at, ended_at, is_retry"

func saveTrials(ctx context.Context, tx *sql.Tx, run int64, trials, dropped []Trial) error {
	for _, t := range dropped {
		if _, err := tx.ExecContext(ctx, "DELETE FROM trials WHERE run_id = ? AND variables = ?", run, encode(t.X)); err != nil {
			return err
		}
	}
	const head = "REPLACE INTO trials (run_id, " + trialColumns + ") VALUES "
	return forEach(ctx, tx, head, "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", "", trials, func(args []any, t Trial) []any {
		failure, _ := json.Marshal(t.Failure) // text and whole numbers always encode
		return append(args, run, encode(t.X), string(t.State), encode(t.Outputs), string(failure), string(t.Phase), t.Step,
			t.Number, t.Worker, encodeTime(t.StartedAt), encodeTime(t.EndedAt), t.IsRetry)
	})
}

const selectTrials = "SELECT " + trialColumns + " FROM trials WHERE run_id = ?"

func scanTrial(row scanner) (t Trial, err error) {
	var x, outputs, failure []byte
	var started, ended int64
	if err := row.Scan(&x, &t.State, &outputs, &failure, &t.Phase, &t.Step, &t.Number, &t.Worker, &started, &ended, &t.IsRetry); err != nil {
		return t, err
	}
	t.X, t.Outputs, t.StartedAt, t.EndedAt = decode(x), decode(outputs), decodeTime(started), decodeTime(ended)
	return t, json.Unmarshal(failure, &t.Failure)
}

// Trial returns a run's trial of a design, or nil if it has none.
func (s *Store) Trial(ctx context.Context, run int64, x []float64) (*Trial, error) {
	found, err := queryAll(ctx, s, scanTrial, selectTrials+" AND variables = ?", run, encode(x))
	if len(found) == 0 {
		return nil, err
	}
	return &found[0], nil
}

// Trials returns all of a run's trials, in the order in which they started.
func (s *Store) Trials(ctx context.Context, run int64) ([]Trial, error) {
	return queryAll(ctx, s, scanTrial, selectTrials+" ORDER BY number, rowid", run)
}

// RunningTrials returns the trials that a run's driver has under way, by worker.
func (s *Store) RunningTrials(ctx context.Context, run int64) ([]Trial, error) {
	return queryAll(ctx, s, scanTrial, selectTrials+" AND state = 'running' ORDER BY worker", run)
}

func encodeTime(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixMilli()
}

func decodeTime(milliseconds int64) time.Time {
	if milliseconds == 0 {
		return time.Time{}
	}
	return time.UnixMilli(milliseconds).UTC()
}
