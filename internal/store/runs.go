package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/hullfront/hullfront/internal/solve"
)

// Status is where a run is in its life.
type Status string

// The statuses of a run.
const (
	Queued   Status = "queued"
	Running  Status = "running"
	Paused   Status = "paused"
	Finished Status = "finished"
	Stopped  Status = "stopped"
	Failed   Status = "failed"
	Waiting  Status = "waiting" // to be asked for designs, or told their results
)

// ManualEngine stands for the engine of a run whose results are told.
const ManualEngine = "manual"

// asStored keeps to the statuses that the table allows. The engine tells the two apart.
func (s Status) asStored() Status {
	if s == Waiting {
		return Paused
	}
	return s
}

// IsAtRest reports whether the run changes only at a user's word.
func (s Status) IsAtRest() bool { return s.Ended() || s == Waiting }

// Ended reports whether the run will do no more unless it is resumed.
func (s Status) Ended() bool { return s == Finished || s == Stopped || s == Failed }

// Run is a run's terms and progress.
type Run struct {
	ID          int64        `json:"id"`
	Name        string       `json:"name"`
	Problem     string       `json:"problem"` // id, built-in name or file that it was started from
	ProblemName string       `json:"problem_name"`
	Signature   string       `json:"signature"` // equal for runs whose problems give the same values
	Method      string       `json:"method"`
	Settings    solve.Values `json:"settings"`
	Seed        int64        `json:"seed"`
	Workers     int          `json:"workers"`
	Engine      string       `json:"engine"`
	Region      []Limit      `json:"region"` // where it searches; nil is everywhere
	CreatedAt   time.Time    `json:"created_at"`
	Progress
}

// Limit keeps one column of a problem's designs within a range, ends included.
type Limit struct {
	Column string   `json:"column"` // a key such as f1 or x3
	Min    *float64 `json:"min"`    // nil is open
	Max    *float64 `json:"max"`
	Among  []string `json:"among,omitempty"` // the labels that a variable may have; nil is any
}

// Progress is the part of a run that its driver changes.
type Progress struct {
	Status         Status  `json:"status"`
	Message        string  `json:"message"` // why it failed, paused itself or ended early
	Notes          []Note  `json:"notes,omitempty"`
	Budget         int     `json:"budget"`
	EarlierBudgets []int   `json:"-"`           // before each extension
	Pace           float64 `json:"pace"`        // evaluations a second; 0 is full speed
	Evaluations    int     `json:"evaluations"` // paid for by this run
	Reused         int     `json:"reused"`      // taken over from earlier runs
	FrontSize      int     `json:"front_size"`
	Seconds        float64 `json:"seconds"`            // spent running
	Revision       int     `json:"revision,omitempty"` // rises when stored evaluations change, as after a retry
	BusySeconds    float64 `json:"-"`                  // spent by workers on simulations
	WorkerSeconds  float64 `json:"-"`                  // for which they were there
}

// Note is something that a user should know of where a run's results came from.
type Note struct {
	Text      string `json:"text"`
	IsWarning bool   `json:"warning"` // some results may not hold; a run that reuses them inherits the note
}

func (p Progress) notes() string {
	text, _ := json.Marshal(append([]Note{}, p.Notes...)) // text always encodes
	return string(text)
}

func (p Progress) budgets() string {
	text, _ := json.Marshal(slices.Concat(p.EarlierBudgets, []int{p.Budget})) // numbers always encode
	return string(text)
}

func missingRun(id int64) error { return fmt.Errorf("run %d %w", id, ErrNotFound) }

// CreateRun stores a new run with its problem file and any evaluations that it
// starts with. The run is already claimed, so no other process can take it up.
func (s *Store) CreateRun(ctx context.Context, run Run, source Source, start Changes) (id int64, claim io.Closer, err error) {
	settings, err := json.Marshal(run.Settings)
	if err != nil {
		return 0, nil, err
	}
	region, err := json.Marshal(run.Region)
	if err != nil {
		return 0, nil, err
	}
	err = s.write(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `
			INSERT INTO runs (name, problem, problem_name, signature, method, settings, budgets, seed, workers, engine, region, pace, status, created_at)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
			run.Name, run.Problem, run.ProblemName, run.Signature, run.Method, string(settings), run.budgets(),
			run.Seed, run.Workers, run.Engine, string(region), run.Pace, run.Status.asStored(), run.CreatedAt.UnixMilli()).Scan(&id)
		if err != nil {
			return err
		}
		if err := saveRunSource(ctx, tx, id, source); err != nil {
			return err
		}
		run.ID = id
		if err := record(ctx, tx, run, start); err != nil {
			return err
		}
		claim, err = s.Claim(id)
		return err
	})
	if err != nil && claim != nil {
		return 0, nil, errors.Join(err, claim.Close())
	}
	return id, claim, err
}

const selectRuns = `SELECT id, name, problem, problem_name, signature, method, settings, budgets, seed, workers, engine, region, pace,
	status, message, notes, evaluations, reused, front_size, revision, seconds, busy_seconds, worker_seconds, created_at FROM runs`

func scanRun(row scanner) (r Run, err error) {
	var settings, budgets, region, notes []byte
	var created int64
	err = row.Scan(&r.ID, &r.Name, &r.Problem, &r.ProblemName, &r.Signature, &r.Method, &settings, &budgets, &r.Seed, &r.Workers, &r.Engine, &region, &r.Pace,
		&r.Status, &r.Message, &notes, &r.Evaluations, &r.Reused, &r.FrontSize, &r.Revision, &r.Seconds, &r.BusySeconds, &r.WorkerSeconds, &created)
	if err != nil {
		return r, err
	}
	var all []int
	err = errors.Join(json.Unmarshal(settings, &r.Settings), json.Unmarshal(budgets, &all), json.Unmarshal(region, &r.Region), json.Unmarshal(notes, &r.Notes))
	if err != nil || len(all) == 0 {
		return r, fmt.Errorf("the settings of run %d are damaged", r.ID)
	}
	r.EarlierBudgets, r.Budget = all[:len(all)-1], all[len(all)-1]
	r.CreatedAt = time.UnixMilli(created).UTC()
	if r.Status == Paused && r.Engine == ManualEngine {
		r.Status = Waiting
	}
	return r, nil
}

// Run returns one run.
func (s *Store) Run(ctx context.Context, id int64) (Run, error) {
	run, err := scanRun(s.reader.QueryRowContext(ctx, selectRuns+" WHERE id = ?", id))
	return run, orMissing(err, missingRun(id))
}

// Runs returns every run, the newest first.
func (s *Store) Runs(ctx context.Context) ([]Run, error) {
	return queryAll(ctx, s, scanRun, selectRuns+" ORDER BY id DESC")
}

// Frame returns the picture of the method's state that was last recorded, or nil.
func (s *Store) Frame(ctx context.Context, id int64) (frame []byte, err error) {
	err = s.reader.QueryRowContext(ctx, "SELECT frame FROM run_frames WHERE run_id = ?", id).Scan(&frame)
	return frame, orMissing(err, nil)
}

// RenameRun changes a run's name.
func (s *Store) RenameRun(ctx context.Context, id int64, name string) error {
	return s.changeOne(ctx, missingRun(id), "UPDATE runs SET name = ? WHERE id = ?", name, id)
}

// DeleteRun removes a run and all that belongs to it. The caller holds its claim.
func (s *Store) DeleteRun(ctx context.Context, id int64) error {
	return s.changeOne(ctx, missingRun(id), "DELETE FROM runs WHERE id = ?", id)
}
