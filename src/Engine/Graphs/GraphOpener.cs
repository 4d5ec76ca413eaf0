using System.Collections.Concurrent;
using Coterie.Algorithms;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Columns;
using Coterie.Engine.Names;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Graphs;

/// <summary>Opens leased versions on one engine. What has to be worked out for an edited version is worked out once, and cached.</summary>
public sealed class GraphOpener(BlockCache cache, IBlockStore blocks)
{
    // Requests that are still on their way need the versions just before the latest. Large changes take long, so fewer of those do.
    private const int MostVersionsBehind = 16;
    private const int FewestVersionsBehind = 3;
    private const long BytesBehind = 32 << 20;
    private const int VersionsLookedBack = 256;

    private static readonly TimeSpan Lingering = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<(ColumnId, int), Lazy<Task<object>>> _building = [];

    /// <summary>A view for one user at a time.</summary>
    internal async ValueTask<StoredGraph> OpenAsync(GraphContent content)
    {
        Manifest manifest = await ReadManifestAsync(content);
        long bytes = manifest.ResidentBytes;
        Func<Column, ColumnReader> open = column => cache.Open(column, bytes);
        if (content.Layers is not [.., var top])
        {
            return new(manifest, overlay: null, open);
        }

        ColumnId id = OverlaysOf(content);
        object overlay = cache.Find(id, top.Version)
            ?? await BuildOnceAsync(id, top.Version, async () => await BuildOverlayAsync(content, new(manifest, overlay: null, open)));
        return new(manifest, (Overlay)overlay, open);
    }

    /// <summary>A view that is only asked for runs of consecutive vertices, each once.</summary>
    internal IGraphView OpenForScan(OrderedGraph graph)
    {
        if (graph.Unchanged is not { Base: var manifest } stored)
        {
            return graph.Open();
        }

        return new StoredGraph(manifest, stored.Overlay, column => cache.OpenForScan(column, manifest.ResidentBytes));
    }

    /// <summary>For a version whose vertices have changed, this takes time and memory in proportion to their number.</summary>
    internal async ValueTask<OrderedGraph> OpenInNameOrderAsync(GraphContent content)
    {
        StoredGraph graph = await OpenAsync(content);
        int key = graph.Overlay?.LastChangeOfVertices ?? 0;
        ColumnId id = new(content.Base, key == 0 ? "order" : $"order/{BranchOf(content):N}");
        if (graph.Names.AreInOrder)
        {
            return new(graph, order: null);
        }

        object order = cache.Find(id, key) ?? await BuildOnceAsync(id, key, BuildOrderAsync);
        return new(graph, (VertexOrder)order);

        async Task<object> BuildOrderAsync()
        {
            VertexOrder built = await VertexOrder.BuildAsync(graph.Reopen(), blocks);
            cache.Add(id, key, built, built.Bytes);
            return built;
        }
    }

    /// <summary>The part of the version that a job is limited to, or all of it for null.</summary>
    internal ValueTask<OrderedGraph> OpenInNameOrderAsync(GraphContent content, StoredBundle? scope) =>
        scope is null ? OpenInNameOrderAsync(content) : OpenPartAsync(content, scope);

    internal async ValueTask<Scope> ReadScopeAsync(StoredBundle stored)
    {
        return (Scope)(cache.Find(stored.Column, 0) ?? await BuildOnceAsync(stored.Column, 0, LoadAsync));

        async Task<object> LoadAsync()
        {
            Scope scope = Scope.Load(await stored.ReadAsync(blocks));
            cache.Add(stored.Column, 0, scope, scope.Bytes);
            return scope;
        }
    }

    /// <summary>Something that follows from stored data alone. Callers share the work, and the cache keeps it if it has room.</summary>
    internal async ValueTask<T> DeriveAsync<T>(ColumnId id, Func<Task<T>> derive, Func<T, long> bytesOf)
        where T : class
    {
        if (cache.Find(id, 0) is not T derived)
        {
            derived = await cache.Loads.GetAsync((id, 0), derive);
            cache.Add(id, 0, derived, bytesOf(derived));
        }

        return derived;
    }

    internal async ValueTask<AttributeReader> OpenAttributesAsync(GraphContent content, StoredBundle? scope = null)
    {
        AttributeManifest? stored = await ReadAttributeManifestAsync(content);
        OrderedGraph whole = await OpenInNameOrderAsync(content);
        OrderedGraph graph = scope is null ? whole : whole.Within(await ReadScopeAsync(scope));
        return new(graph, stored?.Columns ?? [], OpenRows(stored), await SideSplit.FindAsync(stored?.Sides, whole.OpenNames));
    }

    /// <summary>Those of the vertices that have no stored attributes. This reads only their rows.</summary>
    internal async ValueTask<int[]> FindWithoutAttributesAsync(GraphContent content, int[] numbers)
    {
        if (OpenRows(await ReadAttributeManifestAsync(content)) is not { } rows)
        {
            return numbers;
        }

        await rows.LoadAsync(Array.FindAll(numbers, number => number < rows.Column.Rows));
        int[] without = Array.FindAll(numbers, number => number >= rows.Column.Rows || rows[number].IsEmpty);
        rows.Release();
        return without;
    }

    /// <summary>The names of the sides of a two-mode graph, that of the sources first. Null for any other graph.</summary>
    internal async ValueTask<string[]?> ReadSidesAsync(GraphContent content) => (await ReadAttributeManifestAsync(content))?.Sides;

