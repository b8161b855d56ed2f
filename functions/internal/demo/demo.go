// Package demo is the built-in tenant that a newcomer tries first.
package demo

import (
	"context"
	"embed"
	"io/fs"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/book"
)

// Tenant is the demo's tenant.
const Tenant = "demo"

// Visitor is who a request without a token is taken to be from.
var Visitor = auth.Principal{Tenant: Tenant, Subject: "demo", Scopes: auth.Scopes}

//go:embed book
var files embed.FS

// Book returns the demo's price book.
func Book() (book.Book, error) {
	folder, err := fs.Sub(files, "book")
	if err != nil {
		return book.Book{}, err
	}
	return book.Read(folder)
}

// Load publishes the demo's price book, unless any tenant has one.
func Load(ctx context.Context, p function.Platform) error {
	return p.DB.Update(ctx, func(b *records.Batch) error {
		// Begun before the check, so that it conflicts with a server that is loading the demo too.
		draft, err := books.NewDraft(ctx, p.DB, Tenant, nil)
		if err != nil {
			return err
		}
		if used, err := books.Exist(ctx, p.DB); used || err != nil {
			return err
		}
		demo, err := Book()
		if err != nil {
			return err
		}
		if err := stock(ctx, p, demo); err != nil {
			return err
		}
		first := books.Version{Author: Visitor.Subject, CreatedAt: p.Now(), Message: "The demo"}
		change, err := draft.Propose(ctx, books.Proposal{Book: draft.With(demo.Tree()), Version: first})
		if err == nil {
			_, err = change.Publish(ctx, b)
		}
		return err
	})
}
