using System.Net;
using System.Reflection;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using Coterie.Grains.Interfaces;
using Coterie.Grains.Shards;
using Coterie.Silo;
using Coterie.Silo.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Coterie.Tests.Operations;

[Collection(nameof(Alone))]
public sealed partial class AccessTests : IDisposable
{
    private static readonly string?[] Keys = [null, "wrong", "read-key", "all-key"];

    private readonly TempFolder _folder = new();
    private readonly ProcessCluster _cluster = new();
    private readonly int _gateway = Shell.FreePort();

    private ServerSettings Guarded =>
        new() { Urls = "http://127.0.0.1:0", Data = _folder.Root, GatewayPort = _gateway, ApiKey = "all-key", ReadKey = "read-key" };

    [Fact]
    public async Task Every_route_but_the_page_and_the_health_checks_needs_a_key_and_none_that_writes_takes_the_read_key()
    {
        await using CoterieServer server = await InProcessServer.StartAsync(Guarded with { Dashboard = true }, new());
        RouteEndpoint[] routes = [.. server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()];
        Assert.Superset(
            new HashSet<string?> { "/metrics", "/v1/graphs/{name}/local" }, routes.Select(route => route.RoutePattern.RawText).ToHashSet());
        foreach (RouteEndpoint route in routes)
        {
            string path = Parameter().Replace(route.RoutePattern.RawText!, "1");
            string method = route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods[0]
                ?? "GET";
            bool open = path == "/" || path.StartsWith("/health/", StringComparison.Ordinal);
            bool readsByBody = path.Contains("/local") || path.Contains("/subgraph") || path.Contains("/vertex-table");
            bool writes = (method != "GET" && !readsByBody)
                || path.StartsWith("/dashboard", StringComparison.Ordinal);
            foreach (string? key in Keys)
            {
                using HttpRequestMessage request =
                    new(new(method), server.Urls[0] + path) { Headers = { Authorization = key is null ? null : new("Bearer", key) } };
                using HttpResponseMessage response = await _cluster.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
                HttpStatusCode? expected = key switch
                {
                    _ when open => null,
                    null or "wrong" => HttpStatusCode.Unauthorized,
                    "read-key" when writes => HttpStatusCode.Forbidden,
                    _ => null,
                };
                Assert.Equal((path, key, expected),
                    (path, key, response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
                        ? response.StatusCode
                        : null));
            }
        }

        _cluster.Http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String("anyone:all-key"u8));
        Assert.Contains("<html", await _cluster.Http.GetStringAsync(server.Urls[0] + "/dashboard/"));
        Assert.Equal(HttpStatusCode.Unauthorized, (await _cluster.Http.GetAsync(server.Urls[0] + "/v1/graphs")).StatusCode);
    }

    [Fact]
    public async Task Through_a_gateway_every_grain_method_of_the_client_needs_a_key_and_no_other_can_be_called()
    {
        await using CoterieServer server = await InProcessServer.StartAsync(Guarded, new());
        Type[] contracts = [.. new[] { typeof(IGraphGrain), typeof(IShardGrain) }.SelectMany(type => type.Assembly.GetTypes())
            .Where(type => type.IsInterface && type.IsAssignableTo(typeof(IGrain)))];
        Assert.Contains(typeof(IShardGrain), contracts);
        foreach (string? key in Keys)
        {
            using IHost host = await ConnectAsync(options => options.Key = key);
            IGrainFactory grains = host.Services.GetRequiredService<IGrainFactory>();
            foreach ((Type contract, MethodInfo method) in contracts.SelectMany(
                type => type.GetMethods(), (type, method) => (type, method)))
            {
                object grain = contract switch
                {
                    _ when contract.IsAssignableTo(typeof(IGrainWithStringKey)) => grains.GetGrain(contract, $"{Guid.Empty:N}/rows/0"),
                    _ when contract.IsAssignableTo(typeof(IGrainWithGuidKey)) => grains.GetGrain(contract, Guid.Empty),
                    _ => grains.GetGrain(contract, 0L),
                };
                Exception? error =
                    await Record.ExceptionAsync(() => (Task)method.Invoke(grain, new object[method.GetParameters().Length])!);
                bool writes = contract == typeof(IImportGrain) || contract == typeof(ILargeEditGrain)
                    || contract == typeof(IEventTableGrain) || contract == typeof(IShortAppendGrain) || contract == typeof(IJobLabelGrain)
                    || (contract == typeof(IRetentionGrain) && method.Name != nameof(IRetentionGrain.GetRetentionAsync))
                    || contract == typeof(IPreviewGrain) || method.Name == nameof(IIndexGrain.IndexAsync)
                    || (contract != typeof(IExportGrain) && method.Name is "DeleteAsync" or "EditAsync" or "SubmitAsync" or "CancelAsync");
                string? expected = key switch
                {
                    _ when contract.Assembly != typeof(IGraphGrain).Assembly => ErrorCodes.Forbidden,
                    null or "wrong" => ErrorCodes.Unauthorized,
                    "read-key" when writes => ErrorCodes.Forbidden,
                    _ => null,
                };
                Assert.Equal((method.Name, key, expected),
                    (method.Name, key, error is CoterieException { Code: ErrorCodes.Unauthorized or ErrorCodes.Forbidden } refusal
                        ? refusal.Code
                        : null));
            }

            Assert.Equal(
                ErrorCodes.Forbidden,
                (await Assert.ThrowsAsync<CoterieException>(() => grains.GetGrain<IManagementGrain>(0).GetHosts(true))).Code);
            await host.StopAsync();
        }

        Outcome sample = await Shell.FinishAsync(Shell.Start(
            Path.Combine(AppContext.BaseDirectory.Replace("Coterie.Tests", "Coterie.Samples.Client"), "Coterie.Samples.Client"),
            [Files.Sample("karate.txt"), "1", $"localhost:{_gateway}"],
            ("COTERIE_API_KEY", "all-key")));
        Assert.Equal((0, "", 35), (sample.ExitCode, sample.Errors, sample.Lines.Length));
        Assert.StartsWith("The largest quasi-clique of 1 has 8 members", sample.Output);
    }

    [Fact]
    public async Task With_mutual_tls_only_holders_of_the_authoritys_certificates_get_in_and_http_can_be_https()
    {
        X509Certificate2 authority = Issue("authority", null);
        X509Certificate2 stranger = Issue("stranger", null);
        X509Certificate2 silo = Issue("silo", authority);
        X509Certificate2 client = Issue("client", authority);
        string certificate = _folder.Write("silo.crt", silo.ExportCertificatePem());
        string key = _folder.Write("silo.key", silo.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        string[] tls = ["--tls-certificate", certificate, "--tls-key", key, "--tls-authority", _folder.Write(
            "ca.crt", authority.ExportCertificatePem())];
        await _cluster.StartAsync(1, tls);
        await _cluster.StartSiloAsync(1, [.. tls, "--urls", "https://127.0.0.1:0"],
            ("Kestrel__Certificates__Default__Path", certificate), ("Kestrel__Certificates__Default__KeyPath", key));
        using HttpClient https =
            new(new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, shown, _, _) => silo.Equals(shown) });
        Assert.Contains("ready", await https.GetStringAsync(_cluster.Silos[1].Url + "/health/ready"));
        await _cluster.AwaitSilosAsync(0, 2);

        Assert.Equal(2, (await CallAsync(client)).Silos.Count);
        foreach (X509Certificate2? refused in new[] { null, Issue("client", stranger) })
        {
            Assert.Equal(ErrorCodes.Unavailable, (await Assert.ThrowsAsync<CoterieException>(() => CallAsync(refused))).Code);
        }

        Assert.Equal(2, (await CallAsync(client)).Silos.Count);

        async Task<ClusterInfo> CallAsync(X509Certificate2? own)
        {
            HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
            builder.Services.AddSingleton<IClientConnectionRetryFilter, OneAttempt>().AddCoterieClient(options =>
            {
                options.Gateways.Add(_cluster.Gateway(0));
                options.Certificate = own;
                options.Authority = own is null ? null : authority;
            });
            using IHost host = builder.Build();
            await host.StartAsync();
            return await host.Services.GetRequiredService<CoterieClient>().GetClusterAsync();
        }
    }

    [Theory]
    [InlineData("http://+:0", "127.0.0.1", false)]
    [InlineData("http://127.0.0.1:0;http://0.0.0.0:0", "127.0.0.1", false)]
    [InlineData("http://127.0.0.1:0", "192.0.2.1", false)]
    [InlineData("http://127.0.0.1:0", "127.0.0.1", true)]
    public void Listening_beyond_loopback_needs_a_key_or_permission(string urls, string siloAddress, bool kubernetes)
    {
        ServerSettings settings = new() { Urls = urls, SiloAddress = siloAddress, Kubernetes = kubernetes };
        Assert.Contains("open to other machines", Assert.Throws<CoterieException>(() => Listeners.Check(settings)).Message);
        Listeners.Check(settings with { ApiKey = "key" });
        Listeners.Check(settings with { AllowAnonymous = true });
    }

    public void Dispose()
    {
        _cluster.Dispose();
        _folder.Dispose();
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? authority)
    {
        ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new(
            $"CN={name}", key, HashAlgorithmName.SHA256)
        { CertificateExtensions = { new X509BasicConstraintsExtension(authority is null, false, 0, true) } };
        DateTimeOffset now = DateTimeOffset.UtcNow;
        return authority is null
            ? request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2))
            : request.Create(authority, now.AddDays(-1), now.AddDays(1), Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
    }

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Parameter();

    private Task<IHost> ConnectAsync(Action<CoterieClientOptions> configure) => _cluster.ConnectAsync(options =>
    {
        options.Gateways.Add($"127.0.0.1:{_gateway}");
        configure(options);
    });

    /// <summary>By default a client tries to connect for minutes, and only a time-out would show that it is refused.</summary>
    private sealed class OneAttempt : IClientConnectionRetryFilter
    {
        public Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken) => Task.FromResult(false);
    }
}
