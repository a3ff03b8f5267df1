package picture

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/ventral-sim/ventral/scenarios/internal/machine"
)

const (
	// mostIDXBytes bounds an IDX file once it is unzipped.
	mostIDXBytes = 1 << 30
	// mostDeflation is how many times gzip can shrink anything.
	mostDeflation = 1032
)

// IsIDX reports whether a file begins like IDX data, plain or gzipped.
func IsIDX(start []byte) bool {
	return bytes.HasPrefix(start, []byte{0x1f, 0x8b}) || len(start) > 3 && start[0] == 0 && start[1] == 0 && start[2] >= 8
}

// DecodeIDX reads an array of unsigned bytes with the given number of dimensions, in the format of MNIST.
func DecodeIDX(file []byte, dimensions int) (sizes []int, values []byte, err error) {
	var reader io.Reader = bytes.NewReader(file)
	if bytes.HasPrefix(file, []byte{0x1f, 0x8b}) {
		reader, err = gzip.NewReader(reader)
		if err != nil {
			return nil, nil, err
		}
	}
	header := make([]byte, 4+4*dimensions)
	if _, err := io.ReadFull(reader, header); err != nil || !bytes.Equal(header[:4], []byte{0, 0, 8, byte(dimensions)}) {
		return nil, nil, fmt.Errorf("it is not an IDX array of unsigned bytes in %d dimensions", dimensions)
	}
	total := int64(1)
	for d := range dimensions {
		size := int64(binary.BigEndian.Uint32(header[4+4*d:]))
		total *= size
		if total < 1 || total > mostIDXBytes {
			return nil, nil, fmt.Errorf("an IDX file holds 1 to %d bytes, and its header says otherwise", mostIDXBytes)
		}
		sizes = append(sizes, int(size))
	}
	if total > mostDeflation*int64(len(file)) {
		return nil, nil, errCutShort
	}
	if err := machine.Check(total + int64(len(file))); err != nil {
		return nil, nil, err
	}
	values = make([]byte, total)
	if _, err := io.ReadFull(reader, values); err != nil {
		return nil, nil, plainly(err)
	}
	beyond, err := io.Copy(io.Discard, io.LimitReader(reader, 1))
	if beyond > 0 {
		err = errors.New("it is longer than its header says")
	}
	return sizes, values, plainly(err)
}
