package areas_test

import (
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// photometer measures how bright a picture is.
type photometer struct {
	areas.Base
	Gain       float64                  `key:"gain" default:"1" min:"0" doc:"What white counts as."`
	Picture    engine.In[areas.Picture] `port:"picture" doc:"A picture."`
	Brightness areas.Measure            `measure:"brightness" doc:"The sum of its greys."`
}

func (p *photometer) Act(*areas.Trial) error {
	for _, picture := range p.Picture.Arrived() {
		for _, grey := range picture.Pixels {
			p.Brightness.Add(p.Gain * float64(grey))
		}
	}
	return nil
}

func init() { areas.Register[photometer]("photometer", "Measures how bright a picture is.") }

// Once registered, an area is known to scenarios by what its tags declare.
func ExampleRegister() {
	kind := areas.Lookup("photometer")
	fmt.Println(kind.Params[0].Key, "-", kind.Params[0].Form())
	fmt.Println(kind.Inputs[0].Name, kind.Measures[0].Name)
	// Output:
	// gain - number, at least 0
	// picture brightness
}
