// Package web serves the pages, the JSON API and the live feed.
package web

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/hullfront/hullfront/internal/insight"
	"github.com/hullfront/hullfront/internal/library"
	"github.com/hullfront/hullfront/internal/run"
)

type server struct {
	runs     *run.Manager
	problems *library.Library
	sockets  chan struct{} // one token for each open live feed

	neighbourhoods insight.Neighbourhoods
}

// New returns the whole site.
func New(runs *run.Manager, problems *library.Library, access Access) chi.Router {
	s := &server{runs: runs, problems: problems, sockets: make(chan struct{}, maxSockets)}
	r := chi.NewRouter()
	r.Use(middleware.Recoverer, middleware.GetHead, securityHeaders, access.guard)
	r.NotFound(handle(func(_ http.ResponseWriter, r *http.Request) error {
		return refusal(http.StatusNotFound, "there is nothing at %s", r.URL.Path)
	}))
	r.MethodNotAllowed(handle(func(_ http.ResponseWriter, r *http.Request) error {
		return refusal(http.StatusMethodNotAllowed, "%s does not take %s", r.URL.Path, r.Method)
	}))
	r.Get("/static/{version}/*", handle(serveAsset))
	r.Group(s.pageRoutes)
	r.Route("/api/v1", s.apiRoutes)
	return r
}

func (s *server) pageRoutes(r chi.Router) {
	r.Get("/", handle(s.homePage))
	r.Get("/problems", handle(s.galleryPage))
	r.Get("/problems/new", handle(s.newProblemPage))
	r.Get("/problems/{problem}", handle(s.problemPage))
	r.Get("/tables", handle(s.tablesPage))
	r.Get("/runs", handle(s.runsPage))
	r.Get("/runs/{run}", s.withStudy(s.runPage))
	r.Get("/runs/{run}/designs/{design}", s.withStudy(designPage))
	r.Get("/runs/{run}/drivers", s.withStudy(driversPage))
	r.Get("/runs/{run}/edit", s.withStudy(s.rerunPage))
	r.Get("/compare", handle(s.comparePage))
	r.Get("/learn", handle(lessonsPage))
	r.Get("/learn/{lesson}", handle(lessonPage))
	r.Get("/explore", handle(s.explorePage))
}

func (s *server) apiRoutes(r chi.Router) {
	r.Get("/openapi.yaml", describeAPI)
	r.Get("/methods", handle(listMethods))
	r.Get("/learn/{lesson}", handle(showScene))

	r.Get("/problems", handle(s.listProblems))
	r.Post("/problems", handle(s.addProblem))
	r.Post("/problems/check", handle(s.checkProblem))
	r.Post("/problems/hull", handle(s.showEffects))
	r.Post("/problems/try", handle(s.tryDesign))
	r.Get("/problems/{problem}", handle(s.getProblem))
	r.Put("/problems/{problem}", handle(s.replaceProblem))
	r.Delete("/problems/{problem}", handle(s.deleteProblem))
	r.Get("/problems/{problem}/problem.toml", handle(s.downloadProblem))

	r.Post("/files", handle(s.uploadFile))
	r.Get("/files/{hash}", handle(s.downloadFile))
	r.Get("/offsets", handle(s.previewOffsets))
	r.Post("/tables/preview", s.withTable(previewTable))
	r.Post("/tables/fit", s.withTable(fitTable))
	r.Post("/tables/problem", s.withTable(s.tableAsProblem))
	r.Post("/tables/run", s.withTable(s.tableAsRun))

	r.Get("/runs", handle(s.listRuns))
	r.Post("/runs", handle(s.startRun))
	r.Post("/runs/check", handle(s.checkRun))
	r.Get("/runs/{run}", s.withStudy(getRun))
	r.Patch("/runs/{run}", s.withStudy(s.changeRun))
	r.Delete("/runs/{run}", handle(s.deleteRun))
	r.Post("/runs/{run}/pause", s.control(s.runs.Pause))
	r.Post("/runs/{run}/step", s.control(s.runs.Step))
	r.Post("/runs/{run}/stop", s.control(s.runs.Stop))
	r.Post("/runs/{run}/resume", s.withStudy(s.resumeRun))
	r.Post("/runs/{run}/rerun", s.withStudy(s.rerun))
	r.Post("/runs/{run}/ask", s.withStudy(s.askRun))
	r.Post("/runs/{run}/tell", s.withStudy(s.tellRun))
	r.Post("/runs/{run}/sheet", s.withStudy(s.tellSheet))
	r.Get("/runs/{run}/sheet.{format}", s.withStudy(downloadSheet))
	r.Get("/runs/{run}/folders", s.withStudy(measureFolders))
	r.Delete("/runs/{run}/folders", s.withStudy(clearFolders))
	r.Get("/runs/{run}/folders/{folder}", s.withStudy(listFolder))
	r.Get("/runs/{run}/folders/{folder}/file", s.withStudy(downloadShown))
	r.Get("/runs/{run}/live", s.withStudy(s.live))
	r.Get("/runs/{run}/frame", s.withStudy(s.getFrame))
	r.Get("/runs/{run}/drivers", s.withStudy(getDrivers))
	r.Get("/runs/{run}/what-if", s.withStudy(s.askWhatIf))
	r.Post("/runs/{run}/what-if", s.withStudy(s.askWhatIf))
	r.Get("/runs/{run}/why", s.withStudy(s.explainBox))
	r.Get("/runs/{run}/problem.toml", s.withStudy(downloadRunProblem))
	r.Get("/runs/{run}/{set}.{format}", s.withStudy(s.downloadDesigns))
	r.Get("/runs/{run}/designs/{design}", s.withStudy(getDesign))
	r.Get("/runs/{run}/designs/{design}/hull", s.withStudy(describeHull))
	r.Get("/runs/{run}/designs/{design}/{part}.{format}", s.withStudy(downloadHull))
	r.Get("/runs/{run}/baseline", s.withStudy(s.assessBaseline))
	r.Post("/runs/{run}/baseline", s.withStudy(s.assessBaseline))
	r.Get("/runs/{run}/shortlist", s.withStudy(s.getShortlist))
	r.Put("/runs/{run}/shortlist/{design}", s.withStudy(s.pick))
	r.Delete("/runs/{run}/shortlist/{design}", s.withStudy(s.unpick))

	r.Group(s.exploreRoutes)

	r.Post("/comparisons", handle(s.startComparison))
	r.Get("/compare", handle(s.getComparison))
	r.Get("/compare/front.csv", handle(s.downloadMergedFront))
}
