using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;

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

    /// <summary>Makes a command print a list, with a flag for each option of its filter.</summary>
    public static Command Listing<TFilter, T>(
        this Command command,
        Func<ICoterie, TFilter, CancellationToken, Task<ListPage<T>>> find,
        Action<Destination, IReadOnlyList<T>> writeTable)
        where TFilter : class, new()
    {
        DeclaredFlags filter = new(command, OptionSet.Of(typeof(TFilter)).Options);
        return command.Asking(AskAsync, writeTable);

        async Task<IReadOnlyList<T>> AskAsync(ICoterie coterie, ParseResult parsed, CancellationToken cancellation)
        {
            ListPage<T> page = await find(coterie, filter.Apply(parsed, new TFilter()), cancellation);
            if (page.Next is not null)
            {
                Messages.Note($"More follow with --after {page.Next}");
            }

            return page.Items;
        }
    }
}
