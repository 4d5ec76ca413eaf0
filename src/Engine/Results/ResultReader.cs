using Coterie.Algorithms.Global.Results;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Names;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Results;

/// <summary>
/// Opens stored results. A result stores only how its levels nest, and a level's lists of members are made when they
/// are read.
/// </summary>
public sealed class ResultReader(IBlockStore blocks, BlockCache cache, EngineSettings settings, MemoryBudget budget)
{
    private const int GroupingKey = 0;

    // What was opened last stays for its next page, also if the cache has no room for it.
    private readonly LastOpened _lastGrouping = new();
    private readonly LastOpened _lastList = new();
    private readonly LastOpened _lastFigures = new();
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
        NameIndex names = await result.Names.OpenAsync(blocks, cache);
        int? vertex = options.Vertex is { } name ? await names.RequireAsync(name) : null;
        int namesPerPage = names.PerPage(settings.NamesPerPage);
        return new(job, loaded.Grouping, shown, level => OpenLevel(result, loaded, level), names, vertex, options, namesPerPage);
    }

    /// <summary>
    /// For each vertex in name order, the id of the first of its communities that the options show, or −1; and whether
    /// any has several.
    /// </summary>
    internal async Task<(int[] Labels, bool Overlap)> LabelAsync(StoredResult result, int level, ResultOptions options)
    {
        NameIndex names = await result.Names.OpenAsync(blocks, cache);
        CommunityList list = ListCommunities(result, await ReadGroupingAsync(result), level);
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
        FindOrMake(_lastList, result, key: 1 + (2 * level), () => grouping.At(level), list => list.Bytes);

    internal void Forget(StoredResult? result)
    {
        if (result is not null)
        {
            cache.Forget(result.Grouping.Column);
        }
    }

    private LevelContent OpenLevel(StoredResult result, LoadedResult loaded, int level)
    {
        CommunityList list = ListCommunities(result, loaded.Grouping, level);
        CommunityFigures figures = FindOrMake(
            _lastFigures,
            result,
            key: 2 + (2 * level),
            () => new CommunityFigures(loaded.Grouping, level, list, loaded.Annotations.Weights),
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

        T? Find() => (cache.Find(id, key) ?? last.Find((id, key))) as T;
    }

    private async Task<LoadedResult> ReadAsync(StoredResult result)
    {
        ColumnId id = result.Grouping.Column;
        if ((cache.Find(id, GroupingKey) ?? _lastGrouping.Find((id, GroupingKey))) is not LoadedResult loaded)
        {
            loaded = await cache.Loads.GetAsync((id, GroupingKey), () => LoadAsync(result.Grouping, Reservation.Current is not null));
            Keep(_lastGrouping, id, GroupingKey, loaded, loaded.Bytes);
        }

        return loaded;
    }

    /// <param name="forRequest">False for a job, which has counted the result in its own memory.</param>
    private async Task<LoadedResult> LoadAsync(StoredBundle bundle, bool forRequest)
    {
        using Reservation memory = budget.Open("The result", AdmissionPolicy.Page);
        await memory.GrowAsync(forRequest ? bundle.MemoryToRead() : 0);
        Algorithms.Teamwork.Bundle stored = await bundle.ReadAsync(blocks);
        return new(Grouping.Load(stored), Annotations.Load(stored), stored.Bytes);
    }

    private void Keep(LastOpened last, ColumnId id, int key, object item, long bytes)
    {
        cache.Add(id, key, item, bytes);
        last.Keep((id, key), item);
    }

    private sealed record LoadedResult(Grouping Grouping, Annotations Annotations, long Bytes);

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
