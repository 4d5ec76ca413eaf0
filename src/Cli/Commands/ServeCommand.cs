using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Terminal;
using Coterie.Silo;
using Coterie.Silo.Hosting;

namespace Coterie.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private const string About =
        "Run a server that keeps graphs. Each option is also a variable, such as COTERIE_CACHE_SIZE. " +
        "COTERIE_API_KEY (everything) and COTERIE_READ_KEY (reading and searching) make it ask for a key.";

    public ServeCommand()
        : base("serve", About)
    {
        SettingFlags<ServerSettings> serverFlags = new(this);
        SettingFlags<EngineSettings> engineFlags = new(this);
        SetAction(async (parsed, cancellation) =>
        {
            ServerSettings settings = serverFlags.Read(parsed);
            await using CoterieServer server = await CoterieServer.StartAsync(settings, engineFlags.Read(parsed), cancellation);
            using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, server.Stopping);
            await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return cancellation.IsCancellationRequested ? ExitCodes.Success : ExitCodes.Failure;
        });
    }
}
