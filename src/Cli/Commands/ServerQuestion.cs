using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;

namespace Coterie.Cli.Commands;

internal static class ServerQuestion
{
    /// <summary>Makes a command ask the server one thing, and print the answer.</summary>
    public static Command Asking<T>(
        this Command command, Func<ICoterie, ParseResult, CancellationToken, Task<T>> ask, Action<Destination, T> writeTable)
        where T : notnull
    {
        OutputFlags outputFlags = new(command);
        ServerFlag server = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            using Destination output = outputFlags.Open(parsed);
            using CoterieHttpClient coterie = server.Connect(parsed);
            output.Commit(await ask(coterie, parsed, cancellation), writeTable);
        });
        return command;
    }
}
