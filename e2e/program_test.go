// Package e2e tests the built program from outside: its commands, its API, and
// its pages in a real Chromium.
package e2e

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// patience is how long anything is waited for. It guards against hangs, and times nothing.
const patience = 2 * time.Minute

var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "hullfront-e2e")
	if err != nil {
		panic(err)
	}
	program = filepath.Join(dir, "webapp")
	code := 1
	if output, err := exec.Command("go", "build", "-ldflags=-w", "-o", program, "../cmd/webapp").CombinedOutput(); err != nil {
		fmt.Printf("cannot build the program: %v\n%s", err, output)
	} else {
		code = m.Run()
	}
	quitBrowsers()
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// glance is the first pause between two looks at something that is waited for.
const glance = 25 * time.Millisecond

// eventually looks often, so that a test can act in the middle of a run.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	poll(t, what, glance, holds)
}

// atLeisure looks ever more seldom, where looking takes time from what is waited for.
func atLeisure(t testing.TB, what string, holds func() bool) {
	t.Helper()
	poll(t, what, 10*glance, holds)
}

func poll(t testing.TB, what string, longestPause time.Duration, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(min(longestPause, glance+time.Since(start)/8)) {
		if time.Since(start) > patience {
			t.Fatal("gave up waiting until", what)
		}
	}
}

func writeFile(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

// outcome is how a command ended.
type outcome struct {
	stdout, stderr string
	code           int
}

// command runs the program on a data folder, with the given standard input.
func command(data, stdin string, args ...string) outcome {
	cmd := exec.Command(program, append(args, "--data", data)...)
	var stdout, stderr bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	_ = cmd.Run()
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// succeed runs a command that must work, and returns its output.
func succeed(t testing.TB, data string, args ...string) string {
	t.Helper()
	got := command(data, "", args...)
	if got.code != 0 {
		t.Fatalf("%v exited with %d: %s", args, got.code, got.stderr)
	}
	return got.stdout
}

// sheet is a CSV file: its header, then its rows.
type sheet [][]string

func parseCSV(text string) sheet { return must(csv.NewReader(strings.NewReader(text)).ReadAll()) }

func (s sheet) column(name string) (cells []string) {
	for _, row := range s[1:] {
		cells = append(cells, row[slices.Index(s[0], name)])
	}
	return cells
}

func (s sheet) numbers(name string) (values []float64) {
	for _, cell := range s.column(name) {
		values = append(values, must(strconv.ParseFloat(cell, 64)))
	}
	return values
}

// server is the program, serving on a port of its own.
type server struct {
	t         testing.TB
	url, data string
	flags     []string
	cmd       *exec.Cmd
	wasDown   atomic.Bool
}

func serve(t testing.TB, flags ...string) *server {
	t.Helper()
	return serveData(t, t.TempDir(), flags...)
}

func serveData(t testing.TB, data string, flags ...string) *server {
	t.Helper()
	s := &server{t: t, data: data, flags: flags}
	s.start("127.0.0.1:0")
	t.Cleanup(func() { s.end(syscall.SIGTERM) })
	return s
}

func (s *server) start(address string) {
	s.t.Helper()
	s.cmd = exec.Command(program, append([]string{"--addr", address, "--data", s.data}, s.flags...)...)
	stdout := must(s.cmd.StdoutPipe())
	if err := s.cmd.Start(); err != nil {
		s.t.Fatal(err)
	}
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	_, rest, ok := strings.Cut(strings.TrimSpace(line), "http://")
	if !ok {
		s.t.Fatalf("the server printed %q, and no URL", line)
	}
	s.url = "http://" + rest
}

func (s *server) end(signal os.Signal) {
	s.t.Helper()
	s.wasDown.Store(true)
	_ = s.cmd.Process.Signal(signal)
	if err := s.cmd.Wait(); err != nil && signal != os.Kill {
		s.t.Errorf("the server did not shut down cleanly: %v", err)
	}
}

// restart ends the server with a signal, and starts it again at the same address.
func (s *server) restart(signal os.Signal) {
	s.t.Helper()
	s.end(signal)
	s.start(strings.TrimPrefix(s.url, "http://"))
}

// call sends a request below /api/v1, which must succeed, and returns the body.
func (s *server) call(method, path, body string) string {
	s.t.Helper()
	response, err := http.DefaultClient.Do(must(http.NewRequest(method, s.url+"/api/v1"+path, strings.NewReader(body))))
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	answer := string(must(io.ReadAll(response.Body)))
	if response.StatusCode >= 300 {
		s.t.Fatalf("%s %s: %s %s", method, path, response.Status, answer)
	}
	return answer
}

type runInfo struct {
	ID, Evaluations, Reused int
	Failed, Workers         int
	Activity                struct{ Running []struct{ Step string } }
	Status, Message, Method string
	FrontSize               int `json:"front_size"`
	Settings                map[string]any
	Seconds                 float64
}

func decode[T any](text string) (value T) {
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		panic(err)
	}
	return value
}

func (s *server) run(id int) runInfo {
	s.t.Helper()
	return decode[runInfo](s.call("GET", fmt.Sprint("/runs/", id), ""))
}

// startRun posts a request for a run, and returns its id.
func (s *server) startRun(request string) int {
	s.t.Helper()
	return decode[runInfo](s.call("POST", "/runs", request)).ID
}

func (s *server) await(id int, status string) runInfo {
	s.t.Helper()
	atLeisure(s.t, fmt.Sprintf("run %d is %s", id, status), func() bool { return s.run(id).Status == status })
	return s.run(id)
}

// finishedRun makes a run, and returns its id once it has finished.
func (s *server) finishedRun(request string) int {
	s.t.Helper()
	return s.await(s.startRun(request), "finished").ID
}
