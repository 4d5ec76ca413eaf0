using System.Diagnostics;
using System.Runtime.CompilerServices;
using Amazon.S3;
using Coterie.Stores.S3;

namespace Coterie.Tests.Support;

/// <summary>MinIO on a free loopback port, with one bucket.</summary>
public sealed class S3Process : IAsyncLifetime
{
    public const string BucketName = "graphs";

    private const string User = "made-up-user";
    private const string Password = "made-up-password";

    private static readonly string Installed = Path.Combine(Files.Root, "artifacts", "s3-server", "bin", "minio");
    private static readonly HttpClient Http = new();

    private readonly TempFolder _folder = new();
    private readonly int _port = Shell.FreePort();
    private Process? _process;

    public string Url => $"http://127.0.0.1:{_port}";

    /// <summary>A file beside its data, even where that is on a disk which only the server sees.</summary>
    public string FillerPath => $"/proc/{_process!.Id}/root{_folder["filler"]}";

    /// <summary>Gives the server a disk of its own, which is lost when it stops.</summary>
    internal int? DiskMegabytes { get; init; }

    /// <summary>An address that no other test has.</summary>
    public static string NewAddress() => $"s3://{BucketName}/{Guid.NewGuid():N}";

    /// <summary>So that the SDK, here and in every process started from here, never looks for an account or a metadata service.</summary>
    [ModuleInitializer]
    internal static void UseMadeUpAccount()
    {
        foreach (string name in Environment.GetEnvironmentVariables().Keys.Cast<string>())
        {
            if (name.StartsWith("AWS_", StringComparison.Ordinal))
            {
                Environment.SetEnvironmentVariable(name, null);
            }
        }

        Environment.SetEnvironmentVariable("AWS_ACCESS_KEY_ID", User);
        Environment.SetEnvironmentVariable("AWS_SECRET_ACCESS_KEY", Password);
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        Environment.SetEnvironmentVariable("AWS_CONFIG_FILE", "/dev/null");
        Environment.SetEnvironmentVariable("AWS_SHARED_CREDENTIALS_FILE", "/dev/null");
    }

    public async ValueTask InitializeAsync()
    {
        await StartAsync();
        using AmazonS3Client client = S3Clients.Create(Url);
        await client.PutBucketAsync(BucketName);
    }

    /// <summary>Also starts it again, with the data that it had.</summary>
    public async Task StartAsync()
    {
        string[] command =
        [
            File.Exists(Installed) ? Installed : "minio", "server", "--quiet", "--address", $"127.0.0.1:{_port}",
            "--certs-dir", _folder["certificates"], _folder["data"],
        ];
        if (DiskMegabytes is { } size)
        {
            string mount = $"mount -t tmpfs -o size={size}m disk '{_folder.Root}' && exec \"$@\"";
            command = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, "sh", .. command];
        }

        ServerLog log = new("s3");
        _process = Shell.Start(
            command[0],
            command[1..],
            ("MINIO_ROOT_USER", User),
            ("MINIO_ROOT_PASSWORD", Password),
            ("MINIO_UPDATE", "off"),
            ("MINIO_BROWSER", "off"));
        _process.OutputDataReceived += (_, line) => log.Add(line.Data);
        _process.ErrorDataReceived += (_, line) => log.Add(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        await Eventually.HoldsAsync(async () => _process.HasExited || await IsReadyAsync(), "the S3 server is ready");
        Assert.SkipWhen(_process.HasExited && DiskMegabytes is not null, "This machine lets no user mount a file system.");
        Assert.False(_process.HasExited, log.Text);
    }

    public S3Bucket Open(string address) => new(S3Address.Parse(address), new ServerLog("bucket"), meter: null, Url);

    /// <summary>The keys of the objects that hold blocks.</summary>
    public async Task<string[]> ListAsync(string address)
    {
        using S3Bucket bucket = Open(address);
        return await bucket.ListAsync("shard/").Select(found => found.Key).ToArrayAsync();
    }

    public async Task<byte[]> ReadAsync(string address, string key)
    {
        using S3Bucket bucket = Open(address);
        return (await bucket.GetAsync(key, 0, 100 << 20, async (stream, cancellation) =>
        {
            using MemoryStream bytes = new();
            await stream.CopyToAsync(bytes, cancellation);
            return bytes.ToArray();
        }))!;
    }

    public async Task ReplaceAsync(string address, string key, byte[] bytes)
    {
        using S3Bucket bucket = Open(address);
        await bucket.PutAsync(key, bytes, replace: true);
    }

    public Task SignalAsync(string signal) => Shell.SignalAsync(_process!, signal);

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    public ValueTask DisposeAsync()
    {
        Kill();
        _folder.Dispose();
        return default;
    }

    private async Task<bool> IsReadyAsync()
    {
        try
        {
            using HttpResponseMessage answer = await Http.GetAsync($"{Url}/minio/health/cluster");
            return answer.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
