using Coterie.Client.Connecting;
using Coterie.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Coterie;

public static class CoterieClientExtensions
{
    private static readonly TimeSpan GatewayRefreshPeriod = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Registers <see cref="CoterieClient"/>, also as <see cref="ICoterie"/>, and an Orleans client for it if the options say where
    /// the cluster is. The host then starts even if the cluster cannot be reached, and calls fail as unavailable until it can.
    /// </summary>
    public static IServiceCollection AddCoterieClient(this IServiceCollection services, Action<CoterieClientOptions>? configure = null)
    {
        CoterieClientOptions options = new();
        configure?.Invoke(options);
        if (options.Gateways.Count > 0 || options.Redis is not null)
        {
            AddOrleansClient(services, options);
        }

        if (options.Key is { } key)
        {
            services.AddSingleton<IOutgoingGrainCallFilter>(new KeySender(key));
        }

        services.TryAddSingleton(provider => new CoterieClient(provider.GetRequiredService<IGrainFactory>())
        {
            Connection = provider.GetService<ClusterConnection>(),
            Time = options.Time,
        });
        services.TryAddSingleton<ICoterie>(provider => provider.GetRequiredService<CoterieClient>());
        return services;
    }

    /// <inheritdoc cref="AddCoterieClient(IServiceCollection, Action{CoterieClientOptions})"/>
    public static IClientBuilder AddCoterieClient(this IClientBuilder client, Action<CoterieClientOptions>? configure = null) =>
        client.ConfigureServices(services => services.AddCoterieClient(configure));

    /// <summary>Puts a <see cref="ClusterConnection"/> in place of the hosted service that Orleans adds, and has it start that.</summary>
    private static void AddOrleansClient(IServiceCollection services, CoterieClientOptions options)
    {
        bool hadClient = services.Any(service => service.ServiceType == typeof(IClusterClient));
        if (!hadClient)
        {
            services.TryAddSingleton<IClientConnectionRetryFilter>(provider => provider.GetRequiredService<ClusterConnection>());
        }

        ServiceDescriptor[] before = [.. services];
        services.AddOrleansClient(client => Connect(client, options));
        if (hadClient)
        {
            // Whoever added that client decides how it starts.
            return;
        }

        services.Remove(services.Except(before).First(service => service is { ImplementationFactory: not null, IsKeyedService: false }
            && service.ServiceType == typeof(IHostedService)));
        services.AddSingleton(provider => new ClusterConnection(
            () => (IHostedService)provider.GetRequiredService<IClusterClient>(),
            options.Time,
            provider.GetRequiredService<ILogger<CoterieClient>>()));
        services.AddHostedService(provider => provider.GetRequiredService<ClusterConnection>());
    }

    private static void Connect(IClientBuilder client, CoterieClientOptions options)
    {
        if (options.Redis is { } redis)
        {
            client.Services.AddSingleton<IGatewayListProvider>(
                _ => new RedisGateways(Connections.ParseRedis(redis), options.ClusterId, GatewayRefreshPeriod));
        }
        else
        {
            client.Services.AddSingleton<IGatewayListProvider>(new NamedGateways(options.Gateways, GatewayRefreshPeriod));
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
            .Configure<ClusterOptions>(cluster =>
            {
                cluster.ClusterId = options.ClusterId;
                cluster.ServiceId = Connections.ServiceId;
            })
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(10))
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = GatewayRefreshPeriod);
    }

    private sealed class KeySender(string key) : IOutgoingGrainCallFilter
    {
        public async Task Invoke(IOutgoingGrainCallContext context)
        {
            RequestContext.Set(NeedsAttribute.KeyEntry, key);
            await context.Invoke();
        }
    }
}
