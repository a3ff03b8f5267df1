package jpeg

import "slices"

// block has the 64 coefficients of 8×8 samples, in zigzag order.
type block [64]int16

// scanMember is a component's part in one scan.
type scanMember struct {
	*plane
	dc, ac *huffmanTable
	// lastDC predicts the next block's first coefficient.
	lastDC int
}

// scan decodes the coefficients from first to last of some components, down to the bit of value 2^shift. A
// sequential JPEG has all of them, to the last bit.
type scan struct {
	bitReader
	members            []scanMember
	first, last, shift int
	// refines says that an earlier scan gave the higher bits.
	refines bool
	// emptyBlocks is how many further blocks have no new coefficient.
	emptyBlocks int
}

func (d *decoder) newScan(header segment) (*scan, error) {
	data := header.data
	if len(data) < 6 || len(data) != 4+2*int(data[0]) {
		return nil, errDamaged
	}
	s := &scan{bitReader: bitReader{rest: header.coded}, last: len(block{}) - 1}
	for entry := range slices.Chunk(data[1:len(data)-3], 2) {
		i := d.componentIndex(entry[0])
		if i < 0 || entry[1]>>4 > 3 || entry[1]&0xf > 3 {
			return nil, errDamaged
		}
		s.members = append(s.members, scanMember{plane: &d.planes[i], dc: &d.huffman.dc[entry[1]>>4], ac: &d.huffman.ac[entry[1]&0xf]})
	}
	if d.progressive {
		band := data[len(data)-3:]
		s.first, s.last = int(band[0]), int(band[1])
		s.refines, s.shift = band[2]>>4 != 0, int(band[2]&0xf)
	}
	if s.first > s.last || s.last >= len(block{}) {
		return nil, errDamaged
	}
	return s, nil
}

// decodeScan goes through the minimum coded units. In a scan of one component, each block is one (A.2.2).
func (d *decoder) decodeScan(s *scan) error {
	across, down := d.unitsAcross, d.unitsDown
	if len(s.members) == 1 {
		across = ceilDiv(s.members[0].width, 8)
		down = ceilDiv(s.members[0].height, 8)
	}
	for unit := 0; unit < across*down && !s.damaged; unit++ {
		if d.restartEvery > 0 && unit > 0 && unit%d.restartEvery == 0 {
			s.restart(unit/d.restartEvery - 1)
			s.forget()
		}
		s.decodeUnit(unit%across, unit/across)
	}
	if s.damaged {
		return errDamaged
	}
	return nil
}

func (s *scan) forget() {
	s.emptyBlocks = 0
	for i := range s.members {
		s.members[i].lastDC = 0
	}
}

func (s *scan) decodeUnit(column, row int) {
	for i := range s.members {
		m := &s.members[i]
		if len(s.members) == 1 {
			s.decodeBlock(m, m.blockAt(column, row))
			return
		}
		for k := range m.across * m.down {
			s.decodeBlock(m, m.blockAt(column*m.across+k%m.across, row*m.down+k/m.across))
		}
	}
}

func (s *scan) decodeBlock(m *scanMember, b *block) {
	switch {
	case s.first == 0 && s.refines:
		b[0] |= int16(s.bit() << s.shift)
	case s.first == 0:
		_, size := s.symbol(m.dc)
		m.lastDC += s.signed(size)
		b[0] = int16(m.lastDC << s.shift)
	}
	switch {
	case s.last > 0 && s.refines:
		s.refineBand(m.ac, b)
	case s.last > 0:
		s.readBand(m.ac, b)
	}
}

// longestRun, with a size of 0, stands for 16 zeros. A shorter run with that size ends 2^run blocks or more.
const longestRun = 15

// readBand reads runs of zeros, each followed by a coefficient (F.2.2.2 and G.1.2.2).
func (s *scan) readBand(table *huffmanTable, b *block) {
	if s.emptyBlocks > 0 {
		s.emptyBlocks--
		return
	}
	for k := max(1, s.first); k <= s.last; k++ {
		run, size := s.symbol(table)
		if size == 0 && run < longestRun {
			s.emptyBlocks = 1<<run + s.bits(run) - 1
			return
		}
		k += run
		if k <= s.last {
			b[k] = int16(s.signed(size) << s.shift)
		} else if size > 0 {
			s.damaged = true
		}
	}
}

// refineBand reads coefficients that now become ±1, and one more bit of each that is not zero already (G.1.2.3).
func (s *scan) refineBand(table *huffmanTable, b *block) {
	k := max(1, s.first)
	for ; k <= s.last && s.emptyBlocks == 0; k++ {
		run, size := s.symbol(table)
		if size == 0 && run < longestRun {
			s.emptyBlocks = 1<<run + s.bits(run)
			break
		}
		value := s.signed(size) << s.shift
		k = s.passZeros(b, k, run)
		if k <= s.last {
			b[k] = int16(value)
		}
	}
	if s.emptyBlocks > 0 {
		s.passZeros(b, k, len(b))
		s.emptyBlocks--
	}
}

// passZeros returns the place of the zero that follows so many zeros from k on. It refines all else on the way.
func (s *scan) passZeros(b *block, k, zeros int) int {
	for ; k <= s.last; k++ {
		switch {
		case b[k] > 0:
			b[k] += int16(s.bit() << s.shift)
		case b[k] < 0:
			b[k] -= int16(s.bit() << s.shift)
		case zeros == 0:
			return k
		default:
			zeros--
		}
	}
	return k
}
