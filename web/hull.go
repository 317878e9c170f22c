package web

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"github.com/hullfront/hullfront/internal/hull"
	"github.com/hullfront/hullfront/internal/hull/hullfile"
	"github.com/hullfront/hullfront/internal/library"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/templates"
)

// hullFiles are the downloads of a design's hull, by their names in the path.
var hullFiles = map[string]struct {
	contentType string
	write       func(*hull.Design, io.Writer) error
}{
	"offsets.csv":  {"text/csv; charset=utf-8", (*hull.Design).WriteOffsets},
	"sections.dxf": {"image/vnd.dxf", (*hull.Design).WriteDXF},
	"hull.stl":     {"model/stl", (*hull.Design).WriteSTL},
}

func designPage(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	id, err := pathID(r, "design")
	if err != nil {
		return err
	}
	design, err := study.Design(r.Context(), int(id))
	if err != nil {
		return err
	}
	baseline, err := study.Judge.Baseline(r.Context())
	if err != nil {
		return err
	}
	watching := templates.Watching{Run: study.Info(), Problem: study.Model, Baseline: baseline}
	return writePage(w, r, http.StatusOK, templates.Design(templates.Inspecting{Watching: watching, Design: design}))
}

// hullInPath returns a design's id, variables and hull. It may still wait for its results.
func hullInPath(r *http.Request, study *run.Run) (design trial.Design, _ *hull.Design, err error) {
	if study.Model.HullStudy == nil {
		return design, nil, refusal(http.StatusNotFound, "the problem of run %d has no hull", study.ID)
	}
	id, err := pathID(r, "design")
	if err != nil {
		return design, nil, err
	}
	design.ID = int(id)
	if design.Variables, err = study.Variables(design.ID); err != nil {
		return design, nil, err
	}
	shape, err := study.Model.HullDesign(design.Variables)
	if err != nil {
		return design, nil, refusal(http.StatusConflict, "design %d makes no hull: %v", design.ID, err)
	}
	return design, shape, nil
}

func describeHull(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	design, shape, err := hullInPath(r, study)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, study.Model.DescribeHull(design.Variables, shape))
}

// showEffects draws the hull of an edited problem with each variable at the ends of its range.
func (s *server) showEffects(w http.ResponseWriter, r *http.Request) error {
	var edit library.Edit
	if err := readJSON(w, r, &edit); err != nil {
		return err
	}
	model, err := s.problems.Compile(r.Context(), edit)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, model.HullEffects())
}

func downloadHull(w http.ResponseWriter, r *http.Request, study *run.Run) error {
	part, format := chi.URLParam(r, "part"), chi.URLParam(r, "format")
	file, ok := hullFiles[part+"."+format]
	if !ok {
		return refusal(http.StatusNotFound, "there is no %s.%s: choose offsets.csv, sections.dxf or hull.stl", part, format)
	}
	design, shape, err := hullInPath(r, study)
	if err != nil {
		return err
	}
	var content bytes.Buffer
	if err := file.write(shape, &content); err != nil {
		return err
	}
	attach(w, fmt.Sprintf("%.40s run %d design %d %s", study.Model.Name, study.ID, design.ID, part), format, file.contentType)
	send(w, http.StatusOK, file.contentType, content.Bytes())
	return nil
}

// previewOffsets shows how an uploaded file is read, or a built-in hull if none is named.
// For a file that needs more to be said, it gives the keys that it lacks.
func (s *server) previewOffsets(w http.ResponseWriter, r *http.Request) error {
	file, err := s.hullInQuery(r)
	if refused, ok := errors.AsType[*hullfile.OptionError](err); ok && len(refused.Lacks) > 0 {
		return writeJSON(w, http.StatusOK, map[string]any{"lacks": refused.Lacks, "question": refused.Cause})
	} else if err != nil {
		return err
	}
	const stations, heights, denser = 20, 32, 6
	body := file.Offsets.Whole(stations, heights)
	return writeJSON(w, http.StatusOK, map[string]any{
		"body_plan": body, "length": body.Length(), "beam": body.Beam(), "outline": hull.Sketch(file.Offsets.Whole(denser*stations, heights)),
		"reading": file, "metres": file.Metres(), "lowest": file.Offsets.Lowest() / file.Metres(),
	})
}

func (s *server) hullInQuery(r *http.Request) (*hullfile.Hull, error) {
	query := r.URL.Query()
	if !query.Has("file") {
		file, ok := hullfile.BuiltIn(query.Get("parent"))
		if !ok {
			return nil, refusal(http.StatusBadRequest, "parent must be delft372 or merchant")
		}
		return file, nil
	}
	data, err := s.problems.File(r.Context(), query.Get("file"))
	if err != nil {
		return nil, err
	}
	options := hullfile.Options{Units: query.Get("units"), Bow: query.Get("bow")}
	if query.Get("baseline") != "" {
		options.Baseline = new(0.0)
	}
	for key, value := range map[string]*float64{"table_length": &options.TableLength, "waterline_spacing": &options.WaterlineSpacing, "baseline": options.Baseline} {
		if text := query.Get(key); text != "" {
			*value, err = strconv.ParseFloat(text, 64)
			if err != nil || solve.NotFinite(*value) {
				return nil, refusal(http.StatusBadRequest, "%s must be a number, not %q", key, text)
			}
		}
	}
	file, err := problem.ReadHull(cmp.Or(query.Get("name"), "offsets"), data, options)
	if err != nil {
		return nil, run.BadInput(err)
	}
	return file, nil
}
