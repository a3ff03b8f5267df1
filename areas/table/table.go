// Package table reads users' tables as spreadsheets and scripts really save them: as a workbook, or as text in UTF-8,
// UTF-16 or Windows-1252 with commas, semicolons or tabs; with a title above the header, empty rows, and other columns.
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
	header   []string
	columns  map[string]int
	notation *notation
}

// Text returns the cell of a column that Read was asked for, without surrounding space.
func (r Row) Text(column string) string {
	if i, ok := r.columns[column]; ok {
		return r.Cell(i)
	}
	return ""
}

// Cell is Text for the ith column.
func (r Row) Cell(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return strings.TrimSpace(strings.TrimRight(r.cells[i], "\x00"))
}

// Header has the columns' names as they are written. It must not be changed.
func (r Row) Header() []string { return r.header }

// Line is the row's number in a spreadsheet or an editor.
func (r Row) Line() int { return r.line }

// source gives a table's rows in turn, each with its line, and then io.EOF.
type source interface {
	next() (cells []string, line int, err error)
}

type csvSource struct{ *csv.Reader }

func (s csvSource) next() (cells []string, line int, err error) {
	cells, err = s.Read()
	if errors.Is(err, io.EOF) {
		return nil, 0, err
	} else if err != nil {
		return nil, 0, fmt.Errorf("%w; put such a cell in quotes, and double the quotes inside it", err)
	}
	line, _ = s.FieldPos(0)
	return cells, line, nil
}

// Read finds the header that names the columns, which are given in lower case, and calls each for every row
// that is not empty. Errors, those of each too, are prefixed by their line. Optional columns may be missing.
func Read(file []byte, columns []string, each func(Row) error, optional ...string) error {
	if bytes.HasPrefix(file, []byte("PK\x03\x04")) {
		return readWorkbook(file, columns, optional, each)
	}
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
		if header := findHeader(csvSource{reader}, columns); header != nil {
			reader.LazyQuotes = false
			reader.ReuseRecord = true
			return readRows(csvSource{reader}, newRow(header, separator), slices.Concat(columns, optional), each)
		}
	}
	return missingHeader(text[:min(len(text), 4096)], columns)
}

// MissingColumnError is that of a table with no header that names all the columns asked for.
type MissingColumnError struct {
	Column string
	wanted []string
}

func (e *MissingColumnError) Error() string {
	return fmt.Sprintf("no header with the column %q in the first %d rows; begin with the line %q", e.Column, headerRows, strings.Join(e.wanted, ","))
}

func missingHeader(start []byte, columns []string) error {
	start = bytes.ToLower(start)
	missing := slices.IndexFunc(columns, func(c string) bool { return !bytes.Contains(start, []byte(c)) })
	return &MissingColumnError{columns[max(0, missing)], columns}
}

func decode(file []byte) ([]byte, error) {
	var from encoding.Encoding
	switch {
	case bytes.HasPrefix(file, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old or encrypted workbook; save it as xlsx or CSV")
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

func findHeader(rows source, columns []string) []string {
	for range headerRows {
		cells, _, err := rows.next()
		if err != nil {
			return nil
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(strings.TrimPrefix(cells[i], "#")) // NumPy begins a header so.
		}
		lacks := func(column string) bool {
			return !slices.ContainsFunc(cells, func(name string) bool { return strings.ToLower(name) == column })
		}
		if !slices.ContainsFunc(columns, lacks) {
			return cells
		}
	}
	return nil
}

func newRow(header []string, separator rune) Row {
	return Row{header: header, columns: map[string]int{}, notation: &notation{separator: separator}}
}

func readRows(rows source, row Row, columns []string, each func(Row) error) error {
	for i, written := range row.header {
		name := strings.ToLower(written)
		if _, twice := row.columns[name]; twice && slices.Contains(columns, name) {
			return fmt.Errorf("two columns are named %q; keep one", name)
		}
		row.columns[name] = i
	}
	blank := func(cells []string) bool {
		return !slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" })
	}
	for {
		var err error
		row.cells, row.line, err = rows.next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case blank(row.cells):
		case len(row.cells) > len(row.header) && !blank(row.cells[len(row.header):]):
			err = fmt.Errorf("more cells than the header has; name every column, and put quotes round a cell that holds %q", row.notation.separator)
		default:
			err = each(row)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", row.line, err)
		}
	}
}
