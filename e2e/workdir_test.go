package e2e

import (
	"path/filepath"
	"testing"
)

func TestARunKeepsItsFoldersWhereItStarted(t *testing.T) {
	t.Parallel()
	y, work := newYard(t, ""), t.TempDir()
	count := func(pattern ...string) int { return len(must(filepath.Glob(filepath.Join(pattern...)))) }
	wantSaid(t, y.solve("--budget 3 --work-dir "+work), 0)
	succeed(t, y.dir, "resume", "1", "--budget", "5")
	if apart, beside := count(work, "*", "1", "*", "stdout"), count(y.dir, "runs", "1"); apart != 5 || beside != 0 {
		t.Errorf("%d folders are in the work folder, and %d in the data folder", apart, beside)
	}
	serveData(t, y.dir).call("DELETE", "/runs/1", "")
	eventually(t, "the run's files are gone", func() bool { return count(work, "*", "*")+count(y.dir, "runs", "*") == 0 })
}
