package areas

// Window fills rows of a width with the pixels from (left, top) on. Past the picture's edges it repeats them.
func (p Picture) Window(into []float32, left, top, width int) {
	for y := range len(into) / width {
		row := p.Pixels[min(max(top+y, 0), p.Height-1)*p.Width:][:p.Width]
		for x := range width {
			into[y*width+x] = row[min(max(left+x, 0), p.Width-1)]
		}
	}
}
