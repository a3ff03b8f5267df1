package population

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for large pages under memory that is read at random, which spares most misses of the TLB.
func preferHugePages(posts []uint16) {
	const page = 4096
	if len(posts) < 1<<20 {
		return
	}
	all := unsafe.Slice((*byte)(unsafe.Pointer(&posts[0])), 2*len(posts))
	skip := int(-uintptr(unsafe.Pointer(&posts[0])) % page)
	_ = unix.Madvise(all[skip:][:(len(all)-skip)/page*page], unix.MADV_HUGEPAGE) // It is only advice.
}
