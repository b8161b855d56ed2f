// This prints the total of one request to a book without formulas, and the nanoseconds that it takes to price.
// It uses only what the first release exports, so that it can be built against that too.
package main

import (
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
)

var now = time.Date(2030, 3, 4, 3, 0, 0, 0, time.UTC)

// main takes the book's folder, the kind, the request and the inputs.
func main() {
	price := pricer(must(book.Read(os.DirFS(os.Args[1]))), os.Args[2], []byte(os.Args[3]), []byte(os.Args[4]))
	const pass = 200
	var passes []time.Duration
	for end := time.Now().Add(100 * time.Millisecond); time.Now().Before(end); {
		start := time.Now()
		for range pass {
			price()
		}
		passes = append(passes, time.Since(start))
	}
	slices.Sort(passes)
	fmt.Println(price(), float64(passes[len(passes)/2])/pass)
}

func pricer(b book.Book, kind string, request, inputs []byte) func() money.Decimal {
	switch kind {
	case "delivery":
		p, r, in := must(delivery.Compile(*b.Delivery, b.CurrencySteps)), read[delivery.Request](request), read[delivery.Inputs](inputs)
		return func() money.Decimal { return must(p.Price(r, in, now)).Total }
	case "freight":
		p, r, in := must(freight.Compile(*b.Freight, b.CurrencySteps)), read[freight.Request](request), read[freight.Inputs](inputs)
		return func() money.Decimal { return must(p.Price(r, in, now)).Total }
	case "stay":
		p, r, in := must(stay.Compile(*b.Stays, b.CurrencySteps)), read[stay.Request](request), read[stay.Inputs](inputs)
		return func() money.Decimal { return must(p.Price(r, in, now)).Total }
	case "retail":
		p, r, in := must(retail.Compile(*b.Retail, b.CurrencySteps)), read[retail.Request](request), read[retail.Inputs](inputs)
		return func() money.Decimal { return must(p.Price(r, in, now)).Total }
	default:
		p, r := must(booking.Compile(*b.Booking, b.CurrencySteps)), read[booking.Request](request)
		return func() money.Decimal { return must(p.Price(r, now)).Quote.Total }
	}
}

func read[T any](text []byte) T { return must(document.Unmarshal[T](text)) }

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
