package machine

import (
	"testing"
	"testing/fstest"
)

func TestTheLimitIsTheLeastOfAllThatApply(t *testing.T) {
	const (
		version2 = "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
		version1 = "35 25 0:30 /docker/abc /cgroup/memory rw - cgroup cgroup rw,memory\n"
		job      = "sys/fs/cgroup/slurm/job_7/"
	)
	for name, c := range map[string]struct {
		files map[string]string
		want  float64
	}{
		"the machine": {nil, 8192e3},
		"a job's group, above the task's": {map[string]string{
			"proc/self/cgroup": "0::/slurm/job_7/step/task_0\n", "proc/self/mountinfo": version2, job + "memory.max": "5000\n",
			job + "step/task_0/memory.max": "max\n", job + "step/memory.max": "7000\n", "sys/fs/cgroup/slurm/job_8/memory.max": "10\n",
		}, 5000},
		"a container's own root": {map[string]string{"proc/self/cgroup": "0::/\n", "proc/self/mountinfo": version2, "sys/fs/cgroup/memory.max": "6000\n"}, 6000},
		"version 1, mounted in part": {map[string]string{
			"proc/self/cgroup": "5:cpu:/other\n4:memory:/docker/abc/inner\n", "proc/self/mountinfo": version1,
			"cgroup/memory/inner/memory.limit_in_bytes": "4000\n", "cgroup/memory/other/memory.limit_in_bytes": "10\n",
		}, 4000},
		"ulimit -v": {map[string]string{
			"proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax address space  4096  9999  bytes\n", "proc/self/status": "VmSize:\t 1 kB\n",
		}, 3072},
		"ulimit -d": {map[string]string{"proc/self/limits": "Max data size  2048  unlimited  bytes\n", "proc/self/status": "VmData:\t 1 kB\n"}, 1024},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal:   8000 kB\n")}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := limitIn(root); got.Bytes != c.want {
			t.Errorf("%s: %+v, want %g", name, got, c.want)
		}
	}
}
