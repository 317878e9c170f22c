package simulator

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hullfront/hullfront/internal/solve"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed tries others

var twoOutputs = []string{"f", "g"}

func TestNumbersAsSolversPrintThem(t *testing.T) {
	for text, want := range map[string]float64{
		"1.2D+03": 1200, "1.2d3": 1200, "1.2Q-1": 0.12, "1.2+103": 1.2e103, "-0.5-100": -0.5e-100,
		"+.5": 0.5, "5.": 5, "007": 7, "1E+005": 1e5, "1e-999": 0,
	} {
		if got, err := parseNumber(text); err != nil || got != want {
			t.Errorf("%s reads as %v, %v", text, got, err)
		}
	}
	for want, texts := range map[string][]string{
		"not a number": {"", ".", "1,5", "1_000", "0x10", "2024-100", "1.5-2", "1.0E+00-2.0E+00", "1e", "3kg"},
		"finite":       {"NaN", "-nan", "nan(ind)", "+Infinity", "inf", "1.#INF00", "-1.#IND", "1.#QNAN"},
		"too wide":     {"*****"},
		"too large":    {"1e999"},
	} {
		for _, text := range texts {
			if _, err := parseNumber(text); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q gives %v, want %q", text, err, want)
			}
		}
	}
}

func TestInputsKeepFullPrecision(t *testing.T) {
	variables := []solve.Variable{{Name: "a"}}
	rapid.Check(t, func(t *rapid.T) {
		x := []float64{rapid.Float64().Draw(t, "x")}
		var object map[string]float64
		err := json.Unmarshal(jsonInput(variables, x), &object)
		point := strings.TrimSpace(string(nomadPoint(variables, x)))
		nomad, _ := strconv.ParseFloat(point, 64)
		dakota, _ := strconv.ParseFloat(strings.Fields(string(dakotaRequest{variables: variables, x: x}.write("")))[2], 64)
		if err != nil || object["a"] != x[0] || nomad != x[0] || dakota != x[0] || !strings.Contains(point, ".") {
			t.Fatalf("json %v (%v), nomad %s, dakota %v", object, err, point, dakota)
		}
	})
}

func TestDakotaParameters(t *testing.T) {
	request := dakotaRequest{[]solve.Variable{{Name: "n", Integer: true}, {Name: "x1"}}, []float64{3, -1.25}, twoOutputs, 7}
	want := `                                          2 variables
                                          3 n
                    -1.2500000000000000e+00 x1
                                          2 functions
                                          1 ASV_1:f
                                          1 ASV_2:g
                                          1 derivative_variables
                                          2 DVV_1:x1
                                          0 analysis_components
`
	if got := string(request.write("")); got != want+fmt.Sprintf("%43d eval_id\n", 7) {
		t.Errorf("got\n%s", got)
	}
	request.variables[0], request.x[0] = solve.Labelled("mild steel"), 0
	request.variables[0].Name = "n"
	for form, want := range map[string]string{
		dakotaAprepro: `{ DAKOTA_VARS = 2 } { n = "mild steel" } { x1 = -1.2500000000000000e+00 } { DAKOTA_FNS = 2 } { ASV_1:f = 1 } { ASV_2:g = 1 } ` +
			`{ DAKOTA_DER_VARS = 1 } { DVV_1:x1 = 2 } { DAKOTA_AN_COMPS = 0 } { DAKOTA_EVAL_ID = 7 }`,
		dakotaJSON: `{ "analysis_components": [], "derivative_variables": [ 2 ], "eval_id": "7", "metadata": [], ` +
			`"responses": [ { "active_set": 1, "label": "f" }, { "active_set": 1, "label": "g" } ], ` +
			`"variables": [ { "label": "n", "value": "mild steel" }, { "label": "x1", "value": -1.2500000000000000e+00 } ] }`,
	} {
		if got := strings.Join(strings.Fields(string(request.write(form))), " "); got != want {
			t.Errorf("got %s", got)
		}
	}
}

