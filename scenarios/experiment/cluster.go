package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ventral-sim/ventral/scenarios/internal/atomicfile"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/results"
)

// clusterFile says which experiment a cluster's working folder belongs to. It is the manifest of its shard 0.
const clusterFile = "experiment.json"

// CheckCluster refuses to mix the plan with another experiment in a results folder, or in the working folder of its jobs.
func (p *Plan) CheckCluster(out, work string, shards int) error {
	refuse := func(why string) error {
		return blame.Input("%s holds another experiment: %s; undo that, or name another folder with --out", out, why)
	}
	planned := p.manifest()
	if results.IsFolder(out) {
		folder, err := results.Peek(out)
		if err != nil {
			return err
		}
		if why := folder.DiffersFrom(&planned); why != "" {
			return refuse(why)
		}
	}
	text, err := os.ReadFile(filepath.Join(work, clusterFile))
	if errors.Is(err, fs.ErrNotExist) {
		return results.Vacant(out)
	}
	var earlier results.Manifest
	err = errors.Join(err, json.Unmarshal(text, &earlier))
	switch {
	case err != nil || earlier.Shard == nil || earlier.Format != results.Format:
		return refuse("its " + clusterFile + " cannot be read")
	case earlier.DiffersFrom(&planned) != "":
		return refuse(earlier.DiffersFrom(&planned))
	case earlier.Shard.Of != shards:
		return refuse(fmt.Sprintf("it has %d shards, not %d", earlier.Shard.Of, shards))
	}
	return nil
}

// PrepareCluster writes files into the jobs' working folder. The first time, it also puts this program there, as
// `ventral`, so that every job runs the same one, whatever is installed or removed meanwhile.
func (p *Plan) PrepareCluster(work string, shards int, files map[string][]byte) (err error) {
	m := p.manifest()
	m.Format, m.Shard = results.Format, &results.Shard{Of: shards}
	text, err := json.Marshal(m)
	err = errors.Join(err, atomicfile.Write(filepath.Join(work, clusterFile), text))
	for name, data := range files {
		err = errors.Join(err, atomicfile.Write(filepath.Join(work, name), data))
	}
	program := filepath.Join(work, "ventral")
	if _, missing := os.Stat(program); missing != nil && err == nil {
		err = copySelf(program)
	}
	return errors.Join(err, os.Chmod(program, 0o755))
}

func copySelf(to string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	return atomicfile.Write(to, program)
}
