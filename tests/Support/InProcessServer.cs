using Coterie.Silo;
using Coterie.Silo.Hosting;

namespace Coterie.Tests.Support;

internal static class InProcessServer
{
    /// <summary>A whole server in this process, which logs to a <see cref="ServerLog"/> instead of the console.</summary>
    public static Task<CoterieServer> StartAsync(ServerSettings settings, EngineSettings engine) =>
        CoterieServer.StartAsync(settings with { Log = new ServerLog("server") }, engine, CancellationToken.None);
}
