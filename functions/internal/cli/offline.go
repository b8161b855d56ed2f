package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/ratecard/ratecard/functions/internal/cli/replica"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/stay/staykind"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
	"github.com/ratecard/ratecard/shared/tariff"
)

// offlineFlags are those of quote that only a stay takes.
type offlineFlags struct {
	Offline   string `xor:"source" help:"Price a stay from a replica that sync made, and keep it for the next sync." placeholder:"FILE"`
	Reference string `xor:"keep" help:"With --offline: the booking that the stay was sold as." placeholder:"TEXT"`
	NoKeep    bool   `xor:"keep" help:"With --offline: only show the price."`
}

// offlineNote is what is said of a price from a replica.
type offlineNote struct {
	// OfflineID is the id that the price will be pushed under.
	OfflineID   string `json:"offlineId,omitempty"`
	Provisional bool   `json:"provisional,omitempty"`
}

// Validate is called by the parser.
func (c quoteCommand) Validate() error {
	switch {
	case c.Offline != "" && c.Kind != stay.Kind:
		return errors.New("only a stay can be priced --offline")
	case c.Offline != "" && c.Inputs != "{}":
		return errors.New("--offline takes its inputs from the replica")
	case c.Prices != "" && c.Kind != retail.Kind:
		return errors.New("--prices goes only with retail")
	case c.Tariff != "" && c.Kind != tariff.Kind:
		return errors.New("--tariff goes only with tariff")
	case c.Offline == "" && c.offlineFlags != offlineFlags{}:
		return errors.New("--reference and --no-keep go with --offline")
	default:
		return nil
	}
}

func (c quoteCommand) fromReplica(ctx context.Context, _ Terminal, asked kind.Case) (s shown, err error) {
	r, err := document.Unmarshal[stay.Request](asked.Request)
	if err != nil {
		return s, err
	}
	desk, err := replica.Open(ctx, c.Offline, false)
	if err != nil {
		return s, err
	}
	defer func() { err = errors.Join(err, desk.Close()) }()
	result, price, err := desk.Price(ctx, r, asked.At, asked.Trace)
	if err != nil {
		return s, err
	}
	remark := fmt.Sprintf("Provisional, from version %s.", price.BookVersion)
	if !c.NoKeep {
		price.Reference, s.offline.OfflineID = c.Reference, price.ID
		remark += fmt.Sprintf(" Kept as %s: sync within 7 days to have it issued.", price.ID)
		if err := desk.Keep(ctx, price); err != nil {
			return s, err
		}
	}
	s.Quote = quote.Quote{Kind: stay.Kind, Price: result.Price, BookVersion: price.BookVersion}
	s.Remarks, s.offline.Provisional = append(staykind.Remarks(result.Derivation), remark), true
	s.Details, err = json.Marshal(result.Derivation)
	return s, err
}
