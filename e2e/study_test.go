package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// One study from the browser, through all that can happen to it.
func TestAStudyWastesNoSimulation(t *testing.T) {
	// The solver converges only near the existing design, and one simulation takes as long as the test likes.
	y := newYard(t, `($1 - 3)^2 + ($2 - 2)^2 + 9*($3 - 0.4)^2 > 0.5 { exit 1 }
		{ system("sleep 0.05; [ ! -e \"$HULLFRONT_PROBLEM_DIR/slow\" ] || ! mv \"$HULLFRONT_PROBLEM_DIR/slow\" \"$HULLFRONT_PROBLEM_DIR/hold\" || while [ -e \"$HULLFRONT_PROBLEM_DIR/hold\" ]; do sleep 0.05; done") }`)
	y.edit(`"b",`, `"b", baseline = 3,`, `"h",`, `"h", baseline = 2,`, `"r",`, `"r", baseline = 0.4,`)
	y.write("down-after", "12")
	s := serveData(t, y.dir, "--problems", y.dir)
	p := s.browse("/problems/beam")
	p.fill("#budget", "90")
	p.fill("#workers", "2")
	p.click("#start")

	// It starts from the design that works, and then the licence server goes down.
	p.shows("#notices", "licence server 27000@dock does not answer")
	p.shows("#status", "paused")
	p.until(`$("#front-plot").data?.some((trace) => trace.name === "Baseline")`)
	if first := y.calls("ok")[0].x; !slices.Equal(first, []float64{3, 2, 0.4}) {
		t.Errorf("the first design that worked is %v", first)
	}
	p.screenshot("outage")

	// It is back. One simulation is slow, and the others go on, with more workers.
	p.fill("#workers", "4\t")
	eventually(t, "the run has more workers", func() bool { return s.run(1).Workers == 4 })
	s.call("PATCH", "/runs/1", `{"pace": 5}`)
	p.clickText("#pause", "Try now")
	y.remove("down")
	eventually(t, "the outage is over", func() bool { return len(y.calls("ok")) >= 16 })
	y.write("slow", "")
	p.until(`$$("#running li").some((chip) => / [3-9] s$/.test(chip.textContent))`)
	p.screenshot("workers")

	// The server moves to another processor.
	t.Setenv("GODEBUG", "cpu.fma=off")
	s.end(syscall.SIGTERM)
	y.remove("hold")
	y.write("slow", "") // so that the run is still going when its pace is changed
	s.start(strings.TrimPrefix(s.url, "http://"))
	s.call("PATCH", "/runs/1", `{"pace": 0}`)
	eventually(t, "the slow one is under way again", func() bool { return os.Remove(filepath.Join(y.dir, "hold")) == nil })
	p.shows("#status", "finished")
	history := y.history(1)
	if paid := history.count("status", "ok"); len(history) != 91 || len(y.calls("ok")) > paid+8 { // probes, and those cut short by the restart
		t.Errorf("%d calls succeeded, for %d of %d evaluations", len(y.calls("ok")), paid, len(history)-1)
	}

	// The solver is mended, and the failures are retried.
	y.write("quirk", "")
	p.clickText("#notices button", "Show the latest")
	p.screenshot("failed-design")
	p.clickText("#design button", "Retry this design")
	p.clickText("dialog button", "Retry")
	p.shows("#design", "Objectives")
	p.clickText("#notices button", "Retry all")
	p.clickText("dialog button", "Retry")
	eventually(t, "no failure is left", func() bool { return s.run(1).Failed == 0 })
	p.shows("#status", "finished")
	history, calls := y.history(1), len(y.calls("ok"))

	// The limit changes.
	p.click("#judge")
	p.shows("#judge-summary", "Feasible: ")
	p.fill(`[aria-label="Formula of constraint 1"]`, "t <= 5")
	p.shows("#judge-dialog .remarks", `unknown name "t"`)
	p.fill(`[aria-label="Formula of constraint 1"]`, "s <= 5")
	feasible := len(slices.DeleteFunc(history.numbers("stress"), func(excess float64) bool { return excess+15 > 5+1e-6 }))
	p.until(`$("#judge-summary").textContent.includes("Feasible: %d of 90")`, feasible)
	p.screenshot("judge")
	p.fill("#judge-budget", "10")
	p.click("#judge-search")
	p.shows("#progress-text", "10 of 10 evaluations + 90 reused")
	if len(y.calls("ok")) != calls+10 || !slices.EqualFunc(y.history(1), history, slices.Equal) {
		t.Errorf("judging again and ten evaluations took %d calls, or changed the earlier run", len(y.calls("ok"))-calls)
	}

	// In the workbench, an objective is added.
	p.visit("/explore?runs=2")
	p.click("#judge")
	p.shows("#judge-summary", "Feasible: ")
	p.click(`[data-table="objective"] [data-add]`)
	p.shows("#judge-fault", "to mend")
	p.fill(`[aria-label="Name of objective 3"]`, "depth")
	p.shows("#judge-fault", "1 fault to mend")
	p.fill(`[aria-label="Formula of objective 3"]`, "h")
	p.until(`$("#judge-plot").data?.at(-1)?.type === "scatter3d" && !$("#judge-keep").disabled`)
	p.screenshot("judge-objective")
	p.click("#judge-keep")
	p.shows("#runs", "Run 3")
	p.shows("#table", "depth")
	p.visit("/runs/3")
	p.shows("#progress-text", "100 designs judged again")
	p.screenshot("judged")
}

func TestTheFormKeepsATickedRunThroughEdits(t *testing.T) {
	y := newYard(t, "")
	wantSaid(t, y.solve("--budget 12"), 0)
	y.edit("max = 1}", `max = 1}, {name = "web", min = 5, max = 9}`)
	y.write("solver.sh", yardSolver+"# now with a web\n")
	s := serveData(t, y.dir, "--problems", y.dir)
	p := s.browse("/problems/beam")
	p.click(`#reuse [value="1"]`)
	p.shows("#reuse", "had no variable web")
	p.fill("#assume-web", "6")
	p.shows("#reuse", "12 designs will be judged")
	p.fill(`[aria-label="Formula of constraint 1"]`, "s <= 6")
	p.fill(`[aria-label="Max of variable 1"]`, "2.5")
	p.shows("#reuse", "outside the present bounds")
	p.shows("#reuse .warning", "The solver has changed since run 1, in solver.sh")
	ask[bool](p, `($("#reuse").scrollIntoView(), true)`)
	p.screenshot("reuse-form")
	p.fill("#budget", "3")
	p.click("#start")
	p.shows("#status", "finished")
	p.shows("#notices", "web = 6")
	p.screenshot("reuse-notes")
	if run := s.run(2); run.Reused == 0 || len(y.calls("ok")) != 15 {
		t.Errorf("after %d calls the run is %+v", len(y.calls("ok")), run)
	}
}
