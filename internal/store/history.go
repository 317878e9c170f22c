package store

import (
	"context"
	"database/sql"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"unique"

	"github.com/hullfront/hullfront/internal/solve"
)

// Changes is what has happened in a run since it was last recorded.
type Changes struct {
	IsWhole       bool // the evaluations replace the stored ones, instead of following them
	Evaluations   []*solve.Evaluation
	Entered, Left []int   // ids that joined the front, and that were pushed off it
	Frame         []byte  // nil keeps the stored one
	Origin        *Origin // likewise

	// A new run may start with these, and one whose results are told has no crew to store them.
	Trials, Dropped []Trial
	Amendments      []Amendment
	Shortlist       []Pick
}

// Record stores a run's progress, workers and changes, all or nothing. The caller holds its claim.
func (s *Store) Record(ctx context.Context, run Run, changes Changes) error {
	return s.write(ctx, func(tx *sql.Tx) error { return record(ctx, tx, run, changes) })
}

func record(ctx context.Context, tx *sql.Tx, p Run, changes Changes) error {
	run := p.ID
	if changes.IsWhole {
		if err := clearHistory(ctx, tx, run); err != nil {
			return err
		}
	}
	err := forEach(ctx, tx, "INSERT INTO evaluations VALUES ", "(?, ?, ?, ?, ?, ?, ?, ?, ?)", "", changes.Evaluations,
		func(args []any, e *solve.Evaluation) []any {
			return append(args, run, int64(e.ID), encode(e.X), encode(e.F), encode(e.G), e.Feasible, e.Failure, string(e.Phase), e.Step)
		})
	if err != nil {
		return err
	}
	if changes.IsWhole {
		const gone = "DELETE FROM shortlist WHERE run_id = ?1 AND evaluation_id NOT IN (SELECT id FROM evaluations WHERE run_id = ?1)"
		if _, err := tx.ExecContext(ctx, gone, run); err != nil {
			return err
		}
	}
	member := func(args []any, id int) []any { return append(args, run, int64(id)) }
	if err := forEach(ctx, tx, "INSERT INTO front VALUES ", "(?, ?)", "", changes.Entered, member); err != nil {
		return err
	}
	err = forEach(ctx, tx, "DELETE FROM front WHERE (run_id, evaluation_id) IN (SELECT column1, column2 FROM (VALUES ", "(?, ?)", "))", changes.Left, member)
	if err != nil {
		return err
	}
	if err := saveAmendments(ctx, tx, run, changes.Amendments); err != nil {
		return err
	}
	if err := saveTrials(ctx, tx, run, changes.Trials, changes.Dropped); err != nil {
		return err
	}
	for _, pick := range changes.Shortlist {
		if _, err := tx.ExecContext(ctx, savePick, run, pick.Design, pick.Name, pick.Note); err != nil {
			return err
		}
	}
	if changes.Frame != nil {
		if _, err := tx.ExecContext(ctx, "REPLACE INTO run_frames VALUES (?, ?)", run, changes.Frame); err != nil {
			return err
		}
	}
	if changes.Origin != nil {
		if err := saveOrigin(ctx, tx, run, *changes.Origin); err != nil {
			return err
		}
	}
	_, err = tx.ExecContext(ctx, `UPDATE runs SET status = ?, message = ?, notes = ?, budgets = ?, workers = ?, pace = ?,
		evaluations = ?, reused = ?, front_size = ?, revision = ?, seconds = ?, busy_seconds = ?, worker_seconds = ? WHERE id = ?`,
		p.Status.asStored(), p.Message, p.notes(), p.budgets(), p.Workers, p.Pace,
		p.Evaluations, p.Reused, p.FrontSize, p.Revision, p.Seconds, p.BusySeconds, p.WorkerSeconds, run)
	return err
}

func clearHistory(ctx context.Context, tx *sql.Tx, run int64) error {
	for _, table := range []string{"evaluations", "front"} {
		if _, err := tx.ExecContext(ctx, "DELETE FROM "+table+" WHERE run_id = ?", run); err != nil {
			return err
		}
	}
	return nil
}

// forEach runs a statement over many rows, several at a time: the cost of a call
// to the driver outweighs that of a row.
func forEach[T any](ctx context.Context, tx *sql.Tx, head, row, tail string, items []T, bind func(args []any, item T) []any) error {
	const rowsAtOnce = 16
	ctx = context.WithoutCancel(ctx) // or the driver starts a goroutine for each call
	var statement *sql.Stmt          // closed with the transaction
	var args []any
	for chunk := range slices.Chunk(items, rowsAtOnce) {
		var err error
		if statement == nil || len(chunk) < rowsAtOnce {
			if statement, err = tx.PrepareContext(ctx, head+row+strings.Repeat(", "+row, len(chunk)-1)+tail); err != nil {
				return err
			}
		}
		args = args[:0]
		for _, item := range chunk {
			args = bind(args, item)
		}
		if _, err = statement.ExecContext(ctx, args...); err != nil {
			return err
		}
	}
	return nil
}

const selectEvaluations = "SELECT id, variables, objectives, constraints, feasible, failure, phase, step FROM evaluations"

func scanEvaluation(row scanner) (*solve.Evaluation, error) {
	var e solve.Evaluation
	var x, f, g, phase, step sql.RawBytes
	if err := row.Scan(&e.ID, &x, &f, &g, &e.Feasible, &e.Failure, &phase, &step); err != nil {
		return nil, err
	}
	e.X, e.F, e.G = decode(x), decode(f), decode(g)
	e.Phase, e.Step = solve.Phase(unique.Make(string(phase)).Value()), unique.Make(string(step)).Value()
	return &e, nil
}

// Evaluations returns a run's history in order, from after the given id.
func (s *Store) Evaluations(ctx context.Context, run int64, after int) ([]*solve.Evaluation, error) {
	return queryAll(ctx, s, scanEvaluation, selectEvaluations+" WHERE run_id = ? AND id > ? ORDER BY id", run, after)
}

// Front returns the designs of a run's stored front, in order.
func (s *Store) Front(ctx context.Context, run int64) ([]*solve.Evaluation, error) {
	return queryAll(ctx, s, scanEvaluation, selectEvaluations+
		" WHERE run_id = ?1 AND id IN (SELECT evaluation_id FROM front WHERE run_id = ?1) ORDER BY id", run)
}

func encode(vector []float64) []byte {
	data := make([]byte, 0, 8*len(vector))
	for _, v := range vector {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}

func decode(data []byte) []float64 {
	if len(data) == 0 {
		return nil
	}
	vector := make([]float64, len(data)/8)
	for i := range vector {
		vector[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
	}
	return vector
}

// DesignKey is the same for two designs only if all their variables are.
func DesignKey(x []float64) string { return string(encode(x)) }
