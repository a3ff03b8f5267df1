//go:build long

package cmd

import (
	"path/filepath"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
	"github.com/ventral-sim/ventral/scenarios/scenariotest"
)

func TestLongDocsCommandsRun(t *testing.T) { runDocs(t, docs(t), "") }

func TestLongDocsCommandsRunOnPhotographs(t *testing.T) {
	runDocs(t, docs(t), filepath.Dir(scenariotest.Data(t, "coil20")))
}

func TestLongEveryBundledScenarioPassesCheck(t *testing.T) {
	for _, name := range scenarios.Bundled() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			succeed(t, ventral("check", name))
		})
	}
}
