package web

import (
	"context"
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/hullfront/hullfront/internal/fromtable"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/table"
)

const previewRows = 8

func (s *server) uploadFile(w http.ResponseWriter, r *http.Request) error {
	data, err := readBody(w, r, table.MaxBytes)
	if err != nil {
		return err
	}
	hash, err := s.problems.Upload(r.Context(), data)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, map[string]string{"hash": hash})
}

func (s *server) downloadFile(w http.ResponseWriter, r *http.Request) error {
	data, err := s.problems.File(r.Context(), chi.URLParam(r, "hash"))
	if err != nil {
		return err
	}
	w.Header().Set("Content-Disposition", "attachment")
	send(w, http.StatusOK, "application/octet-stream", data)
	return nil
}

// tableRequest names an uploaded table, how to read it, and what its columns are for.
type tableRequest struct {
	Name    string              `json:"name"`
	Hash    string              `json:"hash"`
	Options table.Options       `json:"options"`
	Columns []fromtable.Marking `json:"columns"`
	Problem reference           `json:"problem"`
	fromtable.Fitting

	data  []byte
	model *problem.Model // of the problem that the rows belong to; nil if none is named
}

func (s *server) withTable(serve func(http.ResponseWriter, *http.Request, tableRequest) error) http.HandlerFunc {
	return handle(func(w http.ResponseWriter, r *http.Request) (err error) {
		var request tableRequest
		if err := errors.Join(readJSON(w, r, &request), run.CheckName(request.Name)); err != nil {
			return err
		}
		if request.Name == "" {
			request.Name = "table"
		}
		if request.data, err = s.problems.File(r.Context(), request.Hash); err != nil {
			return err
		}
		if request.Problem != "" {
			p, err := s.problems.Get(r.Context(), string(request.Problem))
			if err != nil {
				return err
			}
			request.model = p.Model
		}
		return serve(w, r, request)
	})
}

// read knows the labels of the request's problem, which may be all that tells a table's layout.
func (q tableRequest) read() (*table.Table, error) {
	if q.model != nil {
		q.Options.Labels = q.model.Labels()
	}
	return table.Read(q.Name, q.data, q.Options)
}

func previewTable(w http.ResponseWriter, _ *http.Request, q tableRequest) error {
	t, err := q.read()
	if err != nil {
		return run.BadInput(err)
	}
	var columns []map[string]any
	for k, guess := range fromtable.Guesses(t) {
		c := t.Columns[k]
		if q.model != nil {
			guess = guess.Knowing(q.model, c.Name)
		}
		columns = append(columns, map[string]any{
			"name": c.Name, "unit": c.Unit, "numeric": c.Numeric, "role": guess.Role, "kind": guess.Kind, "reason": guess.Reason,
		})
	}
	return writeJSON(w, http.StatusOK, map[string]any{
		"columns": columns, "rows": t.Len(), "preview": t.Preview(previewRows), "notes": t.Notes, "sheets": t.Sheets, "sheet": t.Sheet,
	})
}

func (q tableRequest) surrogate() (*problem.Model, error) {
	plan, err := fromtable.NewPlan(q.Name, q.data, q.Options, q.Columns)
	if err != nil {
		return nil, run.BadInput(err)
	}
	model, err := plan.Surrogate(q.Fitting)
	if faults, ok := errors.AsType[problem.Faults](err); ok {
		err = errors.New(faults[0].Cause) // the user has seen no problem file, so its lines mean nothing
	}
	return model, run.BadInput(err)
}

func fitTable(w http.ResponseWriter, _ *http.Request, q tableRequest) error {
	model, err := q.surrogate()
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, model)
}

func (s *server) tableAsProblem(w http.ResponseWriter, r *http.Request, q tableRequest) error {
	model, err := q.surrogate()
	if err != nil {
		return err
	}
	edit, err := s.problems.EditOf(r.Context(), model.Source, "")
	if err != nil {
		return err
	}
	return s.add(w, r, edit)
}

// tableAsRun stores the rows as a finished run: of the given problem, or else of one made from the roles.
func (s *server) tableAsRun(w http.ResponseWriter, r *http.Request, q tableRequest) error {
	rows := q.ownRows
	if q.model != nil {
		rows = func() (run.Archive, error) { return q.rowsFor(r.Context()) }
	}
	archive, err := rows()
	if err != nil {
		return run.BadInput(err)
	}
	archive.Run.Problem = string(q.Problem)
	study, err := s.runs.Import(r.Context(), archive)
	if err != nil {
		return err
	}
	return created(w, study)
}

func (q tableRequest) ownRows() (run.Archive, error) {
	plan, err := fromtable.NewPlan(q.Name, q.data, q.Options, q.Columns)
	if err != nil {
		return run.Archive{}, err
	}
	return plan.Rows()
}

// rowsFor finds the problem's columns by their names, as typed or else as in the file.
func (q tableRequest) rowsFor(ctx context.Context) (run.Archive, error) {
	t, err := q.read()
	if err != nil {
		return run.Archive{}, err
	}
	for i, marking := range q.Columns[:min(len(q.Columns), len(t.Columns))] {
		if column := &t.Columns[i]; marking.Name != "" && marking.Name != column.Name {
			column.Heading, column.Name, t.HasHeader = marking.Name, marking.Name, true
		}
	}
	return fromtable.RowsFor(ctx, q.model, q.Name, t)
}
