package table

import (
	"math"
	"regexp"
	"strings"
)

// format is what a cell's number format says about the meaning of its number.
type format struct {
	date, clock, exponent bool
	// mask is a pattern such as 000-0000, in which each 0 stands for a digit.
	mask string
	// code is the format as it is written, if it is the same in every country.
	code string
	// places is the pattern of the number, such as #,##0.00, and before and after are the texts around it.
	before, places, after string
	symbol                symbol
}

type styleSheet struct {
	Codes []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		FormatID int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// readFormats returns the format of each style.
func readFormats(a archive, part string) ([]format, error) {
	if part == "" {
		return nil, nil
	}
	var styles styleSheet
	if err := a.unmarshal(part, &styles); err != nil {
		return nil, err
	}
	custom := make(map[int]format)
	for _, c := range styles.Codes {
		custom[c.ID] = parseFormat(c.Code)
	}
	formats := make([]format, len(styles.Styles))
	for i, style := range styles.Styles {
		var ok bool
		if formats[i], ok = custom[style.FormatID]; !ok {
			formats[i] = builtInFormat(style.FormatID)
		}
	}
	return formats, nil
}

// number returns what a stored number stands for in a style.
func (w *workbook) number(raw string, style int) cell {
	if style >= min(len(w.formats), math.MaxUint16) {
		return format{}.cell(raw, w.is1904)
	}
	c := w.formats[style].cell(raw, w.is1904)
	c.style = uint16(style + 1)
	return c
}

var builtInCodes = map[int]string{1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy"}

// builtInFormat knows the formats that ECMA-376 gives by number, East Asia's dates included.
func builtInFormat(id int) format {
	switch {
	case builtInCodes[id] != "":
		return parseFormat(builtInCodes[id])
	case id == 11 || id == 48:
		return format{exponent: true}
	case id == 14, 27 <= id && id <= 31, id == 36, 50 <= id && id <= 58:
		return format{date: true}
	case 18 <= id && id <= 22:
		return format{date: true, clock: true}
	default:
		return format{}
	}
}

var (
	// literal matches what a format shows as it stands, pads with or takes as a colour or locale.
	literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	// digitMask matches a format of zeros and of text without digits.
	digitMask = regexp.MustCompile(`^([0\- ]|\\\D|"[^"\d]*")+$`)
	// numberPlace matches the place of a number, unless it is a fraction of a second.
	numberPlace = regexp.MustCompile(`[#?]|(^|[^.0])0|general|standard`)
	// numberParts matches a format with one number in it.
	numberParts = regexp.MustCompile(`^((?:"[^"]*"|[\\_*].|\[[^\]]*\]|[^"\\_*\[0#?@])*)([0#?][0#?,]*(?:\.[0#?]*)?)((?:"[^"]*"|[\\_*].|\[[^\]]*\]|[^"\\_*\[0#?@])*)$`)
	unquote     = strings.NewReplacer(`"`, "", `\`, "")
)

const maxFormatBytes = 255 // as in Excel

func parseFormat(code string) format {
	code, _, _ = strings.Cut(code[:min(len(code), maxFormatBytes)], ";") // the rest is for negative numbers
	if digitMask.MatchString(code) && strings.Count(code, "0") > 1 {
		return format{mask: unquote.Replace(code)}
	}
	bare := strings.ToLower(literal.ReplaceAllString(code, ""))
	f := format{
		code:     code,
		date:     strings.ContainsAny(bare, "dyh") && !numberPlace.MatchString(bare),
		clock:    strings.Contains(bare, "h"),
		exponent: strings.Contains(bare, "e+"),
	}
	if m := numberParts.FindStringSubmatch(code); m != nil {
		f.before, f.places, f.after = shownText(m[1]), m[2], shownText(m[3])
		_, _, f.symbol = cutSign(plainText(f.before + "0" + f.after))
	}
	return f
}