var readers = map[Protocol]func(string, []string) ([]float64, error){NOMAD: readNOMAD, Dakota: readDakota, JSON: readJSON}

// readerCases give 1200 and -2, or else the fault.
var readerCases = []struct {
	protocol    Protocol
	text, fault string
}{
	{NOMAD, "1200 -2", ""},
	{NOMAD, "iteration 1 2\r\n3 4\r\n 1.2D+03\t-2.0 \r\n\r\n", ""},
	{NOMAD, "10%\r99%\r1200, -2\n", ""},
	{NOMAD, "caf\xe9 \x00\n1200 -2\n", ""},
	{NOMAD, "  1200.0\n  -2.0\n", ""},
	{NOMAD, "step\n1200\n-2\n", "should hold 2 numbers (f, g)"},
	{NOMAD, "1200 -2 3", "should hold 2 numbers"},
	{NOMAD, "1200 -2\nall done", `output f: "all" is not a number`},
	{NOMAD, "1200 NaN", `output g: "NaN" is not a finite number`},
	{NOMAD, "****** 1", "too wide"},
	{NOMAD, "\n", "printed nothing"},
	{Dakota, "1200\n-2", ""},
	{Dakota, "\ufeff 1.2D+03 obj_fn\r\n-2 con 1x\r\n", ""},
	{Dakota, "-2 g\n1200 f\n", ""},
	{Dakota, "1200 f -2 g", ""},
	{Dakota, "-2 \"g\",\n1200 # f\n", ""},
	{Dakota, "-2 G\n1200 f\n", ""},
	{Dakota, "-2 mass\n1200 f\n", "gives f as value 2, but it is output 1"},
	{Dakota, `{"functions": {"g": -2, "F": 1.2e3}, "gradients": {"f": [1, 2]}, "fail": false}`, ""},
	{Dakota, `{"functions": {"f": 1200, "h": 1}}`, "should be f, g"},
	{Dakota, `{"fail": "true"}`, "reported a failure"},
	{Dakota, "# case 7\n1200 f [N] # run 3\n-2 g\n[ 1 2 ]\n[[ 1 2\n3 4 ]]", ""},
	{Dakota, "1200\n", "but holds 1"},
	{Dakota, "1\n2\n3", "but holds 3"},
	{Dakota, "[info] step 3 of 3\n\n1200\n-2", ""},
	{Dakota, "f 1200\ng -2", "but holds 0"},
	{Dakota, "1200\nerror\n-2", "should start with a number"},
	{Dakota, " FAIL: no mesh\n1\n2", `reported a failure: "FAIL: no mesh"`},
	{JSON, `{"g": -2, "f": 1200, "note": "a \" NaN", "ok": true}`, ""},
	{JSON, "{mesh}\n{\n{\"f\": 1, \"g\": 1}\nlog\n{\"f\": 1.2D+03, \"g\": \"-2\", \"h\": NaN}\n{\"bye\": 1}\ndone", ""},
	{JSON, "{\r\n \"f\": 1200,\r\n \"g\": -2.,\r\n \"steps\": [\r\n  {\"f\": 1, \"g\": 1}\r\n ]\r\n}", ""},
	{JSON, "\xff\xfe" + strings.Join(strings.Split(`{"f":1200,"g":-2}`, ""), "\x00") + "\x00", ""},
	{JSON, "{\"f\": 1, \"g\": 1}\n{\"f\": 1200, \"g\":", "not valid"},
	{JSON, "{\"f\": 1200 \"steps\": [\n  {\"f\": 1, \"g\": 1}]}", "not valid"},
	{JSON, `{"f": 1200, "g": -Infinity}`, "not a finite number"},
	{JSON, `{"f": null, "g": 1}`, `"null" is not a number`},
	{JSON, `{"f": 1200}`, `has no "g"`},
	{JSON, "1200 -2", "no line of stdout"},
}

