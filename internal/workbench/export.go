package workbench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hullfront/hullfront/internal/export"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// Sets names the sets of designs that can be exported, besides a list.
var Sets = []string{"front", "history", "shortlist", "filtered", "local-fronts"}

// ContentTypes holds the formats of an export.
var ContentTypes = map[string]string{
	"csv":  "text/csv; charset=utf-8",
	"xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	"json": "application/json",
	"html": "text/html; charset=utf-8",
}

// Export asks for a file.
type Export struct {
	Query
	Set          string // one of Sets, or "designs"
	Designs      string // for that set: a list such as "3,17" or "1:3,2:17"
	Format       string
	DecimalComma bool // and semicolons, in CSV
	Quantities   bool // adds a column for each
}

// File is an export that is ready to be written.
type File struct {
	Title   string
	Designs int
	Write   func(io.Writer) error
}

// selection is a set of designs, with the columns that only it has.
type selection struct {
	rows    []*row
	meaning string
	columns []export.Column
}

// Export prepares a file. It is never thinned.
func (b *Bench) Export(ctx context.Context, e Export) (File, error) {
	if ContentTypes[e.Format] == "" {
		return File{}, run.Refuse("format", "unknown format %q: choose csv, xlsx, json or html", e.Format)
	}
	chosen, err := b.selection(ctx, e)
	if err != nil {
		return File{}, err
	}
	table, err := b.exportTable(ctx, e, chosen)
	if err != nil {
		return File{}, err
	}
	if e.Format == "xlsx" || e.Format == "html" {
		if table, err = b.withReadings(ctx, table, chosen.rows); err != nil {
			return File{}, err
		}
	}
	file := File{Title: fmt.Sprintf("%.40s run %d %s", b.Model.Name, b.Runs[0].ID, e.Set), Designs: len(chosen.rows)}
	if len(b.Runs) > 1 {
		file.Title = fmt.Sprintf("%.40s merged %s", b.Model.Name, e.Set)
	}
	switch e.Format {
	case "csv":
		file.Write = func(w io.Writer) error { return table.CSV(w, e.DecimalComma) }
	case "xlsx":
		file.Write = func(w io.Writer) error { return table.XLSX(w, b.about(chosen)) }
	case "json":
		file.Write = func(w io.Writer) error {
			return table.JSON(w, map[string]any{"set": e.Set, "description": chosen.meaning, "problem": b.Model, "problem_file": b.Model.Source.Text, "runs": b.Runs})
		}
	case "html":
		report, err := b.report(ctx, e, chosen, table)
		if err != nil {
			return File{}, err
		}
		file.Write = report.HTML
	}
	return file, nil
}

func (b *Bench) selection(ctx context.Context, e Export) (s selection, err error) {
	switch e.Set {
	case "front":
		return selection{rows: b.front, meaning: "The front: the feasible designs that no other dominates"}, nil
	case "history":
		return selection{rows: b.rows, meaning: "Every evaluation, in order"}, nil
	case "shortlist":
		return b.shortlistSelection(ctx)
	case "local-fronts":
		return b.localFronts()
	case "filtered":
		s.meaning = map[string]string{"feasible": "The feasible designs", "all": "All designs"}[e.Show]
		if s.meaning = cmp.Or(s.meaning, "The designs of the front"); len(e.Filter) > 0 {
			s.meaning += " with " + Spell(b.Model, e.Filter)
		}
		s.rows, err = b.filtered(ctx, e.Query)
		return s, err
	case "designs":
		s.meaning = "The designs that were asked for by number"
		for word := range strings.SplitSeq(e.Designs, ",") {
			r, err := b.find("designs", word)
			if err != nil {
				return s, err
			}
			s.rows = append(s.rows, r)
		}
		return s, nil
	}
	return s, run.Refuse("set", "unknown set of designs %q: choose one of %s", e.Set, strings.Join(Sets, ", "))
}

// copyOf gives a design an identity of its own, for a set that may hold it twice with different cells.
func copyOf(r *row) *row {
	twin := *r
	twin.Evaluation = new(*r.Evaluation)
	return &twin
}

func (b *Bench) shortlistSelection(ctx context.Context) (selection, error) {
	s, entries := selection{meaning: "The shortlist"}, map[*solve.Evaluation]Listed{}
	shortlist, err := b.Shortlist(ctx)
	for _, entry := range shortlist {
		r := copyOf(entry.row)
		s.rows, entries[r.Evaluation] = append(s.rows, r), entry
	}
	s.columns = []export.Column{
		{Name: "name", Cell: func(e *solve.Evaluation) any { return entries[e].Name }},
		{Name: "note", Cell: func(e *solve.Evaluation) any { return entries[e].Note }},
	}
	return s, err
}

func (b *Bench) localFronts() (selection, error) {
	s, groups := selection{meaning: "The locally optimal sets, the best first"}, map[*solve.Evaluation]int{}
	if len(b.studies) > 1 {
		return s, run.Refuse("runs", "local fronts belong to one run")
	}
	fronts, err := b.studies[0].LocalFronts()
	for group, front := range fronts {
		for _, id := range front {
			r, err := b.at(0, id)
			if err != nil {
				return s, err
			}
			r = copyOf(r)
			s.rows, groups[r.Evaluation] = append(s.rows, r), group+1
		}
	}
	s.columns = []export.Column{{Name: "local_front", Cell: func(e *solve.Evaluation) any { return groups[e] }}}
	return s, err
}

