package fromtable

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/table"
)

const plateProblem = `
simulator = { protocol = "manual", outputs = ["mass", "b", "time"] }
variable = [{ name = "B", min = 1000, max = 3000 }, { name = "material", values = ["steel", "alloy"] }]
objective = [{ name = "mass", goal = "minimize", formula = "2 * mass" }, { name = "bend", goal = "minimize", formula = "b" }]
`

// tellSheet tells a table to a run that has handed out three designs. It returns the history, and then the warnings.
func tellSheet(text string) (string, error) {
	model, err := problem.Parse(plateProblem)
	if err != nil {
		return "", err
	}
	l := ledger.Open(model, ledger.Books{})
	for _, x := range [][]float64{{1234.5678, 0}, {2718.2818, 1}, {1961.5, 0}} {
		l.Enqueue([]*solve.Evaluation{{X: x, Phase: solve.Global}})
	}
	l.HandOut(3)
	t, err := table.Read("sheet", []byte(text), table.Options{Labels: model.Labels()})
	if err != nil {
		return "", err
	}
	results, warnings, err := Results(model, t)
	if err != nil {
		return "", err
	}
	receipt, err := l.Tell(results)
	var history []string
	for _, e := range l.Evaluations() {
		history = append(history, fmt.Sprint(e.ID, e.X, e.F, e.Failure))
	}
	return strings.Join(append(append(history, warnings...), receipt.Warnings...), " | "), err
}

const sheetHead = "id,B,material,mass,b,time\n"

func TestSheetsAsPeopleFillThemIn(t *testing.T) {
	const first, second = "1 [1234.5678 0] [5 0.25]", "2 [2718.2818 1] [8 0.5]"
	for text, want := range map[string]string{
		sheetHead + "2,2718.28,alloy,4,0.5,\n3,1961.5,steel,,,\n1,1234.57,Steel,2.5,0.25,9\n": first + " | " + second,
		sheetHead + "2,2.72E+03,alloy,4,0.5,nan\n":                                            second,
		"ID;B (mm);Mass [t];b\n1,0;1.234,57;2,5;0,25\n":                                       first,
		"b\tid\tmass\n0.25\t1\t2.5\n":                                                         first,
		sheetHead + "1,1234,steel,2.5,0.25,\n1,1235,steel,2.5,0.25,\n":                        first,
		sheetHead + ",1234.56780000001,steel,2.5,0.25,\n":                                     first,
		sheetHead + ",2000,alloy,1,2,3\n":                                                     "4 [2000 1] [2 2]",
		sheetHead + "1,1234.57,steel,FAILED,,\n":                                              `1 [1234.5678 0] []the table gives mass as "FAILED"`,
		"id,mass,b,failure\n1,,,no mesh\n2,4,0.5,\n":                                          "1 [1234.5678 0] []no mesh | " + second,
		"id,mass,b,failure\n1,,,no\n2,4,0.5,0\n":                                              second,
		"id,mass,b\n1,999,2\n2,4,0.5\n":                                                       "1 [1234.5678 0] [1998 2] | " + second,
		"id,mass,b,status\n1,0,0,diverged\n2,4,0.5,ok\n":                                      `1 [1234.5678 0] []the table gives its status as "diverged" | ` + second,
	} {
		if got, err := tellSheet(text); got != want || err != nil {
			t.Errorf("%q gives %s, and %v", text, got, err)
		}
	}
}

func TestDoubtfulSheetsAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"1,1234.57,steel,2.5,0.25,7\n":                     "no headings",
		sheetHead + "1,1200,steel,2.5,0.25,\n":             "which your table rounds to 1200",
		sheetHead + ",1234.6,steel,2.5,0.25,\n":            "design 4 looks like design 1",
		"id,mass,b\n1,-999,1\n2,4,0.5\n":                   "failed, since its mass is given as -999 (row 2)",
		"id,mass,b\n1,-999,-999\n":                         "[]mass is given as -999",
		"id\tmass\tb\n1\t2.5\t1,234\n":                     "values such as 1234",
		"id,mass,b,remark\n1,2.5,0.25,shallow water\n":     "not read: remark",
		"id,mass,b\n1,2.5,0.25\n2,4,0.5\nTotal,6.5,0.75\n": "Skipped totals",
	} {
		if got, err := tellSheet(text); !strings.Contains(got, want) || err != nil {
			t.Errorf("%q gives %s, and %v", text, got, err)
		}
	}
}

func TestBadSheetsAreRefusedWithTheirPlace(t *testing.T) {
	const good = "2,2718.28,alloy,4,0.5,\n"
	for text, want := range map[string]string{
		sheetHead + good + "1,1234.57,steel,2.5 t,0.25,\n":  `row 3, column 4 (mass): "2.5 t" is not a number`,
		sheetHead + good + "1,1234.57,steel,#N/A,#N/A,\n":   `row 3, column 4 (mass): "#N/A" is no result`,
		sheetHead + good + "1,1234.57,steel,2.5,,\n":        "row 3: design 1 has no value of b",
		sheetHead + good + "1.5,1234.57,steel,2.5,1,\n":     `row 3, column 1 (id): "1.5" is no id`,
		sheetHead + good + "3,1234.57,steel,2.5,1,\n":       "row 3: design 3 has B = 1961.5, not 1234.57",
		sheetHead + good + "3,2000.0,alloy,2.5,1,\n":        "row 3: design 3 has material = steel, not alloy",
		sheetHead + good + "1,1234.57,wood,2.5,1,\n":        "row 3, material",
		"id,mass,b,status\n1,2,3,NOK\n":                     `row 2, column 4 (status): "NOK" does not say`,
		"id,B,mass\n1,1234.57,2.5\n":                        "no column of its own for the output b",
		"id,B,mas,b\n1,1234.57,2.5,1\n":                     `there is no column "mass"`,
		"id,B,mass,bend,feasible,b\n1,1234.57,5,1,true,1\n": "no column of its own for the output mass", // an export has the objective
		"1,2.5,0.25\n": "no headings",
	} {
		if got, err := tellSheet(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %s, and %v", text, got, err)
		}
	}
}
