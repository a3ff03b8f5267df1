package v4

import (
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/routing"
)

const hues = 12

// saturations are the least lengths of the opponent vector for pale, middling and strong colour.
var saturations = [...]float64{0.1, 0.3, 0.7}

// colourMap is the map of the cell that fires for a colour: 0 for grey, and then each saturation's hues from red.
func colourMap(redGreen, blueYellow float64) int {
	x, y := redGreen*math.Sqrt(3)/2, blueYellow // So red, green and blue lie a third of a turn apart.
	length, saturation := math.Hypot(x, y), 0
	for saturation < len(saturations) && length >= saturations[saturation] {
		saturation++
	}
	if saturation == 0 {
		return 0
	}
	const red = -math.Pi / 6
	hue := int(math.Round((math.Atan2(y, x)-red)/(2*math.Pi)*hues)+hues) % hues
	return 1 + (saturation-1)*hues + hue
}

// fireHues reads the whole sheet, wherever the window is.
func (c *cycles) fireHues(b routing.Blobs) {
	shape := areas.Shape{Maps: 1 + len(saturations)*hues, Rows: b.Rows, Columns: b.Columns}
	neurons := c.neurons.Take(len(b.Lit))[:0]
	for cell, lit := range b.Lit {
		if lit {
			neurons = append(neurons, int32(colourMap(float64(b.RedGreen[cell]), float64(b.BlueYellow[cell]))*len(b.Lit)+cell))
		}
	}
	c.Count(2 * shape.Maps * len(neurons))
	c.Hues.Send(areas.Spikes{Shape: shape, Neurons: neurons, Last: true})
}
