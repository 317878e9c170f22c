package methods_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/hullfront/hullfront/internal/solve/methods"
)

var update = flag.Bool("update", false, "rewrite the manual's table of settings")

func TestTheManualListsEverySetting(t *testing.T) {
	const path = "../../../docs/reference/methods/settings.md"
	var page strings.Builder
	page.WriteString("# Settings of the methods\n\n<!-- Written by: go test ./internal/solve/methods -update -->\n\n" +
		"Give them in the form, as `--set key=value`, or in the API's `settings`.\n")
	firstWith := map[string]string{} // by a setting's row, the method under which it is listed
	for _, m := range methods.All() {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n", m.Name, m.Summary)
		var rows, shared []string
		for _, s := range m.Settings {
			row := fmt.Sprintf("| `%s` | %s. %s%s | %s | %v |\n", s.Name, s.Title(), s.Help, s.When.Sentence(), s.Range(), s.Default)
			if first, isListed := firstWith[row]; isListed {
				shared = append(shared, fmt.Sprintf("[`%s`](#%s)", s.Name, first))
				continue
			}
			firstWith[row] = m.Name
			rows = append(rows, row)
		}
		if len(shared) > 0 {
			fmt.Fprintf(&page, "\nIt takes %s, as described above.\n", strings.Join(shared, ", "))
		}
		if len(rows) > 0 {
			page.WriteString("\n| Key | Meaning | Values | Default |\n|---|---|---|---|\n" + strings.Join(rows, ""))
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(page.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if written, _ := os.ReadFile(path); string(written) != page.String() {
		t.Error("docs/reference/methods/settings.md is stale: run go test ./internal/solve/methods -update")
	}
}
