package e2e

import (
	"os"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestChoosingAHullOnANarrowScreen(t *testing.T) {
	s := serve(t)
	s.finishedRun(`{"problem": "catamaran", "method": "modir", "budget": 40}`)
	s.call("PUT", "/runs/1/shortlist/2", "")
	s.call("PUT", "/runs/1/shortlist/3", "")
	p := s.browse("/explore?runs=1&view=compare")
	p.until(`$$("#compare .plan svg .design").length === 2`)
	p.until(`$("#design a[href*=drivers]")?.search === $("#runs a").search`) // both lead on with the open design
	if n := ask[int](p, `$$("#axis-x option").filter((o) => o.text === "operability_change").length`); n != 1 {
		t.Errorf("the menu of an axis lists an objective %d times", n)
	}
	wrong := ask[[]string](p, `import($('script[src$="explore/page.js"]').src.replace("explore/page", "lib/change")).then(({change}) =>
		%s.filter((c) => change(c, c.value, c.base) !== c.want).map((c) => JSON.stringify(c)))`,
		must(os.ReadFile("../internal/decide/testdata/changes.json")))
	if len(wrong) > 0 {
		t.Errorf("the page words these changes unlike the report: %v", wrong)
	}

	p.visit("/runs/1")
	for _, width := range []int64{820, 560} { // at the second, Export begins a line
		p.do(chromedp.EmulateViewport(width, 1180))
		p.clickText("summary", "Export")
		p.until(`((r) => r.left >= 0 && r.right <= innerWidth)($(".menu[open] > div").getBoundingClientRect())`)
		p.until(`Math.abs($("#replay").getBoundingClientRect().top - $("#front-plot").getBoundingClientRect().bottom) < 20`)
		p.clickText("summary", "Export")
	}
}
