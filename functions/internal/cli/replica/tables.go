package replica

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/formula"
)

// A book's tables can be larger than a record, so their JSON is stored in pieces.
const (
	tablePieces records.Table[[]byte] = "desk_tables"
	pieceSize                         = 128 << 10
)

func (h head) pieceRef(i int) records.Ref[[]byte] {
	return tablePieces.Ref(one, h.Generation+":"+strconv.Itoa(i))
}

// storeTables takes the tables out of a head, and stores them under its generation.
func (r *Replica) storeTables(ctx context.Context, h *head) error {
	if len(h.Tables) == 0 {
		return nil
	}
	text, err := json.Marshal(h.Tables)
	if err != nil {
		return err
	}
	h.Tables = nil
	for piece := range slices.Chunk(text, pieceSize) {
		var b records.Batch
		h.pieceRef(h.TablePieces).Unread().Save(&b, piece, records.Forever)
		if err := r.db.Commit(ctx, &b); err != nil {
			return err
		}
		h.TablePieces++
	}
	return nil
}

func (r *Replica) tables(ctx context.Context, h head) (formula.Indexes, error) {
	var text []byte
	for i := range h.TablePieces {
		piece, err := ofGeneration(ctx, r.db, h.pieceRef(i))
		if err != nil {
			return nil, err
		}
		text = append(text, piece...)
	}
	var written map[string]formula.Table
	if text != nil {
		if err := json.Unmarshal(text, &written); err != nil {
			return nil, err
		}
	}
	return formula.CompileTables(written)
}
