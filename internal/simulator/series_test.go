package simulator

import (
	"fmt"
	"strings"
	"testing"
)

// coefficients has the layout of OpenFOAM's coefficient.dat.
const coefficients = `# Force coefficients
# Cd          : drag
#
# Time        	Cd          	Cd(f)       	Cl
1             	9.0e-01	0.1	5
2             	3.0e-01	0.2	6
# restarted
3             	2.0e-01	0.3	7
4             	1.0e-01	0.4	nan
`

const forces = "# Time (total_x total_y total_z) (pressure_x pressure_y pressure_z)\n1 (10 2 3) (4 5 6)\n2 (20 2 3) (4 5 8)\n"

func TestHeadingsAndMeans(t *testing.T) {
	for _, c := range []struct {
		reading    Reading
		text, want string
	}{
		{Reading{Heading: "Cd"}, coefficients, "1.0e-01"},
		{Reading{Heading: "Cd(f)", Line: 2}, coefficients, "0.2"},
		{Reading{Heading: "Cd(f)", MeanOfLast: 2}, coefficients + "End\n", "0.35"},
		{Reading{Heading: "Cl", MeanOfLast: 3}, coefficients, "nan"},
		{Reading{Column: 3, MeanOfLast: 4}, coefficients, "0.25"},
		{Reading{Heading: "Cd", MeanOfLast: 5}, coefficients, "there are only 4 rows"},
		{Reading{Heading: "Cd"}, coefficients + "5 0.0", "has 2 columns, and there are 4 headings"},
		{Reading{Heading: "Cm"}, coefficients, `no line has the heading "Cm"`},
		{Reading{Heading: "total_x", MeanOfLast: 2}, forces, "15"},
		{Reading{Heading: "pressure_z"}, forces, "8"},
		{Reading{Heading: "lift force", File: "a.csv"}, "step,\"lift force\",x\n1,2.5,\n", "2.5"},
		{Reading{Heading: "a"}, "a a\n1 2\n", "two columns"},
		{Reading{Heading: "Cd"}, "iter Cd\n1 9\nWarning: backflow\n2 8\nlimited in 12 cells\n3 7\ndone", "7"},
		{Reading{Heading: "Cd"}, "speed Cd\n1 9\n2 8\n\ntime heave\n3 0.1\n", "8"},
		{Reading{Heading: "Cd"}, "speed Cd\n1 9\n2 8\nHeave by time:\n0 0.1\n5 0.2\n6\n", "8"},
		{Reading{Heading: "Cd", MeanOfLast: 4}, "iter Cd\n1 9\n2 8\niter Cd\n3 4\n4 2\n iter  Cd\n5 2\n", "4"},
		{Reading{Heading: "Cd", MeanOfLast: 3}, "iter Cd\n1 9\n2 8\nfine mesh\niter Cd\n1 4\n2 2\n", "there are only 2 rows"},
		{Reading{Heading: "Cd"}, "# Time Cd\n1 9\n2 8\n\n# Time heave\n3 0.1\n", "8"},
		{Reading{Heading: "Cd"}, "# speed Cd\n1 9\n2 8\n# time heave pitch\n0 0.1 0.2\n", "8"},
		{Reading{Heading: "Cd"}, "# Time Cd\n1 9\n2 8\n3 7\n# restarted here\n2 6\n", "6"},
		{Reading{Heading: "Cd"}, "iter Cd\n1 9\n2 8 converged\n12 cells were limited\n", "8"},
		{Reading{Heading: "Cd"}, "iter Cd Cl\n1 9.0 1.0\n2 8.0-1.0\n", "2 8.0-1.0"},
		{Reading{Heading: "Cd"}, "iter Cd Cl\n1 9.0-1.0\n2 8.0 1.0\n3 7.0-1.0\n4 6.0 1.0\n", "6.0"},
		{Reading{Heading: "Cl"}, "iter Cd Cl\n1 9 1\nWarning\n2 8", "2 8"},
		{Reading{Heading: "Cd", File: "a.csv"}, "time;Cd\n1;0.5\n", "0.5"},
		{Reading{Pattern: "Cd", MeanOfLast: 2}, "Cd = 9\nx\nCd = 1\nCd = 2\ndone", "1.5"},
		{Reading{Pattern: "Cd", MeanOfLast: 4}, "Cd = 9\nx\nCd = 1\nCd = 2\ndone", "there are only 3 rows"},
	} {
		if got, err := c.reading.find(c.text); got != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v finds %q, %v; want %q", c.reading, got, err, c.want)
		}
	}
}

func TestFaultsOfChainsPathsAndSeries(t *testing.T) {
	const rest = "outputs = ['f']\nprotocol = 'nomad'\n"
	for text, want := range map[string]string{
		rest + "commands = ['a', 'b']":                          "each a list of words",
		rest + "commands = [['a'], []]":                         "each a list of words",
		nomadTable + "commands = [['a']]":                       "only one of them",
		nomadTable + "ignore_exit_code = 'yes'":                 "true or false",
		nomadTable + "dakota_format = 'json'":                   "only for protocol",
		nomadTable + "show = ['../*']":                          "inside the evaluation's folder",
		nomadTable + `case = "runs\base"`:                       `the \b of this path`,
		rest + `command = ["C:\tools\run.exe"]`:                 `the \t of this path`,
		rest + `command = ["python", "tools\run.py"]`:           `the \r of this path`,
		rest + `command = ["sh", "-c", "cd a\nsh b.sh", "\t"]`:  "",
		filesTable + readF + "heading = 'Cd'\ncolumn = 2":       "takes no pattern or column",
		filesTable + readF + "mean_of_last = 5\nline = 3":       "does not go with mean_of_last",
		filesTable + readF + "heading = 'Cd'\nmean_of_last = 5": "",
	} {
		if _, faults := Parse(decodeTable(t, text)); !strings.Contains(fmt.Sprint(faults), want) || want == "" && faults != nil {
			t.Errorf("%q: got %v, want %q", text, faults, want)
		}
	}
}
