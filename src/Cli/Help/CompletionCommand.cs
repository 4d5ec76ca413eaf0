using System.CommandLine;
using Coterie.Cli.Terminal;
using Coterie.Client.Http;

namespace Coterie.Cli.Help;

/// <summary>The scripts ask the command itself, through the parser's [suggest] directive, so they never go out of date.</summary>
internal sealed class CompletionCommand : Command
{
    private const string Bash = """
        _coterie() {
          local word=${COMP_WORDS[COMP_CWORD]} line=${COMP_LINE:0:COMP_POINT} choice
          line=${line#*[[:space:]]}
          COMPREPLY=()
          while IFS= read -r choice; do
            [[ $choice == "$word"* && ( $word == -* || $choice == [[:alnum:]]* ) ]] && COMPREPLY+=("$choice")
          done < <(coterie "[suggest:${#line}]" "$line" 2>/dev/null)
        }
        complete -o default -F _coterie coterie
        """;

    private const string Zsh = """
        (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
        _coterie() {
          local line="${words[2,CURRENT]}"
          local -a choices=(${(f)"$(coterie "[suggest:${#line}]" "$line" 2>/dev/null)"})
          [[ $PREFIX == -* ]] || choices=(${(M)choices:#[[:alnum:]]*})
          compadd -- $choices || _files
        }
        compdef _coterie coterie
        """;

    private const string Fish = """
        function __coterie_suggest
          set -l line (commandline -cp | string replace -r '^\S+\s' '')
          set -l word (commandline -ct)
          set -l shape '^\w.*'
          string match -q -- '-*' "$word"; and set shape '^--.*'
          set -g __coterie_choices (coterie "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -r -- $shape)
          string match -q -- "$word*" "" $__coterie_choices; and set -q __coterie_choices[1]
        end
        complete -c coterie -n __coterie_suggest -f -a '$__coterie_choices'
        """;

    public CompletionCommand()
        : base("completion", "Print a script that completes commands, flags and methods.")
    {
        Argument<string> shell = new("SHELL")
        {
            Description =
                "Load the script with 'source <(coterie completion bash)', the same for zsh, or 'coterie completion fish | source'.",
        };
        shell.CompletionSources.Add("bash", "zsh", "fish");
        Add(shell);
        SetAction(parsed => Console.WriteLine(parsed.GetRequiredValue(shell) switch
        {
            "bash" => Bash,
            "zsh" => Zsh,
            "fish" => Fish,
            _ => throw Usage.Error("SHELL must be bash, zsh or fish."),
        }));
    }
}
