package address

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/secret"
)

func TestAPasswordIsReadAsTypedAndNeverShown(t *testing.T) {
	for text, password := range map[string]string{
		"postgres://u:zq@db:5432/erp?sslmode=require": "zq", "POSTGRESQL://u:z%40q@[::1]/erp": "z@q", "mariadb://u:zq/#?:@ zq%@db/erp": "zq/#?:@ zq%",
		"sqlserver://db/erp?user+id=u&Password=zq": "zq", "mysql://me@corp:zq\nzq@db/erp": "zq\nzq",
		// These are refused.
		"postgres:/u:zq@db/erp": "", "postgres//u:zq@db": "", "u:zq@tcp(db)/erp": "", "host=db password=zq": "", "Server=db;Pwd=zq": "", "oracle://u:zq@db": "",
		"postgres://db:1/erp?password=a@zq": "", "sqlserver://db;password=zq": "", "postgres://u:zq@db:port/erp": "", "postgres://db/erp?password=a&zq": "", "postgres://db/erp?password=%zq": "",
	} {
		a, err := Parse(text)
		if shown := fmt.Sprintf("%v %+v %#v %v %s", a, a, a, err, secret.Mask(text)); a.Password != password || (err == nil) != (password != "") || strings.Contains(shown, "zq") {
			t.Errorf("%q has the password %q, and shows as %s", text, a.Password, shown)
		}
	}
}
