package cli

// tidier is a command that a signal stops through its context alone, since it has something to finish or clear away first.
type tidier interface{ tidies() bool }

func (serveCommand) tidies() bool          { return true }
func (simulateCommand) tidies() bool       { return true }
func (backupCommand) tidies() bool         { return true }
func (rotateKeysCommand) tidies() bool     { return true }
func (syncCommand) tidies() bool           { return true }
func (c exportPricesCommand) tidies() bool { return c.File != "-" }
