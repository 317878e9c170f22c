package store

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// SQLite shares its log through memory, so two machines on one database damage it.
// Each process therefore keeps a mark in the data folder. It locks the mark, and also
// touches it, since many network file systems keep their locks to one machine.
const (
	markPrefix = "host@"
	markGap    = 20 * time.Second
	markLife   = 2 * time.Minute
)

const localAdvice = "keep the database on a local disk with --data, and the solvers' folders on the shared one with --work-dir"

// machine is where a process runs.
type machine struct {
	host string
	boot string // the same for containers on one kernel; "" if it cannot be told
}

func thisMachine() machine {
	host, _ := os.Hostname() // without a name, all machines count as one
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return machine{host, strings.TrimSpace(string(boot))}
}

// enter marks the folder of locks as in use, unless another machine has. The caller must leave.
func (m machine) enter(folder string) (leave func(), err error) {
	path := filepath.Join(folder, markPrefix+url.QueryEscape(m.host)+"@"+m.boot+"@"+rand.Text()[:8])
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		return nil, fmt.Errorf("cannot write to the data folder: %w", err)
	}
	lock := flock.New(path)
	done := make(chan struct{})
	leave = sync.OnceFunc(func() {
		close(done)
		_ = lock.Close()
		_ = os.Remove(path) // a leftover counts for nothing once it is unlocked and old
	})
	if err = tryRecordLock(path); err == nil {
		err = lock.Lock()
	}
	if err != nil {
		err = fmt.Errorf("the file system of %s refuses the locks that a database needs (%w); %s", filepath.Dir(folder), err, localAdvice)
	} else {
		err = m.checkAlone(path)
	}
	if err != nil {
		leave()
		return nil, err
	}
	go touchUntil(path, done)
	return leave, nil
}

func touchUntil(path string, done <-chan struct{}) {
	for ticks := time.Tick(markGap); ; {
		select {
		case <-ticks:
			_ = touch(path) // the lock still speaks for it
		case <-done:
			return
		}
	}
}

// touch dates a file by the file system's own clock, which all machines see alike.
func touch(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString("\n")
	return errors.Join(err, file.Close())
}

// checkAlone looks at the other marks, and clears away those of processes that have died.
func (m machine) checkAlone(own string) error {
	now, err := os.Stat(own)
	if err != nil {
		return err
	}
	entries, err := os.ReadDir(filepath.Dir(own))
	for _, entry := range entries {
		path, parts := filepath.Join(filepath.Dir(own), entry.Name()), strings.Split(entry.Name(), "@")
		info, statErr := entry.Info()
		if statErr != nil || path == own || len(parts) != 4 || !strings.HasPrefix(entry.Name(), markPrefix) {
			continue
		}
		host, _ := url.QueryUnescape(parts[1])
		isFresh, sharesLocks := now.ModTime().Sub(info.ModTime()) < markLife, parts[2] == m.boot && m.boot != ""
		isClone := parts[2] != m.boot && parts[2] != "" && m.boot != "" // or this machine before a reboot, whose locks have gone
		switch isHeld := isLocked(path); {
		case host != m.host && (isHeld || isFresh && !sharesLocks), isClone && isHeld:
			return fmt.Errorf("the database in %s is in use on the host %s, and two hosts would damage it. Work on that host, or stop Hullfront there; "+
				"after a crash, wait %.0f minutes. On a cluster, %s", filepath.Dir(filepath.Dir(own)), host, markLife.Minutes(), localAdvice)
		case !isHeld && !isFresh:
			_ = os.Remove(path)
		}
	}
	return err
}

// isLocked takes a lock that cannot be read to be held, unless its file has gone.
func isLocked(path string) bool {
	lock := flock.New(path, flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	isFree, err := lock.TryRLock()
	return !isFree && !errors.Is(err, os.ErrNotExist)
}
