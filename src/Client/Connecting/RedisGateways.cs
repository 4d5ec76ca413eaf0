using System.Net;
using System.Text.Json;
using Orleans.Messaging;
using StackExchange.Redis;

namespace Coterie.Client.Connecting;

/// <summary>
/// Finds the gateways in the membership table. Orleans's own provider writes when it starts, so a client could not
/// connect to free a full Redis.
/// </summary>
internal sealed class RedisGateways(
    ConfigurationOptions options, string clusterId, TimeSpan refreshPeriod) : IGatewayListProvider, IDisposable
{
    private ConnectionMultiplexer? _redis;

    public TimeSpan MaxStaleness => refreshPeriod;

    public bool IsUpdatable => true;

    public async Task InitializeGatewayListProvider() => _redis ??= await ConnectionMultiplexer.ConnectAsync(options);

    public async Task<IList<Uri>> GetGateways()
    {
        HashEntry[] table = await _redis!.GetDatabase().HashGetAllAsync(Connections.MembershipKey(clusterId));
        IEnumerable<HashEntry> silos = table.Where(field => field.Name != "Version");
        return [.. silos.Select(silo => FindGateway(JsonElement.Parse(silo.Value.ToString()))).OfType<Uri>()];
    }

    public void Dispose() => _redis?.Dispose();

    private static Uri? FindGateway(JsonElement member)
    {
        int port = member.GetProperty("ProxyPort").GetInt32();
        if (port == 0 || member.GetProperty("Status").GetInt32() != (int)SiloStatus.Active)
        {
            return null;
        }

        SiloAddress silo = SiloAddress.FromParsableString(member.GetProperty("SiloAddress").GetProperty("SiloAddress").ToString());
        return SiloAddress.New(new IPEndPoint(silo.Endpoint.Address, port), silo.Generation).ToGatewayUri();
    }
}
