// Package badinput has only tests. They send the whole API what is odd, too large or too slow.
package badinput
