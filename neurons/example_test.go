package neurons_test

import (
	"fmt"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons"
)

// The worse a patch matches its feature, the later its spike.
func ExampleLatencyCode() {
	code := neurons.LatencyCode{Wave: 10 * engine.Millisecond, Epsilon: 0.1, Quantised: true}
	for _, squaredDistance := range []float64{0, 1, 4} {
		response := neurons.RBF(0.1, squaredDistance)
		fmt.Printf("%.2f %s\n", response, code.Delay(response))
	}
	// Output:
	// 1.00 0ms
	// 0.90 10ms
	// 0.67 40ms
}