func TestReaders(t *testing.T) {
	for _, c := range readerCases {
		got, err := readers[c.protocol](decode([]byte(c.text)), twoOutputs)
		if c.fault == "" && !slices.Equal(got, []float64{1200, -2}) || c.fault != "" && !strings.Contains(fmt.Sprint(err), c.fault) {
			t.Errorf("%s %q gives %v, %v; want fault %q", c.protocol, c.text, got, err, c.fault)
		}
	}
}

const report = `Drag = 9
Drag = 1.2D+03 N
 step  lift   moment
 ----  ----   ------
  1    (4 5)  6;
drag,7,,8

`

func TestReadings(t *testing.T) {
	for r, want := range map[Reading]string{
		{Line: 1, Column: 3}:                         "9",
		{Line: -2, Column: 2}:                        "4",
		{Line: 5, Column: -1}:                        "6",
		{Line: -1, Column: 4, File: "a.CSV"}:         "8",
		{Pattern: "^drag", Separator: ","}:           "7",
		{Pattern: "Drag"}:                            "1.2D+03",
		{Pattern: `Drag = (\S+)`}:                    "1.2D+03",
		{Pattern: `Drag = ([\d.]+)`}:                 "1.2D+03",
		{Pattern: "step +lift", Line: 2, Column: 3}:  "5",
		{Pattern: "step +lift", Line: 20, Column: 3}: `there is no line at a distance of 20 from "step  lift   moment"`,
		{Pattern: "Heave"}:                           "no line matches `Heave`",
		{Line: 7}:                                    "there is no line 7",
		{Line: 1, Column: 4}:                         `"Drag = 9" has no column 4`,
	} {
		got, err := r.find(report)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%+v finds %q, want %q", r, got, want)
		}
	}
}

func TestTemplates(t *testing.T) {
	variables := []solve.Variable{{Name: "L"}, {Name: "n", Integer: true}}
	for text, want := range map[string]string{
		"{{L}} {{ n }}\r\n\xe9 {L} {{1, 2}}": "2.0 3\r\n\xe9 {L} {{1, 2}}",
		"{{L:8.3f}}{{n:3d}}{{L:.1E}}":        "   2.000  32.0E+00",
		"\n{{l}}":                            `line 2: {{l}} is not a variable`,
		"{{i}} {{ title }} {{L, n}}":         "{{i}} {{ title }} {{L, n}}",
		"{{n:-3d}}|{{n:03d}}|{{n:d}}":        "3  |003|3",
		"{{L:5d}}":                           `line 1: the format "5d" is for integer variables`,
		"{{L:wide}}":                         `line 1: "wide" is not a format`,
	} {
		parsed, err := vocabulary{variables: variables}.parse(text)
		if got := parsed.fill(variables, []float64{2, 3}); got != want && !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q gives %q, %v; want %q", text, got, err, want)
		}
	}
}

func FuzzReaders(f *testing.F) {
	f.Add([]byte(report))
	for _, c := range readerCases {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text := decode(data)
		for protocol, read := range readers {
			got, err := read(text, twoOutputs)
			if err == nil && (len(got) != 2 || slices.ContainsFunc(got, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })) {
				t.Errorf("%s accepts %v", protocol, got)
			}
		}
		for _, r := range []Reading{{Line: -2, Column: -2}, {Pattern: `Drag = (\d*)|x`}, {Pattern: "step", Line: -1, Separator: ","}} {
			if word, _ := r.find(text); !strings.Contains(text, word) {
				t.Errorf("%+v invents %q", r, word)
			}
		}
		// Whatever a program logs first, its result is read.
		if got, err := readNOMAD(text+"\n1200 -2", twoOutputs); !slices.Equal(got, []float64{1200, -2}) {
			t.Errorf("after the log: %v, %v", got, err)
		}
	})
}
