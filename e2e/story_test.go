package e2e

import (
	"slices"
	"strconv"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"
)

// A user opens the bulk carrier, changes a bound, picks a method, watches it run,
// comes back after a restart, and exports three designs.
func TestTheMainJob(t *testing.T) {
	s := serve(t)
	p := s.browse("/")
	p.clickText("a.card", "Panamax bulk carrier")
	p.fill(`[aria-label="Max of variable 1"]`, "210")
	p.click(`[name="method"][value="modir-dfmo"]`)
	p.fill("#modir-dfmo-gamma", "0.5")
	p.fill("#budget", "3000")
	p.click(`[name="pace"][value="step"]`) // or a slow machine would miss half the run while the page loads
	p.click("#start")

	p.shows("#status", "paused")
	p.set("#pace", "10")
	p.click("#pause")
	p.shows("#status", "running")
	p.until("%s > 0 && %s > 0", drawn("#front-plot"), drawn("#space-plot"))
	front, space := ask[int](p, "%s", drawn("#front-plot")), ask[int](p, "%s", drawn("#space-plot"))
	p.set("#pace", "20")
	p.until("%s > %d && %s !== %d", drawn("#front-plot"), front, drawn("#space-plot"), space)
	if run := s.run(1); run.Status != "running" || run.Settings["gamma"] != 0.5 {
		t.Fatalf("the plots were to grow during the run, which is %+v", run)
	}
	p.screenshot("running")
	p.click("#full-speed")
	p.shows("#status", "finished")
	stored := parseCSV(s.call("GET", "/runs/1/front.csv", ""))
	p.shows("#front-count", strconv.Itoa(len(stored)-1)+" designs")

	p.visit("/")
	s.restart(syscall.SIGTERM)
	p.visit("/runs")
	p.clickText("#run-list a", "Panamax bulk carrier")
	p.until("%s > 0 && %s > 0", drawn("#front-plot"), drawn("#space-plot"))
	for i, objective := range []string{"transport_cost", "lightship_mass", "annual_cargo"} {
		p.clickText("#design button", "Best "+objective)
		p.until(`$("#shortlist-toggle").textContent === "Shortlist" && $("#shortlist-toggle").checkVisibility() && document.activeElement.textContent === "Best %s"`, objective)
		p.clickText("#shortlist-toggle", "Shortlist")
		p.until(`$$("#shortlist li").length === %d`, i+1)
	}
	p.screenshot("finished")
	p.click("#export-shortlist")

	chosen := parseCSV(p.downloaded("*.csv"))
	if len(chosen) != 4 || slices.Max(stored.numbers("L")) > 210 {
		t.Fatalf("exported %v from a front with L up to %v", chosen, slices.Max(stored.numbers("L")))
	}
	for _, row := range chosen[1:] {
		if !slices.ContainsFunc(stored, func(design []string) bool { return slices.Equal(design, row[:len(design)]) }) {
			t.Errorf("%v is not on the front from before the restart", row)
		}
	}
	if chosen.numbers("transport_cost")[0] != slices.Min(stored.numbers("transport_cost")) ||
		chosen.numbers("annual_cargo")[2] != slices.Max(stored.numbers("annual_cargo")) {
		t.Errorf("the exported designs are not the best ones: %v", chosen)
	}

	noted := chosen.column("id")[0]
	s.call("PUT", "/runs/1/shortlist/"+noted, `{"note": "Ask the yard."}`)
	p.visit("/runs/1?design=" + noted)
	p.clickText("#shortlist-toggle", "Unlist")
	p.shows("dialog[open]", "Its note goes with it")
}

func TestUpdatesKeepTheViewAndTheTabReconnects(t *testing.T) {
	s := serve(t)
	s.startRun(`{"problem": "kursawe", "method": "modha", "budget": 100000, "pace": 40}`)
	p := s.browse("/runs/1")
	p.until("%s > 0 && %s > 0", drawn("#front-plot"), drawn("#space-plot"))
	const view = `JSON.stringify([$("#front-plot").layout.xaxis.range, Object.values($("#space-plot")._fullLayout.scene._scene.getCamera().eye).map((v) => v.toFixed(2))])`
	before := ask[string](p, view)
	p.do(chromedp.DragAndDropXY(150, 250, 400, 450, 3), chromedp.DragAndDropXY(750, 350, 850, 380, 3))
	evaluations := s.run(1).Evaluations
	p.until(`$("#curve-plot").data[0].x.at(-1) > %d`, evaluations+60)
	moved, points := ask[string](p, view), ask[int](p, "%s", drawn("#front-plot"))

	s.restart(syscall.SIGTERM)
	p.until("%s > %d", drawn("#front-plot"), points+60)
	if after := ask[string](p, view); moved == before || after != moved {
		t.Errorf("the view went from %s to %s by hand, and then to %s", before, moved, after)
	}

	p.click("#pause")
	p.shows("#status", "paused")
	paused := s.run(1).Evaluations
	p.click("#step")
	eventually(t, "the step is made", func() bool { return s.run(1).Evaluations > paused })
	p.click("#stop")
	p.shows("#status", "stopped")
	s.call("DELETE", "/runs/1", "")
	p.until(`$("#status").textContent === "deleted" && !$("#pause").checkVisibility()`)
}

func TestReplayAndPickingAPoint(t *testing.T) {
	s := serve(t)
	s.finishedRun(`{"problem": "four-bar-truss", "method": "modir-dfmo", "budget": 600}`)
	p := s.browse("/runs/1?dominated=0")
	p.until(`$("#space-plot").layout?.scene.zaxis.title.text.includes("Step size")`)
	p.set("#moment", "100")
	p.until(`$("#space-plot").layout.scene.zaxis.ticktext?.[0].includes("σ") && $("#space-plot").data.some((t) => t.type === "mesh3d")`)
	p.until(`$("#front-plot").data.every((t) => t.customdata.every((id) => id <= 100))`)
	p.screenshot("replay")

	id := ask[int](p, `$("#front-plot").data[0].customdata[0]`)
	p.click("#front-plot .points path")
	p.shows("#design-title", "Design "+strconv.Itoa(id))
	p.click(`[data-tools="front-plot"] [data-tool="svg"]`)
	if picture := p.downloaded("*.svg"); len(picture) < 1000 || picture[:4] != "<svg" {
		t.Errorf("the saved plot is %.100q", picture)
	}
}
