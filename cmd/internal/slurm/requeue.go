package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strconv"
	"syscall"
	"time"
)

// requeueVariable is set for a shard, to its Cluster. It is no flag, since the folder may hold an older program.
const requeueVariable = "VENTRAL_REQUEUE_ON"

// mostRestarts ends a shard that saves something each time, and yet never finishes.
const mostRestarts = 100

// Task is the running shard.
type Task struct {
	id      string
	cluster Cluster
	// Context ends when the task is told that its time is nearly up.
	Context context.Context
}

// CurrentTask is nil unless this process is a shard that the script started.
func CurrentTask() *Task {
	cluster, isShard := os.LookupEnv(requeueVariable)
	array, index := os.Getenv("SLURM_ARRAY_JOB_ID"), os.Getenv("SLURM_ARRAY_TASK_ID")
	if !isShard || array == "" || index == "" {
		return nil
	}
	// The last task's own id is that of the array, by which scontrol would requeue them all.
	t := &Task{id: array + "_" + index, cluster: Cluster(cluster)}
	t.Context, _ = signal.NotifyContext(context.Background(), noticeSignals...) // It listens for as long as the process lasts.
	return t
}

var preempted = regexp.MustCompile(`\bPreemptTime=\d|\bJobState=PREEMPTED`)

// Requeue is for a task that was stopped and has saved itself. It does nothing for one that a person cancelled, or
// that Slurm has requeued already.
func (t *Task) Requeue(advanced bool) (requeued bool, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	restarts, _ := strconv.Atoi(os.Getenv("SLURM_RESTART_COUNT")) // It is not set the first time.
	switch outOfTime := t.Context.Err() != nil; {
	case outOfTime && !advanced:
		return false, errors.New("this shard saved nothing new within its time limit; submit again with a longer --time")
	case outOfTime && restarts >= mostRestarts:
		return false, fmt.Errorf("this shard has been requeued %d times; submit again, best with a longer --time", restarts)
	case !outOfTime:
		job, err := t.cluster.ask(ctx, "scontrol", "show", "job", t.id)
		if err != nil || !preempted.MatchString(job) {
			return false, err
		}
	}
	signal.Ignore(syscall.SIGTERM) // Slurm ends a job that is requeued, and the log should say why.
	_, err = t.cluster.ask(ctx, "scontrol", "requeue", t.id)
	return err == nil, err
}
