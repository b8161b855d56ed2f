package cli

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
)

type dataFolder struct {
	Data string `help:"The server's data folder." env:"RATECARD_DATA" default:"${data}" placeholder:"DIR"`
}

type tokenCommand struct {
	dataFolder
	Tenant  string            `required:"" help:"Whose prices the token opens."`
	Scope   []string          `required:"" help:"pricing:read, pricing:redeem, pricing:write, pricing:approve, or pricing:events, alone or with :market, :catalog, :suggestions or :tenant after it. Repeat for more."`
	Subject string            `help:"Who holds it: the author of book versions, and what the rate limit counts." default:"operator"`
	TTL     calendar.Duration `help:"How long it is valid." default:"1d"`
	Now     time.Time         `help:"The time to issue it at, for a server started with --now." placeholder:"TIME"`
}

func (c tokenCommand) Run(t Terminal) error {
	holder, err := c.holder()
	if err != nil {
		return err
	}
	settings, err := config.Load[config.Common]()
	if err == nil && !settings.IsSet() {
		var keys local.Keys
		keys, err = local.LoadKeys(c.Data)
		settings = keys.Complete(settings)
	}
	if err != nil {
		return err
	}
	token, err := settings.Issue(holder, cmp.Or(c.Now, time.Now()), c.TTL.Std())
	return t.done(err, "%s", token)
}

func (c tokenCommand) holder() (auth.Principal, error) {
	holder, check := auth.Principal{Tenant: c.Tenant, Subject: c.Subject}, fault.NewCheck()
	check.At("--tenant").ID(c.Tenant)
	check.At("--subject").ID(c.Subject)
	known := slices.Concat(auth.Scopes, auth.Events.Parts())
	for scope := range strings.FieldsSeq(strings.Join(c.Scope, " ")) {
		if holder.Scopes = append(holder.Scopes, auth.Scope(scope)); !slices.Contains(known, auth.Scope(scope)) {
			check.At("--scope").Failf("%q is not one of %v", scope, known)
		}
	}
	if c.TTL == 0 {
		return holder, errors.New("--ttl must be above 0")
	}
	return holder, check.Err(fault.InvalidRequest)
}

type rotateKeysCommand struct {
	dataFolder
	Access bool `help:"Also replace the key of callers' tokens, which voids them all."`
}

func (c rotateKeysCommand) Run(t Terminal) error {
	return t.done(local.RotateKeys(c.Data, c.Access), "Rotated. Restart the server to use the new keys.")
}

type backupCommand struct {
	dataFolder
	To string `arg:"" help:"The folder to make. To restore, serve it or a copy of it."`
}

func (c backupCommand) Run(ctx context.Context, t Terminal) error {
	return t.done(local.Backup(ctx, c.Data, c.To), "Backed up to %s. It holds the keys of tokens: keep it secret.", c.To)
}
