package spiking

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// PreferHugePages asks for large pages under fresh memory that is read at random, which spares most misses of the TLB.
func PreferHugePages[T any](values []T) []T {
	const page, hugePage = 4096, 2 << 20
	first := unsafe.SliceData(values)
	size := cap(values) * int(unsafe.Sizeof(*first))
	if size >= hugePage {
		all := unsafe.Slice((*byte)(unsafe.Pointer(first)), size)
		skip := int(-uintptr(unsafe.Pointer(first)) % page)
		_ = unix.Madvise(all[skip:][:(size-skip)/page*page], unix.MADV_HUGEPAGE) // It is only advice.
	}
	return values
}
