package scenarios

import (
	"fmt"
	"math"
	"os"
	"sync"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
)

// Bytes estimates the memory that the Bulky areas need when that many networks of the cell run at once.
func (n *Network) Bytes(networks int) (total float64) {
	for _, i := range n.instances {
		total += i.bytes(networks)
	}
	return total
}

// Room is how many networks of the cell fit in the machine's memory at once, up to most, and at least 1.
func (n *Network) Room(most int) int {
	for most > 1 && n.Bytes(most) > machineBytes() {
		most--
	}
	return most
}

func (i *instance) bytes(networks int) float64 {
	area, ok := i.area.(areas.Bulky)
	if !ok {
		return 0
	}
	shared, each := area.Bytes()
	return shared + float64(networks)*each
}

// fits refuses a network too large for the machine, and blames its largest area.
func (n *Network) fits() error {
	if n.Bytes(1) == 0 || n.Bytes(1) <= machineBytes() {
		return nil
	}
	largest := n.instances[0]
	for _, i := range n.instances {
		if i.bytes(1) > largest.bytes(1) {
			largest = i
		}
	}
	return param.Errorf("areas."+largest.Name(), "the network needs about %.1f GB of memory, %.1f GB of it here, and this machine has %.1f GB; use fewer cells or synapses",
		n.Bytes(1)/1e9, largest.bytes(1)/1e9, machineBytes()/1e9)
}

// machineBytes is the least of the machine's memory and its container's limit. Where the system does not tell, as
// outside Linux, it is a terabyte.
var machineBytes = sync.OnceValue(func() float64 {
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
