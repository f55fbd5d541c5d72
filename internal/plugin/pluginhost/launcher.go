package pluginhost

import (
	"path/filepath"
	"regexp"
)

// launcher is a program that runs other code, with as much of its command line as is
// known to leave no doubt about which. Any word that it does not list leaves doubt.
type launcher struct {
	names *regexp.Regexp
	// kin name programs that take the same command line, but are summed.
	kin *regexp.Regexp
	// plain words are passed over, and valued ones with the word that follows.
	plain, valued *regexp.Regexp
	// library is followed by a file of code, in which the launcher then finds a name.
	library *regexp.Regexp
	// file says which names it takes for a file of that name, and not for a module or a command.
	file *regexp.Regexp
	// chains says that another launcher may follow.
	chains bool
	// summed says that it counts in the sum. Interpreters do not, as they differ between machines.
	summed bool
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

func named(names string) *regexp.Regexp { return whole(`(?i:` + names + `)[0-9.]*(?i:\.exe)?`) }

func ending(extensions string) *regexp.Regexp { return whole(`.*\.(?i:` + extensions + `)`) }

var (
	anyName   = whole(`.+`)
	withSlash = whole(`.*[/\\].*`)

	launchers = []launcher{
		{
			names: named(`python|pythonw|py|pypy`), kin: named(`python[0-9.]*(t|d|-dbg)|ipython|jython|graalpy`),
			file: anyName, valued: whole(`-[bBdEIOPqRsSuv]*[WX]`),
			plain: whole(`--|-[bBdEIOPqRsSuv]*([bBdEIOPqRsSuv]|[WX].+)|-\d[\d.-]*`),
		},
		{names: named(`sh|ash|bash|dash|ksh|zsh`), file: anyName, plain: whole(`--|[-+][aefuvxE]+|--(norc|noprofile|posix)`), valued: whole(`[-+][aefuvxE]*o`)},
		{
			names: named(`node|nodejs`), kin: named(`tsx|ts-node`), file: anyName,
			plain: whole(`--|--(max-[\w-]+|stack-size)=\d+|--(no-|trace-)[\w-]+|--(enable-source-maps|expose-gc|experimental-strip-types)`),
		},
		{names: named(`deno|bun`), file: ending(`[mc]?[jt]s`), plain: whole(`run|-[Aq]|--(quiet|smol)|--(allow|deny|no|unstable)-[\w-]+(=.*)?`)},
		{names: named(`ruby`), kin: named(`jruby`), file: anyName, plain: whole(`--|-w|-W\d?|--y?jit|-I.+|--disable-gems`), valued: whole(`-I`)},
		{names: named(`perl`), file: anyName, plain: whole(`--|-[wWtT]+|-I.+`), valued: whole(`-I`)},
		{names: named(`php|lua`), file: anyName, plain: whole(`-[fnqEW]`)},
		{names: named(`julia`), file: anyName, plain: whole(`--|-q|-O\d?|--(project|threads|startup-file|optimize)(=.*)?`), valued: whole(`-t`)},
		{names: named(`rscript`), file: anyName, plain: whole(`--vanilla|--no-[\w-]+`)},
		{
			names: named(`java`), kin: named(`javaw`), file: ending(`jar|war|java`),
			library: whole(`-cp|-classpath|--class-path`), valued: whole(`--add-(opens|exports|modules)`),
			plain: whole(`-jar|-server|-[ed]a|-Xrs|-Xshare:\w+|-X(m[snx]|ss)\w+|-XX:([-+]\w+|\w+=[\d.]+[kmgKMG]?)|-D.+|--enable-(preview|native-access=.+)|--add-(opens|exports|modules)=.+`),
		},
		{names: named(`dotnet|mono`), file: ending(`dll|exe`), plain: whole(`exec`)},
		{
			names: named(`pwsh|powershell`), file: ending(`ps1`),
			plain: whole(`(?i)-(File|NoProfile|NoLogo|NonInteractive)`), valued: whole(`(?i)-ExecutionPolicy`),
		},
		{names: named(`env`), chains: true, file: withSlash, plain: whole(`--|-i|\w+=.*`), valued: whole(`-u`)},
		{
			names: named(`uv`), chains: true, file: whole(`.*[/\\].*|.*\.py`),
			plain: whole(`run|-q|--(quiet|script|frozen|locked|offline|isolated|no-[\w-]+)`), valued: whole(`--(python|with|project|extra|group)`),
		},
		{
			names: named(`nice|nohup|timeout|stdbuf|taskset|ionice|setsid|busybox`), chains: true, summed: true, file: withSlash,
			plain: whole(`-[cn]?\d*|-[ioe](L|\d+)|\d[\d.,-]*[smhd]?`),
		},
		{
			names: named(`poetry|pipenv|pdm|conda|mamba|micromamba|pixi|hatch`), chains: true, summed: true, file: withSlash,
			plain: whole(`run|--no-capture-output`), valued: whole(`-[np]|--name`),
		},
		{names: named(`tclsh|wish|racket|guile|elixir|escript|groovy|kotlin|scala|luajit|octave|wasmtime|wine`), summed: true, file: whole(`.+\.\w+`)},
		// These find the code somewhere else.
		{names: named(`docker|podman|apptainer|singularity|flatpak|snap|ssh|sudo|wsl|cmd|xargs|make|go|cargo|mvn|gradle|npx|npm|pnpm|yarn|pipx|uvx`), summed: true},
	}
)

// launcherAt returns nil if the program's name is not that of a known launcher.
func launcherAt(program string) *launcher {
	name := filepath.Base(program)
	for _, known := range launchers {
		if kin := matches(known.kin, name); kin || known.names.MatchString(name) {
			known.summed = known.summed || kin
			return &known
		}
	}
	return nil
}

func matches(pattern *regexp.Regexp, word string) bool {
	return pattern != nil && pattern.MatchString(word)
}
