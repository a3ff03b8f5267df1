package machine

import (
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/semaphore"
)

var unreserved = sync.OnceValue(func() *semaphore.Weighted { return semaphore.NewWeighted(int64(Limit().Bytes)) })

// Check fails if reading a file would take more memory than can be had.
func Check(bytes int64) error {
	if float64(bytes) > Limit().Bytes {
		return &ShortageError{float64(bytes)}
	}
	Expect(float64(bytes))
	return nil
}

// Reserve waits until so much memory is not reserved by other workers, for work that soon ends, such as decoding a
// picture. It fails if there can never be so much. A worker must release one reservation before it makes another.
func Reserve(bytes int64) (release func(), err error) {
	if err := Check(bytes); err != nil {
		return nil, err
	}
	err = unreserved().Acquire(context.Background(), bytes)
	return func() { unreserved().Release(bytes) }, err
}

// ShortageError is that of a file which needs more memory than there is.
type ShortageError struct{ Bytes float64 }

func (e *ShortageError) Error() string {
	return fmt.Sprintf("reading it takes about %s of memory, and %s", Size(e.Bytes), Limit())
}
