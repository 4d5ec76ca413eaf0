using System.Net;
using Orleans.Configuration;

namespace Coterie.Silo;

internal static class Clustering
{
    // Part of every storage key, so it must never change.
    private const string ServiceId = "coterie";

    public static ISiloBuilder RunAlone(this ISiloBuilder silo, ServerSettings settings)
    {
        // A lone silo never calls itself, so the port that it advertises need not be the free one that it gets.
        IPEndPoint advertised = new(IPAddress.Loopback, settings.SiloPort ?? EndpointOptions.DEFAULT_SILO_PORT);
        return silo
            .UseDevelopmentClustering(advertised)
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (settings.ClusterId, ServiceId))
            .Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (advertised.Address, advertised.Port, settings.GatewayPort ?? 0);
                endpoints.SiloListeningEndpoint = new(IPAddress.Loopback, settings.SiloPort ?? 0);
            });
    }
}
