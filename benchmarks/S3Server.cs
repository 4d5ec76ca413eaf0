using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Coterie.Benchmarks;

/// <summary>MinIO on loopback, behind a relay that holds back each request. Servers that are started meanwhile are pointed at it.</summary>
internal sealed class S3Server : IDisposable
{
    public const string Address = "s3://graphs/benchmarks";

    private const string Installed = "artifacts/s3-server/bin/minio";

    private readonly string _folder = Bench.Scratch($"s3-{Guid.NewGuid():N}");
    private readonly TcpListener _relay = new(IPAddress.Loopback, 0);
    private readonly TimeSpan _delay;
    private readonly IPEndPoint _server;
    private readonly Process _process;

    private S3Server(TimeSpan delay)
    {
        _delay = delay;
        using (TcpListener probe = new(IPAddress.Loopback, 0))
        {
            probe.Start();
            _server = (IPEndPoint)probe.LocalEndpoint;
        }

        _relay.Start();
        Environment.SetEnvironmentVariable("AWS_ENDPOINT_URL_S3", $"http://{_relay.LocalEndpoint}");
        Environment.SetEnvironmentVariable("AWS_ACCESS_KEY_ID", "made-up-user");
        Environment.SetEnvironmentVariable("AWS_SECRET_ACCESS_KEY", "made-up-password");
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        Directory.CreateDirectory(Path.Combine(_folder, "data", "graphs"));
        string[] arguments = ["server", "--quiet", "--address", $"{_server}", "--certs-dir", $"{_folder}/certificates", $"{_folder}/data"];
        _process = Process.Start(new ProcessStartInfo(File.Exists(Installed) ? Installed : "minio", arguments)
        {
            Environment =
            {
                ["MINIO_ROOT_USER"] = "made-up-user",
                ["MINIO_ROOT_PASSWORD"] = "made-up-password",
                ["MINIO_UPDATE"] = "off",
                ["MINIO_BROWSER"] = "off",
            },
        })!;
    }

    public static async Task<S3Server> StartAsync(TimeSpan delay)
    {
        S3Server server = new(delay);
        await Bench.RunAsync(
            "curl", "--fail", "--retry", "30", "--retry-delay", "1", "--retry-all-errors", $"http://{server._server}/minio/health/cluster");
        _ = server.AcceptAsync();
        return server;
    }

    public void Dispose()
    {
        _relay.Dispose();
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private static async Task CopyAsync(TcpClient from, TcpClient to, Func<Task> beforeEachPiece)
    {
        byte[] buffer = new byte[256 << 10];
        while (await from.GetStream().ReadAsync(buffer) is > 0 and var count)
        {
            await beforeEachPiece();
            await to.GetStream().WriteAsync(buffer.AsMemory(0, count));
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await _relay.AcceptTcpClientAsync());
        }
    }

    /// <summary>Each time that the client speaks after the server, it waits. An upload that asks first thus waits twice.</summary>
    private async Task RelayAsync(TcpClient accepted)
    {
        using TcpClient client = accepted;
        using TcpClient server = new() { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(_server);
        bool serverSpokeLast = true;
        await Task.WhenAny(
            CopyAsync(client, server, () => Interlocked.Exchange(ref serverSpokeLast, false) ? Task.Delay(_delay) : Task.CompletedTask),
            CopyAsync(server, client, () => Task.FromResult(Interlocked.Exchange(ref serverSpokeLast, true))));
    }
}