func (b *Bench) exportTable(ctx context.Context, e Export, s selection) (export.Table, error) {
	table := export.Designs(b.Model, evaluationsOf(s.rows))
	if e.Set == "history" {
		table = export.History(b.Model, table.Designs)
	}
	table = table.With(s.columns...)
	if len(b.Runs) == 1 && !e.Quantities {
		return table, nil
	}
	places := make(map[*solve.Evaluation]int, len(s.rows))
	for i, r := range s.rows {
		places[r.Evaluation] = i
	}
	if len(b.Runs) > 1 {
		table = table.With(export.Column{Name: "run", Cell: func(e *solve.Evaluation) any { return int(s.rows[places[e]].study.ID) }})
	}
	for _, column := range trial.Columns(b.Model) {
		if column.Kind != trial.Quantity || !e.Quantities {
			continue
		}
		values, err := b.quantity(ctx, s.rows, column)
		if err != nil {
			return table, err
		}
		table = table.With(export.Column{Name: column.Name, Unit: column.Unit, Cell: func(e *solve.Evaluation) any {
			if value := values[places[e]]; !math.IsNaN(value) {
				return value
			}
			return nil
		}})
	}
	return table, nil
}

// about says how the result was made.
func (b *Bench) about(s selection) export.About {
	about := export.About{Title: b.Model.Name, ProblemFile: b.Model.Source.Text, Cautions: b.cautions()}
	general := export.Section{Title: "This export"}
	general.Add("Designs", fmt.Sprintf("%s (%d)", s.meaning, len(s.rows)))
	general.Add("Made", time.Now().UTC().Format("2 January 2006, 15:04 UTC")+", by Hullfront")
	general.Add("Signs", "An objective keeps its own sign. "+
		"A constraint shows both its sides. In a workbook, a hidden column of its name holds what it is missed by, which is at most 0 where it holds.")
	about.Sections = append(about.Sections, general, b.aboutProblem())
	for i, info := range b.Runs {
		about.Sections = append(about.Sections, aboutRun(info, b.studies[i]))
	}
	return about
}

func (b *Bench) cautions() (cautions []string) {
	if b.Model.Hull != nil {
		cautions = append(cautions, b.Model.Hull.Caveat)
	}
	if len(b.Model.Surrogates) > 0 {
		cautions = append(cautions, "Some values are predictions of a model fitted to a table. Confirm a design by a test before you rely on it.")
	}
	for _, info := range b.Runs {
		for _, note := range info.Notes {
			if note.IsWarning && !slices.Contains(cautions, note.Text) {
				cautions = append(cautions, note.Text)
			}
		}
		for _, caution := range info.Cautions {
			if !slices.Contains(cautions, caution) {
				cautions = append(cautions, caution)
			}
		}
	}
	if b.IsMixed() {
		cautions = append(cautions, "The runs' formulas differ, so their designs may not be comparable.")
	}
	return cautions
}

func (b *Bench) aboutProblem() export.Section {
	s := export.Section{Title: "Problem"}
	s.Add("Name", b.Model.Name)
	s.Add("Description", b.Model.Description)
	for _, o := range b.Model.Objectives {
		s.Add(map[bool]string{false: "Minimise", true: "Maximise"}[o.Maximize], export.Heading(o.Name, o.Unit))
	}
	for _, v := range b.Model.Variables {
		text := export.Heading(v.Name, v.Unit) + ", " + v.Domain()
		if v.Log {
			text += ", on a log scale"
		}
		if v.Baseline != nil {
			text += "; baseline " + v.Spell(*v.Baseline)
		}
		s.Add("Vary", text)
	}
	for _, c := range b.Model.Constraints {
		s.Add("Subject to", c.Name+": "+c.Formula)
	}
	for _, surrogate := range b.Model.Surrogates {
		s.Add("Surrogate", fmt.Sprintf("%s, from %d rows; leave-one-out error %.3g (root mean square), R² %.4g. %s",
			surrogate.Name, len(surrogate.Actual), surrogate.RMSE, surrogate.R2, surrogate.Method))
	}
	s.Add("Files", strings.Join(b.Model.Source.FileNames(), ", "))
	return s
}

func aboutRun(info view.Info, study *run.Run) export.Section {
	s := export.Section{Title: fmt.Sprint("Run ", info.ID)}
	s.Add("Name", info.Name)
	s.Add("Started", info.CreatedAt.Format("2 January 2006, 15:04 UTC"))
	if info.Method == run.TableMethod {
		s.Add("Method", fmt.Sprintf("None: the designs are the %d rows of a table", info.Evaluations))
		return s
	}
	method, _ := methods.Find(info.Method) // one of a later release has only its name
	s.Add("Method", strings.TrimSuffix(fmt.Sprintf("%s (%s)", methods.Title(info.Method), method.Source), " ()"))
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(info.Settings)) {
		settings = append(settings, fmt.Sprintf("%s = %v", name, info.Settings[name]))
	}
	s.Add("Settings", strings.Join(append(settings, fmt.Sprint("seed = ", info.Seed)), ", "))
	s.Add("Searched where", Spell(study.Model, info.Region))
	free := "taken over from earlier runs"
	if study.IsTold() {
		free = "added by the user or " + free
		s.Add("Results", "Supplied by the user")
	}
	s.Add("Evaluations", fmt.Sprintf("%d of a budget of %d; %d %s; %d failed", info.Evaluations, info.Budget, info.Reused, free, info.Failed))
	for _, a := range info.Amendments {
		if a.Kind == store.Corrected {
			s.Add("Corrected", fmt.Sprintf("Design %d, on %s: %s.", a.Design, a.MadeAt.Format("2 January 2006"), a.Detail))
		}
	}
	s.Add("Status", strings.TrimSpace(fmt.Sprintf("%s, with %d designs on its front. %s", info.Status, info.FrontSize, info.Message)))
	return s
}
