package experiment

import (
	"context"
	"sync"

	"github.com/ventral-sim/ventral/scenarios/results"
)

// mostInBlock bounds the trials of a block, and so the memory that waiting results take.
const mostInBlock = 32

type job struct {
	first, end int
	block      results.Block
	done       chan error
}

// inBlocks shares trials among the workers, and writes their blocks in order. Its error is that of the
// lowest trial that failed, whatever the number of workers.
func (r *runner) inBlocks(ctx context.Context, workers []*worker, trials span, run func(w *worker, trial int, block *results.Block) error) error {
	n := max(0, trials.end-trials.first)
	size := min(max(n/(8*len(workers)), 1), mostInBlock)
	ring := make([]job, 4*len(workers))
	jobs := make(chan *job, len(ring))
	ctx, stop := context.WithCancel(ctx)
	var group sync.WaitGroup
	defer group.Wait()
	defer close(jobs)
	defer stop()
	for _, w := range workers {
		group.Go(func() {
			var err error
			for j := range jobs {
				for i := j.first; i < j.end && err == nil; i++ {
					err = ctx.Err()
					if err == nil {
						err = run(w, i, &j.block)
					}
				}
				j.done <- err
			}
		})
	}
	blocks := (n + size - 1) / size
	for b := range blocks + len(ring) {
		j := &ring[b%len(ring)]
		if j.done != nil {
			if err := r.collect(j); err != nil {
				return err
			}
		}
		if b < blocks {
			j.first = trials.first + b*size
			j.end = trials.first + min(n, (b+1)*size)
			j.done = make(chan error, 1)
			jobs <- j
		}
	}
	return nil
}

func (r *runner) collect(j *job) error {
	if err := <-j.done; err != nil {
		return err
	}
	j.done = nil
	if trials := j.block.Trials(); trials > 0 {
		r.Progress(trials)
		return r.writer.Append(&j.block)
	}
	return nil
}
