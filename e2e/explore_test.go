package e2e

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// brush drags between two places of a plot, given from 0 to 1 from its top left.
func (p *page) brush(plot string, x0, y0, x1, y1 float64) {
	p.t.Helper()
	p.until(`$("%s .nsewdrag")`, plot)
	r := ask[struct{ X, Y, Width, Height float64 }](p, `$("%s .nsewdrag").getBoundingClientRect().toJSON()`, plot)
	p.do(chromedp.DragAndDropXY(r.X+x0*r.Width, r.Y+y0*r.Height, r.X+x1*r.Width, r.Y+y1*r.Height, 3))
}

// export downloads a set of designs through the workbench's dialog.
func (p *page) export(set, format string) string {
	p.t.Helper()
	p.click("#export")
	p.click(fmt.Sprintf(`[name="set"][value=%q]`, set))
	p.click(fmt.Sprintf(`[name="format"][value=%q]`, format))
	p.clickText("dialog button", "Download")
	return p.downloaded("*." + format)
}

const (
	tableRows = `(Number($("#table table").ariaRowCount) - 1)`
	pickedID  = `$("#table [aria-current] td")?.lastChild.textContent`
)

func TestFromTheFrontToTheDesignToBuild(t *testing.T) {
	const name, note = "=1+1", "<b>Ask</b> the yard, then decide"
	s := serve(t)
	s.finishedRun(`{"problem": "bulk-carrier", "method": "nsga2", "budget": 1500}`)
	front := parseCSV(s.call("GET", "/runs/1/front.csv", ""))
	p := s.browse("/explore?runs=1")
	p.until("%s === %d", tableRows, len(front)-1)
	p.shows("#why", "knee")

	p.brush("#scatter", 0.05, 0.1, 0.7, 0.9)
	p.until(`$$(".filter").length === 2 && $("#parallel").layout.shapes.length === 2`)
	p.brush("#parallel", 3.5/9, 0.3, 3.5/9, 0.95) // the fourth of nine axes
	p.until(`$$(".filter").length === 3`)
	limits, inside := ask[[]float64](p, `$$(".filter input").map((e) => e.valueAsNumber)`), sheet{front[0]}
	for i, row := range front[1:] {
		isInside := true
		for k, column := range []string{"transport_cost", "lightship_mass", "L"} {
			isInside = isInside && front.numbers(column)[i] >= limits[2*k] && front.numbers(column)[i] <= limits[2*k+1]
		}
		if isInside {
			inside = append(inside, row)
		}
	}
	if len(inside) < 10 || len(inside) == len(front) {
		t.Fatalf("the limits %v keep %d of %d designs", limits, len(inside)-1, len(front)-1)
	}
	p.until(`%s === %d && $("#scatter").data[1].x.length === %[2]d`, tableRows, len(inside)-1)

	p.clickText("#table th button", "annual_cargo")
	p.clickText("#table th button", "annual_cargo")
	most := inside.column("id")[slices.Index(inside.numbers("annual_cargo"), slices.Max(inside.numbers("annual_cargo")))]
	p.click(`#table [aria-rowindex="2"]`)
	p.until(`$("#design-title").textContent === "Design %s" && $("#scatter").data.at(-1).customdata[0] === %[1]q`, most)
	p.shows("#rates", "less transport_cost")
	p.do(chromedp.KeyEvent(kb.ArrowDown))
	p.until(`$("#table [aria-current]").ariaRowIndex === "3"`)
	p.click("#scatter .trace:nth-child(2) .points path")
	id := ask[string](p, `$("#scatter").data[1].customdata[0]`)
	p.until("%s === %q", pickedID, id)
	p.click("#shortlist-toggle")
	p.fill("#pick-name", name)
	p.fill("#pick-note", note)
	p.shows("#saved", "Saved")
	p.set("#rule", "topsis")
	p.shows("#why", "closeness")
	p.clickText("#shortlist-toggle", "Shortlist")
	p.until(`$$("#shortlist li").length === 2`)
	p.click("#side-by-side")
	p.shows("#compare", note)
	p.screenshot("explore")

	address := ask[string](p, "location.pathname + location.search")
	p.visit("/")
	s.restart(syscall.SIGTERM)
	p.visit(address)
	p.shows("#compare", note)
	p.shows("#why", "closeness")
	p.clickText("#compare button", "Close")
	if got := parseCSV(p.export("filtered", "csv")); !slices.EqualFunc(got, inside, slices.Equal) {
		t.Errorf("exported %d filtered designs, not the %d of the stored front", len(got)-1, len(inside)-1)
	}
	text := p.export("shortlist", "csv")
	chosen, again := parseCSV(text), parseCSV(command(s.data, text, "eval", "bulk-carrier").stdout)
	if chosen.column("id")[0] != id || chosen.column("name")[0] != "'"+name || chosen.column("note")[0] != note || len(again) != 3 {
		t.Fatalf("the shortlist is %q, and evaluates to %q", chosen, again)
	}
	for i, row := range chosen {
		row = row[:len(front[0])]
		if !slices.ContainsFunc(front, func(stored []string) bool { return slices.Equal(stored, row) }) || !slices.Equal(again[i][1:], row[1:]) {
			t.Errorf("%v is not as stored, or evaluates to %v", row, again[i])
		}
	}
	if report := p.export("shortlist", "html"); !strings.Contains(report, "&lt;b&gt;Ask") || !strings.Contains(report, "closeness") {
		t.Error("the report lacks the note, or the rule's reason")
	}
	p.click(`[data-tools="parallel"] [data-tool="svg"]`)
	p.click(`[data-tools="scatter"] [data-tool="png"]`)
	if !strings.HasPrefix(p.downloaded("*.svg"), "<svg") || !strings.HasPrefix(p.downloaded("*.png"), "\x89PNG") {
		t.Error("the saved plots are not pictures")
	}
}

