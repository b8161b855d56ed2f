// Command study prints the table of simulated markets in docs/elasticity.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"time"

	"github.com/ratecard/ratecard/functions/internal/testing/study"
	"github.com/ratecard/ratecard/shared/elasticity"
)

var truths = []struct {
	beta float64
	cap  elasticity.Cap
}{{-0.3, elasticity.Inelastic}, {-1, elasticity.Moderate}, {-2, elasticity.Elastic}}

func main() {
	seeds := flag.Int("seeds", 500, "how many times to play each market")
	customers := flag.Int("customers", 4000, "customers a day")
	flag.Parse()
	if *seeds < 1 || *customers < 1 {
		log.Fatal("-seeds and -customers must be 1 or more")
	}
	percent := func(n int) string { return fmt.Sprintf("%.1f%%", 100*float64(n)/float64(*seeds)) }

	fmt.Println("| Assigned by | True β | Right cap | Loop: β | Covers | Cap reached | Least squares: β | Covers | Cap reached |")
	fmt.Println("|---|---|---|---|---|---|---|---|---|")
	for _, design := range []struct {
		name string
		study.Market
	}{{"user", study.Market{Days: 5}}, {"switchback", study.Market{Days: 10, Switchback: 30 * time.Minute}}} {
		for _, truth := range truths {
			design.Beta, design.CustomersPerDay = truth.beta, *customers
			fits, err := design.Run(context.Background(), *seeds)
			if err != nil {
				log.Fatal(err)
			}
			loop, plain := design.Score(fits)
			fmt.Printf("| %s | %.1f | %s |", design.name, truth.beta, truth.cap)
			for _, s := range []study.Score{loop, plain} {
				fmt.Printf(" %.2f ± %.2f | %s | %s |", s.MeanBeta, s.MeanReach, percent(s.Covered), percent(s.Caps[truth.cap]))
			}
			fmt.Println()
		}
	}
}
