package retina

import (
	"fmt"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
)

// largestWindow is the largest size of a retina too.
const largestWindow = 2187

// window cuts what a fixation asks for out of the pyramid, whose coarser levels are made when first needed.
func (r *retina) window(f areas.Fixation) (areas.Picture, error) {
	if !(f.X >= 0 && f.X <= 1 && f.Y >= 0 && f.Y <= 1) || f.Level < 0 || f.Size < 1 || f.Size > largestWindow {
		return areas.Picture{}, fmt.Errorf("the fixation %+v is outside the scene, or has no valid level or size", f)
	}
	seen := r.pyramid[0]
	for i := 1; f.Level > 0 && seen.Width != areas.LevelSide(f.Level); i++ {
		if seen.Width%3 != 0 {
			return seen, param.Errorf("size", "a fixation asks for level %d of the pyramid; write %d, or that times a power of 3", f.Level, areas.LevelSide(f.Level))
		}
		if i == len(r.pyramid) {
			r.pyramid = append(r.pyramid, r.coarser(seen))
		}
		seen = r.pyramid[i]
	}
	first := func(centre float64) int {
		return int(math.Floor(float64(centre*float64(seen.Width)) - float64(float64(f.Size)/2) + 0.5))
	}
	window := areas.Picture{Width: f.Size, Height: f.Size, Pixels: r.pixels.Take(f.Size * f.Size)}
	seen.Window(window.Pixels, first(f.X), first(f.Y), f.Size)
	return window, nil
}

// coarser is Rybak's eq. 16: each pixel is the mean of 3×3 of the finer level.
func (r *retina) coarser(fine areas.Picture) areas.Picture {
	side := fine.Width / 3
	coarse := areas.Picture{Width: side, Height: side, Pixels: r.pixels.Take(side * side)}
	for i := range coarse.Pixels {
		var block [9]float32
		fine.Window(block[:], i%side*3, i/side*3, 3)
		sum := 0.0
		for _, v := range block {
			sum += float64(v)
		}
		coarse.Pixels[i] = float32(sum / 9)
	}
	return coarse
}

// look sends the window of each new fixation, or that of the standing one on a new picture.
func (r *retina) look() error {
	fixations := r.Fixation.Arrived()
	if len(fixations) > 0 {
		r.standing = new(fixations[len(fixations)-1])
	} else if r.standing != nil {
		fixations = []areas.Fixation{*r.standing}
	}
	for i := 0; i < len(fixations) && len(r.pyramid) > 0; i++ {
		window, err := r.window(fixations[i])
		if err != nil {
			return err
		}
		r.Fovea.Send(window)
	}
	return nil
}
