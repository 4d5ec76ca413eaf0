using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;

namespace Coterie.Cli.Commands;

internal sealed class InfoCommand : Command
{
    public InfoCommand()
        : base("info", "Show a graph's size, its degrees and what the reader did.")
    {
        Option<bool> preview = DeclaredFlag.Switch("--preview", "Show only how the start of a file is read: format, columns and edges.");
        Add(preview);
        OutputFlags outputFlags = new(this);
        GraphArgument argument = new(this);
        SetAction(async (parsed, cancellation) =>
        {
            using Destination output = outputFlags.Open(parsed);
            if (parsed.GetValue(preview))
            {
                output.Commit(await argument.PreviewAsync(parsed, cancellation), PreviewTable.Write);
                return;
            }

            using OpenGraph graph = await argument.OpenAsync(parsed, cancellation);
            output.Commit(graph.Info, GraphTables.WriteOne);
        });
    }
}
