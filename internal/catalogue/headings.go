package catalogue

import (
	"regexp"
	"strings"

	"pipefit/internal/measure"
	"pipefit/internal/units"
)

// role is what a column may hold, and the headings that say so. Where several
// columns have one role, a heading in an earlier rank wins.
type role struct {
	key      string
	quantity units.Quantity // Number for text
	ranks    [][]string
}

// The roles. All but the last are keys of a size.
var (
	diameterRole = &role{"diameter", units.Diameter, [][]string{
		{"bore", "bore diameter", "internal diameter", "inner diameter", "inside diameter", "internal dia", "diameter internal", "diameter inner", "diameter inside"},
		{"diameter", "pipe diameter", "diam", "dia", "ø"},
	}}
	costRole = &role{"cost", units.CostPerLength, [][]string{
		{"cost", "price", "unit cost", "unit price", "pipe cost"}, {"rate", "unit rate"},
	}}
	roughnessRole = &role{"roughness", units.SandRoughness, [][]string{
		{"roughness", "roughness coefficient", "c factor", "c value", "hazen williams", "hazen williams c", "hw c", "manning n", "manning's n", "ks"}, {"c"},
	}}
	classRole = &role{"max_pressure", units.Pressure, [][]string{
		{"max pressure", "maxpressure", "maximum pressure"}, {"pressure class", "pressure rating", "pn"},
	}}
	// perRole is the length that each row's price is for.
	perRole = &role{"unit", units.Number, [][]string{{"unit", "uom", "per"}}}

	roles = []*role{
		{"name", units.Number, [][]string{{"name", "pipe name", "size name"}, {"size"}, {"description", "product"}}},
		diameterRole, costRole, roughnessRole,
		{"material", units.Number, [][]string{{"material", "pipe material"}}},
		{"breaks", units.BreakRate, [][]string{{"breaks", "break rate", "bursts", "burst rate"}}},
		classRole, perRole,
	}
)

// heading is what a column's heading says.
type heading struct {
	role     *role // nil for a column that is not read
	rank     int
	unit     string // as package measure spells it; empty for none
	currency string
	// unread is what follows the name and is no unit, as in "Cost (per 6 m)".
	unread string
}

// unreadRank puts a heading that is only partly understood after all others.
const unreadRank = 10

var (
	wordBreak = strings.NewReplacer("_", " ", "-", " ", ".", " ", "*", " ", ":", " ", "#", " ",
		"(", " ", "[", " ", ")", " ", "]", " ", "/", " / ", ",", " ")
	camelHump = regexp.MustCompile(`(\p{Ll}{3})(\p{Lu})`)
)

// headingWords returns a heading in lower case, with single spaces for its punctuation.
func headingWords(text string) string {
	return strings.Join(strings.Fields(wordBreak.Replace(strings.ToLower(camelHump.ReplaceAllString(text, "$1 $2")))), " ")
}

// readHeading takes the longest name that the text starts with, and reads the
// rest as a unit.
func readHeading(text string) heading {
	const longest = 100
	if len(text) > longest {
		return heading{}
	}
	words := headingWords(text)
	var h heading
	name := ""
	for _, r := range roles {
		for rank, names := range r.ranks {
			for _, candidate := range names {
				if len(candidate) > len(name) && strings.HasPrefix(words+" ", candidate+" ") {
					h, name = heading{role: r, rank: rank}, candidate
				}
			}
		}
	}
	if h.role == nil {
		return h
	}
	if name == "pn" {
		h.unit = "bar"
	}
	if rest := strings.TrimSpace(words[len(name):]); !h.readUnit(rest) {
		if h.role.quantity == units.Number || len(name) < 3 {
			return heading{}
		}
		h.unread, h.rank = rest, unreadRank
	}
	return h
}

// unitless are the things that a heading may say in place of a unit.
var unitless = regexp.MustCompile(`^(|c|n|k|ks|hw|h w|hw c|h w c|c factor|hazen williams|hazen williams c|manning|manning n)$`)

// readUnit reads the words that follow a column's name, and reports whether it could.
func (h *heading) readUnit(words string) bool {
	if words == "" || h.role == roughnessRole && unitless.MatchString(words) {
		return true
	}
	if rest, ok := strings.CutPrefix(words, "in "); ok { // as in "diameter in mm"
		words = rest
	}
	if h.role == costRole {
		if h.currency, words = cutCurrency(words); words == "" {
			return true
		}
		if _, isLength := measure.Name(units.Length, words); isLength { // as in cost_eur_m
			words = "/" + words
		}
	}
	if h.role.quantity == units.BreakRate {
		words = "/" + strings.Join(strings.Fields(rateFiller.ReplaceAllString(words, " ")), "/")
		words = strings.Replace(words, "/100/", "/100", 1)
	}
	unit, ok := measure.Name(h.role.quantity, words)
	if ok {
		h.unit = unit
	}
	return ok
}

var rateFiller = regexp.MustCompile(`^(?:breaks|bursts|no|1) |\bper\b|[/·]`)

// complete is the least score of a row with headings for both diameter and cost.
const complete = 200

// findHeadings returns the first row that has headings for both diameter and
// cost, or else the row that comes nearest, with its score.
func (g *grid) findHeadings() (at, best int) {
	for i, r := range g.rows[:min(len(g.rows), headerRows)] {
		found, score := make(map[*role]bool), 0
		for _, c := range r {
			h := readHeading(c.Text)
			if h.role == nil || found[h.role] {
				continue
			}
			found[h.role] = true
			if score++; h.role == diameterRole || h.role == costRole {
				score += complete / 2
			}
		}
		if score >= complete {
			return i, score
		}
		if score > best {
			at, best = i, score
		}
	}
	return at, best
}
