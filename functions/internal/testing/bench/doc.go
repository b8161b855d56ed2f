// Package bench measures the product beside references and peers, each pair in
// one run, and prints their ratios against the targets. Run it with "make bench".
package bench
