// Package machine finds out how much memory this process may use.
package machine

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
)

// Memory is an amount that may be used, and what sets it.
type Memory struct {
	Bytes float64
	// Holder completes "… allows 4 GB".
	Holder string
	// ofAddresses says that memory which was freed still counts.
	ofAddresses bool
}

// String says who allows how much.
func (m Memory) String() string { return m.Holder + " allows " + Size(m.Bytes) }

// Size writes an amount of memory.
func Size(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

// Limit is the least of the machine's memory, the limits of this process's cgroup and of all around it, and what its
// resource limits leave. Where the system does not tell, as outside Linux, it is a terabyte.
var Limit = sync.OnceValue(func() Memory { return limitIn(os.DirFS("/")) })

func limitIn(root fs.FS) Memory {
	s := system{root}
	least := Memory{Bytes: 1e12, Holder: "this machine"}
	if kilobytes, known := s.number("proc/meminfo", "MemTotal:"); known {
		least.Bytes = 1024 * kilobytes
	}
	for _, limit := range slices.Concat(s.cgroupLimits(), s.resourceLimits()) {
		if limit.Bytes < least.Bytes {
			least = limit
		}
	}
	return least
}

// system reads what Linux says in /proc and /sys. A file that is missing sets no limit.
type system struct{ root fs.FS }

func (s system) text(file string) string {
	text, _ := fs.ReadFile(s.root, strings.TrimPrefix(file, "/"))
	return string(text)
}

// number is the first word after a heading. Words such as max and unlimited are no number.
func (s system) number(file, heading string) (value float64, known bool) {
	_, rest, found := strings.Cut(s.text(file), heading)
	_, err := fmt.Sscan(rest, &value)
	return value, found && err == nil
}

// resourceLimits count addresses, of which the Go runtime has reserved many before any work begins.
func (s system) resourceLimits() (limits []Memory) {
	for _, r := range []struct{ limit, used, holder string }{
		{"Max address space", "VmSize:", "ulimit -v, less what the program itself takes,"},
		{"Max data size", "VmData:", "ulimit -d, less what the program itself takes,"},
	} {
		if bytes, limited := s.number("proc/self/limits", r.limit); limited {
			kilobytes, _ := s.number("proc/self/status", r.used)
			limits = append(limits, Memory{max(0, bytes-1024*kilobytes), r.holder, true})
		}
	}
	return limits
}

// cgroupLimits has one for each group around this process that sets any, in either version of cgroups.
func (s system) cgroupLimits() (limits []Memory) {
	for line := range strings.Lines(s.text("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // A number, the controllers, and the group.
		if len(fields) < 3 || fields[1] != "" && !listsMemory(fields[1]) {
			continue
		}
		kind, file := "cgroup2", "memory.max"
		if fields[1] != "" {
			kind, file = "cgroup", "memory.limit_in_bytes"
		}
		for _, folder := range s.foldersAround(fields[2], kind) {
			if bytes, limited := s.number(path.Join(folder, file), ""); limited {
				limits = append(limits, Memory{Bytes: bytes, Holder: "this job or container"})
			}
		}
	}
	return limits
}

func listsMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// foldersAround lists the folder of a group and those above it, wherever that kind of file system is mounted. A
// container may mount only its own part of the tree.
func (s system) foldersAround(group, kind string) (folders []string) {
	for line := range strings.Lines(s.text("proc/self/mountinfo")) {
		place, source, _ := strings.Cut(line, " - ")
		fields := strings.Fields(place)
		if len(fields) < 5 || !strings.HasPrefix(source, kind+" ") {
			continue
		}
		top, mountPoint := fields[3], fields[4]
		for inner := path.Join("/", strings.TrimPrefix(group, top)); inner != "/"; inner = path.Dir(inner) {
			folders = append(folders, path.Join(mountPoint, inner))
		}
		folders = append(folders, mountPoint)
	}
	return folders
}
