using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using static Coterie.Benchmarks.Bench;

namespace Coterie.Benchmarks;

/// <summary>redis-server on a free loopback port, append-only and flushing every write.</summary>
internal sealed class Redis : IDisposable
{
    private readonly string _folder = Directory.CreateDirectory(Scratch($"redis-{Guid.NewGuid():N}")).FullName;
    private readonly int _port;
    private Process _process;

    public Redis()
    {
        using (TcpListener probe = new(IPAddress.Loopback, 0))
        {
            probe.Start();
            _port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        _process = Start();
    }

    public string Address => $"127.0.0.1:{_port}";

    public async Task<long> MeasureBytesAsync(string figure = "used_memory") =>
        long.Parse((await RunAsync("redis-cli", "-p", $"{_port}", "info", "memory")).Split($"{figure}:")[1].Split('\r')[0], null);

    public void Restart()
    {
        Kill();
        _process = Start();
    }

    public void Dispose()
    {
        Kill();
        Directory.Delete(_folder, recursive: true);
    }

    private Process Start() => Process.Start(
        "redis-server", ["--bind", "127.0.0.1", "--port", $"{_port}", "--dir", _folder,
            "--logfile", "log", "--save", "", "--appendonly", "yes", "--appendfsync", "always"]);

    private void Kill()
    {
        // A child that rewrites the append-only file dies too, as it would with its machine.
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }
}
