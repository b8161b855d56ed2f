// Package compat has only tests. They open what earlier releases wrote, which is kept in testdata and never changed.
package compat
