using System.CommandLine;
using System.Security.Cryptography;
using Coterie.Cli.Flags;
using Coterie.Cli.Terminal;
using Coterie.Silo;
using Coterie.Silo.Hosting;

namespace Coterie.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private const string About =
        "Run a server that keeps graphs. Each option is also a variable, such as COTERIE_CACHE_SIZE. " +
        "COTERIE_API_KEY (everything), COTERIE_READ_KEY (reading and searching) and --keys make it ask for a key.";

    private const string PrivateHelp =
        "Serve only the program that starts this one: in memory, on a free port of loopback and with a random key, " +
        "which are printed as JSON. The server ends when its standard input does.";

    public ServeCommand()
        : base("serve", About)
    {
        SettingFlags<ServerSettings> serverFlags = new(this);
        SettingFlags<EngineSettings> engineFlags = new(this);
        Option<bool> isPrivate = new("--private") { Description = PrivateHelp };
        Add(isPrivate);
        SetAction((parsed, cancellation) =>
        {
            if (!parsed.GetValue(isPrivate))
            {
                return ServeAsync(serverFlags.Read(parsed), engineFlags.Read(parsed), started: null, cancellation);
            }

            return serverFlags.FirstGiven(parsed) is { } flag
                ? throw Usage.Error($"--private chooses the address, the key and the store, so it cannot go with {flag}.")
                : ServePrivatelyAsync(engineFlags.Read(parsed), cancellation);
        });
    }

    /// <summary>The server's own variables play no part, since they may name the store of a shared server.</summary>
    private static Task<int> ServePrivatelyAsync(EngineSettings engine, CancellationToken cancellation)
    {
        new Thread(ExitWhenInputEnds) { IsBackground = true }.Start();
        string key = RandomNumberGenerator.GetHexString(48, lowercase: true);
        ServerSettings settings = new() { Urls = "http://127.0.0.1:0", ApiKey = key, InMemory = true };
        return ServeAsync(settings, engine, Announce, cancellation);

        void Announce(CoterieServer server) => Console.WriteLine($$"""{"url":"{{server.Urls[0]}}","key":"{{key}}"}""");
    }

    /// <summary>The system closes the parent's end of a pipe however the parent ends. There is nothing to save then.</summary>
    private static void ExitWhenInputEnds()
    {
        using Stream input = Console.OpenStandardInput();
        input.CopyTo(Stream.Null);
        Environment.Exit(ExitCodes.Success);
    }

    private static async Task<int> ServeAsync(
        ServerSettings settings, EngineSettings engine, Action<CoterieServer>? started, CancellationToken cancellation)
    {
        await using CoterieServer server = await CoterieServer.StartAsync(settings, engine, cancellation);
        started?.Invoke(server);
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, server.Stopping);
        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return cancellation.IsCancellationRequested ? ExitCodes.Success : ExitCodes.Failure;
    }
}
