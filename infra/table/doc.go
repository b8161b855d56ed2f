// Package table reads the CSV and xlsx files that people hand to commands, and
// writes CSV that is safe to open in a spreadsheet.
//
// A file as a spreadsheet saves it gives the same result as a clean one. Where a
// value has two readings, such as 1,234 or 03/04/2030, the other cells may settle
// it; failing that it is reported with the option that does.
//
// What is passed over, such as a sheet or a Total row, is told by [Table.Notices].
//
// # Failures
//
// [Open] fails for what is wrong with a file as a whole. What is wrong with a
// row is gathered as the row is read, so read every row and check [Table.Err]
// before acting on any. Both give a [fault.Error] that names the file and line,
// unless the file cannot be read at all.
package table

// The limits on a file. [Open] refuses one that passes any of them.
const (
	// MaxBytes bounds the size of a file, and of the text that it holds.
	MaxBytes = 256 << 20
	// MaxUnzippedBytes bounds the size of a workbook's parts, taken together.
	MaxUnzippedBytes = 512 << 20
	// MaxRows bounds the rows below the header, empty ones included.
	MaxRows = 2_000_000
	// MaxColumns is the last column that may hold a value.
	MaxColumns = 256
)

const (
	maxRowBytes   = 1 << 20  // of a CSV row, or a workbook's cell
	maxIndexBytes = 16 << 20 // of a workbook's list of sheets or of styles
	maxParts      = 10_000   // in a workbook
	maxHeaderRow  = 100      // how far down the header is sought
)