func TestWithASolverNothingIsPaidForTwice(t *testing.T) {
	problems := t.TempDir()
	// The limit keeps the runs from where the solver fails: one that ends on a failure may test the solver once more.
	_, started := solverProblem(t, problems, 0, "constraint = [{name = 'meshable', formula = 'a <= 0.8'}]")
	s, away := serve(t, "--problems", problems), serve(t) // both outlast the page
	s.startRun(`{"problem": "wing", "budget": 30, "workers": 2, "paused": true}`)
	p := s.browse("/explore?runs=1&show=all&filter=f1:0.2:0.5")
	p.shows("#runs", "paused")
	s.call("POST", "/runs/1/resume", "")
	p.shows("#count", "of 30 designs")
	s.await(1, "finished")

	p.click("#search-more")
	p.shows("dialog", "0.2 ≤ drag ≤ 0.5")
	p.fill("#more-budget", "12")
	p.shows("dialog", "costs up to 12 simulations")
	p.clickText("dialog button", "Search")
	p.shows("#count", "of 42 designs")

	p.clickText("#design button", "How robust")
	p.fill("#tries", "4")
	p.shows("#cost", "This costs 4 simulations")
	if len(started()) != 42 {
		t.Errorf("the solver ran %d times for 42 designs", len(started()))
	}
	p.clickText("dialog button", "Evaluate")
	p.shows("#outcome", "100% of the 4 designs tried are feasible")
	p.visit(ask[string](p, "location.pathname + location.search"))
	p.shows("#outcome", "of the 4 designs tried")
	if runs := started(); len(runs) != 46 || len(slices.Compact(slices.Sorted(slices.Values(runs)))) != 46 {
		t.Errorf("the solver ran %d times for 46 designs", len(runs))
	}

	// Elsewhere, the study has all but the solver.
	study := writeFile(t, t.TempDir(), "wing.hullfront", s.call("GET", "/runs/2/study.hullfront", ""))
	p.server = away
	p.visit("/explore")
	p.upload("#import-study", study)
	p.shows("#notice", "does not have the problem's solver")
	p.until(`$("#search-more").disabled && $("#rates")`)
	if away.call("GET", "/runs/1/history.csv?quantities=1", "") != s.call("GET", "/runs/2/history.csv?quantities=1", "") {
		t.Error("the imported history differs")
	}
}

func TestExportingAndImportingFromOutside(t *testing.T) {
	home, away := t.TempDir(), t.TempDir()
	front := succeed(t, home, "solve", "welded-beam", "--method", "nsga2", "--budget", "300")
	study := writeFile(t, home, "beam.hullfront", succeed(t, home, "export", "1", "--format", "study"))
	if id := succeed(t, away, "import", study); id != "1\n" || succeed(t, away, "export", "1") != front {
		t.Errorf("run %q does not have the front that was exported", id)
	}
	book := writeFile(t, home, "two.xlsx", succeed(t, away, "export", "1", "--format", "xlsx", "--designs", "1,2"))
	if got, want := succeed(t, away, "eval", "welded-beam", book), succeed(t, home, "export", "1", "--designs", "1,2"); got != want {
		t.Errorf("the workbook evaluates to\n%s, not\n%s", got, want)
	}
	for want, args := range map[string][]string{
		"not a Hullfront study": {"import", book},
		"no such file":          {"import", filepath.Join(home, "missing")},
		"the whole run":         {"export", "1", "--format", "study", "--designs", "1"},
		`no column "f9"`:        {"export", "1", "--filter", "f9:0:1"},
	} {
		if got := command(away, "", args...); got.code != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%v gives %+v", args, got)
		}
	}

	s := serveData(t, away)
	starts := map[string]string{"csv": "id,", "xlsx": "PK", "json": "{", "html": "<!DOCTYPE html>"}
	for _, set := range []string{"front", "history", "shortlist"} {
		for _, format := range slices.Sorted(maps.Keys(starts)) {
			if got := s.call("GET", "/runs/1/"+set+"."+format, ""); !strings.HasPrefix(got, starts[format]) {
				t.Errorf("%s.%s starts with %.20q", set, format, got)
			}
		}
	}
	response, err := http.Post(s.url+"/api/v1/studies", "", strings.NewReader(s.call("GET", "/runs/1/study.hullfront", "")[:500]))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if answer := string(must(io.ReadAll(response.Body))); response.StatusCode != http.StatusBadRequest || !strings.Contains(answer, "cut short") {
		t.Errorf("half a study gives %s %s", response.Status, answer)
	}
}
