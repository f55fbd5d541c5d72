package sheet

import "strings"

// IsError reports whether text is what a spreadsheet shows for a formula that failed.
func IsError(text string) bool {
	name, ok := strings.CutPrefix(text, "#")
	if !ok {
		return false
	}
	switch name {
	case "N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!",
		"SPILL!", "CALC!", "FIELD!", "BLOCKED!", "CONNECT!", "BUSY!", "UNKNOWN!", "GETTING_DATA", "ERROR!",
		"NV", "BEZUG!", "WERT!", "ZAHL!", "ÜBERLAUF!", "KALK!", // German
		"VALEUR!", "NOM?", "NOMBRE!", "NUL!", // French
		"N/D", "¡REF!", "¡VALOR!", "¡DIV/0!", "¿NOMBRE?", "¡NUM!", "¡NULO!", // Spanish
		"RIF!", "VALORE!", "NOME?", "NULLO!", "VALOR!", "NÚM!", "NULO!", // Italian, Portuguese
		"N/B", "VERW!", "WAARDE!", "DEEL/0!", "NAAM?", "GETAL!", "LEEG!", // Dutch
		"N/D!", "ADR!", "ARG!", "DZIEL/0!", "NAZWA?", "LICZBA!", // Polish
		"NENÍ_K_DISPOZICI", "ODKAZ!", "HODNOTA!", "DĚLENÍ_NULOU!", "NÁZEV?", "ČÍSLO!", // Czech
		"SAKNAS!", "REFERENS!", "VÄRDEFEL!", "DIVISION/0!", "NAMN?", //nolint:misspell // Swedish
		"Н/Д", "ССЫЛКА!", "ЗНАЧ!", "ДЕЛ/0!", "ИМЯ?", "ЧИСЛО!": // Russian
		return true
	}
	return false
}
