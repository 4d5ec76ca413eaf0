using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Coterie.Client.Connecting;
using Coterie.Engine.Storage;
using Coterie.Formats;
using Coterie.Silo.Blocks;
using Coterie.Silo.Keys;
using Coterie.Silo.Membership;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;
using k8s;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace Coterie.Silo.Hosting;

/// <summary>How a silo finds the others, and how they and .NET clients reach it.</summary>
internal static class Clustering
{
    public static ISiloBuilder RunAlone(this ISiloBuilder silo, ServerSettings settings)
    {
        // A lone silo never calls itself, so the port that it advertises need not be the free one that it gets.
        IPEndPoint advertised = new(AddressOf(settings), settings.SiloPort ?? EndpointOptions.DEFAULT_SILO_PORT);
        return silo.UseDevelopmentClustering(advertised)
            .Listen(settings, advertised)
            .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new(IPAddress.Loopback, settings.SiloPort ?? 0));
    }

    public static ISiloBuilder JoinThrough(this ISiloBuilder silo, RedisLink redis, ServerSettings settings)
    {
        silo.Services
            .AddSingleton(redis)
            .AddSingleton(services => new RedisReplicas(
                redis, settings.RedisReplicas, services.GetRequiredService<ILogger<RedisReplicas>>()))
            .AddSingleton<RedisWatch>()
            .AddSingleton<BlockWatch>()
            .AddSingleton<RedisMembership>()
            .AddSingleton<IMembershipTable>(services => services.GetRequiredService<RedisMembership>())
            .AddSingleton<IRecordStore>(services => services.GetRequiredService<RedisRecordStore>())
            .AddSingleton(services => new RedisRecordStore(
                redis, services.GetRequiredService<RedisReplicas>(), services.GetRequiredService<RedisMembership>().DemandMemberAsync));
        if (settings.Blocks is not null)
        {
            silo.Services.AddS3Blocks(S3Address.Parse(settings.Blocks));
        }

        // Orleans's defaults take 13 s to fail over and 106 s to start after all silos were killed. Probes of 1 s vote a busy silo dead.
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.MinProbeTimeout = TimeSpan.FromSeconds(2);
            membership.ProbeTimeout = TimeSpan.FromSeconds(2);
            membership.MaxProbeTimeout = TimeSpan.FromSeconds(3);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(4);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        });
        IPAddress address = AddressOf(settings);
        silo.Listen(settings, new(address, settings.SiloPort ?? FreePort(address)));
        return settings.Kubernetes ? silo.RunInPod() : silo;
    }

    public static ISiloBuilder Guard(this ISiloBuilder silo, ServerSettings settings)
    {
        silo.Services
            .AddSingleton<SiloSecret>()
            .AddSingleton<AccessKeys>()
            .AddHostedService(services => services.GetRequiredService<AccessKeys>())
            .AddSingleton<AuditLog>()
            .AddSingleton<ClientCalls>()
            .AddSingleton<GrainGuard>()
            .AddSingleton<IIncomingGrainCallFilter>(services => services.GetRequiredService<GrainGuard>())
            .AddSingleton<IOutgoingGrainCallFilter>(services => services.GetRequiredService<GrainGuard>());
        if ((settings.TlsCertificate ?? settings.TlsAuthority ?? settings.TlsKey) is null)
        {
            return silo;
        }

        (X509Certificate2 authority, X509Certificate2 own) = LoadCertificates(settings);
        return silo.UseTls(tls => Connections.TrustOnly(tls, authority, own));
    }

    private static ISiloBuilder Listen(this ISiloBuilder silo, ServerSettings settings, IPEndPoint advertised) => silo
        .Configure<ClusterOptions>(cluster =>
        {
            cluster.ClusterId = settings.ClusterId;
            cluster.ServiceId = Connections.ServiceId;
        })
        .Configure<EndpointOptions>(endpoints =>
        {
            endpoints.SiloPort = advertised.Port;
            endpoints.GatewayPort = settings.GatewayPort ?? 0;
            if (!settings.Kubernetes)
            {
                endpoints.AdvertisedIPAddress = advertised.Address;
            }
        });

    private static ISiloBuilder RunInPod(this ISiloBuilder silo) => silo.UseKubernetesHosting(hosting => hosting.Configure(pod =>
    {
        if (Environment.GetEnvironmentVariable("KUBECONFIG") is { Length: > 0 } file)
        {
            pod.GetClientConfiguration = () => KubernetesClientConfiguration.BuildConfigFromConfigFile(file);
        }
    }));

    private static IPAddress AddressOf(ServerSettings settings)
    {
        string given = settings.SiloAddress;
        if (given == "auto")
        {
            return OwnAddress();
        }

        if (IPAddress.TryParse(given, out IPAddress? address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any))
        {
            return address;
        }

        throw new CoterieException(
            ErrorCodes.InvalidOption, $"--silo-address must be one of this machine's IP addresses or auto, not {SafeText.Quote(given)}.");
    }

    private static IPAddress OwnAddress() =>
        Dns.GetHostAddresses(Dns.GetHostName(), AddressFamily.InterNetwork).OrderBy(IPAddress.IsLoopback).First();

    private static int FreePort(IPAddress address)
    {
        using Socket probe = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(address, 0));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }

    private static (X509Certificate2 Authority, X509Certificate2 Own) LoadCertificates(ServerSettings settings)
    {
        if (settings.TlsCertificate is null || settings.TlsAuthority is null)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, "Mutual TLS needs both --tls-certificate and --tls-authority.");
        }

        try
        {
            return (X509CertificateLoader.LoadCertificateFromFile(settings.TlsAuthority),
                X509Certificate2.CreateFromPemFile(settings.TlsCertificate, settings.TlsKey));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, $"Cannot load the TLS certificates: {error.Message}");
        }
    }
}
