package scenarios

import "github.com/ventral-sim/ventral/areas"

// Doubts lists the areas' warnings about their parameters, each after its area's name.
func (n *Network) Doubts() []string {
	var all []string
	for _, i := range n.instances {
		if doubter, ok := i.area.(areas.Doubter); ok {
			for _, doubt := range doubter.Doubts() {
				all = append(all, i.Name()+": "+doubt)
			}
		}
	}
	return all
}
