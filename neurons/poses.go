package neurons

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

const (
	// Pose units differ by these steps of log scale and of angle, up to poseSteps of each either way.
	scaleStep = 0.1
	turnStep  = 12
	poseSteps = 2
)

// poseUnit is one change of scale and angle.
type poseUnit struct {
	scales, turns int
	// moves has the displacement that it expects of each block, and tables where the fits of these begin.
	moves  []Offset
	tables []uint32
}

func poseUnits(layout blockLayout) (units []poseUnit) {
	for turns := -poseSteps; turns <= poseSteps; turns++ {
		for scales := -poseSteps; scales <= poseSteps; scales++ {
			unit := poseUnit{scales: scales, turns: turns}
			w := cmplx.Exp(complex(scaleStep*float64(scales), engine.Angle(turnStep*turns).Radians()))
			for block := range layout.count() {
				x := float64((2*(block%layout.across)+1-layout.across)*kernel.BlockSide) / 2
				y := float64((2*(block/layout.across)+1-layout.down)*kernel.BlockSide) / 2
				// The block's centre x + iy moves by (w − 1) times itself.
				right, down := float64(real(w-1)*x)-float64(imag(w)*y), float64(real(w-1)*y)+float64(imag(w)*x)
				move := Offset{int(math.RoundToEven(right)), int(math.RoundToEven(down))}
				unit.moves = append(unit.moves, move)
				if max(move.X, -move.X, move.Y, -move.Y) <= 2*reach {
					unit.tables = append(unit.tables, uint32(fitsOf(block)+move.Y*kernel.FitPitch+move.X))
				}
			}
			slices.Sort(unit.tables)
			units = append(units, unit)
		}
	}
	return units
}

// moved applies a pose. The scale stays within a factor of four of the sheet's.
func moved(w Window, scales, turns int, shift Offset) Window {
	w = w.Shifted(2*float64(shift.X), 2*float64(shift.Y))
	w.Scale = min(max(w.Scale*math.Exp(scaleStep*float64(scales)), 0.25), 4)
	w.Turn += engine.Angle(turnStep * turns)
	return w
}

// Wandered is a window that a check through this one could have asked for, chosen at random.
func (w Window) Wandered(random *rand.Rand) Window {
	within := func(most int) int { return random.IntN(2*most+1) - most }
	return moved(w, within(poseSteps), within(poseSteps), Offset{within(reach), within(reach)})
}
