package web

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/hullfront/hullfront/internal/export"
	"github.com/hullfront/hullfront/internal/fromtable"
	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/table"
	"github.com/hullfront/hullfront/internal/view"
	"github.com/hullfront/hullfront/internal/workbench"
)

func (s *server) askRun(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	request := struct {
		Count int `json:"count"`
	}{1}
	if err := readJSON(w, r, &request); err != nil {
		return err
	}
	asked, err := s.runs.Ask(r.Context(), study, request.Count)
	if err != nil {
		return err
	}
	answer := struct {
		Designs []view.Design `json:"designs"`
		Message string        `json:"message,omitempty"`
	}{[]view.Design{}, asked.Message}
	for _, pending := range asked.Designs {
		answer.Designs = append(answer.Designs, pending.Design)
	}
	return writeJSON(w, http.StatusOK, answer)
}

// tellRun takes one result, or a list of them.
func (s *server) tellRun(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	data, err := readBody(w, r, maxRequest)
	if err = cmp.Or(err, study.CheckTold()); err != nil {
		return err
	}
	statements := make([]ledger.Statement, 1)
	var into any = &statements[0]
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		statements, into = nil, &statements
	}
	if err := decodeJSON(data, into); err != nil {
		return err
	}
	results, err := ledger.Results(study.Model, statements)
	if err != nil {
		return run.BadInput(err)
	}
	return s.tell(w, r, study, results, nil)
}

// tellSheet takes a table as the body.
func (s *server) tellSheet(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	query := r.URL.Query()
	data, err := readBody(w, r, table.MaxBytes)
	if err = cmp.Or(err, study.CheckTold(), run.CheckName(query.Get("name"))); err != nil {
		return err
	}
	options := table.Options{Sheet: query.Get("sheet"), Labels: study.Model.Labels()}
	if decimal := query.Get("decimal"); decimal != "" {
		options.Decimal = cmp.Or(map[string]string{"point": ".", "comma": ","}[decimal], decimal)
	}
	sheet, err := table.Read(cmp.Or(query.Get("name"), "the table"), data, options)
	if err != nil {
		return run.BadInput(err)
	}
	results, warnings, err := fromtable.Results(study.Model, sheet)
	if err != nil {
		return run.BadInput(err)
	}
	return s.tell(w, r, study, results, warnings)
}

func (s *server) tell(w http.ResponseWriter, r *http.Request, study *run.Run, results []ledger.Result, warnings []string) error {
	tell := s.runs.Tell
	if r.URL.Query().Get("rehearse") == "1" {
		tell = s.runs.Rehearse
	}
	receipt, err := tell(r.Context(), study, results)
	if err != nil {
		return err
	}
	receipt.Warnings = append(warnings, receipt.Warnings...)
	answer := struct {
		ID int `json:"id,omitempty"` // of a single result
		ledger.Receipt
		Summary []string `json:"summary"`
	}{Receipt: receipt, Summary: receipt.Summary()}
	if len(receipt.IDs) == 1 {
		answer.ID = receipt.IDs[0]
	}
	return writeJSON(w, http.StatusOK, answer)
}

// downloadSheet gives the pending designs. It hands out no new ones.
func downloadSheet(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	if err := study.CheckTold(); err != nil {
		return err
	}
	sheet, title := export.Sheet(study.Model, study.Info().Pending), fmt.Sprintf("%.40s run %d sheet", study.Model.Name, study.ID)
	switch format := chi.URLParam(r, "format"); format {
	case "csv":
		return sendCSV(w, r, title, sheet)
	case "xlsx":
		attach(w, title, format, workbench.ContentTypes[format])
		return sheet.XLSX(w, export.AboutSheetOf(study.Model, study.ID))
	default:
		return refusal(http.StatusNotFound, "there is no sheet.%s: choose csv or xlsx", format)
	}
}
