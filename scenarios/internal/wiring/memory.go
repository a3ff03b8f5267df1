package wiring

import (
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
)

// margin allows for what the areas do not count, such as garbage.
const margin = 1.1

// Bytes estimates the memory that the areas say they need when that many networks of the variant run at once.
func (n *Network) Bytes(networks int) (total float64) {
	for _, i := range n.instances {
		total += i.bytes(networks)
	}
	return total
}

// Room is how many networks of the variant fit in memory at once, up to most, and at least 1.
func (n *Network) Room(most int) int {
	for most > 1 && n.Bytes(most)*margin > n.variant.Memory().Bytes {
		most--
	}
	machine.Expect(n.Bytes(most))
	return most
}

func (i *instance) bytes(networks int) float64 {
	if i.declaration.Bytes == nil {
		return 0
	}
	shared, each := i.declaration.Bytes()
	return shared + float64(float64(networks)*each)
}

// fits refuses a network too large for the memory, and blames its largest area.
func (n *Network) fits() error {
	if n.Bytes(1) == 0 || n.Bytes(1)*margin <= n.variant.Memory().Bytes {
		machine.Expect(n.Bytes(1))
		return nil
	}
	largest := n.instances[0]
	for _, i := range n.instances {
		if i.bytes(1) > largest.bytes(1) {
			largest = i
		}
	}
	return param.Errorf("areas."+largest.Name(), "the network needs about %s of memory, %s of it here, and %s; use fewer cells or synapses",
		machine.Size(n.Bytes(1)*margin), machine.Size(largest.bytes(1)*margin), n.variant.Memory())
}
