using System.Diagnostics;

namespace Coterie.Tests.Support;

/// <summary>redis-server on a free loopback port, by default append-only and flushing every write.</summary>
internal sealed class RedisProcess : IDisposable
{
    private Process? _process;

    public TempFolder Folder { get; } = new();

    public int Port { get; } = Shell.FreePort();

    public string Address => $"127.0.0.1:{Port}";

    public Task<RedisProcess> StartAsync(params string[] settings) =>
        RunServerAsync(
            [], ["--save", "", "--appendonly", "yes", "--appendfsync", "always", "--repl-diskless-sync-delay", "0", .. settings]);

    /// <summary>Returns when it has a whole copy, and the primary knows that.</summary>
    public async Task<RedisProcess> StartReplicaAsync(RedisProcess primary)
    {
        await StartAsync("--replicaof", "127.0.0.1", $"{primary.Port}");
        await primary.AwaitReplicaAsync();
        return this;
    }

    /// <summary>A lone Sentinel for the service called "store". Returns when it knows the primary's replica.</summary>
    public async Task<RedisProcess> StartSentinelAsync(RedisProcess primary, int downAfterMilliseconds)
    {
        string settings =
            $"sentinel monitor store 127.0.0.1 {primary.Port} 1\nsentinel down-after-milliseconds store {downAfterMilliseconds}\n";
        await RunServerAsync([Folder.Write("sentinel.conf", settings), "--sentinel"], []);
        await Eventually.HoldsAsync(
            async () => (await RunAsync("sentinel", "replicas", "store")).Lines.Contains("ok"), "Sentinel knows the replica");
        return this;
    }

    public Task AwaitReplicaAsync() =>
        Eventually.HoldsAsync(async () => (await RunAsync("info", "replication")).Output.Contains("state=online"), "a replica is online");

    public Task SignalAsync(string signal) => Shell.SignalAsync(_process!, signal);

    public Task<Outcome> RunAsync(params string[] command) =>
        Shell.FinishAsync(Shell.Start("redis-cli", ["-h", "127.0.0.1", "-p", $"{Port}", .. command]));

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

    private async Task<RedisProcess> RunServerAsync(string[] first, string[] last)
    {
        ServerLog log = new("redis");
        _process = Shell.Start("redis-server", [.. first, "--bind", "127.0.0.1", "--port", $"{Port}", "--dir", Folder.Root, .. last]);
        _process.OutputDataReceived += (_, line) => log.Add(line.Data);
        _process.BeginOutputReadLine();
        await Eventually.HoldsAsync(
            async () => (await RunAsync("ping")).Output.Trim() is "PONG" or "NOAUTH Authentication required.", "Redis answers");
        return this;
    }
}
