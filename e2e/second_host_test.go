package e2e

import (
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

func TestAProcessOnASecondHostIsRefusedUntilTheFirstLeaves(t *testing.T) {
	t.Parallel()
	onSecondHost := func(words ...string) (string, error) {
		said, err := exec.Command("unshare", append([]string{"--uts", "sh", "-c", `hostname second-host && exec "$@"`, "sh"}, words...)...).CombinedOutput()
		return string(said), err
	}
	if said, err := onSecondHost("true"); err != nil {
		t.Skipf("a process cannot have a host name of its own here: %v %s", err, said)
	}
	dir := t.TempDir()
	first := &server{t: t, data: dir}
	first.start("127.0.0.1:0")
	if said, err := onSecondHost(program, "runs", "--data", dir); err == nil || !strings.Contains(said, "two hosts would damage it") {
		t.Errorf("beside the server it says %q, %v", said, err)
	}
	first.end(syscall.SIGTERM)
	if said, err := onSecondHost(program, "runs", "--data", dir); err != nil {
		t.Errorf("after the server has left it says %q, %v", said, err)
	}
}
