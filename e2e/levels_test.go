package e2e

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestTheLevelsOutlastTheHandOver(t *testing.T) {
	s := serve(t)
	s.finishedRun(`{"problem": "kursawe", "method": "modir-dfmo", "settings": {"gamma": 0.5}, "budget": 600}`)
	p := s.browse("/runs/1?state=levels")
	const selected = `$("#space-plot").data.find((t) => t.name === "Selected").customdata`
	p.shows("#space-note", "on its level's staircase")
	p.until(`$("#space-plot").layout.annotations.length > 3 && %s.every((id) => id <= 300)`, selected)
	wide, id := ask[int](p, `$("#space-plot").clientWidth`), ask[int](p, "%s.at(-1)", selected)

	p.click(`[data-tools="space-plot"] [data-tool="enlarge"]`)
	p.until(`$("#space-plot").layout.width === innerWidth && location.search.includes("full=space-plot")`)
	p.screenshot("levels")
	p.set("#space-level", ask[string](p, `$("#space-level").options[3].value`))
	p.until(`$("#space-plot").layout.annotations.length === 1`)
	p.do(chromedp.KeyEvent(kb.Escape))
	p.until(`!$(".enlarged")`)

	s.call("PUT", "/runs/1/shortlist/2", "") // which must not keep the empty panel's column
	p.visit(fmt.Sprint("/runs/1?state=size-1&design=", id))
	p.until(`["#front-plot", "#space-plot"].every((plot) => String($(plot).data.at(-1).customdata) === "%d")`, id)
	p.until(`$("#space-plot").clientWidth < %d`, wide)
	p.shows("#shortlist", "Design 2")
	p.click("#design-close")
	p.until(`$("#space-plot").clientWidth === %d`, wide)

	s.finishedRun(`{"problem": "kursawe", "method": "modha", "settings": {"variant": "pp1", "beta": 0}, "budget": 300}`)
	p.visit("/runs/2?state=trigger")
	p.shows("#space-note", "No local search has started")
	s.finishedRun(`{"problem": "kursawe", "method": "modha", "settings": {"gamma": 10}, "budget": 700}`)
	p.visit("/runs/3?state=trigger")
	p.until(`$("#space-plot").data.at(-1).x[0] === 96`) // the second move of 48 particles
}
