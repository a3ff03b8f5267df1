package kernel

import "unsafe"

// Lanes is how many independent networks Compete solves at once.
const Lanes = 8

// Rival is one cell in each of the networks. The assembly knows its layout.
type Rival struct {
	Drive, Potential [Lanes]float32
	stage, sum       [Lanes]float32
	rates            [2][Lanes]float32 // Read and written by turns.
}

// Compete solves dU/dt = Drive − U − Σ weight·max(U, 0) from U = Drive, by Runge–Kutta steps of the given lengths.
// weights[i·len(cells) + j] is from cell j to cell i. Only the first so many lanes are wanted.
// An odd number of cells takes the plain routine.
func Compete(cells []Rival, weights [][Lanes]float32, lanes int, steps []float32) {
	for i := range cells {
		c := &cells[i]
		c.Potential = c.Drive
		c.stage = c.Drive
		c.sum = [Lanes]float32{}
		for lane, u := range c.Drive {
			c.rates[0][lane] = rectify(u)
		}
	}
	if !avx2 || len(steps) == 0 || len(cells)%2 == 1 {
		competePlain(cells, weights, lanes, steps)
		return
	}
	competeAVX2((*byte)(unsafe.Pointer(&cells[0])), len(cells)/2, &weights[:len(cells)*len(cells)][0][0], &steps[0], len(steps))
}

func competePlain(cells []Rival, weights [][Lanes]float32, lanes int, steps []float32) {
	weight, share := [4]float32{1, 2, 2, 1}, [4]float32{0.5, 0.5, 1, 1.0 / 6}
	for lane := range min(lanes, Lanes) {
		for stage := range 4 * len(steps) {
			ahead := float32(steps[stage/4] * share[stage&3])
			stage &= 3
			for i := range cells {
				c, row := &cells[i], weights[i*len(cells):][:len(cells)]
				slope := c.Drive[lane] - c.stage[lane]
				for j := range row {
					slope -= float32(row[j][lane] * cells[j].rates[stage&1][lane])
				}
				c.sum[lane] += float32(weight[stage] * slope)
				if stage < 3 {
					c.stage[lane] = c.Potential[lane] + float32(ahead*slope)
				} else {
					c.Potential[lane] += float32(ahead * c.sum[lane])
					c.stage[lane], c.sum[lane] = c.Potential[lane], 0
				}
				c.rates[1-stage&1][lane] = rectify(c.stage[lane])
			}
		}
	}
}
