package engine

import (
	"runtime"
	"sync/atomic"
	"time"
)

// idleTimeout is how long an idle worker waits for more work before it ends. It spins, since waking a thread takes
// as long as a typical piece of work.
const idleTimeout = 500 * time.Microsecond

// workerPool is the goroutines that a Sim's nodes may use besides their own.
type workerPool struct {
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
	pool := &n.sim.pool
	j := &job{do: do, workers: max(1, min(n.sim.Workers, pieces, len(pool.alive))), taken: make([]atomic.Bool, pieces)}
	pool.job.Store(j)
	for worker := 1; worker < j.workers; worker++ {
		if pool.alive[worker].CompareAndSwap(false, true) {
			go pool.serve(worker)
		}
	}
	j.work(0)
	for int(j.done.Load()) < pieces {
		runtime.Gosched()
	}
	pool.job.Store(nil)
}

func (pool *workerPool) serve(worker int) {
	defer pool.alive[worker].Store(false)
	var last *job
	for idle := time.Now(); time.Since(idle) < idleTimeout; runtime.Gosched() {
		if j := pool.job.Load(); j != nil && j != last && worker < j.workers {
			j.work(worker)
			last = j
			idle = time.Now()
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
