using System.Net;
using System.Net.Sockets;
using Orleans.Messaging;

namespace Coterie.Client.Connecting;

/// <summary>
/// Gateways given as <c>host:port</c>. The names are looked up each time, since a cluster that is down may have no
/// address.
/// </summary>
internal sealed class NamedGateways : IGatewayListProvider
{
    private readonly Uri[] _gateways;

    /// <exception cref="ArgumentException">One of them is not <c>host:port</c>.</exception>
    public NamedGateways(IEnumerable<string> gateways, TimeSpan refreshPeriod)
    {
        _gateways = [.. gateways.Select(Parse)];
        MaxStaleness = refreshPeriod;
    }

    public TimeSpan MaxStaleness { get; }

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        Uri[][] found = await Task.WhenAll(_gateways.Select(ResolveAsync));
        Uri[] all = [.. found.SelectMany(addresses => addresses)];

        // After a failure Orleans keeps the list that it has, which an empty one would replace.
        return all.Length > 0 ? all : throw new OrleansException($"No address is known for the gateway {_gateways[0].Authority}.");
    }

    private static Uri Parse(string gateway) => Uri.TryCreate("tcp://" + gateway, UriKind.Absolute, out Uri? address) && address.Port > 0
        ? address
        : throw new ArgumentException($"A gateway is host:port, not '{gateway}'.", nameof(gateway));

    /// <summary>The addresses of one family only, IPv4 if there are any, since the others lead to the same silos.</summary>
    private static async Task<Uri[]> ResolveAsync(Uri gateway)
    {
        try
        {
            IPAddress[] addresses = await Dns.GetHostAddressesAsync(gateway.DnsSafeHost);
            AddressFamily family = addresses.Select(address => address.AddressFamily).DefaultIfEmpty().Min();
            return
            [
                .. addresses
                    .Where(address => address.AddressFamily == family)
                    .Select(address => new IPEndPoint(address, gateway.Port).ToGatewayUri()),
            ];
        }
        catch (SocketException)
        {
            return [];
        }
    }
}
