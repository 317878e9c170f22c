package store

import (
	"context"
	"database/sql"
	"time"
)

// AmendmentKind says how a design's record was changed.
type AmendmentKind string

// The kinds of amendment.
const (
	Corrected AmendmentKind = "corrected"
	GivenBack AmendmentKind = "given back"
)

// Amendment is a change that a user made to a run whose results are told. None is ever removed.
type Amendment struct {
	Design int           `json:"design"`
	X      []float64     `json:"variables"`
	Kind   AmendmentKind `json:"kind"`
	Detail string        `json:"detail"` // the result before and after
	MadeAt time.Time     `json:"made_at"`
}

func saveAmendments(ctx context.Context, tx *sql.Tx, run int64, amendments []Amendment) error {
	return forEach(ctx, tx, "INSERT INTO amendments VALUES ", "(?, ?, ?, ?, ?, ?)", "", amendments, func(args []any, a Amendment) []any {
		return append(args, run, a.Design, encode(a.X), string(a.Kind), a.Detail, encodeTime(a.MadeAt))
	})
}

func scanAmendment(row scanner) (a Amendment, err error) {
	var x []byte
	var made int64
	err = row.Scan(&a.Design, &x, &a.Kind, &a.Detail, &made)
	a.X, a.MadeAt = decode(x), decodeTime(made)
	return a, err
}

// Amendments returns a run's amendments, the oldest first.
func (s *Store) Amendments(ctx context.Context, run int64) ([]Amendment, error) {
	return queryAll(ctx, s, scanAmendment, "SELECT design, variables, kind, detail, made_at FROM amendments WHERE run_id = ? ORDER BY rowid", run)
}
