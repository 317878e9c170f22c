package workbench

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hullfront/hullfront/internal/store"
)

func TestAReportMarksTheShortlistAlone(t *testing.T) {
	m := newManager(t)
	study := tabled(t, m, shaped("1 - t", 1), grid()...)
	report := func() string {
		return string(exported(t, Open(m, study), Export{Query: query("rule=representatives"), Set: "shortlist", Format: "html"}))
	}
	if got := report(); strings.Count(got, "<article") != 5 || !strings.Contains(got, "Suggested designs (5)") {
		t.Error("with no shortlist, the report does not mark the rule's five designs")
	}
	for _, design := range []int{3, 151} { // the first is the cheapest, but infeasible
		if err := m.Pick(t.Context(), study, store.Pick{Design: design}); err != nil {
			t.Fatal(err)
		}
	}
	got := report()
	if strings.Count(got, "<article") != 2 || strings.Count(got, "<circle") != 2 || !strings.Contains(got, "The shortlist (2)") {
		t.Error("the report marks other designs than the two on the shortlist")
	}
	if !strings.Contains(got, `<strong><data value="3.5">`) || strings.Contains(got, `<strong><data value="3">`) {
		t.Error("the cheapest feasible design is not the one in bold")
	}
}

func TestTheCatamaranInMenusAndReports(t *testing.T) {
	m := newManager(t)
	b := Open(m, solved(t, m, "catamaran", "modir", 40))
	var repeats []string
	for _, c := range b.Columns() {
		if c.Repeats {
			repeats = append(repeats, c.Key)
		}
	}
	if !slices.Equal(repeats, []string{"q1", "q2", "c1", "c2"}) {
		t.Errorf("%v repeat an objective", repeats)
	}

	r := b.front[0]
	report := html.UnescapeString(string(exported(t, b, Export{Set: "designs", Designs: strconv.Itoa(r.ID), Format: "html"})))
	if !strings.Contains(report, "A point of resistance_change or operability_change is 1% of the parent's value.") {
		t.Error("the report does not say what a point is")
	}
	// The one change in points is the true one, between two shares of the time.
	shape := must(b.Model.HullDesign(r.X))
	gain := shape.Performance().Operability - b.Model.HullStudy.Baseline().Operability
	points := regexp.MustCompile(`<small>\+([\d.]+) points`).FindAllStringSubmatch(report, -1)
	if len(points) != 1 || points[0][1] != strconv.FormatFloat(gain, 'g', 3, 64) {
		t.Errorf("operability rises by %g points, and the report has %v", gain, points)
	}

	// The drawing has the hull's own proportions.
	var widest, deck, reach, top, base float64
	for _, s := range shape.BodyPlan() {
		widest, deck = max(widest, slices.Max(s.Y)), max(deck, slices.Max(s.Z))
	}
	path := strings.Fields(strings.ReplaceAll(regexp.MustCompile(`class="sections" d="([^"]+)"`).FindStringSubmatch(report)[1], "M", " "))
	centre := must(strconv.ParseFloat(path[0], 64))
	top = must(strconv.ParseFloat(path[1], 64))
	for pair := range slices.Chunk(path, 2) {
		x, y := must(strconv.ParseFloat(pair[0], 64)), must(strconv.ParseFloat(pair[1], 64))
		reach, top, base = max(reach, x-centre, centre-x), min(top, y), max(base, y)
	}
	if ratio := reach / (base - top) / (widest / deck); ratio < 0.99 || ratio > 1.01 {
		t.Errorf("the body plan is %g times too wide", ratio)
	}
}
