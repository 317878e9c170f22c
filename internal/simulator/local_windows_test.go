package simulator

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/windows"

	"github.com/hullfront/hullfront/internal/solve"
)

// TestMain also lets the test binary play a solver, under the name panel.exe.
func TestMain(m *testing.M) {
	if !strings.HasPrefix(filepath.Base(os.Args[0]), "panel") {
		m.Run()
		return
	}
	switch os.Args[1] {
	case "hang":
		child := exec.Command(os.Args[0], "sleep")
		_ = child.Start()
		_ = os.WriteFile("pid", []byte(strconv.Itoa(child.Process.Pid)), 0o666)
		fallthrough
	case "sleep":
		time.Sleep(time.Hour)
	case "crash":
		fmt.Println(1)
		windows.ExitProcess(uint32(windows.STATUS_ACCESS_VIOLATION))
	}
	input, _ := os.ReadFile(os.Args[1])
	fmt.Print(string(input))
}

// onWindows makes a runner in a folder whose name needs quoting.
func onWindows(t *testing.T, table string) (*Runner, error) {
	dir := filepath.Join(t.TempDir(), "My Hülls (2)")
	t.Cleanup(func() { _ = removeFolder(filepath.Dir(dir)) }) // which testing cannot, under Wine
	self, err := os.ReadFile(os.Args[0])
	for name, text := range map[string]string{
		`tools\panel.exe`: string(self), `case\panel2.exe`: string(self), "mesh.dat": "7", "solver.py": "print(1)",
		"run.bat": "@echo off\r\n\"%~dp0tools\\panel.exe\" %1\r\n",
	} {
		err = errors.Join(err, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777), os.WriteFile(filepath.Join(dir, name), []byte(text), 0o777))
	}
	if err != nil {
		t.Fatal(err)
	}
	table = strings.NewReplacer("DIR", dir, "ROOTED", dir[2:]).Replace(table)
	return New(mustParse(t, "outputs = ['f']\nprotocol = 'nomad'\n"+table), Setup{Folder: dir, Variables: []solve.Variable{{Name: "x"}}, Work: filepath.Join(dir, "work")})
}

func TestWindowsCommands(t *testing.T) {
	for table, want := range map[string]string{
		`command = ['tools\panel.exe']`:                                                   "[3]",
		`command = ["tools/panel"]`:                                                       "[3]",
		`command = ['DIR\tools\panel', 'mesh.dat']`:                                       "[7]",
		`command = ['ROOTED\tools\panel.exe']`:                                            "[3]",
		"command = ['panel2']\ncase = 'case'":                                             "[3]",
		`command = ['run.bat', 'mesh.dat']`:                                               "[7]",
		`command = ['cmd', '/c', 'run.bat', 'mesh.dat']`:                                  "[7]",
		`commands = [['cmd', '/c', '"DIR\tools\panel.exe" x.txt > y'], ['run.bat', 'y']]`: "[3]",
		`commands = [['cmd', '/c', 'exit 4'], ['run.bat']]`:                               "code 4 (command 1 of 2, cmd)",
		`command = ['solver.py']`:                                                         "put its interpreter first",
		"command = ['tools/panel', 'crash']\nignore_exit_code = true":                     "crashed with status 0xC0000005",
	} {
		var outputs []float64
		r, err := onWindows(t, table)
		if err == nil {
			outputs, err = r.Evaluate(t.Context(), []float64{3})
		}
		if got := fmt.Sprint(outputs, err); !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", table, got, want)
		}
	}
}

func TestAWindowsProgramMayEndAtOnce(t *testing.T) {
	r, err := onWindows(t, `command = ['cmd', '/c', 'type']`)
	for i := 0; i < 100 && err == nil; i++ {
		_, err = r.Evaluate(t.Context(), []float64{3})
	}
	if err != nil {
		t.Error(err)
	}
}

func TestATimeoutOrAStopEndsAWindowsProgramsChildren(t *testing.T) {
	for limit, want := range map[string]string{"timeout = 10": "timed out", "": "canceled"} {
		r, err := onWindows(t, "command = ['run.bat', 'hang']\n"+limit)
		if err != nil {
			t.Fatal(err)
		}
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		ended := make(chan error, 1)
		go func() {
			_, err := r.Evaluate(ctx, []float64{3})
			ended <- err
		}()
		pid := 0
		for ; pid == 0 && len(ended) == 0; time.Sleep(10 * time.Millisecond) {
			text, _ := os.ReadFile(filepath.Join(r.Folder([]float64{3}), "pid"))
			pid, _ = strconv.Atoi(string(text))
		}
		child, err := windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(pid)) //nolint:misspell // the name is Windows's
		if err != nil {
			t.Fatal(err)
		}
		if limit == "" {
			stop()
		}
		ending := <-ended
		if event, _ := windows.WaitForSingleObject(child, 10_000); event != windows.WAIT_OBJECT_0 || !strings.Contains(fmt.Sprint(ending), want) {
			t.Errorf("with %q it ends with %v, and the wait for its child with %d", limit, ending, event)
		}
	}
}
