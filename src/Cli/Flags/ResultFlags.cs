using System.CommandLine;
using Coterie.Contracts.Options;
using Coterie.Engine.Export;

namespace Coterie.Cli.Flags;

/// <summary>The flags that choose the part and the format of a job's result.</summary>
internal sealed class ResultFlags
{
    private readonly DeclaredFlags _flags;
    private readonly Option<bool> _noMembers = DeclaredFlag.Switch("--no-members", "List only the communities' sizes and figures.");

    public ResultFlags(Command command)
    {
        // Where the command starts a job, --level and --all-levels are the job's own options.
        _flags = new(command, OptionSet.Of(typeof(ResultOptions)).Options
            .Where(option => option.Name != "members" && command.Options.All(other => other.Name != option.Flag)));
        command.Add(_noMembers);
        Output = new(command, ["table", .. ExportFormats.Results]);
        Plot = new(command);
    }

    public OutputFlags Output { get; }

    public PlotFlag Plot { get; }

    public ResultOptions Read(ParseResult parsed) => _flags.Apply(parsed, new ResultOptions { Members = !parsed.GetValue(_noMembers) });
}
