package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// mostWorkbookBytes bounds a workbook once it is unzipped.
const mostWorkbookBytes = 256 << 20

// readWorkbook reads the first sheet, as PsychoPy does. A formula gives the value that was saved with it.
func readWorkbook(file []byte, columns, optional []string, each func(Row) error) error {
	rows, err := openSheet(file)
	if err != nil {
		return unreadWorkbook(err)
	}
	header := findHeader(rows, columns)
	if header == nil {
		return missingHeader([]byte(rows.start), columns)
	}
	return readRows(rows, newRow(header, ','), slices.Concat(columns, optional), each)
}

func unreadWorkbook(cause error) error {
	return fmt.Errorf("this archive cannot be read as an xlsx workbook (%s); save it again as xlsx or CSV", cause.Error())
}

// survive turns a panic of the library, which a damaged workbook can cause, into an error.
func survive(err *error) {
	if recover() != nil {
		*err = unreadWorkbook(errors.New("it is damaged"))
	}
}

type sheet struct {
	rows *excelize.Rows
	line int
	// start has the text of the first rows.
	start string
}

func openSheet(file []byte) (s *sheet, err error) {
	defer survive(&err)
	// With equal limits, nothing is unzipped to temporary files, and so nothing needs closing.
	book, err := excelize.OpenReader(bytes.NewReader(file), excelize.Options{UnzipSizeLimit: mostWorkbookBytes, UnzipXMLSizeLimit: mostWorkbookBytes})
	if err != nil {
		return nil, err
	}
	rows, err := book.Rows(book.GetSheetName(0))
	return &sheet{rows: rows}, err
}

func (s *sheet) next() (cells []string, line int, err error) {
	defer survive(&err)
	if !s.rows.Next() {
		return nil, 0, cmp.Or(s.rows.Error(), io.EOF)
	}
	s.line++
	cells, err = s.rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, 0, unreadWorkbook(err)
	}
	for i := range cells {
		cells[i] = asShown(cells[i])
	}
	if s.line <= headerRows {
		s.start += strings.Join(cells, ",")
	}
	return cells, s.line, nil
}

// asShown undoes the 17 digits in which a workbook stores a fraction, so that 0.017 is not 1.7000000000000001E-2.
func asShown(cell string) string {
	const storedDigits = 17
	if len(cell) <= storedDigits && !strings.Contains(cell, "E-") || !strings.ContainsAny(cell, ".E") {
		return cell
	}
	number, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cell
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
