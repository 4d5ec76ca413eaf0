using System.Collections.Concurrent;
using System.Diagnostics;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Engine.Telemetry;
using Coterie.Engine.Threads;

namespace Coterie.Engine.Indexing;

/// <summary>
/// Builds community indexes on one engine, and keeps them in its cache. A building has the memory and the priority of a job,
/// but no place in the queue of jobs, where searches would wait behind the longest.
/// </summary>
internal sealed class IndexBuilder
{
    private static readonly TimeSpan PauseForMemory = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<IndexBuild, bool> _running = [];
    private readonly EngineSettings _settings;
    private readonly GraphOpener _opener;
    private readonly BlockCache _cache;
    private readonly JobMemoryLedger _memory;
    private readonly Instruments _instruments;

    public IndexBuilder(EngineSettings settings, GraphOpener opener, BlockCache cache, JobMemoryLedger memory, Instruments instruments)
    {
        _settings = settings;
        _opener = opener;
        _cache = cache;
        _memory = memory;
        _instruments = instruments;
        instruments.Observe("coterie.index.building", null, "Community indexes that are being built.", () => _running.Count);
        instruments.Observe("coterie.index.progress", "%", "How far the least advanced of those is. 100 with none.", LeastPercentDone);
    }

    /// <summary>The key of an index in the cache.</summary>
    public static ColumnId KeyOf(Guid index) => new(index, "index");

    /// <summary>Why a graph of this size can have no index here, as the end of a sentence. Null if it can.</summary>
    public string? FindObstacle(int vertices, long edges, bool weighted)
    {
        long need = EstimateMemory(vertices, edges, weighted);
        return need <= _settings.JobMemory ? null
            : $"building it needs about {Quantities.FormatBytes(need)}, and --job-memory is {Quantities.FormatBytes(_settings.JobMemory)}";
    }

    public CommunityIndex? FindCached(Guid index) => _cache.Find(KeyOf(index), 0) as CommunityIndex;

    public void Keep(Guid id, CommunityIndex index)
    {
        index.LimitMemos(_settings.CacheSize / 16);
        _cache.Add(KeyOf(id), 0, index, index.Bytes);
    }

    /// <param name="content">The version that the index is built from.</param>
    public async Task<CommunityIndex> BuildAsync(Guid id, GraphContent content, IndexBuild build, CancellationToken stop)
    {
        if (FindCached(id) is { } builtBefore)
        {
            return builtBefore;
        }

        Totals totals = await _opener.ReadTotalsAsync(content);
        if (FindObstacle(totals.Vertices, totals.Edges, totals.Weighted) is { } obstacle)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"The search needs the graph's index, but {obstacle}. Raise that, or import with --no-index.");
        }

        Guid holder = Guid.NewGuid();
        _running[build] = true;
        try
        {
            await ReserveAsync(holder, EstimateMemory(totals.Vertices, totals.Edges, totals.Weighted), build, stop);
            long start = Stopwatch.GetTimestamp();
            OrderedGraph graph = await _opener.OpenInNameOrderAsync(content);
            build.Graph = graph;
            SideSplit? sides = await SideSplit.FindAsync(await _opener.ReadSidesAsync(content), graph.OpenNames);
            CommunityIndex index = await JobThreads.RunAsync(() => Compute(build, graph.Order?.Numbers, sides, stop));
            _instruments.IndexTime?.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
            Keep(id, index);
            return index;
        }
        finally
        {
            _memory.Release(holder);
            _running.TryRemove(build, out _);
        }
    }

    private long EstimateMemory(int vertices, long edges, bool weighted) =>
        IndexKernel.EstimateMemory(new(vertices, edges, weighted, Workers: 1, _settings.ThreadCount));

    private long LeastPercentDone() => (long)(100 * _running.Keys.Select(build => build.Progress.Fraction).DefaultIfEmpty(1).Min());

    private CommunityIndex Compute(IndexBuild build, int[]? numbers, SideSplit? sides, CancellationToken stop)
    {
        using WorkerThreads threads = new(_settings.ThreadCount, JobThreads.GiveWay, stop);
        JobContext job = new(build, Team.Solo, threads, new AutoPartition().RandomSeed, new()) { FirstSideSize = sides?.FirstSideSize };
        return IndexKernel.Run(job, numbers);
    }

    private async Task ReserveAsync(Guid holder, long bytes, IndexBuild build, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                _memory.Reserve(holder, bytes);
                return;
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Busy)
            {
                build.Report("waiting for job memory", 0);
                await Task.Delay(PauseForMemory, stop);
            }
        }
    }
}
