package stimuli

import (
	"errors"
	"fmt"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/scenarios/internal/machine"
	"github.com/ventral-sim/ventral/scenarios/internal/picture"
)

// decodingBytes is the most that a pixel takes while it is decoded, as in a progressive JPEG that is then turned.
const decodingBytes = 24

func decodeStill(data []byte) (areas.Picture, error) {
	file, err := picture.OpenStill(data)
	if err != nil {
		return areas.Picture{}, err
	}
	pixels, err := file.Pixels(0)
	if err != nil {
		return areas.Picture{}, err
	}
	release, err := machine.Reserve(int64(pixels) * decodingBytes)
	if err != nil {
		return areas.Picture{}, err
	}
	defer release()
	decoded, err := file.Frame(0)
	if err != nil {
		return areas.Picture{}, err
	}
	return decoded.Grey(), nil
}

// explainPicture gives an error of decoding its file and its cure.
func explainPicture(path string, err error) error {
	cure := "save it again as PNG, or remove it"
	switch {
	case err == nil:
		return nil
	case errors.As(err, new(*picture.SeveralFramesError)):
		cure = "save the frame that you mean as a picture of its own"
	case errors.As(err, new(*picture.SizeError)), errors.As(err, new(*machine.ShortageError)):
		cure = "save it at another size, or remove it"
	}
	return fmt.Errorf("cannot read the picture %s: %w; %s", path, err, cure)
}
