package catalogue

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/currency"
)

// signs gives, for each sign of a currency, the codes that it may stand for.
// A dollar sign stands for too many to list.
var signs = map[string][]string{
	"$": nil, "€": {"EUR"}, "£": {"GBP", "EGP"}, "¥": {"JPY", "CNY"}, "₹": {"INR"}, "₦": {"NGN"}, "₩": {"KRW"},
	"euro": {"EUR"}, "euros": {"EUR"}, "zł": {"PLN"}, "kč": {"CZK"}, "kr": {"SEK", "NOK", "DKK", "ISK"},
	"r": {"ZAR"}, "rs": nil, "ksh": {"KES"}, "fr": nil,
}

var (
	moneyWord = regexp.MustCompile(`^(?:\pL{0,3}\p{Sc}|\pL+\.?)`)
	moneySign = regexp.MustCompile(`\p{Sc}$`)
)

// cutCurrency parts a sign or a code of a currency from the start of some text.
func cutCurrency(text string) (sign, rest string) {
	word := moneyWord.FindString(text)
	sign = strings.ToLower(strings.TrimSuffix(word, "."))
	if _, err := currency.ParseISO(sign); err == nil {
		sign = strings.ToUpper(sign)
	} else if symbol := moneySign.FindString(word); symbol != "" {
		sign = symbol
	} else if _, known := signs[sign]; !known {
		return "", text
	}
	return sign, strings.TrimSpace(text[len(word):])
}

// CouldBe reports whether two signs or codes may be of one currency. A label
// that is neither, such as "kEUR", is taken on trust.
func CouldBe(a, b string) bool {
	x, y := codesOf(a), codesOf(b)
	if a == "$" || b == "$" {
		return a == b || !slices.ContainsFunc(append(x, y...), hasOwnSign)
	}
	return x == nil || y == nil || slices.ContainsFunc(x, func(code string) bool { return slices.Contains(y, code) })
}

func codesOf(sign string) []string {
	if _, err := currency.ParseISO(sign); err == nil {
		return []string{strings.ToUpper(sign)}
	}
	return slices.Clone(signs[strings.ToLower(sign)])
}

func hasOwnSign(code string) bool {
	for _, codes := range signs {
		if slices.Contains(codes, code) {
			return true
		}
	}
	return false
}

// figure is a cell that holds a number.
type figure struct {
	digits   string // with their sign and separators
	exponent string
	currency string
	unit     string
}

var figureParts = regexp.MustCompile(`^([-+]?)([^-+\d.,]*(?:\pL\.\s?)?)([-+]?)([.,]?\d(?:[\d.,'’ ]*\d)?)([eE][-+]?\d+)?(?:[.,][-–]?)?\s*(\D.*)?$`)

// wrapping matches the ways in which a spreadsheet keeps a number as text.
var wrapping = regexp.MustCompile(`^="(.*)"$|^'(.*)$`)

func readFigure(text string, r *role) (figure, bool) {
	parts := figureParts.FindStringSubmatch(strings.ReplaceAll(wrapping.ReplaceAllString(text, "$1$2"), "−", "-"))
	if parts == nil {
		return figure{}, false
	}
	f := figure{digits: parts[1] + parts[3] + parts[4], exponent: parts[5], unit: parts[6]}
	prefix := strings.TrimSpace(parts[2])
	switch {
	case r == costRole && prefix != "":
		f.currency, prefix = cutCurrency(prefix)
	case r == costRole:
		f.currency, f.unit = cutCurrency(f.unit)
	case r == classRole && strings.EqualFold(prefix, "PN") && f.unit == "":
		prefix, f.unit = "", "bar"
	case r == diameterRole && strings.EqualFold(prefix, "ø"):
		prefix = ""
	}
	return f, prefix == ""
}

// mark is a decimal mark.
type mark uint8

// The marks, as a set.
const (
	point mark = 1 << iota
	comma
	either = point | comma
)

// conventions match a number that is written with each decimal mark. Thousands
// are in threes, or in the Indian twos and a three.
var conventions = map[mark]*regexp.Regexp{
	point: regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([,'’ ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d+)?$`),
	comma: regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([.'’ ]\d{3})+)(,\d+)?$`),
}

// marks returns the decimal marks under which the figure is a number.
func (f figure) marks() (valid mark) {
	for _, m := range []mark{point, comma} {
		if conventions[m].MatchString(f.digits) {
			valid |= m
		}
	}
	return valid
}

var plainDigits = map[mark]*strings.Replacer{
	point: strings.NewReplacer(",", "", "'", "", "’", "", " ", ""),
	comma: strings.NewReplacer(".", "", "'", "", "’", "", " ", "", ",", "."),
}

// under returns the number as a scenario writes it, given its decimal mark.
func (f figure) under(m mark) string { return plainDigits[m].Replace(f.digits) + f.exponent }
