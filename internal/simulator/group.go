package simulator

import (
	"regexp"
	"strings"
)

var (
	restOfNumber = regexp.MustCompile(`^(\d*[eEdD][-+]?\d+|[-+]\d{3}\b)`)
	// numberInText is a word that holds a number, with a decimal point or comma.
	numberInText = regexp.MustCompile(`(?:^|[\s=:(\[])([-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)(?:$|[\s;)\]]|, )`)

	// These describe patterns. One that counts characters reads fixed columns, which may touch.
	countsCharacters = regexp.MustCompile(`\{\d|\.\.[.()]|\\d\\d`)
	// One may spell out the sign, point, comma or exponent's letter that it leaves before or after its group.
	spellsHead = regexp.MustCompile(`(?:[-,eE]\]?|[-\\]\+\]?|\\\.)\??\((?:[^?]|\?P?<)`)
	spellsTail = regexp.MustCompile(`\)(?:\\\.|,|\[[.,]+\])`)
	// In Cd.*([\d.]+) the wildcard takes all that it can, and leaves the group one digit.
	starvedGroup = regexp.MustCompile(`\.[*+]\([^()]*[*+]`)
)

// group returns the word that a pattern's group marks in a line. A part of a number may be what is
// wanted, as a force without its sign, so it stands: with a caution, unless the pattern shows that it is meant.
func (r Reading) group(line string, start, end int) string {
	end += len(restOfNumber.FindString(line[end:])) // ([\d.]+) must not read 1.2D+03 as 1.2
	word := strings.TrimSpace(line[start:end])
	number, at := numberAround(line, start, end)
	if number == "" || countsCharacters.MatchString(r.Pattern) || r.Separator == "," && strings.Contains(number, ",") {
		return word
	}
	unsigned := strings.TrimLeft(number, "+-")
	if starvedGroup.MatchString(r.Pattern) && start > at+len(number)-len(unsigned) {
		word, end = unsigned, at+len(number)
	}
	isMeant := (start == at || spellsHead.MatchString(r.Pattern)) && (end == at+len(number) || spellsTail.MatchString(r.Pattern))
	if !isMeant && isNumeric(word) && numberOrNaN(word) != numberOrNaN(number) {
		r.cautions.add(r.Output, "The pattern of the output %s reads %s where %s has %s. For the whole number, write its group as (\\S+), with .*? for any .* before it. "+
			`If the part is meant, spell out what is left, as in -?([\d.]+) or (\d+)\.`, r.Output, word, r.File, number)
	}
	return word
}

// numberAround returns the number that holds a part of a line, or "", and where it starts.
func numberAround(line string, start, end int) (number string, at int) {
	for from := 0; from <= start; {
		match := numberInText.FindStringSubmatchIndex(line[from:])
		if match == nil {
			break
		}
		if first, last := from+match[2], from+match[3]; first <= start && end <= last {
			return line[first:last], first
		}
		from += match[3] // the blank after one number may stand before the next
	}
	return "", 0
}
