package machine

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// expected is the most memory that work has said it would take, and was allowed.
var expected atomic.Int64

// Expect tells Guard of memory that is taken once, and does not grow.
func Expect(bytes float64) {
	for old := expected.Load(); int64(bytes) > old; old = expected.Load() {
		expected.CompareAndSwap(old, int64(bytes))
	}
}

// mostInUse leaves room for garbage. A slice that grows also needs new addresses beside those that it leaves.
func (m Memory) mostInUse() float64 {
	share, fixed := 0.8, min(float64(expected.Load()), m.Bytes)
	if m.ofAddresses {
		share = 0.4
	}
	return fixed + share*(m.Bytes-fixed)
}

// Guard makes the garbage collector heed the Limit. It returns the bytes in use once they come so near it that the
// process might soon be killed, or 0 when the context ends.
func Guard(ctx context.Context) float64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	ticks := time.NewTicker(20 * time.Millisecond)
	defer ticks.Stop()
	for {
		most := Limit().mostInUse()
		if os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(int64(most + (Limit().Bytes-most)/4))
		}
		metrics.Read(live)
		if inUse := float64(live[0].Value.Uint64()); inUse > most {
			return inUse
		}
		select {
		case <-ctx.Done():
			return 0
		case <-ticks.C:
		}
	}
}
