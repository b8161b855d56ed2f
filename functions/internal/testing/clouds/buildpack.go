package clouds

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const framework = "github.com/GoogleCloudPlatform/functions-framework-go"

// buildpackMain takes an import and a statement. Unlike the buildpack's, it listens on loopback only.
const buildpackMain = `package main

import (
	"log"
	"os"

	"` + framework + `/funcframework"
	%s
)

func main() {
	%s
	log.Fatal(funcframework.StartHostPort("127.0.0.1", os.Getenv("PORT")))
}
`

// Buildpack builds an unpacked bundle by the rules of Google's Go buildpack for a vendored module, and
// returns the program. It ignores any main of the bundle's own, and has no network and no module cache.
func Buildpack(ctx context.Context, folder, target string) (program string, err error) {
	goTool := func(args ...string) ([]string, error) {
		var complaints strings.Builder
		cmd := exec.CommandContext(ctx, "go", args...)
		cmd.Dir, cmd.Stderr = folder, &complaints
		cmd.Env = append(os.Environ(), "GOWORK=off", "GOPROXY=off", "GOFLAGS=-trimpath", "CGO_ENABLED=0", "GOMODCACHE="+filepath.Join(folder, ".empty"))
		output, err := cmd.Output()
		if err != nil {
			err = fmt.Errorf("go %s: %w: %s", args[0], err, &complaints)
		}
		return strings.Fields(string(output)), err
	}
	root, rootErr := goTool("list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, ".")
	_, requiredErr := goTool("list", "-m", framework)
	_, vendoredErr := os.Stat(filepath.Join(folder, "vendor", framework, "funcframework"))
	if err := errors.Join(rootErr, requiredErr, vendoredErr); err != nil {
		return "", err
	}
	module, imports := root[0], root[1:]
	if host, _, _ := strings.Cut(module, "/"); !strings.Contains(host, ".") {
		return "", fmt.Errorf("the module's path %s must begin with a name that has a dot", module)
	}

	// Only a root package that itself imports this one is taken to register its functions.
	text := fmt.Sprintf(buildpackMain, fmt.Sprintf("_ %q", module), "")
	if !slices.Contains(imports, framework+"/functions") {
		text = fmt.Sprintf(buildpackMain, fmt.Sprintf("root %q", module), `funcframework.RegisterHTTPFunction("/", root.`+target+`)`)
	}
	app := filepath.Join(folder, "functions.local", "app")
	if err := errors.Join(os.MkdirAll(app, 0o700), os.WriteFile(filepath.Join(app, "main.go"), []byte(text), 0o600)); err != nil {
		return "", err
	}
	program = filepath.Join(app, "main")
	_, err = goTool("build", "-ldflags=-s -w", "-o", program, app)
	return program, err
}
