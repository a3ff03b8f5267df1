// Command ventral runs experiments on a model of the ventral visual stream.
package main

import "github.com/ventral-sim/ventral/cmd"

func main() { cmd.Main() }
