package experiment

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/spool"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// worthSaving is how long a trial must have run for a stop to save it.
const worthSaving = time.Second

// checkpoints saves a worker's long trials as they run, and continues them.
type checkpoints struct {
	*runner
	worker *worker
	trial  int
	// since is when the trial began or was last saved, and kept says that it has a file.
	since time.Time
	kept  bool
}

// watchTrials makes a worker's trials stop when the context ends, and save themselves.
func (r *runner) watchTrials(ctx context.Context, w *worker) *checkpoints {
	c := &checkpoints{runner: r, worker: w}
	w.network.SetPauses(scenarios.Pauses{Started: c.restore, Between: func() error {
		if w.recording.err != nil {
			return w.recording.err
		}
		due, stopped := r.Checkpoint, ctx.Err()
		if stopped != nil {
			due = min(due, worthSaving)
		}
		if r.Checkpoint > 0 && r.Out != "" && time.Since(c.since) >= due {
			return errors.Join(stopped, c.save())
		}
		return stopped
	}})
	return c
}

// run runs a trial of a phase, from its checkpoint if it has one.
func (c *checkpoints) run(phase *phasePlan, trial int) (*results.Trial, error) {
	c.trial = trial
	c.since = time.Now()
	c.kept = false
	t, err := c.worker.run(phase, trial-phase.first)
	if err == nil && c.kept {
		err = os.Remove(c.path())
	}
	return t, err
}

func (c *checkpoints) path() string { return results.CheckpointFile(c.Out, c.trial) }

// owner is what a checkpoint's sum covers besides its contents, so that no other run's state is ever taken up.
func (c *checkpoints) owner() checkpointOwner {
	m := c.earlier
	if m == nil {
		m = new(c.manifest())
	}
	return checkpointOwner{inputs: m.Inputs, trial: c.trial, versions: strings.Split(m.Version, ", ")}
}

func (c *checkpoints) save() error {
	defer func() { c.since = time.Now() }()
	var state bytes.Buffer
	if err := json.NewEncoder(&state).Encode(c.worker.recording.spool.Parts); err != nil {
		return err
	}
	if err := c.worker.checkpoint(engine.SaveTo(&state)); err != nil {
		c.unsaved.Do(func() { c.Log.Warn("a stopped trial will start again, since " + err.Error()) })
		return nil
	}
	c.kept = true
	return atomicfile.Write(c.path(), c.owner().header(state.Bytes()), state.Bytes())
}

func (c *checkpoints) restore() error {
	if !c.Resume || c.Out == "" {
		return nil
	}
	file, err := os.ReadFile(c.path())
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	c.kept = true
	format, contents := c.owner().open(file)
	switch {
	case format > checkpointFormat:
		return blame.Input("%s has format %d, and this Ventral reads up to %d; install a newer Ventral, or delete it to start its trial again", c.path(), format, checkpointFormat)
	case format == unreadFormat:
		c.Log.Warn("an earlier version of Ventral wrote " + c.path() + " in a form that only it can read, so that trial starts again")
		return nil
	}
	state := c.resumeRows(contents)
	if state == nil {
		c.Log.Warn(c.path() + " is damaged, or of another run or kind of processor, so its trial starts again")
		return nil
	}
	c.Log.Info("continuing from a checkpoint", zap.Int("trial", c.trial))
	saved := engine.RestoreFrom(bytes.NewReader(state))
	saved.Format = format
	if err := c.worker.checkpoint(saved); err != nil {
		return fmt.Errorf("cannot continue from %s: %w; delete it to start the trial again", c.path(), err)
	}
	return nil
}

// resumeRows checks the spooled rows that a checkpoint lists. It returns the state that follows them, or nil.
func (c *checkpoints) resumeRows(contents []byte) []byte {
	var parts []spool.Part
	listed, state, _ := bytes.Cut(contents, []byte("\n"))
	if json.Unmarshal(listed, &parts) != nil || !c.worker.recording.spool.Resume(parts) {
		return nil
	}
	return state
}

// checkpoint keeps the network, and all that has been seen of the trial so far.
func (w *worker) checkpoint(c *engine.Checkpoint) error {
	if err := w.network.Checkpoint(c); err != nil {
		return err
	}
	engine.Keep(c, &w.trial)
	for _, area := range slices.Sorted(maps.Keys(w.answers)) {
		engine.Keep(c, w.answers[area])
	}
	w.recording.checkpoint(c)
	return c.Err()
}
