// Package builtin registers every built-in kind of area. Import it for that effect:
//
//	import _ "github.com/ventral-sim/ventral/areas/builtin"
package builtin

import (
	_ "github.com/ventral-sim/ventral/areas/attention"
	_ "github.com/ventral-sim/ventral/areas/decision"
	_ "github.com/ventral-sim/ventral/areas/it" // Each area registers itself.
	_ "github.com/ventral-sim/ventral/areas/memory"
	_ "github.com/ventral-sim/ventral/areas/population"
	_ "github.com/ventral-sim/ventral/areas/retina"
	_ "github.com/ventral-sim/ventral/areas/router"
	_ "github.com/ventral-sim/ventral/areas/v1"
	_ "github.com/ventral-sim/ventral/areas/v4"
)
