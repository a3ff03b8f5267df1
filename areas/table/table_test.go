package table_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/ventral-sim/ventral/areas/table"
)

func read(text string) (got string, err error) {
	err = table.Read([]byte(text), []string{"path", "label"}, func(row table.Row) error {
		got += row.Text("path") + "=" + row.Text("label") + " "
		return nil
	})
	return got, err
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	const clean = "path,label\na.png,café\n\"b,c.png\",x\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	for _, text := range []string{
		clean, "# " + clean, "\ufeff" + clean, wide, wide[2:], strings.ReplaceAll(clean, "é", "\xe9"),
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
		"My pictures\n\n Label ; PATH;\ncafé; a.png;\n;;\nx;b,c.png;",
		"\tpath\tlabel\n0\ta.png\tcafé\n1\tb,c.png\tx",
	} {
		if got, err := read(text); err != nil || got != "a.png=café b,c.png=x " {
			t.Errorf("%q gave %q, %v", text, got, err)
		}
	}
}

func TestUnclearTablesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"a.png,cup":                          `begin with the line "path,label"`,
		"path,label\n\na.png,cup, red":       "line 3: more cells than the header has",
		"path,label,path\n":                  `two columns are named "path"`,
		"path,label\na.png,\"cup":            "line 2",
		"path,label\na,\xf7\xe0\xf8\xea\xe0": "line 2 is neither UTF-8 nor Western",
		"path,label\na,é\nb,\xe9":            "neither UTF-8 nor Western",
		"path;name\n":                        `no header with the column "label"`,
		"PK\x03\x04":                         "save it again as xlsx or CSV",
	} {
		if _, err := read(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}
