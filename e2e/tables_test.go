package e2e

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

func TestSurrogatesOfAwkwardTables(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	for _, c := range []struct {
		folder, points, column string
		want                   []float64
	}{
		{"near-repeats", "v,t\n2.7,1\n1.2,0\n", "f", []float64{74.4, 14.7}},
		{"impossible-values", "L,h\n95,20\n", "sag", []float64{0.00086}},
		{"failed-rows", "span,web\n120,10\n", "sag", []float64{0.9}},
	} {
		got := parseCSV(command(data, c.points, "eval", "testdata/tables/"+c.folder+"/problem.toml").stdout).numbers(c.column)
		for i, want := range c.want {
			if math.Abs(got[i]/want-1) > 0.03 {
				t.Errorf("%s: got %v, want %v", c.folder, got[i], want)
			}
		}
	}
	const beam = "testdata/tables/impossible-values/problem.toml"
	wantSaid(t, command(data, "L,h\n300,5\n", "eval", beam), 0, "Row 2: This design lies outside the table's range of L.")
	wantSaid(t, command(data, "", "solve", beam, "--budget", "40"), 0, "Warning: For the best design, the predicted sag reaches 0.00085")
	wantSaid(t, command(data, "", "export", "1"), 0, "beyond the range of the table's rows")
	wantSaid(t, command(data, "", "solve", "testdata/tables/failed-rows/problem.toml", "--budget", "20"), 0, "leaves out row 12 of points.csv")
}

// The history of run 3 is what the first release's surrogate gave.
func TestAStoredRunGoesOnWithItsSurrogate(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	writeFile(t, data, "hullfront.db", string(must(os.ReadFile("testdata/format1/hullfront.db"))))
	study := writeFile(t, data, "run.hullfront", succeed(t, data, "export", "3", "--format", "study"))
	succeed(t, data, "import", study)
	s := serveData(t, data)
	for _, run := range []int{3, 5} {
		for id := 1; id <= 10; id++ {
			design := decode[struct {
				Objectives  []float64
				Predictions []struct{ Value float64 }
			}](s.call("GET", fmt.Sprintf("/runs/%d/designs/%d", run, id), ""))
			if math.Abs(design.Predictions[0].Value-design.Objectives[0]) > 1e-12 {
				t.Errorf("run %d, design %d: %+v", run, id, design)
			}
		}
	}
}

func TestAUselessSurrogateIsCalledSoWhereverItsResultsAppear(t *testing.T) {
	rows := "Versuch,resin,a,b,c,noise\n"
	for i := range 30 {
		a, b := 10+i%5*5, 20+i/5*4
		rows += fmt.Sprintf("%d,%s,%d,%d,%d,%.3f\n", i+1, []string{"epoxy", "vinyl"}[i*i/7%2], a, b, 100-a-b, math.Sin(float64(i*i*i)))
	}
	s := serve(t)
	p := s.browse("/tables")
	p.upload("#choose", writeFile(t, t.TempDir(), "blends.csv", rows+"\nMean,,20,30,50,0\nresin,as delivered\n"))
	p.shows("#tally", "4 inputs, 1 objective, 1 ignored")
	p.shows("#preview", "It only numbers the rows.")
	p.screenshot("table-columns")
	p.click("#fit")
	p.shows("#fits", "is a poor fit")
	p.shows("#kept", "a + b + c = 100")
	p.until(`$("#fits .plot").data?.[1].x.length === 30`)
	p.click("#near-rows")
	p.until(`$("#near-rows").checked`)
	p.click("#make")
	p.until(`$('[aria-label="Near the rows of surrogate 1"]')?.checked`)
	ask[bool](p, `!$("#fits").scrollIntoView({block: "end"})`)
	p.screenshot("table-problem")
	p.fill("#budget", "60")
	p.click(`[name="pace"][value="full"]`)
	p.click("#start")
	p.shows("#status", "finished")
	p.shows("#notices", "is a poor fit")
	p.shows("#space-note", "Surrogates' RMS error")
	p.clickText("#design button", "Best")
	p.shows("#design", "near_rows")
	front := parseCSV(s.call("GET", "/runs/1/front.csv", ""))
	if sum := front.numbers("a")[0] + front.numbers("b")[0] + front.numbers("c")[0]; math.Abs(sum-100) > 1e-3 {
		t.Errorf("the best recipe is %v", front)
	}
	if report := s.call("GET", "/runs/1/front.html", ""); !strings.Contains(report, "is a poor fit") || strings.Contains(report, "is guessing") {
		t.Error("the report does not call the fit poor, or has a design far from the rows")
	}
	for _, path := range []string{"/explore?runs=1", "/compare?runs=1"} {
		p.visit(path)
		p.shows("#warnings", "is a poor fit")
	}
}

// Without the problem's labels this file has no numbers, and so no layout.
func TestThePreviewOfATableKnowsItsProblemsLabels(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "deck.toml", `name = "Deck"
variable = [{name = "skin", values = ["steel", "glass fibre"], properties = {mass = [3, 1]}}, {name = "core", values = ["foam", "balsa"], properties = {mass = [1, 2]}}]
objective = [{name = "mass", goal = "minimize", formula = "skin.mass + core.mass"}]`)
	p := serve(t, "--problems", dir).browse("/tables")
	p.tolerate("400")
	p.upload("#choose", writeFile(t, t.TempDir(), "decks.csv", "skin;core\nsteel;foam\nglass fibre;balsa\n"))
	p.until(`!$("#read-fault").hidden && !$("#fit").checkVisibility() && $("#seed").checkVisibility()`)
	p.screenshot("table-unread")
	p.set("#problem", "deck")
	p.shows("#preview td", "glass fibre")
	p.shows("#tally", "2 inputs")
	p.screenshot("table-labels")
	p.click("#seed")
	p.until(`$("#reuse :checked")?.parentElement.textContent.includes("decks.csv: 2 rows without results")`)
}
