using System.Diagnostics;

namespace Coterie.Tests.Support;

/// <summary>redis-server on a free loopback port, by default append-only and flushing every write.</summary>
internal sealed class RedisProcess : IDisposable
{
    private readonly int _port = Shell.FreePort();
    private Process? _process;

    public TempFolder Folder { get; } = new();

    public string Address => $"127.0.0.1:{_port}";

    public async Task<RedisProcess> StartAsync(params string[] settings)
    {
        _process = Shell.Start(
            "redis-server",
            ["--bind", "127.0.0.1", "--port", $"{_port}", "--dir", Folder.Root, "--logfile", "log",
                "--save", "", "--appendonly", "yes", "--appendfsync", "always", .. settings]);
        await Eventually.HoldsAsync(async () => (await RunAsync("ping")).Output.Trim() is "PONG" or "NOAUTH Authentication required.", "Redis answers");
        return this;
    }

    public Task<Outcome> RunAsync(params string[] command) => Shell.FinishAsync(Shell.Start("redis-cli", ["-h", "127.0.0.1", "-p", $"{_port}", .. command]));

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
    }
}
