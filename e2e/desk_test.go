package e2e

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// paste gives a field the clipboard's text, as a spreadsheet copies it.
func (p *page) paste(selector, text string) {
	p.t.Helper()
	ask[bool](p, `(() => {
		const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", %q);
		return $(%q).dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
	})()`, text, selector)
}

func TestATankSuppliesItsResults(t *testing.T) {
	s := serve(t, "--token", "yard", "--read-token", "guest")
	p := s.browse("/problems/new?token=yard")
	p.click(`[name="source"][value="manual"]`)
	p.shows("#sources .fault", "Name at least one result")
	p.fill("#outputs", "drag, volume")
	p.shows("#outputs-hint", "used by no objective")
	for _, field := range [][2]string{
		{"Name of variable 1", "L"}, {"Min of variable 1", "50"}, {"Max of variable 1", "70"},
		{"Name of variable 2", "B"}, {"Min of variable 2", "8"}, {"Max of variable 2", "12"},
		{"Name of objective 1", "drag"}, {"Unit of objective 1", "kN"}, {"Formula of objective 1", "drag"},
		{"Name of objective 2", "volume"}, {"Formula of objective 2", "volume"},
	} {
		p.fill(fmt.Sprintf("[aria-label=%q]", field[0]), field[1])
	}
	p.fill("#budget", "20")
	p.until("$('#outputs-hint').hidden && !$('#workers').checkVisibility()")
	p.screenshot("manual-editor")
	p.click("#start")
	p.shows("#desk-empty", "press Propose designs")
	p.screenshot("manual-empty")
	p.click("#ask button")
	p.shows("#desk-count", "4 designs pending")
	p.shows("#results th", "drag (kN)")

	p.click("#sheet summary")
	p.clickText("#sheet a", "workbook")
	book := must(excelize.OpenReader(strings.NewReader(p.downloaded("*sheet.xlsx"))))
	designs := sheet(must(book.GetRows("Designs", excelize.Options{RawCellValue: true})))
	cells := ""
	for i, length := range designs.numbers("L") {
		drag, volume := tow(length, designs.numbers("B")[i])
		must(0, book.SetSheetRow("Designs", fmt.Sprint("B", i+2), &[]any{fmt.Sprintf("%.1f", length), designs.numbers("B")[i], drag, volume}))
		if i > 0 {
			cells += strings.ReplaceAll(fmt.Sprintf("%v\t%v\r\n", drag, volume), ".", ",")
		}
	}
	p.fill(`[aria-label="drag of design 1"]`, "12 kN")
	p.paste(`[aria-label="drag of design 2"]`, cells)
	p.click("#tell")
	p.shows("#results-fault", `Design 1, drag: "12 kN" is not a number`)
	p.screenshot("manual-pasted")
	p.fill(`[aria-label="drag of design 1"]`, " ")
	p.click("#tell")
	p.shows("#receipt", "Results stored: designs 2, 3, 4.")
	p.shows("#desk-count", "1 design pending")

	s.restart(os.Kill)
	p.visit("/runs/1?token=guest")
	p.shows("#desk-count", "1 design pending")
	if ask[bool](p, "$$('#desk :is(input, button)').some((e) => e.checkVisibility())") {
		t.Error("a guest is offered controls")
	}
	p.screenshot("manual-guest")
	for _, route := range []string{"ask", "tell", "sheet", "sheet?rehearse=1"} {
		request := must(http.NewRequest(http.MethodPost, s.url+"/api/v1/runs/1/"+route, strings.NewReader("{}")))
		request.Header.Set("Authorization", "Bearer guest")
		response, err := http.DefaultClient.Do(request)
		must(0, err)
		must(0, response.Body.Close())
		if response.StatusCode != http.StatusForbidden {
			t.Errorf("a guest's %s gets %s", route, response.Status)
		}
	}

	p.visit("/runs/1?token=yard")
	filled := filepath.Join(t.TempDir(), "tank.xlsx")
	must(0, book.SaveAs(filled))
	p.upload("#upload-sheet", filled)
	p.shows("#receipt", "Results stored: design 1. Known already, and unchanged: designs 2, 3, 4.")
	p.until("%s >= 2", drawn("#front-plot"))
	wantTowed(t, parseCSV(succeed(t, s.data, "export", "1", "--what", "history")), 4)

	p.click("#ask button")
	p.click(`[aria-label="Failed: design 5"]`)
	p.fill("dialog input", "<b>it sank</b>")
	p.clickText("dialog button", "Store the failure")
	p.shows("#desk-count", "3 designs pending")
	p.until("!$('dialog[open]')")
	p.click(`[aria-label="Give back: design 6"]`)
	p.clickText("dialog button", "Give back")
	p.shows("#desk-count", "2 designs pending")
	p.until("!$('dialog[open]')")
	p.click("#own-design")
	for name, text := range map[string]string{"L": "55", "B": "9,5", "drag": "0.3", "volume": "1567.5"} {
		p.fill(fmt.Sprintf("dialog [name=%s]", name), text)
	}
	p.screenshot("manual-own")
	p.clickText("dialog button", "Add")
	p.shows("#receipt", "Design 9 has drag = 0.3, where all others")
	p.shows("#progress-text", "+ 1 outside the budget")
	p.clickText("#design button", "Best drag")
	p.clickText("#design button", "Correct the result")
	p.fill("dialog [name=drag]", "3.016")
	p.clickText("dialog button", "Correct")
	p.shows("#design", "drag was 0.3, and is now 3.016")
	p.shows("#amendments", "2 changes on record")
	p.screenshot("manual-run")

	p.paste(`[aria-label="drag of design 7"]`, "id\tdrag\tvolume\n8\t3.1\t1800\n9\t3\t1567.5\n")
	p.shows("dialog", "Design 9 corrected")
	p.screenshot("manual-confirm")
	p.clickText("dialog button", "Store")
	p.shows("#desk-count", "1 design pending")
	p.clickText("#design button", "Withdraw")
	p.clickText("dialog button", "Withdraw")
	p.shows("#design", "Click a point")
	p.visit("/explore?runs=1&design=8")
	p.shows("main", "Design 8")
}
