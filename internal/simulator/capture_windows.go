package simulator

import "time"

// drainPatience is for a slow disk alone: no process outlives its job object, so the pipe does end.
const drainPatience = 10 * time.Second

// drain waits for the copying to end.
func (c *capture) drain() { closedWithin(drainPatience, c.done) }
