using System.Net;
using Coterie.Client.Connecting;
using Coterie.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Coterie;

public static class CoterieClientExtensions
{
    private static readonly TimeSpan GatewayRefreshPeriod = TimeSpan.FromSeconds(5);

    /// <summary>Registers <see cref="CoterieClient"/>, and an Orleans client for it if the options say where the cluster is.</summary>
    public static IServiceCollection AddCoterieClient(this IServiceCollection services, Action<CoterieClientOptions>? configure = null)
    {
        CoterieClientOptions options = new();
        configure?.Invoke(options);
        if (options.Gateways.Count > 0 || options.Redis is not null)
        {
            services.AddOrleansClient(client => Connect(client, options));
        }

        if (options.Key is { } key)
        {
            services.AddSingleton<IOutgoingGrainCallFilter>(new KeySender(key));
        }

        services.TryAddSingleton(provider => new CoterieClient(provider.GetRequiredService<IGrainFactory>()));
        services.TryAddSingleton<ICoterie>(provider => provider.GetRequiredService<CoterieClient>());
        return services;
    }

    /// <inheritdoc cref="AddCoterieClient(IServiceCollection, Action{CoterieClientOptions})"/>
    public static IClientBuilder AddCoterieClient(this IClientBuilder client, Action<CoterieClientOptions>? configure = null) =>
        client.ConfigureServices(services => services.AddCoterieClient(configure));

    private static void Connect(IClientBuilder client, CoterieClientOptions options)
    {
        if (options.Redis is { } redis)
        {
            client.Services.AddSingleton<IGatewayListProvider>(_ => new RedisGateways(Connections.ParseRedis(redis), options.ClusterId, GatewayRefreshPeriod));
        }
        else
        {
            client.UseStaticClustering([.. options.Gateways.SelectMany(Resolve)]);
        }

        if (options.Certificate is not null || options.Authority is not null)
        {
            client.UseTls(tls => Connections.TrustOnly(
                tls,
                options.Authority ?? throw new ArgumentException("Mutual TLS needs the authority too.", nameof(options)),
                options.Certificate ?? throw new ArgumentException("Mutual TLS needs a certificate too.", nameof(options))));
        }

        // A call that was in a gateway when it died shows only as a time-out, and a gateway that has come back should soon be tried again.
        client.AddActivityPropagation()
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (options.ClusterId, Connections.ServiceId))
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(10))
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = GatewayRefreshPeriod);
    }

    private static IEnumerable<IPEndPoint> Resolve(string gateway) =>
        Uri.TryCreate("tcp://" + gateway, UriKind.Absolute, out Uri? address) && address.Port > 0
            ? Dns.GetHostAddresses(address.DnsSafeHost).OrderBy(ip => ip.AddressFamily)
                .GroupBy(ip => ip.AddressFamily).First().Select(ip => new IPEndPoint(ip, address.Port))
            : throw new ArgumentException($"A gateway is host:port, not '{gateway}'.", nameof(gateway));

    private sealed class KeySender(string key) : IOutgoingGrainCallFilter
    {
        public async Task Invoke(IOutgoingGrainCallContext context)
        {
            RequestContext.Set(NeedsAttribute.KeyEntry, key);
            await context.Invoke();
        }
    }
}
