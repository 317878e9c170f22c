//go:build unix

package run

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// signlessSolver prints a force of −x, and reads it without its sign.
func signlessSolver(t *testing.T) Spec {
	file := filepath.Join(t.TempDir(), "problem.toml")
	check(t, os.WriteFile(file, []byte(`
		variable = [{name = "x", min = 1, max = 2, baseline = 1.5}]
		objective = [{name = "drag", goal = "minimize", formula = "force"}]
		[simulator]
		command = ["echo", "Fx: -{{x}}"]
		protocol = "files"
		case = "."
		outputs = ["force"]
		read = [{output = "force", file = "stdout", pattern = 'Fx\D+([\d.]+)'}]`), 0o666))
	return Spec{Model: must(problem.ParseFile(file)), Budget: 2, Workers: 1}
}

func TestASolversCautionIsStoredWithTheRunAndShownWithATriedDesign(t *testing.T) {
	m, s := newManager(t, t.TempDir()), signlessSolver(t)
	const want = "reads 1.5 where stdout has -1.5"
	if notes := must(m.db.Run(t.Context(), finished(t, m, s).ID)).Notes; len(notes) != 1 || !notes[0].IsWarning || !strings.Contains(notes[0].Text, want) {
		t.Errorf("the notes are %v", notes)
	}
	if d := must(Try(t.Context(), s.Model, []trial.Stated{"1.5"})); d.Objectives[0] != 1.5 || !strings.Contains(strings.Join(d.SolverWarnings, ""), want) {
		t.Errorf("the design is %+v", d)
	}
}

func TestARunTakesOverNoFolderOfALostDatabase(t *testing.T) {
	data, shared, s := t.TempDir(), t.TempDir(), signlessSolver(t)
	isUsed := map[string]bool{}
	for _, work := range []string{shared, shared, "", ""} {
		m := newManager(t, data)
		if work != "" {
			check(t, m.UseWorkDir(work))
		}
		study := finished(t, m, s)
		folder := workFolder(m.db, 1)
		if study.ID != 1 || isUsed[folder] || must(study.DiskUse()).Folders != 2 || strings.HasPrefix(folder, shared) != (work != "") {
			t.Errorf("run %d works in %s, after %v", study.ID, folder, isUsed)
		}
		isUsed[folder] = true
		m.Close()
		check(t, m.db.Close())
		check(t, os.Remove(filepath.Join(data, store.FileName)))
	}
}
