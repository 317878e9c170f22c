package simulator

import "testing"

func TestAGroupThatCutsANumberStandsWithACautionUnlessItIsMeant(t *testing.T) {
	for _, c := range []struct {
		pattern, line, want string
		isCautioned         bool
	}{
		{`Cd = (\S+)`, "Cd = -1.5e-3 N", "-1.5e-3", false},
		{`n = (\d+)`, "n = 120.00", "120", false},
		{`Cd\D+([\d.]+)`, "Cd: +0.25", "0.25", false},
		{`Cd\D+([\d.]+)`, "Cd-0.25", "0.25", false},
		{`n=(\d+)`, "n=3,5,7", "3", false},

		{`Fx\D+([\d.]+)`, "Fx: -0.25", "0.25", true},
		{`Fx\W+([\d.]+)`, "Fx, kN: 1 Fx: -2.5D+03", "2.5D+03", true},
		{`took\s+(\d+)`, "took 12.7 s", "12", true},
		{`Cd = ([\d.]+)`, "Cd = 1,5 N", "1", true},
		{`(\d+) s`, "took 12.7 s", "7", true},

		{`Cd.*([\d.]+)`, "Cd = 0.125", "0.125", false},
		{`Cd.*([\d.]+)`, "Cd = 1.2E-05", "1.2E-05", false},
		{`Fx.*(-?\d+\.\d+)`, "Fx = -123.5", "123.5", true},
		{`Fx.*(-?\d+\.\d+)`, "Fx = -3.5", "3.5", true},

		{`Fx = -([\d.]+)`, "Fx = -0.25", "0.25", false},
		{`Fx = [-+]?([\d.]+)`, "Fx = -0.25", "0.25", false},
		{`took (\d+)\.`, "took 12.7 s", "12", false},
		{`residual \S+E([-+]\d+)`, "residual 1.2E-05", "-05", false},
		{`^(\d+),`, "3,5", "3", false},
		{`^.{4}(.{6})`, "  123.4567", "3.4567", false},
		{`^....(....)`, "  121234", "1234", false},
		{`.*(\d\d\d\d)$`, "  121234", "1234", false},
		{`^ *\d+\.\d\d(\S+)`, " 1.25-3.50", "-3.50", false},
	} {
		r := Reading{Pattern: c.pattern, cautions: new(cautions)}
		if got, err := r.find(c.line); got != c.want || len(r.cautions.texts) > 0 != c.isCautioned {
			t.Errorf("%s finds %q, %v in %q, with the cautions %q; want %q", c.pattern, got, err, c.line, r.cautions.texts, c.want)
		}
	}
}

func TestAPartOfANameOrOfACellIsNotReadAsTheNumber(t *testing.T) {
	for _, c := range []struct {
		reading    Reading
		text, want string
	}{
		{Reading{Pattern: "Cd"}, "Cd = 1\nCd2 = 5", "1"},
		{Reading{Pattern: "Cd"}, "Cd2 = 9 Cd = 8\nCd2 = 5 Cd = 1", "1"},
		{Reading{Pattern: "Iter", Column: -1}, "Iter: 9\nIter20: 0.5", "0.5"},
		{Reading{Pattern: "DRAG"}, "DRAG1234.5", "1234.5"},
		{Reading{Pattern: `(\d+)$`, File: "a.csv"}, "3,5", "5"},
		{Reading{Line: -1, Column: -1, File: "a.csv"}, "0,25;1,5", "1,5"},
		{Reading{Line: -1, Column: -1, File: "a.csv"}, "hull 2, fine;1.234,5", "1.234,5"},
		{Reading{Line: 1, Column: -1, File: "a.csv"}, "0,25;1,5\n# done, at last\nEnd", "1,5"},
		{Reading{Line: -1, Column: 1, File: "a.csv"}, "0,25\t1,5", "0,25"},
		{Reading{Line: -1, Column: 2, File: "a.csv"}, "1,\t2.5,ok; converged", "2.5"},
		{Reading{Line: -1, Column: 2, File: "a.csv"}, "1,2.5,meshes 1;2", "2.5"},
		{Reading{Line: -1, Column: 3, File: "a.csv"}, `"hull 2;3, fine",4,5`, "5"},
	} {
		if got, err := c.reading.find(c.text); got != c.want {
			t.Errorf("%+v finds %q, %v in %q; want %q", c.reading, got, err, c.text, c.want)
		}
	}
}

func TestAColumnThatQuotesMakeAmbiguousIsCautionedOf(t *testing.T) {
	for column, want := range map[int]int{2: 0, 3: 1, -1: 0} {
		r := Reading{File: "a.csv", Line: 1, Column: column, cautions: new(cautions)}
		if _, err := r.find(`"hull, fine",4,5`); err != nil || len(r.cautions.texts) != want {
			t.Errorf("column %d gives %v, and the cautions %q", column, err, r.cautions.texts)
		}
	}
}
