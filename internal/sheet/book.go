// Package sheet lays out a report as an Excel workbook, in one house style.
//
// A Sheet is a column of blocks: a title, headings, paragraphs, tables, charts
// and pictures. The package measures their text to choose column widths and row
// heights, sets up printing, and keeps users' text as text. Rows are streamed,
// and the same calls give the same bytes.
package sheet

import (
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"pipefit/internal/words"
)

// Properties holds what is the same on every sheet. Its text may be anything.
type Properties struct {
	Title     string // at the top left of each printed page
	Reference string // at the top right, such as the project's number
	Footer    string // at the bottom left
	Author    string
	Letter    bool // US Letter paper rather than A4
}

// Book is a workbook being laid out.
type Book struct {
	properties Properties
	sheets     []*Sheet
}

// New starts a workbook with no sheets.
func New(p Properties) *Book { return &Book{properties: p} }

// Sheet adds a sheet after the others. The name must be the program's own, not
// a user's: Excel allows 31 characters and none of :\/?*[].
func (b *Book) Sheet(name string, page Page) *Sheet {
	s := &Sheet{name: name, page: page, next: 1}
	b.sheets = append(b.sheets, s)
	return s
}

// Write writes the workbook. The tables' Cell functions are called again here.
func (b *Book) Write(w io.Writer) error {
	file := excelize.NewFile()
	defer file.Close()
	out := &writer{file: file, properties: b.properties, styles: map[style]int{}}
	file.SetZipWriter(func(w io.Writer) excelize.ZipWriter { return &archive{to: w} })
	if err := b.name(file); err != nil {
		return fmt.Errorf("workbook: %w", err)
	}
	for _, s := range b.sheets {
		if err := out.sheet(s); err != nil {
			return fmt.Errorf("workbook sheet %s: %w", s.name, err)
		}
	}
	return file.Write(w)
}

// name gives the file its properties and its empty sheets.
func (b *Book) name(file *excelize.File) error {
	for i, s := range b.sheets {
		var err error
		if i == 0 {
			err = file.SetSheetName(file.GetSheetName(0), s.name)
		} else {
			_, err = file.NewSheet(s.name)
		}
		if err != nil {
			return err
		}
	}
	author := b.properties.Author
	if author == "" {
		author = "pipefit"
	}
	return file.SetDocProps(&excelize.DocProperties{Title: label(b.properties.Title), Creator: label(author)})
}

// label makes text fit for a place that has one line and no escapes, such as a
// chart's title.
func label(text string) string { return shorten(words.Printable(text), 200) }
