package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// Cluster is the name that every command is given with --clusters. It is empty for the login node's own.
type Cluster string

func (c Cluster) option() []string {
	if c == "" {
		return nil
	}
	return []string{"--clusters=" + string(c)}
}

// environment leaves out the variables with which a user filters what squeue shows and scancel ends.
func environment() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_")
	})
}

// ask runs one of Slurm's programs, and returns what it printed.
func (c Cluster) ask(ctx context.Context, program string, args ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, append(c.option(), args...)...)
	command.Env = environment()
	command.Stderr = &complaint
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(text), nil
}
