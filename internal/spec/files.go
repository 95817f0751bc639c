package spec

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"image"
	_ "image/gif" // the formats of a logo
	_ "image/jpeg"
	_ "image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pipefit/internal/catalogue"
	"pipefit/internal/fault"
	"pipefit/internal/inp"
	"pipefit/internal/nearest"
	"pipefit/internal/textfile"
	"pipefit/internal/yamldoc"
)

// Input is one file that was read.
type Input struct {
	Role     string
	Path     string // from the scenario's folder, with forward slashes
	Location string // as opened
	SHA256   string
}

// locate returns the file that a node names. A backslash parts folders on
// every system, so that a scenario written on Windows runs anywhere.
func locate(n *yamldoc.Node) string {
	path := filepath.FromSlash(strings.ReplaceAll(n.Text, `\`, "/"))
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(n.Source.Dir, path)
}

// relative returns a path as seen from the scenario's folder. Where there is
// no way from there, as to another drive, it is the file's name alone.
func (r *reader) relative(path string) string {
	dir, dirErr := filepath.Abs(r.dir)
	whole, wholeErr := filepath.Abs(path)
	relative, err := filepath.Rel(dir, whole)
	if dirErr != nil || wholeErr != nil || err != nil {
		return filepath.Base(path)
	}
	return filepath.ToSlash(relative)
}

// readFile reads an input and records it. A file that is missing is the fault
// of the line that names it.
func (r *reader) readFile(role, path string, limit int64, namedAt *yamldoc.Node) ([]byte, bool) {
	if _, err := os.Stat(path); namedAt != nil && errors.Is(err, fs.ErrNotExist) {
		r.add(namedAt.Fault("there is no file "+path, missingRemedy(path, namedAt)))
		return nil, false
	}
	data, err := textfile.Read(path, limit)
	if err != nil {
		r.addError(path, err)
		return nil, false
	}
	if !slices.ContainsFunc(r.Inputs, func(in Input) bool { return in.Location == path }) {
		sum := sha256.Sum256(data)
		r.Inputs = append(r.Inputs, Input{role, r.relative(path), path, hex.EncodeToString(sum[:])})
	}
	return data, true
}

func (r *reader) addError(path string, err error) {
	faults, ok := errors.AsType[fault.List](err)
	if !ok {
		faults = fault.List{{File: path, Cause: err.Error()}}
	}
	r.Faults = append(r.Faults, faults...)
}

func missingRemedy(path string, namedAt *yamldoc.Node) string {
	if strings.ContainsAny(namedAt.Text, "\a\b\t\n\v\f\r\x1b\x00") {
		return "A backslash in double quotes starts an escape. Use single quotes, or none."
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be listed just gives no hint
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if near, likely := nearest.Word(filepath.Base(path), names); likely {
		return fmt.Sprintf("Did you mean %q?", near)
	}
	if namedAt.Source.Unnumbered {
		return "Check the name. A path in a setting starts at the scenario's folder."
	}
	return "Check the name. A path starts at the folder of the file that holds it."
}

func (r *reader) readNetwork(n *yamldoc.Node) {
	if n == nil || n.Kind != yamldoc.Scalar {
		return
	}
	path := locate(n)
	data, ok := r.readFile("network", path, inp.MaxBytes, n)
	if !ok {
		return
	}
	file, err := inp.Parse(path, data)
	if err != nil {
		r.addError(path, err)
		return
	}
	r.Network, r.options = file, file.Network.Options
	r.Warnings = append(r.Warnings, file.Warnings...)
}

// inlineCatalogue turns a node that names a catalogue file into the list of its
// rows, and reports whether all were read. The list's Text is the file's path,
// wherever that would mean the same in the scenario's own file.
func (r *reader) inlineCatalogue(n *yamldoc.Node) bool {
	path, sheet := catalogue.CutSheet(locate(n))
	data, ok := r.readFile("catalogue", path, catalogue.MaxBytes, n)
	if !ok {
		return false
	}
	table, faults := catalogue.Read(path, sheet, data)
	r.Faults = append(r.Faults, faults...)
	if table == nil {
		return false
	}
	r.Warnings = append(r.Warnings, table.Warnings...)
	r.tables = append(r.tables, table)
	n.Text = r.relative(locate(n))
	if r.scaleOf(n).System != r.system {
		n.Text = ""
	}
	table.Source.NamedIn = n.Source
	n.Kind, n.Items = yamldoc.List, table.Rows
	return len(faults) == 0
}

// checkCurrency warns of a price list whose signs are not of the scenario's currency.
func (r *reader) checkCurrency(currency string) {
	for _, table := range r.tables {
		if table.Currency != nil && !catalogue.CouldBe(table.Currency.Text, currency) {
			r.warn(table.Currency.Fault(
				fmt.Sprintf("these prices are in %s, and the scenario's currency is %s", table.Currency.Text, currency),
				"Prices are not converted. Correct currency, or set cost_factor to the rate of exchange."))
		}
	}
}

// Picture is an image file.
type Picture struct {
	Data      []byte
	Extension string // that suits its content
}

// Limits on a logo.
const (
	maxLogoBytes = 8 << 20
	maxLogoSide  = 10_000 // pixels
)

func (r *reader) readLogo(logo Path) {
	if !logo.Usable() {
		return
	}
	data, ok := r.readFile("logo", logo.Location, maxLogoBytes, logo.Node)
	if !ok {
		return
	}
	switch size, format, err := image.DecodeConfig(bytes.NewReader(data)); {
	case err != nil || !slices.Contains([]string{"png", "jpeg", "gif"}, format):
		r.add(logo.Node.Fault("the logo is not a PNG, JPEG or GIF picture", "Save it in one of those formats."))
	case min(size.Width, size.Height) < 1 || max(size.Width, size.Height) > maxLogoSide:
		r.add(logo.Node.Fault(fmt.Sprintf("the logo is %d by %d pixels", size.Width, size.Height),
			fmt.Sprintf("Scale it to at most %d a side.", maxLogoSide)))
	default:
		r.Logo = Picture{data, "." + strings.Replace(format, "jpeg", "jpg", 1)}
	}
}
