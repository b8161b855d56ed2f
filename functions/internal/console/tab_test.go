package console_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/console"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

// tab uses the console as an operator does: by the words on the page, with a mouse and a keyboard.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// signedIn opens a page of the console, and signs in with a client's token.
func signedIn(t *testing.T, c apitest.Client, page string) tab {
	b := newTab(t)
	b.do(chromedp.Navigate(c.URL + console.Path + "#/" + page))
	b.fill("Access token", c.Token)
	b.press("Sign in with a token")
	b.sees("Tenant")
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.ctx, steps...))
}

// await evaluates an expression until it is truthy, through any navigation, and returns its value.
func await[T any](b tab, format string, args ...any) T {
	b.t.Helper()
	expression := fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(patience / 6); ; time.Sleep(20 * time.Millisecond) {
		found, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]T](`[(`+expression+`)].filter(Boolean)`))
		if len(found) > 0 {
			return found[0]
		}
		if time.Now().After(deadline) {
			text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.body.innerText`))
			b.t.Fatalf("never true: %s (%v)\nThe page says:\n%s", expression, err, text)
		}
	}
}

func (b tab) until(format string, args ...any) {
	b.t.Helper()
	await[bool](b, "Boolean("+format+")", args...)
}

// sees waits for some texts, however white space is laid out.
func (b tab) sees(texts ...string) {
	b.t.Helper()
	for _, text := range texts {
		b.until(`document.body.innerText.replace(/\s+/g, " ").includes(%q)`, text)
	}
}

// settled waits until nothing is loading.
func (b tab) settled() {
	b.t.Helper()
	b.until(`document.querySelector("h1") && !document.querySelector("[aria-busy=true]")`)
}

func (b tab) visit(page string) {
	b.t.Helper()
	b.until(`(window.left = document.querySelector("h1"), location.hash = %q)`, "#/"+page)
	b.until(`!left.isConnected`)
	b.settled()
}

// named is an expression for the first usable element of a kind whose words begin so. An open dialog hides the rest.
func named(selector, words string) string {
	return fmt.Sprintf(`[...(document.querySelector("dialog[open]") ?? document).querySelectorAll(%q)]
		.find(e => !e.disabled && e.checkVisibility() && (e.ariaLabel ?? e.innerText).trim().startsWith(%q))`, selector, words)
}

// click clicks the middle of the element that an expression gives.
func (b tab) click(element string) {
	b.t.Helper()
	at := await[[2]float64](b, `(e => {
		if (!e) return;
		e.scrollIntoView({block: "center"});
		const box = e.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(%s)`, element)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (b tab) press(words string) {
	b.t.Helper()
	b.click(named("button, a", words))
}

// fill replaces what is in the field with a label.
func (b tab) fill(label, text string) {
	b.t.Helper()
	b.until(`(e => e && (e.focus(), e.select(), true))(%s?.control)`, named("label", label))
	_, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text})
	require.NoError(b.t, err)
}

// choose sets a field that takes no free text.
func (b tab) choose(label, value string) {
	b.t.Helper()
	b.until(`(e => e && (e.value = %q, ["input", "change"].map(name => e.dispatchEvent(new Event(name)))))(%s?.control)`, value, named("label", label))
}

// blames waits for the server's complaint at the field that has a name in the API.
func (b tab) blames(name, complaint string) {
	b.t.Helper()
	b.until(`document.querySelector("[name='%s'][aria-invalid=true] ~ .complaint")?.innerText.includes(%q)`, name, complaint)
}

// editor is an expression for the root of the book's editor.
const editor = `document.querySelector(".editor")?.shadowRoot`

// edit pastes over some text in the file that is open.
func (b tab) edit(old, text string) {
	b.t.Helper()
	b.until(`(code => {
		const line = [...code?.children ?? []].find(e => e.textContent.includes(%[1]q));
		if (!line) return;
		const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", line.textContent.replace(%[1]q, %[2]q));
		code.focus();
		getSelection().selectAllChildren(line);
		return !code.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
	})(%[3]s?.querySelector(".cm-content"))`, old, text, editor)
}
