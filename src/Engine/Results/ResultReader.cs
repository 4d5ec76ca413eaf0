using Coterie.Algorithms.Global.Results;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Names;

namespace Coterie.Engine.Results;

/// <summary>
/// Opens stored results. A result stores only how its levels nest, and a level's lists of members are made when they
/// are read.
/// </summary>
public sealed class ResultReader(EngineContext engine)
{
    // A result's keys in the cache. After these, each level has one for its list, its figures and each of its sides.
    private const int GroupingKey = 0;
    private const int WeightsKey = 1;
    private const int FirstLevelKey = 2;
    private const int KeysPerLevel = 4;

    private readonly MissingWeights _missingWeights = new(engine, WeightsKey);

    // What was opened last stays for its next page, also if the cache has no room for it.
    private readonly LastOpened _lastGrouping = new();
    private readonly LastOpened _lastList = new();
    private readonly LastOpened _lastFigures = new();
    private readonly LastOpened _lastSide = new();
    private readonly Lock _listing = new();

    internal static void CheckLevel(Grouping grouping, int level)
    {
        int last = grouping.Figures.Count - 1;
        if (level > last)
        {
            string levels = last == 0 ? "its only level is 0" : $"its levels run from 0 to {last}";
            throw new CoterieException(ErrorCodes.InvalidOption, $"The result has no level {level}; {levels}.");
        }
    }

    internal async Task<OpenResult> OpenAsync(JobRecord job, ResultOptions options)
    {
        StoredResult result = job.Result!;
        LoadedResult loaded = await ReadAsync(result);
        LevelChoice shown = LevelChoice.Of(options, job.Spec!.ToMethod(), loaded.Grouping);
        CheckLevel(loaded.Grouping, shown.Level);
        NameIndex names = await result.Names.OpenAsync(engine.Blocks, engine.Cache);
        int? vertex = options.Vertex is { } name ? await names.RequireAsync(name) : null;
        int namesPerPage = names.PerPage(engine.Settings.NamesPerPage);
        ShownSide? side = await LocateSideAsync(result, names, options);
        options = options with { Side = side?.Name };
        JobVersion version = new(job.Spec.Lease.Graph, job.Spec.Lease.GraphId, job.Spec.Lease.Version);
        return new(job, loaded.Grouping, shown, List, OpenShownAsync, names, vertex, options, namesPerPage);

        CommunityList List(int level) => ListShown(result, loaded.Grouping, level, side);

        async Task<LevelContent> OpenShownAsync(int level) =>
            await OpenLevelAsync(version, result, loaded, level) with { List = List(level) };
    }

    internal async Task<LevelContent> OpenLevelAsync(JobInfo job, StoredResult result, int level) =>
        await OpenLevelAsync(new(job.Graph, job.GraphId, job.Version), result, await ReadAsync(result), level);

    /// <summary>
    /// For each vertex in name order, the id of the first of its communities that the options show, or −1; and whether
    /// any has several.
    /// </summary>
    internal async Task<(int[] Labels, bool Overlap)> LabelAsync(StoredResult result, int level, ResultOptions options)
    {
        NameIndex names = await result.Names.OpenAsync(engine.Blocks, engine.Cache);
        CommunityList list = ListShown(result, await ReadGroupingAsync(result), level, await LocateSideAsync(result, names, options));
        IEnumerable<int> shown = options.Vertex is { } name
            ? list.CommunitiesOf(await names.RequireAsync(name))
            : Enumerable.Range(0, list.Count);
        int[] labels = new int[names.Count];
        Array.Fill(labels, -1);
        bool overlap = false;
        foreach (int community in shown.Take(options.MaxCommunities ?? int.MaxValue))
        {
            ReadOnlySpan<int> members = list[community];
            foreach (int member in members[..Math.Min(members.Length, options.MaxMembers ?? int.MaxValue)])
            {
                overlap |= labels[member] >= 0;
                labels[member] = labels[member] >= 0 ? labels[member] : list.IdOf(community);
            }
        }

        return (labels, overlap);
    }

    /// <summary>Its vertices are numbered in name order.</summary>
    internal async Task<Grouping> ReadGroupingAsync(StoredResult result) => (await ReadAsync(result)).Grouping;

    internal CommunityList ListCommunities(StoredResult result, Grouping grouping, int level) =>
        FindOrMake(_lastList, result, KeyOf(level), () => grouping.At(level), list => list.Bytes);

