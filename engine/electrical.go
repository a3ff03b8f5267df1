package engine

// Voltage is a potential in millivolts.
type Voltage float64

// MarshalText writes the voltage so that it reads back exactly.
func (x Voltage) MarshalText() ([]byte, error) { return formatReal(x, "mV") }

// UnmarshalText reads a number and a unit.
func (x *Voltage) UnmarshalText(text []byte) error {
	return parseReal(x, text, "a voltage", unit{"mV", 1}, unit{"V", 1e3}, unit{"uV", 1e-3})
}

// Form names the type in reference pages and errors.
func (Voltage) Form() string { return "voltage" }

// Frequency is a rate in hertz.
type Frequency float64

// MarshalText writes the frequency so that it reads back exactly.
func (x Frequency) MarshalText() ([]byte, error) { return formatReal(x, "Hz") }

// UnmarshalText reads a number and a unit.
func (x *Frequency) UnmarshalText(text []byte) error {
	return parseReal(x, text, "a frequency", unit{"Hz", 1}, unit{"kHz", 1e3})
}

// Form names the type in reference pages and errors.
func (Frequency) Form() string { return "frequency" }

// Current is a current in picoamperes.
type Current float64

// MarshalText writes the current so that it reads back exactly.
func (x Current) MarshalText() ([]byte, error) { return formatReal(x, "pA") }

// UnmarshalText reads a number and a unit.
func (x *Current) UnmarshalText(text []byte) error {
	return parseReal(x, text, "a current", unit{"pA", 1}, unit{"nA", 1e3})
}

// Form names the type in reference pages and errors.
func (Current) Form() string { return "current" }

// Conductance is a conductance in nanosiemens.
type Conductance float64

// MarshalText writes the conductance so that it reads back exactly.
func (x Conductance) MarshalText() ([]byte, error) { return formatReal(x, "nS") }

// UnmarshalText reads a number and a unit.
func (x *Conductance) UnmarshalText(text []byte) error {
	return parseReal(x, text, "a conductance", unit{"nS", 1}, unit{"uS", 1e3})
}

// Form names the type in reference pages and errors.
func (Conductance) Form() string { return "conductance" }

// Capacitance is a capacitance in picofarads.
type Capacitance float64

// MarshalText writes the capacitance so that it reads back exactly.
func (x Capacitance) MarshalText() ([]byte, error) { return formatReal(x, "pF") }

// UnmarshalText reads a number and a unit.
func (x *Capacitance) UnmarshalText(text []byte) error {
	return parseReal(x, text, "a capacitance", unit{"pF", 1}, unit{"nF", 1e3})
}

// Form names the type in reference pages and errors.
func (Capacitance) Form() string { return "capacitance" }
