// Package machine finds out how much memory there is.
package machine

import (
	"fmt"
	"math"
	"os"
	"sync"
)

// Bytes is the least of the machine's memory and its container's limit. Where the system does not tell, as
// outside Linux, it is a terabyte.
var Bytes = sync.OnceValue(func() float64 {
	least := math.Inf(1)
	for _, limit := range []struct {
		file, format string
		unit         float64
	}{
		{"/proc/meminfo", "MemTotal: %f", 1024}, {"/sys/fs/cgroup/memory.max", "%f", 1}, {"/sys/fs/cgroup/memory/memory.limit_in_bytes", "%f", 1},
	} {
		var amount float64
		text, _ := os.ReadFile(limit.file) // A missing file sets no limit.
		if _, err := fmt.Sscanf(string(text), limit.format, &amount); err == nil {
			least = min(least, amount*limit.unit)
		}
	}
	if math.IsInf(least, 1) {
		return 1e12
	}
	return least
})