    internal void Forget(StoredResult? result)
    {
        if (result is not null)
        {
            engine.Cache.Forget(result.Grouping.Column);
        }
    }

    private static int KeyOf(int level) => FirstLevelKey + (KeysPerLevel * level);

    /// <summary>Null if the options ask for all vertices.</summary>
    private static async Task<ShownSide?> LocateSideAsync(StoredResult result, NameIndex names, ResultOptions options)
    {
        GraphSide? side = options.Side is null ? null : GraphSide.Require(result.Sides, options.Side);
        return side is null ? null : new(side.Name, await side.LocateAsync(names));
    }

    private CommunityList ListShown(StoredResult result, Grouping grouping, int level, ShownSide? side)
    {
        CommunityList whole = ListCommunities(result, grouping, level);
        if (side is null)
        {
            return whole;
        }

        int key = KeyOf(level) + 2 + Array.IndexOf(result.Sides!, side.Name);
        return FindOrMake(_lastSide, result, key, () => new SideList(whole, side.Vertices), list => list.Bytes);
    }

    private async Task<LevelContent> OpenLevelAsync(JobVersion version, StoredResult result, LoadedResult loaded, int level)
    {
        ResultWeights? weights = loaded.Annotations.Weights ?? await _missingWeights.FindAsync(result, version, loaded.Grouping);
        CommunityList list = ListCommunities(result, loaded.Grouping, level);
        CommunityFigures figures = FindOrMake(
            _lastFigures,
            result,
            KeyOf(level) + 1,
            () => new CommunityFigures(loaded.Grouping, level, list, weights),
            made => made.Bytes);
        return new(list, figures, loaded.Annotations.DescriptionsAt(level));
    }

    private T FindOrMake<T>(LastOpened last, StoredResult result, int key, Func<T> make, Func<T, long> bytesOf)
        where T : class
    {
        ColumnId id = result.Grouping.Column;
        if (Find() is { } known)
        {
            return known;
        }

        // One at a time, so that callers who come together neither make the same list twice nor many lists at once.
        lock (_listing)
        {
            if (Find() is not { } item)
            {
                item = make();
                Keep(last, id, key, item, bytesOf(item));
            }

            return item;
        }

        T? Find() => (engine.Cache.Find(id, key) ?? last.Find((id, key))) as T;
    }

    private async Task<LoadedResult> ReadAsync(StoredResult result)
    {
        ColumnId id = result.Grouping.Column;
        if ((engine.Cache.Find(id, GroupingKey) ?? _lastGrouping.Find((id, GroupingKey))) is not LoadedResult loaded)
        {
            bool forRequest = Reservation.Current is not null;
            loaded = await engine.Cache.Loads.GetAsync((id, GroupingKey), () => LoadAsync(result.Grouping, forRequest));
            Keep(_lastGrouping, id, GroupingKey, loaded, loaded.Bytes);
        }

        return loaded;
    }

    /// <param name="forRequest">False for a job, which has counted the result in its own memory.</param>
    private async Task<LoadedResult> LoadAsync(StoredBundle bundle, bool forRequest)
    {
        using Reservation memory = engine.Budget.Open("The result", AdmissionPolicy.Page);
        await memory.GrowAsync(forRequest ? bundle.MemoryToRead() : 0);
        Algorithms.Teamwork.Bundle stored = await bundle.ReadAsync(engine.Blocks);
        return new(Grouping.Load(stored), Annotations.Load(stored), stored.Bytes);
    }

    private void Keep(LastOpened last, ColumnId id, int key, object item, long bytes)
    {
        engine.Cache.Add(id, key, item, bytes);
        last.Keep((id, key), item);
    }

    private sealed record LoadedResult(Grouping Grouping, Annotations Annotations, long Bytes);

    private sealed record ShownSide(string Name, (int First, int End) Vertices);

    private sealed class LastOpened
    {
        private static readonly TimeSpan Life = TimeSpan.FromSeconds(30);

        private Tuple<(ColumnId, int), object>? _held;

        public object? Find((ColumnId, int) key) => _held is { } held && held.Item1 == key ? held.Item2 : null;

        public void Keep((ColumnId, int) key, object item)
        {
            _held = new(key, item);
            Task.Delay(Life).ContinueWith(_ => Drop(key), TaskScheduler.Default);
        }

        private void Drop((ColumnId, int) key)
        {
            if (_held?.Item1 == key)
            {
                _held = null;
            }
        }
    }
}
