package web

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/workbench"
	"github.com/hullfront/hullfront/templates"
)

func (s *server) exploreRoutes(r chi.Router) {
	r.Get("/explore/table", s.answering(exploreTable))
	r.Get("/explore/choice", s.answering(func(r *http.Request, b *workbench.Bench, q workbench.Query) (any, error) {
		return b.Choose(r.Context(), q)
	}))
	r.Get("/explore/design", s.answering(func(r *http.Request, b *workbench.Bench, _ workbench.Query) (any, error) {
		return b.Inspect(r.Context(), r.URL.Query().Get("design"))
	}))
	r.Get("/explore/shortlist", s.answering(func(r *http.Request, b *workbench.Bench, _ workbench.Query) (any, error) {
		return b.Shortlist(r.Context())
	}))
	r.Get("/explore/search", s.answering(func(r *http.Request, b *workbench.Bench, q workbench.Query) (any, error) {
		return b.Plan(r.Context(), q)
	}))
	r.Post("/explore/search", s.withBench(searchMore))
	r.Post("/explore/judge", s.withBench(judgeAgain))
	r.Post("/explore/judge/run", s.withBench(keepJudgement))
	r.Get("/explore/{set}.{format}", s.withBench(download))

	r.Get("/runs/{run}/designs/{design}/robustness", s.withStudy(s.tryRobustness))
	r.Post("/runs/{run}/designs/{design}/robustness", s.withStudy(s.tryRobustness))
	r.Delete("/runs/{run}/designs/{design}/robustness", s.withStudy(cancelRobustness))
	r.Get("/runs/{run}/study.hullfront", s.withStudy(s.downloadStudy))
	r.Post("/studies", handle(s.importStudy))
}

// withBench merges the runs that ?runs=1,2 names.
func (s *server) withBench(serve func(http.ResponseWriter, *http.Request, *workbench.Bench) error) http.HandlerFunc {
	return handle(func(w http.ResponseWriter, r *http.Request) error {
		studies, err := s.studies(r)
		if err != nil {
			return err
		}
		return serve(w, r, workbench.Open(s.runs, studies...))
	})
}

// answering sends as JSON what a question about a view gives.
func (s *server) answering(ask func(*http.Request, *workbench.Bench, workbench.Query) (any, error)) http.HandlerFunc {
	return s.withBench(func(w http.ResponseWriter, r *http.Request, bench *workbench.Bench) error {
		query, err := workbench.ParseQuery(r.URL.Query())
		if err != nil {
			return err
		}
		answer, err := ask(r, bench, query)
		if err != nil {
			return err
		}
		return writeJSON(w, http.StatusOK, answer)
	})
}

func exploreTable(r *http.Request, bench *workbench.Bench, query workbench.Query) (any, error) {
	return bench.Table(r.Context(), query, strings.FieldsFunc(r.URL.Query().Get("columns"), func(c rune) bool { return c == ',' }))
}

func searchMore(w http.ResponseWriter, r *http.Request, bench *workbench.Bench) error {
	query, err := workbench.ParseQuery(r.URL.Query())
	if err != nil {
		return err
	}
	var request struct {
		Budget int `json:"budget"`
	}
	if err := readJSON(w, r, &request); err != nil {
		return err
	}
	study, err := bench.Search(r.Context(), query, request.Budget)
	if err != nil {
		return err
	}
	return created(w, study)
}

func judgeAgain(w http.ResponseWriter, r *http.Request, bench *workbench.Bench) error {
	var request struct {
		Draft *problem.Draft `json:"draft"`
	}
	if err := readJSON(w, r, &request); err != nil {
		return err
	}
	judgement, err := bench.Judge(r.Context(), request.Draft)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, judgement)
}

func keepJudgement(w http.ResponseWriter, r *http.Request, bench *workbench.Bench) error {
	var request struct {
		Draft  *problem.Draft `json:"draft"`
		Budget int            `json:"budget"`
	}
	if err := readJSON(w, r, &request); err != nil {
		return err
	}
	study, err := bench.Keep(r.Context(), request.Draft, request.Budget)
	if err != nil {
		return err
	}
	return created(w, study)
}

// tryRobustness tells the cost of a trial. A POST pays it.
func (s *server) tryRobustness(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	id, err := pathID(r, "design")
	if err != nil {
		return err
	}
	trial, values := workbench.Trial{Design: int(id)}, r.URL.Query()
	if trial.Tolerances, err = workbench.ParseNumbers("tolerances", values.Get("tolerances")); err != nil {
		return err
	}
	if trial.Count, err = strconv.Atoi(values.Get("count")); err != nil {
		return run.Refuse("count", "count must be the whole number of designs to try, not %q", values.Get("count"))
	}
	answer, err := workbench.Try(r.Context(), s.runs, study, trial, r.Method == http.MethodPost)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, answer)
}

func cancelRobustness(w http.ResponseWriter, _ *http.Request, study *run.Run) error {
	study.CancelBeside()
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *server) explorePage(w http.ResponseWriter, r *http.Request) error {
	if r.URL.Query().Get("runs") == "" {
		runs, err := s.runs.List(r.Context())
		if err != nil {
			return err
		}
		return writePage(w, r, http.StatusOK, templates.ExploreStart(run.GroupByProblem(runs)))
	}
	studies, err := s.studies(r)
	if err != nil {
		return err
	}
	bench := workbench.Open(s.runs, studies...)
	page := templates.Exploring{Problem: bench.Model, Runs: bench.Runs, Columns: bench.Columns(), IsMixed: bench.IsMixed()}
	if page.Baseline, err = bench.Baseline(r.Context()); err != nil {
		return err
	}
	return writePage(w, r, http.StatusOK, templates.Explore(page))
}
