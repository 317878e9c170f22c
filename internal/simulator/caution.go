package simulator

import (
	"fmt"
	"slices"
	"sync"
)

// cautions gathers what may be amiss in evaluations that worked. A nil one gathers nothing.
type cautions struct {
	mu       sync.Mutex
	subjects []string
	texts    []string
}

// add keeps only the first caution on a subject, since every evaluation would repeat it.
func (c *cautions) add(subject, format string, args ...any) {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if !slices.Contains(c.subjects, subject) {
		c.subjects, c.texts = append(c.subjects, subject), append(c.texts, fmt.Sprintf(format, args...))
	}
}

// Cautions tells, in sentences, where the evaluations so far may have been given or read a wrong number.
func (r *Runner) Cautions() []string {
	r.cautions.mu.Lock()
	defer r.cautions.mu.Unlock()
	return slices.Clone(r.cautions.texts)
}