    internal async ValueTask<Manifest> ReadManifestAsync(GraphContent content) =>
        await Documents.ReadAsync(blocks, cache, content.Base, () => GraphJson.Default.Manifest);

    /// <summary>The sums of a version, which cost less than opening it.</summary>
    internal async ValueTask<Totals> ReadTotalsAsync(GraphContent content)
    {
        if (content.Layers is not [.., var top])
        {
            Manifest manifest = await ReadManifestAsync(content);
            return manifest.Totals;
        }

        if (cache.Find(OverlaysOf(content), top.Version) is Overlay overlay)
        {
            return overlay.Totals;
        }

        return (await Patch.ReadAsync(top, blocks)).Totals;
    }

    internal async ValueTask<VertexSetId> IdentifyVerticesAsync(GraphContent content)
    {
        Totals totals = await ReadTotalsAsync(content);
        return new(content.Import, totals.Numbers, totals.Vertices);
    }

    /// <summary>Caches the overlay of a committed version.</summary>
    /// <param name="parent">What it was made from. That shares most of its memory, and now counts only for the rest.</param>
    internal void Keep(GraphContent content, Overlay overlay, Overlay? parent)
    {
        ColumnId id = OverlaysOf(content);
        if (parent is not null)
        {
            cache.Forget(id, parent.Version);
            cache.Add(id, parent.Version, parent, overlay.BytesMadeAnew);
            int behind = (int)Math.Clamp(BytesBehind / (1 + overlay.BytesMadeAnew), FewestVersionsBehind, MostVersionsBehind);
            for (int version = parent.Version - MostVersionsBehind; version < overlay.Version - behind; version++)
            {
                cache.Forget(id, version);
            }
        }

        cache.Add(id, overlay.Version, overlay, overlay.Bytes);
        RetireReplacedParts(content, overlay.Version);
    }

    /// <summary>
    /// Within a branch, a version's number says what it holds. Without a known branch, a version shares nothing with
    /// others.
    /// </summary>
    private static Guid BranchOf(GraphContent content) => content.Branch ?? content.Layers[^1].Write;

    private static ColumnId OverlaysOf(GraphContent content) => new(content.Base, $"overlay/{BranchOf(content):N}");

    /// <summary>A graph that keeps changing would otherwise fill the cache with the bases and indexes that it has left behind.</summary>
    private void RetireReplacedParts(GraphContent content, int version)
    {
        ColumnId id = new(content.Import, "newest-parts");
        NewestParts now = new(version, content.Base, content.Index?.Id);
        if (cache.Find(id, 0) is NewestParts before)
        {
            if (before.Version > version)
            {
                return;
            }

            if (before.Base != now.Base)
            {
                cache.Retire(before.Base);
            }

            if (before.Index is { } index && index != now.Index)
            {
                cache.Retire(index);
            }
        }

        cache.Forget(id, 0);
        cache.Add(id, 0, now, bytes: 0);
    }

    private async ValueTask<AttributeManifest?> ReadAttributeManifestAsync(GraphContent content) =>
        content.Attributes is { } write ? await Documents.ReadAsync(blocks, cache, write, () => GraphJson.Default.AttributeManifest) : null;

    // Attributes are read once from end to end, so only a small column is worth the place of a graph's rows in the cache.
    private ColumnReader? OpenRows(AttributeManifest? stored) =>
        stored is { Rows.Rows: > 0 } ? cache.Open(stored.Rows, togetherWith: long.MaxValue) : null;

    private async ValueTask<OrderedGraph> OpenPartAsync(GraphContent content, StoredBundle scope) =>
        (await OpenInNameOrderAsync(content)).Within(await ReadScopeAsync(scope));

    private async Task<Overlay> BuildOverlayAsync(GraphContent content, StoredGraph bare)
    {
        int version = content.Layers[^1].Version;
        ColumnId id = OverlaysOf(content);
        Overlay? parent = Enumerable.Range(1, Math.Min(VersionsLookedBack, version))
            .Select(back => cache.Find(id, version - back) as Overlay)
            .FirstOrDefault(found => found is not null);

        // A layer may repeat changes that the parent or the base has already, which does no harm.
        IEnumerable<ContentLayer> newer = content.Layers.Where(layer => layer.Version > (parent?.Version ?? 0));
        Patch[] patches = await Task.WhenAll(newer.Select(layer => Patch.ReadAsync(layer, blocks)));
        Overlay overlay = await Overlay.ApplyAsync(bare.With(parent), Patch.Fold(patches), version);
        Keep(content, overlay, parent);
        return overlay;
    }

    /// <summary>What the cache has no room for lingers here, so that it is not built again for every request.</summary>
    private Task<object> BuildOnceAsync(ColumnId id, int key, Func<Task<object>> build)
    {
        return _building.GetOrAdd((id, key), _ => new(() => Task.Run(BuildAsync))).Value;

        async Task<object> BuildAsync()
        {
            TimeSpan stay = TimeSpan.Zero;
            try
            {
                object built = await build();
                stay = cache.Find(id, key) is null ? Lingering : stay;
                return built;
            }
            finally
            {
                _ = Task.Delay(stay).ContinueWith(
                    _ => _building.TryRemove((id, key), out Lazy<Task<object>>? _), TaskContinuationOptions.ExecuteSynchronously);
            }
        }
    }

    private sealed record NewestParts(int Version, Guid Base, Guid? Index);
}
