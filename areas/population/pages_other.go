//go:build !linux

package population

func preferHugePages([]uint16) {}
