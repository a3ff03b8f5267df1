package scoring

import (
	"errors"
	"strconv"

	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

// Agreement scores the mean of one file's matrices against those of another.
func Agreement(model, measured string) (rho float64, ceiling *[2]float64, err error) {
	own, unreadModel := readMatrices(model)
	other, unread := readMatrices(measured)
	if err := errors.Join(unreadModel, unread); err != nil {
		return 0, nil, err
	}
	names := make([]string, own.pictures)
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	return other.score(statistics.SampleOf(names), own.mean)[0].Estimate, other.ceiling(), nil
}
