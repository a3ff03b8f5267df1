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

// inBlocks shares trials 0 to n among the workers, and writes their blocks in order. Its error is that of the
// lowest trial that failed, whatever the number of workers.
func (r *runner) inBlocks(ctx context.Context, workers []*worker, n int, run func(w *worker, i int, block *results.Block) error) error {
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
					if err = ctx.Err(); err == nil {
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
			j.first, j.end, j.done = b*size, min(n, (b+1)*size), make(chan error, 1)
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
	if r.Progress != nil {
		r.Progress(j.end - j.first)
	}
	return r.writer.Append(&j.block)
}
