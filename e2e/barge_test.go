package e2e

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func (p *page) fillField(label, text string) {
	p.t.Helper()
	p.fill(fmt.Sprintf("[aria-label=%q]", label), text)
}

// A user describes a barge with a material, a stock thickness and a two-sided constraint, and exports a workbook.
func TestABargeFromTheEmptyFormToAWorkbook(t *testing.T) {
	s := serve(t)
	p := s.browse("/problems/new")
	p.fill(`#top [data-key="name"]`, "Barge")
	for _, field := range [][2]string{
		{"Name of variable 1", "L"}, {"Unit of variable 1", "m"}, {"Min of variable 1", "30"}, {"Max of variable 1", "60"},
		{"Name of variable 2", "Lx"}, {"Name of variable 2", "B"}, {"Unit of variable 2", "m"}, {"Min of variable 2", "6"}, {"Max of variable 2", "16"},
	} {
		p.fillField(field[0], field[1])
	}
	p.until(`$('[aria-label="Formula of objective 1"]').value === "L + B^2" && $('[aria-label="Formula of objective 2"]').value === "sqrt(L) + B"`)
	p.set(`[aria-label="Type of variable 2"]`, "steps")
	p.fillField("Step of variable 2", "0.5")
	for i, variable := range [][2]string{{"t", "6, 8, 10, 12"}, {"material", "aluminium, steel"}} {
		p.click(`[data-table="variable"] [data-add]`)
		p.fillField(fmt.Sprint("Name of variable ", i+3), variable[0])
		p.set(fmt.Sprintf(`[aria-label="Type of variable %d"]`, i+3), "list")
		p.fillField(fmt.Sprint("Values of variable ", i+3), variable[1])
	}
	for k, property := range [][3]string{{"density", "2.7", "7.85"}, {"price", "6", "1"}} {
		p.click(`[aria-label="Add a property to variable 4"]`)
		for i, label := range []string{"Name of", "For aluminium,", "For steel,"} {
			p.fillField(fmt.Sprintf("%s property %d of variable 4", label, k+1), property[i])
		}
	}
	p.set(`[aria-label="Values of variable 4"]`, "steel, timber") // pasted
	p.until(`$$('[aria-label$=", property 1 of variable 4"]').map((e) => e.value).join() === "7.85,"`)
	p.fillField("Values of variable 4", "steel, aluminium") // each keeps its numbers
	p.click(`[data-table="quantity"] [data-add]`)
	p.fillField("Name of quantity 1", "mass")
	p.fillField("Formula of quantity 1", "=material.density*t/1000*2.6*(L*B+3*(L+B))")
	p.fillField("Formula of objective 1", "material.price*mass")
	p.fillField("Name of objective 2", "cargo")
	p.fillField("Formula of objective 2", "1.025*0.9*L*B*2 - mass")
	for i, constraint := range [][2]string{{"slenderness", "3.5 <= L/B <= 5"}, {"plating", `t >= IF(material="steel", 0.15, 0.2)*L`}} {
		p.click(`[data-table="constraint"] [data-add]`)
		p.fillField(fmt.Sprint("Name of constraint ", i+1), constraint[0])
		p.fillField(fmt.Sprint("Formula of constraint ", i+1), constraint[1])
	}
	p.click("#try")
	p.shows("#trial", "Feasible. cost = 135.32") // 10 mm of steel, 45 m by 11 m
	p.shows(`[data-table="constraint"] .result`, "3.5 ≤ 4.091 ≤ 5 ✓")
	p.screenshot("barge-form")

	p.fill("#budget", "150")
	p.click(`[name="pace"][value="full"]`)
	p.click("#start")
	p.shows("#status", "finished")
	p.clickText("#design button", "Best cargo")
	p.shows("#design tr", "material aluminium")
	p.shows("#design tr", "3.5 ≤ 3.75 ≤ 5")
	p.screenshot("barge-run")

	p.visit("/explore?runs=1&colour=x4")
	p.set("#add-filter", "x4")
	p.click(`[data-filter="x4"] [value="steel"]`)
	p.until(`$$("#table tbody tr:not(.spacer)").every((row) => row.textContent.includes("steel")) && $("#count").textContent.includes(" of ")`)
	kept := ask[int](p, `parseInt($("#count").textContent)`)
	p.click("#table tbody tr:not(.spacer)")
	p.screenshot("barge-explore")
	p.click("#export")
	p.click(`dialog [value="filtered"]`)
	p.click(`dialog [value="xlsx"]`)
	p.clickText("dialog button", "Download")
	checkBarges(t, must(must(excelize.OpenReader(strings.NewReader(p.downloaded("*.xlsx")))).GetRows("Designs")), kept)

	saved := s.call("GET", "/problems/1/problem.toml", "")
	p.visit("/problems/1")
	p.fillField("Max of variable 1", "50")
	p.shows("#unsaved", "stays as it is")
	p.fill("#budget", "5")
	p.click("#start")
	p.until(`location.pathname === "/runs/2"`)
	if s.call("GET", "/problems/1/problem.toml", "") != saved || !strings.Contains(s.call("GET", "/runs/2/problem.toml", ""), "max = 50") {
		t.Error("Start was to run the change, and leave the saved problem alone")
	}
}

func checkBarges(t *testing.T, book sheet, count int) {
	t.Helper()
	if len(book) != count+1 || count < 3 {
		t.Fatalf("the workbook has %d rows for %d designs", len(book), count)
	}
	band := regexp.MustCompile(`^3\.5 ≤ (\S+) ≤ 5$`)
	for i, reading := range book.column("slenderness check") {
		ratio, match := book.numbers("L (m)")[i]/book.numbers("B (m)")[i], band.FindStringSubmatch(reading)
		if match == nil || match[1] != strconv.FormatFloat(ratio, 'g', 4, 64) || book.column("material")[i] != "steel" ||
			!slices.Contains([]string{"6", "8", "10", "12"}, book.column("t")[i]) {
			t.Errorf("the workbook has %q under %q", book[i+1], book[0])
		}
	}
}
