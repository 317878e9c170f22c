package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"time"

	"github.com/hullfront/hullfront/internal/solve"
)

// uploadLife is how long a file that no problem or run uses is kept.
const uploadLife = 7 * 24 * time.Hour

// SaveFile stores a file under the hash of its content, which it returns.
func (s *Store) SaveFile(ctx context.Context, data []byte) (hash string, err error) {
	err = s.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `DELETE FROM files WHERE saved_at < ?
			AND hash NOT IN (SELECT hash FROM problem_files UNION SELECT hash FROM run_files)`, time.Now().Add(-uploadLife).UnixMilli())
		if err == nil {
			hash, err = saveFile(ctx, tx, data)
		}
		return err
	})
	return hash, err
}

func saveFile(ctx context.Context, tx *sql.Tx, data []byte) (string, error) {
	sum := sha256.Sum256(data)
	hash := hex.EncodeToString(sum[:])
	_, err := tx.ExecContext(ctx, "INSERT OR IGNORE INTO files VALUES (?, ?, coalesce(?, x''))", hash, time.Now().UnixMilli(), data)
	return hash, err
}

// File returns the content with the given hash.
func (s *Store) File(ctx context.Context, hash string) (data []byte, err error) {
	err = s.reader.QueryRowContext(ctx, "SELECT data FROM files WHERE hash = ?", hash).Scan(&data)
	return data, orMissing(err, fmt.Errorf("the uploaded file %w any more; upload it again", ErrNotFound))
}

// owner is the kind of thing that files belong to. It goes into SQL, so it is never a user's text.
type owner string

const (
	ofProblem owner = "problem"
	ofRun     owner = "run"
)

func (o owner) attach(ctx context.Context, tx *sql.Tx, id int64, files map[string][]byte) error {
	if _, err := tx.ExecContext(ctx, fmt.Sprintf("DELETE FROM %[1]s_files WHERE %[1]s_id = ?", o), id); err != nil {
		return err
	}
	for name, data := range files {
		hash, err := saveFile(ctx, tx, data)
		if err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, fmt.Sprintf("INSERT INTO %s_files VALUES (?, ?, ?)", o), id, name, hash); err != nil {
			return err
		}
	}
	return nil
}

func (o owner) files(ctx context.Context, s *Store, id int64) (map[string][]byte, error) {
	files := map[string][]byte{}
	_, err := queryAll(ctx, s, func(row scanner) (name string, err error) {
		var data []byte
		err = row.Scan(&name, &data)
		files[name] = data
		return name, err
	}, fmt.Sprintf("SELECT name, data FROM %[1]s_files JOIN files USING (hash) WHERE %[1]s_id = ?", o), id)
	return files, err
}

// Source is a run's problem, as it was when the run started.
type Source struct {
	Text   string
	Files  map[string][]byte
	Solver []byte // JSON; null without one
	// IsLegacy is true of a run that began in format 1. The others have "new_defaults" in their origin's JSON.
	IsLegacy bool
}

func saveRunSource(ctx context.Context, tx *sql.Tx, id int64, source Source) error {
	const insert = "INSERT INTO run_problems (run_id, source, solver, origin) VALUES (?, ?, ?, json_object('new_defaults', ?))"
	if _, err := tx.ExecContext(ctx, insert, id, source.Text, string(source.Solver), !source.IsLegacy); err != nil {
		return err
	}
	return ofRun.attach(ctx, tx, id, source.Files)
}

// RunSource returns the problem as it was when the run started.
func (s *Store) RunSource(ctx context.Context, id int64) (source Source, err error) {
	const query = "SELECT source, solver, origin ->> 'new_defaults' IS NOT 1 FROM run_problems WHERE run_id = ?"
	if err := s.reader.QueryRowContext(ctx, query, id).Scan(&source.Text, &source.Solver, &source.IsLegacy); err != nil {
		return source, orMissing(err, missingRun(id))
	}
	source.Files, err = ofRun.files(ctx, s, id)
	return source, err
}

// RunSolver returns just the Solver of a run's Source.
func (s *Store) RunSolver(ctx context.Context, id int64) (solver []byte, err error) {
	err = s.reader.QueryRowContext(ctx, "SELECT solver FROM run_problems WHERE run_id = ?", id).Scan(&solver)
	return solver, orMissing(err, missingRun(id))
}

// Origin is what a run starts from, besides its problem and its reused evaluations.
type Origin struct {
	Starts []Start `json:"starts,omitempty"`
	// Digests are those of the solver's files, by name.
	Digests map[string]string `json:"digests,omitempty"`
	// Claims count only once a simulation has borne them out.
	Claims []Claim `json:"claims,omitempty"`
	// Memory gives the method a head start at the next ask, where results are told. It may be lost.
	Memory json.RawMessage `json:"memory,omitempty"`
}

// Start is a design that the user wants evaluated first.
type Start struct {
	X    []float64 `json:"x"`
	Step string    `json:"step"` // where it came from, such as "Baseline"
}

// Claim is a table's rows that give the results of formulas, and not the solver's outputs behind them.
type Claim struct {
	Table string              `json:"table"` // as notes name it
	Rows  []*solve.Evaluation `json:"rows"`  // the first is the one to simulate
}

func saveOrigin(ctx context.Context, tx *sql.Tx, id int64, origin Origin) error {
	text, err := json.Marshal(origin)
	if err == nil {
		const update = "UPDATE run_problems SET origin = json_set(?, '$.new_defaults', origin ->> 'new_defaults') WHERE run_id = ?"
		_, err = tx.ExecContext(ctx, update, string(text), id)
	}
	return err
}

// Origin returns what a run starts from.
func (s *Store) Origin(ctx context.Context, id int64) (origin Origin, err error) {
	var text []byte
	if err := s.reader.QueryRowContext(ctx, "SELECT origin FROM run_problems WHERE run_id = ?", id).Scan(&text); err != nil {
		return origin, orMissing(err, missingRun(id))
	}
	if err := json.Unmarshal(text, &origin); err != nil {
		return origin, fmt.Errorf("the origin of run %d is damaged: %w", id, err)
	}
	return origin, nil
}
