using System.Collections.Concurrent;
using System.Text;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Names;
using Coterie.Engine.Sharding;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Searches;

/// <summary>Finds the community shards of the graphs that this engine cannot cache. No search waits for their writing.</summary>
internal sealed class ShardOpener(EngineContext engine)
{
    private const int MostSeedsRouted = 1 << 16;
    private const int SeedsPerRun = 32;
    private const int RunsAtOnce = 16;

    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan PauseAfterDamage = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan ForgottenAfter = TimeSpan.FromMinutes(15);

    private readonly ConcurrentDictionary<Guid, Known> _bases = [];

    /// <summary>Null if the graph fits the cache, or has no shards yet.</summary>
    public ValueTask<CommunityShards?> OpenAsync(GraphLease lease, StoredGraph graph) =>
        graph.IsResident || !graph.Base.WantsShards(engine.Settings.CacheSize) ? default : OpenAsync(lease);

    /// <summary>The base still has every row, so searches go back to it for a while.</summary>
    public void Distrust(GraphLease lease, Exception damage)
    {
        engine.Logger.ShardingFailed(damage, lease.Graph);
        _bases[lease.Content.Base] = new(lease.Graph, lease.Version, engine.Time.GetUtcNow() + PauseAfterDamage);
    }

    /// <inheritdoc cref="SearchEngine.FindOwnersAsync"/>
    public async Task<string[]> FindOwnersAsync(GraphLease lease, StoredGraph graph, string[] seeds)
    {
        string[] owners = Array.ConvertAll(seeds, _ => "");
        if (seeds.Length > MostSeedsRouted || await OpenAsync(lease, graph) is not { } shards)
        {
            return owners;
        }

        // In name order, a block of names is read once for all its seeds even where the cache cannot keep it.
        byte[][] names = Array.ConvertAll(seeds, seed => Encoding.UTF8.GetBytes(seed ?? ""));
        Comparer<byte[]> nameOrder = Comparer<byte[]>.Create((first, second) => NameOrder.Compare(first, second));
        IEnumerable<int[]> runs = Enumerable.Range(0, seeds.Length).OrderBy(seed => names[seed], nameOrder).Chunk(SeedsPerRun);
        await Parallel.ForEachAsync(runs, new ParallelOptions { MaxDegreeOfParallelism = RunsAtOnce }, async (run, _) =>
        {
            VertexNames lookup = graph.ReadFrom(shards).Names;
            foreach (int seed in run)
            {
                owners[seed] = shards.OwnerOf(await lookup.FindAsync(names[seed])) ?? "";
            }
        });
        return owners;
    }

    /// <summary>Of the graphs that have lately been searched here.</summary>
    public HeldShards[] Describe()
    {
        ForgetIdle();
        IEnumerable<Known> newest = _bases.Values.Where(known => known.Map is not null)
            .GroupBy(known => known.Graph, (_, bases) => bases.MaxBy(known => known.Version)!);
        return [.. newest.Select(Describe).OfType<HeldShards>().OrderBy(held => held.Graph, StringComparer.Ordinal)];
    }

    /// <summary>Null if the cache has let go of the map.</summary>
    private HeldShards? Describe(Known known)
    {
        if (known.Shards?.TryGetTarget(out CommunityShards? shards) != true)
        {
            return null;
        }

        ShardMap map = shards!.Map;
        int[] own = [.. Enumerable.Range(0, map.Starts.Length).Where(shard => shards.Owners.IsOwn(map.Starts[shard]))];
        long vertices = own.Sum(shard => (long)map.Column.EndOf(map.EndOf(shard) - 1) - map.Column.Firsts[map.Starts[shard]]);
        return new(known.Graph, own, map.Starts.Length, vertices, engine.Cache.BytesOf(map.Column.Id));
    }

    private async ValueTask<CommunityShards?> OpenAsync(GraphLease lease)
    {
        DateTimeOffset now = engine.Time.GetUtcNow();
        Known known = _bases.GetOrAdd(lease.Content.Base, _ => new(lease.Graph, lease.Version, askFrom: now));
        if (now >= known.AskFrom)
        {
            await AskOwnerAsync(lease, known, now);
        }

        if (known.Map is not { } stored)
        {
            return null;
        }

        string[] silos = engine.Membership.LiveAddresses();
        CommunityShards? shards = engine.Cache.Find(stored.Column, 0) as CommunityShards;
        if (shards is null || !shards.Owners.Silos.SequenceEqual(silos))
        {
            ShardMap map = shards?.Map ?? await engine.Cache.Loads.GetAsync((stored.Column, 0), () => LoadAsync(stored));
            shards = new(new(map, silos, engine.Membership.OwnAddress), engine.Shards, engine.Peers.ShardHolder, engine.Time);
            engine.Cache.Forget(stored.Column, 0);
            engine.Cache.Add(stored.Column, 0, shards, map.Bytes);
        }

        known.Shards ??= new(shards);
        known.Shards.SetTarget(shards);
        return shards;
    }

    private async Task<ShardMap> LoadAsync(StoredBundle stored) => ShardMap.Load(await stored.ReadAsync(engine.Blocks));

    /// <summary>Known shards are asked for again too, which keeps them for as long as their base is leased.</summary>
    private async Task AskOwnerAsync(GraphLease lease, Known known, DateTimeOffset now)
    {
        // Other searches go on with what is known meanwhile.
        known.AskFrom = now + (known.Map is null ? AskAgainAfter : EngineSettings.LeaseTerm / 4);
        try
        {
            known.Map = await engine.Peers.Graph(lease.Graph).FindShardsAsync(lease.Content.Base) ?? known.Map;
        }
        catch (Exception error) when (error is CoterieException or TimeoutException || TransientException.Covers(error))
        {
            // The owner or its store is away, and cached rows can still be searched.
        }

        ForgetIdle();
    }

    private void ForgetIdle()
    {
        foreach (KeyValuePair<Guid, Known> idle in _bases.Where(entry => entry.Value.AskFrom + ForgottenAfter < engine.Time.GetUtcNow()))
        {
            _bases.TryRemove(idle);
        }
    }

    private sealed class Known(string graph, int version, DateTimeOffset askFrom)
    {
        public string Graph => graph;

        /// <summary>One that has this base.</summary>
        public int Version => version;

        public DateTimeOffset AskFrom { get; set; } = askFrom;

        public StoredBundle? Map { get; set; }

        /// <summary>The cache decides how long they stay.</summary>
        public WeakReference<CommunityShards>? Shards { get; set; }
    }
}
