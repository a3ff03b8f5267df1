package picture

import (
	"bytes"
	"encoding/binary"

	"github.com/ventral-sim/ventral/areas"
)

// orientationOf returns a file's orientation tag, 1 to 8, or 0 if it has none.
func orientationOf(format string, file []byte) int {
	switch format {
	case "jpeg":
		return jpegOrientation(file)
	case "tiff":
		return tiffOrientation(file)
	case "png": // A chunk is its length, name, data and checksum.
		for rest := file[8:]; len(rest) >= 12; rest = rest[min(12+uint64(binary.BigEndian.Uint32(rest)), uint64(len(rest))):] {
			if string(rest[4:8]) == "eXIf" {
				return tiffOrientation(rest[8:])
			}
		}
	case "webp": // A chunk is its name, length, and data padded to an even size.
		for rest := file[12:]; len(rest) >= 8; rest = rest[min(8+(uint64(binary.LittleEndian.Uint32(rest[4:]))+1)&^1, uint64(len(rest))):] {
			if string(rest[:4]) == "EXIF" {
				return tiffOrientation(bytes.TrimPrefix(rest[8:], []byte("Exif\x00\x00")))
			}
		}
	}
	return 0
}

func jpegOrientation(jpeg []byte) int {
	const app1, startOfScan = 0xe1, 0xda
	for rest := jpeg[min(2, len(jpeg)):]; len(rest) >= 4 && rest[0] == 0xff && rest[1] != startOfScan; {
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		if tiff, ok := bytes.CutPrefix(rest[4:end], []byte("Exif\x00\x00")); ok && rest[1] == app1 {
			return tiffOrientation(tiff)
		}
		rest = rest[end:]
	}
	return 0
}

func tiffOrientation(tiff []byte) int {
	const orientationTag, entrySize = 0x0112, 12
	if len(tiff) < 8 {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := tiff[min(uint64(order.Uint32(tiff[4:])), uint64(len(tiff)-2)):]
	for i := range min(int(order.Uint16(directory)), (len(directory)-2)/entrySize) {
		if entry := directory[2+i*entrySize:]; order.Uint16(entry) == orientationTag {
			return int(order.Uint16(entry[8:]))
		}
	}
	return 0
}

// upright undoes an EXIF orientation: 2 to 4 mirror or half-turn, and 5 to 8 also swap the axes.
func upright(stored areas.Picture, orientation int) areas.Picture {
	if orientation < 2 || orientation > 8 {
		return stored
	}
	swap := orientation >= 5
	mirrorX := orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8
	mirrorY := orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7
	p := areas.NewPicture(stored.Width, stored.Height)
	if swap {
		p.Width, p.Height = p.Height, p.Width
	}
	for i, v := range stored.Pixels {
		x, y := i%stored.Width, i/stored.Width
		if mirrorX {
			x = stored.Width - 1 - x
		}
		if mirrorY {
			y = stored.Height - 1 - y
		}
		if swap {
			x, y = y, x
		}
		p.Pixels[y*p.Width+x] = v
	}
	return p
}
