using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>Looks the communities of some seeds up in an index, as they are in the version that is searched.</summary>
internal sealed class SeedCommunities
{
    private readonly SetMeter _meter = new();
    private readonly IndexMender _mender = new();
    private readonly Dictionary<int, int> _seedsByNode = [];
    private Search _search = null!;
    private IndexedVersion _version = null!;

    /// <summary>Those of the seeds that have one.</summary>
    public List<int> Homes { get; } = [];

    private CommunityIndex Index => _version.Index;

    public async ValueTask StartAsync(Search search, IndexedVersion version)
    {
        _search = search;
        _version = version;
        Homes.Clear();
        _seedsByNode.Clear();
        await search.Graph.LoadRowsAsync(search.Seeds);
        foreach (int seed in search.Seeds)
        {
            int home = version.Edits is null ? Index.HomeOf(seed) : _mender.HomeOf(search.Graph, Index, seed);
            for (int node = home; node != Labels.None; node = Index.ParentOf(node))
            {
                _seedsByNode[node] = SeedsIn(node) + 1;
            }

            if (home != Labels.None)
            {
                Homes.Add(home);
            }
        }
    }

    public int SeedsIn(int node) => _seedsByNode.GetValueOrDefault(node);

    /// <summary>The nodes that hold most of the seeds, each within the next.</summary>
    public int[] ListChain() => [.. _seedsByNode.Keys.Where(node => 2 * SeedsIn(node) > Homes.Count).Order()];

    /// <summary>The node's community, with the seeds that it lacks.</summary>
    /// <param name="asBuilt">Whether to take no notice of edits. The node must then have figures.</param>
    public async ValueTask<MeasuredSet> OpenAsync(int node, bool asBuilt)
    {
        if (_version.Edits is not null && !asBuilt)
        {
            return await UniteAsync([node]);
        }

        SetSums figures = Index.FiguresOf(node)
            ?? (await _meter.MeasureAsync(_search.Graph, Index.MembersOf(node), Index.Weighting)).Figures;
        return await ExtendAsync(new([], figures, Index, node), _search.Seeds);
    }

    /// <summary>These nodes' communities with the seeds. Of one that edits have cut up, only the pieces at the seeds count.</summary>
    public async ValueTask<MeasuredSet> UniteAsync(int[] nodes)
    {
        List<MeasuredSet> parts = [];
        foreach (int node in nodes)
        {
            if (_version.Edits is null)
            {
                parts.Add(new([], default, Index, node));
            }
            else
            {
                parts.AddRange((await _mender.MendAsync(_search.Graph, _version, node, _search.Effort)).Where(TouchesSeed));
            }
        }

        return parts is [{ Index: null } only]
            ? await ExtendAsync(only, _search.Seeds)
            : await ExtendAsync(new([], default), [.. parts.SelectMany(part => part.ListMembers()).Union(_search.Seeds).Order()]);
    }

    private bool TouchesSeed(MeasuredSet piece) =>
        Array.Exists(_search.Seeds, seed => piece.Contains(seed) || Array.Exists(_search.Graph.Neighbours(seed).ToArray(), piece.Contains));

    private ValueTask<MeasuredSet> ExtendAsync(MeasuredSet group, int[] vertices)
    {
        int[] missing = Array.FindAll(vertices, vertex => !group.Contains(vertex));
        return missing.Length == 0 ? new(group) : _meter.ExtendAsync(_search.Graph, group, missing, Index.Weighting);
    }
}
