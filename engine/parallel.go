package engine

import (
	"runtime"
	"sync/atomic"
	"time"
)

// patience is how long an idle helper waits for more work before it ends. It spins, since waking a thread takes
// as long as a typical piece of work.
const patience = 500 * time.Microsecond

// crew is a Sim's helpers.
type crew struct {
	job   atomic.Pointer[job]
	alive [64]atomic.Bool
}

type job struct {
	do      func(piece int)
	workers int
	taken   []atomic.Bool
	done    atomic.Int32
}

// Parallel calls do with each number below pieces, on up to Sim.Workers goroutines, and returns when all are done.
// The calls must not touch the Sim, nor what another of them writes.
func (n *Node) Parallel(pieces int, do func(piece int)) {
	c := &n.sim.crew
	j := &job{do: do, workers: max(1, min(n.sim.Workers, pieces, len(c.alive))), taken: make([]atomic.Bool, pieces)}
	c.job.Store(j)
	for worker := 1; worker < j.workers; worker++ {
		if c.alive[worker].CompareAndSwap(false, true) {
			go c.help(worker)
		}
	}
	for j.work(0); int(j.done.Load()) < pieces; {
		runtime.Gosched()
	}
	c.job.Store(nil)
}

func (c *crew) help(worker int) {
	defer c.alive[worker].Store(false)
	var last *job
	for idle := time.Now(); time.Since(idle) < patience; runtime.Gosched() {
		if j := c.job.Load(); j != nil && j != last && worker < j.workers {
			j.work(worker)
			last, idle = j, time.Now()
		}
	}
}

// work begins with the worker's own share, whose data is likely in its cache, and then takes what is left.
func (j *job) work(worker int) {
	for i := range j.taken {
		if piece := (worker*len(j.taken)/j.workers + i) % len(j.taken); j.taken[piece].CompareAndSwap(false, true) {
			j.do(piece)
			j.done.Add(1)
		}
	}
}
