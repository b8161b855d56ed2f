package emulator

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The Google Cloud project and the Firestore database to use with the emulators. The database has a name, as a deployed one has.
const (
	Project  = "demo-ratecard"
	Database = "ratecard"
)

// Service starts one service at an address.
type Service func(context.Context, Address) (*Process, error)

// Redis starts an empty redis-server that keeps nothing on disk.
func Redis(ctx context.Context, at Address) (*Process, error) {
	return startRedis(ctx, at, "--port", at.Port)
}

// RedisOverTLS is [Redis] as the clouds run it: with TLS only, and a password. The file has its certificate and key, in PEM.
func RedisOverTLS(file, password string) Service {
	return func(ctx context.Context, at Address) (*Process, error) {
		return startRedis(ctx, at, "--port", "0", "--tls-port", at.Port,
			"--tls-cert-file", file, "--tls-key-file", file, "--tls-auth-clients", "no", "--requirepass", password)
	}
}

func startRedis(ctx context.Context, at Address, args ...string) (*Process, error) {
	return Start(ctx, exec.CommandContext(ctx, "redis-server", append(args, "--bind", "127.0.0.1", "--save", "", "--dbfilename", "none-"+at.Port)...), at)
}

// Firestore starts Google's emulator, from the Google Cloud SDK.
func Firestore(ctx context.Context, at Address) (*Process, error) {
	return fromCloudSDK(ctx, at, "cloud-firestore-emulator/cloud_firestore_emulator", "start")
}

// PubSub starts Google's emulator, from the Google Cloud SDK.
func PubSub(ctx context.Context, at Address) (*Process, error) {
	return fromCloudSDK(ctx, at, "pubsub-emulator/bin/cloud-pubsub-emulator")
}

// fromCloudSDK runs an emulator directly, since gcloud itself may reach for the network.
func fromCloudSDK(ctx context.Context, at Address, script string, args ...string) (*Process, error) {
	gcloud, err := exec.LookPath("gcloud")
	if err == nil {
		gcloud, err = filepath.EvalSymlinks(gcloud)
	}
	path := filepath.Join(gcloud, "../../platform", script)
	if _, missing := os.Stat(path); err != nil || missing != nil {
		return nil, fmt.Errorf("the Google Cloud SDK's %s %w", filepath.Base(script), ErrMissing)
	}
	if _, err := exec.LookPath("java"); err != nil {
		return nil, fmt.Errorf("java %w", ErrMissing)
	}
	return Start(ctx, exec.CommandContext(ctx, path, append(args, "--host=127.0.0.1", "--port="+at.Port)...), at)
}

// Messaging starts fauxqs, a third party's stand-in for SNS and SQS, which scripts/install-services provides.
func Messaging(ctx context.Context, at Address) (*Process, error) {
	return Start(ctx, exec.CommandContext(ctx, "fauxqs-loopback", at.Port), at)
}

// Lambda returns the service of Amazon's Lambda emulator around a bootstrap. It takes one invocation at a time.
func Lambda(bootstrap string, environment []string) Service {
	return func(ctx context.Context, at Address) (*Process, error) {
		// Without both addresses it would listen on every interface.
		cmd := exec.CommandContext(ctx, "aws-lambda-rie",
			"--runtime-interface-emulator-address", at.String(), "--runtime-api-address", FreeAddress().String(), bootstrap)
		cmd.Env = environment
		return Start(ctx, cmd, at)
	}
}

// Caddy returns the service of a Caddy, which scripts/install-services provides.
// Its JSON configuration is made for the address that it must listen on, and it inherits no environment.
func Caddy(config func(listen Address) string, environment []string) Service {
	return func(ctx context.Context, at Address) (*Process, error) {
		cmd := exec.CommandContext(ctx, "caddy", "run", "--config", "-")
		cmd.Stdin, cmd.Env = strings.NewReader(config(at)), append([]string{}, environment...)
		return Start(ctx, cmd, at)
	}
}
