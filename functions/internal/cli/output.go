package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/ratecard/ratecard/shared/fault"
)

func printJSON[T any](w io.Writer, value T) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(value)
}

// progress returns a bar that shows only on a terminal. A total of -1 is one that is not known.
func (t Terminal) progress(doing string, total int) *progressbar.ProgressBar {
	file, ok := t.Err.(*os.File)
	return progressbar.NewOptions(total,
		progressbar.OptionSetWriter(t.Err), progressbar.OptionSetVisibility(ok && term.IsTerminal(int(file.Fd()))),
		progressbar.OptionSetDescription(doing), progressbar.OptionShowCount(), progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
}

// done returns the error of a command's last step or, if there was none, prints a line of what it did.
func (t Terminal) done(err error, format string, args ...any) error {
	if err == nil {
		_, err = fmt.Fprintf(t.Out, format+"\n", args...)
	}
	return err
}

// warn lists a book's warnings one a line, in the form that editors can jump to.
func (t Terminal) warn(warnings []fault.Field) {
	for _, warning := range warnings {
		warning.Message = "warning: " + warning.Message
		fmt.Fprintln(t.Err, warning)
	}
}
