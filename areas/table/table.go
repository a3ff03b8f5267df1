// Package table reads users' CSV files as spreadsheets and scripts really save them: in UTF-8, UTF-16 or
// Windows-1252; with commas, semicolons or tabs; with a title above the header, empty rows, and other columns.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// headerRows is how far down the header may be.
const headerRows = 20

// Row is one row below the header.
type Row struct {
	line     int
	cells    []string
	columns  map[string]int
	notation *notation
}

// Text returns the cell of a column that Read was asked for, without surrounding space.
func (r Row) Text(column string) string {
	if i, ok := r.columns[column]; ok && i < len(r.cells) {
		return strings.TrimSpace(strings.TrimRight(r.cells[i], "\x00"))
	}
	return ""
}

// Read finds the header that names the columns, which are given in lower case, and calls each for every row
// that is not empty. Errors, those of each too, are prefixed by their line. Optional columns may be missing.
func Read(file []byte, columns []string, each func(Row) error, optional ...string) error {
	text, err := decode(file)
	if err != nil {
		return err
	}
	for _, separator := range ",;\t" {
		reader := csv.NewReader(bytes.NewReader(text))
		reader.Comma = separator
		reader.FieldsPerRecord = -1
		reader.LazyQuotes = true
		reader.TrimLeadingSpace = separator != '\t'
		if header := findHeader(reader, columns); header != nil {
			reader.LazyQuotes = false
			return readRows(reader, header, columns, optional, each)
		}
	}
	start := bytes.ToLower(text[:min(len(text), 4096)])
	missing := columns[max(0, slices.IndexFunc(columns, func(c string) bool { return !bytes.Contains(start, []byte(c)) }))]
	return fmt.Errorf("no header with the column %q in the first %d rows; begin with the line %q", missing, headerRows, strings.Join(columns, ","))
}

func decode(file []byte) ([]byte, error) {
	var from encoding.Encoding
	switch {
	case bytes.HasPrefix(file, []byte("PK\x03\x04")):
		return nil, errors.New("this is a workbook or an archive; save it as CSV")
	case bytes.HasPrefix(file, []byte{0xff, 0xfe}), len(file) > 1 && file[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(file, []byte{0xfe, 0xff}), len(file) > 1 && file[0] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(file):
		from = unicode.UTF8BOM
	case notWestern(file) > 0:
		return nil, fmt.Errorf("line %d is neither UTF-8 nor Western European text; save the file as UTF-8", notWestern(file))
	default:
		from = charmap.Windows1252
	}
	text, err := from.NewDecoder().Bytes(file)
	if !bytes.Contains(text, []byte("\n")) {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return bytes.TrimSuffix(text, []byte{0x1a}), err
}

// notWestern returns the first line, from 1, that makes Windows-1252 an unlikely guess, or 0. In other code pages
// letters beyond ASCII come in runs, and a file with some UTF-8 in it is damaged UTF-8.
func notWestern(file []byte) int {
	line, run := 1, 0
	for i, b := range file {
		run++
		if b < utf8.RuneSelf {
			run = 0
		}
		if _, size := utf8.DecodeRune(file[i:]); run > 3 || size > 1 || charmap.Windows1252.DecodeByte(b) == utf8.RuneError {
			return line
		}
		if b == '\n' {
			line++
		}
	}
	return 0
}

func findHeader(reader *csv.Reader, columns []string) []string {
	for range headerRows {
		cells, err := reader.Read()
		if err != nil {
			return nil
		}
		for i := range cells {
			cells[i] = strings.ToLower(strings.TrimSpace(strings.TrimPrefix(cells[i], "#"))) // NumPy begins a header so.
		}
		if !slices.ContainsFunc(columns, func(c string) bool { return !slices.Contains(cells, c) }) {
			return cells
		}
	}
	return nil
}

func readRows(reader *csv.Reader, header, columns, optional []string, each func(Row) error) error {
	columns = slices.Concat(columns, optional)
	row := Row{columns: map[string]int{}, notation: &notation{separator: reader.Comma}}
	for i, name := range header {
		if _, twice := row.columns[name]; twice && slices.Contains(columns, name) {
			return fmt.Errorf("two columns are named %q; keep one", name)
		}
		row.columns[name] = i
	}
	blank := func(cells []string) bool { return strings.TrimSpace(strings.Join(cells, "")) == "" }
	reader.ReuseRecord = true
	for {
		var err error
		row.cells, err = reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%w; put such a cell in quotes, and double the quotes inside it", err)
		}
		row.line, _ = reader.FieldPos(0)
		switch {
		case blank(row.cells):
		case len(row.cells) > len(header) && !blank(row.cells[len(header):]):
			err = fmt.Errorf("more cells than the header has; put quotes round a cell that holds %q", reader.Comma)
		default:
			err = each(row)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", row.line, err)
		}
	}
}
