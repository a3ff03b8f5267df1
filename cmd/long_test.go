//go:build long

package cmd

import (
	"path/filepath"
	"testing"

	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestLongDocsCommandsRun(t *testing.T) { runDocs(t, docs(t), "") }

func TestLongDocsCommandsRunOnPhotographs(t *testing.T) {
	runDocs(t, docs(t), filepath.Dir(scenariotest.Data(t, "coil20")))
}
