package e2e

import (
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestNoPageHasASeriousAccessibilityFault(t *testing.T) {
	axe, err := os.ReadFile("../node_modules/axe-core/axe.min.js")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("axe-core is missing: run scripts/test.sh, or npm ci")
	} else if err != nil {
		t.Fatal(err)
	}
	s := serve(t, "--problems", "../examples")
	s.finishedRun(`{"problem": "catamaran", "method": "modir", "budget": 40}`)
	s.finishedRun(`{"problem": "catamaran", "method": "dfmo", "budget": 40}`)
	s.startRun(`{"problem": "json", "budget": 20, "paused": true}`)
	s.call("PUT", "/runs/1/shortlist/2", `{"name": "Slender", "note": "A note"}`)
	pages := [][2]string{ // each with something that shows once it is ready
		{"/", "main"}, {"/problems", "main"}, {"/problems/catamaran", "tbody input"}, {"/problems/json", "tbody input"}, {"/tables", "main"},
		{"/runs", "time"}, {"/runs/1?design=2", "#design table"}, {"/runs/1/designs/2", "svg path"}, {"/compare", "main"},
		{"/compare?runs=1,2", "#indicators tbody tr"}, {"/explore", "main"}, {"/explore?runs=1&rule=knees", "tbody tr"},
		{"/runs/1?judge=1", "#judge-summary strong"}, {"/runs/3", "#crew:not([hidden])"}, {"/runs/2/drivers", "#predictions td"}, {"/nowhere", "main"}, {"/learn", "main"},
	}
	for lesson := 1; lesson <= 7; lesson++ {
		pages = append(pages, [2]string{fmt.Sprint("/learn/", lesson), "main svg circle, main svg rect"})
	}
	p := s.browse("/")
	p.tolerate("404")
	for _, page := range pages {
		p.visit(page[0])
		p.until("$(%q)", page[1])
		p.do(chromedp.Evaluate[chromedp.Void](string(axe)))
		for _, theme := range []string{"light", "dark"} {
			faults := ask[[]string](p, `(document.documentElement.style.colorScheme = %q,
				%[1]q === "dark" && dispatchEvent(new Event("themechange")), // the plots were drawn light
				await axe.run(%[1]q === "dark" ? {runOnly: ["color-contrast"]} : {resultTypes: ["violations"]}))
				.violations.filter((v) => ["serious", "critical"].includes(v.impact))
				.map((v) => v.id + ": " + v.nodes.slice(0, 3).map((n) => n.html.slice(0, 120)).join(" | "))`, theme)
			for _, fault := range faults {
				t.Errorf("%s, %s: %s", page[0], theme, fault)
			}
		}
	}
}
