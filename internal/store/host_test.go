package store

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestASecondHostIsRefused(t *testing.T) {
	dir := t.TempDir()
	first, locks := open(t, dir), filepath.Join(dir, "locks")
	open(t, dir).Close() // a second process on the same host
	other := machine{host: "login@2", boot: "another kernel"}
	if _, err := other.enter(locks); !strings.Contains(fmt.Sprint(err), "in use on the host "+thisMachine().host) {
		t.Fatalf("got %v", err)
	}
	if clone := (machine{thisMachine().host, other.boot}); thisMachine().boot != "" {
		if _, err := clone.enter(locks); err == nil {
			t.Fatal("another machine of the same name is let in")
		}
	}
	check(t, first.Close())

	leave := must(other.enter(locks))
	mark := must(filepath.Glob(filepath.Join(locks, markPrefix+"*")))[0]
	leave()
	check(t, os.WriteFile(mark, nil, 0o600)) // as where locks do not cross the network
	if _, err := Open(t.Context(), dir); !strings.Contains(fmt.Sprint(err), "in use on the host login@2") {
		t.Fatalf("got %v", err)
	}
	check(t, os.Chtimes(mark, time.Time{}, time.Now().Add(-2*markLife))) // that host has crashed
	open(t, dir)
}

func TestABackupGoesWhereItIsToldAndIsWhole(t *testing.T) {
	s := open(t, t.TempDir())
	must(s.SaveProblem(t.Context(), Problem{Name: "barge"}))
	t.Chdir(t.TempDir())
	for _, name := range []string{"file:b.db", "a?mode=memory", "50%25 #1.db"} {
		check(t, s.Backup(t.Context(), name))
		restored := t.TempDir()
		check(t, os.Rename(name, filepath.Join(restored, FileName)))
		if problems := must(open(t, restored).Problems(t.Context())); len(problems) != 1 || len(must(os.ReadDir("."))) > 0 {
			t.Errorf("%s holds %v, and beside it lie %v", name, problems, must(os.ReadDir(".")))
		}
	}
	check(t, os.WriteFile("empty", nil, 0o600))
	if err := s.checkCopy(t.Context(), must(filepath.Abs("empty"))); err == nil {
		t.Error("an empty file passes for a backup")
	}
}
