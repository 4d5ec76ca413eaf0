using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Coterie.Client.Connecting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Coterie.Tests.Operations;

public class RedisConnectionTests
{
    [Theory]
    [InlineData("redis://:a,b@host", null, "a,b")]
    [InlineData("redis://user:p@s:s/w#o?r=d@host:7000/2", "user", "p@s:s/w#o?r=d")]
    [InlineData("rediss://only%2Cpassword@host", null, "only,password")]
    [InlineData("host,password=a://b", null, "a://b")]
    [InlineData("redis://host", null, null)]
    public void A_password_may_hold_any_sign(string connection, string? user, string? password)
    {
        var options = Connections.ParseRedis(connection);
        Assert.Equal((user, password), (options.User, options.Password));
        Assert.Equal("host", Assert.IsType<System.Net.DnsEndPoint>(Assert.Single(options.EndPoints)).Host);
        Assert.Equal(connection.StartsWith("rediss", StringComparison.Ordinal), options.Ssl);
    }

    [Theory]
    [InlineData("redis://:hidden,secret@ADDRESS", "the password is missing or wrong")]
    [InlineData(":hidden,secret@ADDRESS", "must be host:port")]
    [InlineData("hidden-secret@ADDRESS", "must be host:port")]
    [InlineData("ADDRESS,password=hidden,secret!", "must be host:port")]
    [InlineData("redis://ADDRESS,password=hidden-secret", "must be host:port")]
    public async Task No_error_shows_a_password(string connection, string cause)
    {
        using RedisProcess redis = await new RedisProcess().StartAsync("--requirepass", "another");
        Outcome outcome = await ServeAsync(connection.Replace("ADDRESS", redis.Address));
        Assert.Contains(cause, outcome.Errors);
        Assert.DoesNotMatch("hidden|secret", outcome.Errors);
    }

    [Fact]
    public async Task An_untrusted_certificate_is_named_as_the_cause_and_the_advice_mends_it()
    {
        using RedisProcess redis = new();
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 own = new CertificateRequest("CN=store", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        string certificate = redis.Folder.Write("redis.crt", own.ExportCertificatePem());
        string keyFile = redis.Folder.Write("redis.key", key.ExportPkcs8PrivateKeyPem());
        int port = Shell.FreePort();
        await redis.StartAsync(
            "--tls-port", $"{port}", "--tls-cert-file", certificate, "--tls-key-file", keyFile, "--tls-auth-clients", "no");

        Outcome untrusted = await ServeAsync($"rediss://127.0.0.1:{port}");
        Assert.Contains("certificate is not trusted", untrusted.Errors);
        Assert.DoesNotContain("password", untrusted.Errors);

        using ServerProcess silo = await ServerProcess.StartAsync(
            ["--redis", $"127.0.0.1:{port},ssl=true,sslHost=store"], ("SSL_CERT_FILE", certificate));
        await silo.InsistAsync("PUT g", "a b");
    }

    [Fact]
    public async Task A_client_with_the_Redis_provider_of_Orleans_reads_the_membership_table()
    {
        using ProcessCluster cluster = new();
        await cluster.StartAsync(1);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.Configure<ConsoleLifetimeOptions>(console => console.SuppressStatusMessages = true);
        builder.UseOrleansClient(client => client.UseRedisClustering(cluster.Redis.Address).AddCoterieClient()
            .Configure<ClusterOptions>(options =>
            {
                options.ClusterId = "coterie";
                options.ServiceId = "coterie";
            }));
        using IHost host = builder.Build();
        await host.StartAsync();
        Assert.Single((await host.Services.GetRequiredService<CoterieClient>().GetClusterAsync()).Silos);
    }

    private static Task<Outcome> ServeAsync(string redis) => Shell.RunAsync("serve", "--urls", "http://127.0.0.1:0", "--redis", redis);
}
