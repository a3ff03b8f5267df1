package table_test

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ventral-sim/ventral/areas/table"
)

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"", "path,label\na.png,cat\n", "\xef\xbb\xbfA title\r\n\r\nLabel;Path\r\ncaf\xc3\xa9;\"a;b\"\r\n", "path\tlabel\ra\tcaf\xe9\x1a",
		"\xff\xfep\x00a\x00t\x00h\x00,\x00l\x00a\x00b\x00e\x00l\x00\n\x00a\x00,\x00\x00\xd8", ",path,label\n0,\"a", "path,label\na,b,c", "PK\x03\x04",
	} {
		f.Add([]byte(seed))
	}
	book := excelize.NewFile()
	err := errors.Join(book.SetSheetRow("Sheet1", "A1", &[]string{"path", "label"}), book.SetSheetRow("Sheet1", "A2", &[]float64{1, 0.5}))
	workbook, notWritten := book.WriteToBuffer()
	if err != nil || notWritten != nil {
		f.Fatal(err, notWritten)
	}
	f.Add(workbook.Bytes())
	f.Fuzz(func(t *testing.T, file []byte) {
		err := table.Read(file, []string{"path", "label"}, func(row table.Row) error {
			if text := row.Text("label"); !utf8.ValidString(text) || text != strings.TrimSpace(text) {
				t.Errorf("%q gave the label %q", file, text)
			}
			return nil
		})
		if err != nil && !utf8.ValidString(err.Error()) {
			t.Errorf("%q gave the error %q", file, err)
		}
	})
}
