package web

import (
	"net/http"
	"reflect"
	"slices"

	"github.com/hullfront/hullfront/internal/library"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/templates"
)

const starterProblem = `name = "New problem"

[[variable]]
name = "x"
min = 0
max = 1

[[variable]]
name = "y"
min = 0
max = 1

[[objective]]
name = "cost"
goal = "minimize"
formula = "x + y^2"

[[objective]]
name = "performance"
goal = "maximize"
formula = "sqrt(x) + y"
`

func (s *server) homePage(w http.ResponseWriter, r *http.Request) error {
	runs, err := s.runs.List(r.Context())
	if err != nil {
		return err
	}
	return writePage(w, r, http.StatusOK, templates.Home(library.BuiltIn()[:4], runs[:min(6, len(runs))]))
}

func (s *server) galleryPage(w http.ResponseWriter, r *http.Request) error {
	items, err := s.problems.List(r.Context())
	if err != nil {
		return err
	}
	return writePage(w, r, http.StatusOK, templates.Gallery(items))
}

func (s *server) tablesPage(w http.ResponseWriter, r *http.Request) error {
	items, err := s.problems.List(r.Context())
	if err != nil {
		return err
	}
	return writePage(w, r, http.StatusOK, templates.Tables(items))
}

func (s *server) newProblemPage(w http.ResponseWriter, r *http.Request) error {
	return s.editorPage(w, r, templates.Editing{Edit: library.Edit{Text: starterProblem, Files: map[string]string{}}})
}

func (s *server) problemPage(w http.ResponseWriter, r *http.Request) error {
	p, edit, err := s.problems.Open(r.Context(), problemRef(r))
	if err != nil {
		return err
	}
	return s.editorPage(w, r, templates.Editing{Ref: p.Ref, IsSaved: p.IsSaved(), Edit: edit})
}

// rerunPage opens the editor on a run's problem and settings. It edits the
// problem in the library only if that still is what the run had.
func (s *server) rerunPage(w http.ResponseWriter, r *http.Request, study *run.Run) (err error) {
	info := study.Info()
	editing, base := templates.Editing{Like: &info.Run}, library.RunBase(study.ID)
	source := study.Model.Source
	source.IsLegacy = false // the editor and the library know only today's defaults
	if p, err := s.problems.Get(r.Context(), info.Problem); err == nil && reflect.DeepEqual(p.Source, source) {
		editing.Ref, editing.IsSaved, base = p.Ref, p.IsSaved(), p.Base
	}
	if editing.Edit, err = s.problems.EditOf(r.Context(), source, base); err != nil {
		return err
	}
	return s.editorPage(w, r, editing)
}

func (s *server) editorPage(w http.ResponseWriter, r *http.Request, editing templates.Editing) (err error) {
	if editing.Review, err = s.review(r.Context(), editing.Edit); err != nil {
		return err
	}
	editing.Title, editing.HasSlurm = problem.Summarise(editing.Edit.Text).Name, simulator.SlurmAvailable() == nil
	return writePage(w, r, http.StatusOK, templates.Editor(editing))
}

func (s *server) runsPage(w http.ResponseWriter, r *http.Request) error {
	runs, err := s.runs.List(r.Context())
	if err != nil {
		return err
	}
	query := r.URL.Query().Get("q")
	total := len(runs)
	runs = slices.DeleteFunc(runs, func(candidate store.Run) bool { return !run.Matches(candidate, query) })
	return writePage(w, r, http.StatusOK, templates.Runs(runs, query, total))
}

func (s *server) runPage(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	baseline, err := study.Judge.Baseline(r.Context())
	if err != nil {
		return err
	}
	page := templates.Watching{Run: study.Info(), Problem: study.Model, Baseline: baseline, Outputs: study.Model.OutputsWithUnits()}
	return writePage(w, r, http.StatusOK, templates.Run(page))
}

func (s *server) comparePage(w http.ResponseWriter, r *http.Request) error {
	if r.URL.Query().Get("runs") == "" {
		runs, err := s.runs.List(r.Context())
		if err != nil {
			return err
		}
		return writePage(w, r, http.StatusOK, templates.CompareStart(run.GroupByProblem(runs)))
	}
	studies, err := s.studies(r)
	if err != nil {
		return err
	}
	baseline, err := studies[0].Judge.Baseline(r.Context())
	if err != nil {
		return err
	}
	return writePage(w, r, http.StatusOK, templates.Compare(studies[0].Model, baseline))
}
