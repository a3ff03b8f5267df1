// Package bundled holds the scenarios and groups that are built in.
package bundled

import "embed"

// Files has NAME.yaml for each scenario, and groups/KIND.yaml for each group.
//
//go:embed *.yaml groups/*.yaml
var Files embed.FS
