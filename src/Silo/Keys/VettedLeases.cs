using System.Collections.Concurrent;
using Coterie.Contracts.Graphs;
using Coterie.Engine.Hosting;

namespace Coterie.Silo.Keys;

/// <summary>Has a graph's owner vouch for each lease that a client sends. Data never changes its graph, so once is enough.</summary>
internal sealed class VettedLeases
{
    private const int MostRemembered = 4096;

    // A record compares its arrays by reference, so the key has no layers, and they are compared beside it.
    private readonly ConcurrentDictionary<GraphLease, GraphLease> _vetted = [];

    public async ValueTask<GraphLease> VetAsync(IPeers peers, GraphLease lease)
    {
        if (lease is not { Graph: not null, Content.Layers: not null })
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, "A lease names a graph and its content.");
        }

        GraphLease key = lease with { Content = lease.Content with { Layers = Array.Empty<ContentLayer>() } };
        if (_vetted.TryGetValue(key, out GraphLease? known) && known.Content.Layers.SequenceEqual(lease.Content.Layers))
        {
            return known;
        }

        GraphLease vetted = await peers.Graph(GraphName.Checked(lease.Graph)).VetAsync(lease);
        if (_vetted.Count >= MostRemembered)
        {
            _vetted.Clear();
        }

        _vetted[key] = vetted;
        return vetted;
    }
}
