package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// claimGap is the time between attempts at a claim.
const claimGap = 5 * time.Millisecond

// ErrClaimed is wrapped by Claim's error when the run already has a driver.
var ErrClaimed = errors.New("is being driven by another Hullfront process")

func (s *Store) lock(run int64) *flock.Flock {
	return flock.New(filepath.Join(s.dir, "locks", fmt.Sprint("run-", run)))
}

// Claim makes the caller the only driver of a run, until it closes the claim.
// The system lifts the lock when a process dies, so none is ever stale.
func (s *Store) Claim(run int64) (io.Closer, error) {
	// A short wait rides out a request to a told run, and a longer one a process that only looks, with IsClaimed.
	// They count attempts and not time, or a stall of this process would pass for another's claim.
	const shortWait, longWait = 20, 2000
	lock := s.lock(run)
	for attempt := range longWait {
		if isMine, err := lock.TryLock(); err != nil {
			return nil, err
		} else if isMine {
			return lock, nil
		}
		if attempt >= shortWait && s.IsClaimed(run) {
			break
		}
		time.Sleep(claimGap)
	}
	return nil, fmt.Errorf("run %d %w", run, ErrClaimed)
}

// AwaitClaim is Claim, but waits its turn until the context ends.
func (s *Store) AwaitClaim(ctx context.Context, run int64) (io.Closer, error) {
	lock := s.lock(run)
	if _, err := lock.TryLockContext(ctx, claimGap); err != nil {
		return nil, err
	}
	return lock, nil
}

// IsClaimed reports whether some living process drives the run.
func (s *Store) IsClaimed(run int64) bool {
	lock := s.lock(run)
	defer lock.Close()
	free, _ := lock.TryRLock() // if the lock cannot be read, assume that it is held
	return !free
}
