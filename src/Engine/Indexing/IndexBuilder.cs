using System.Collections.Concurrent;
using System.Diagnostics;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Engine.Telemetry;
using Coterie.Engine.Threads;

namespace Coterie.Engine.Indexing;

/// <summary>
/// Does one engine's work on community indexes, and keeps them in its cache. A building has the memory and the priority of a job,
/// but no place in the queue of jobs, where searches would wait behind the longest.
/// </summary>
internal sealed class IndexBuilder
{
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

    public CommunityIndex? FindCached(Guid index) => _cache.Find(KeyOf(index), 0) as CommunityIndex;

    public void Keep(Guid id, CommunityIndex index)
    {
        index.LimitMemos(_settings.CacheSize / 16);
        _cache.Add(KeyOf(id), 0, index, index.Bytes);
    }

    /// <summary>Counts and times a building, and keeps its index.</summary>
    public async Task<CommunityIndex> FollowAsync(Guid id, IndexBuild build, Func<Task<CommunityIndex>> work)
    {
        _running[build] = true;
        try
        {
            long start = Stopwatch.GetTimestamp();
            CommunityIndex index = await work();
            _instruments.IndexTime?.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
            Keep(id, index);
            return index;
        }
        finally
        {
            _running.TryRemove(build, out _);
        }
    }

    /// <exception cref="CoterieException">Busy, if the memory is not free.</exception>
    public async Task<CommunityIndex> BuildAloneAsync(GraphContent content, IndexBuild build, long memory, CancellationToken stop)
    {
        _memory.Reserve(build.Attempt, memory);
        try
        {
            OrderedGraph graph = await _opener.OpenInNameOrderAsync(content);
            build.Graph = graph;
            return (await ComputeAsync(content, graph, build, Team.Solo, stop))!;
        }
        finally
        {
            _memory.Release(build.Attempt);
        }
    }

    /// <summary>One worker's part. Only the leader gets the index.</summary>
    public async Task<CommunityIndex?> ComputeAsync(
        GraphContent content, OrderedGraph graph, IJobHost host, Team team, CancellationToken stop)
    {
        SideSplit? sides = await SideSplit.FindAsync(await _opener.ReadSidesAsync(content), graph.OpenNames);
        return await JobThreads.RunAsync(() =>
        {
            using WorkerThreads threads = new(_settings.ThreadCount, JobThreads.GiveWay, stop);
            JobContext job = new(host, team, threads, new AutoPartition().RandomSeed, new()) { FirstSideSize = sides?.FirstSideSize };
            return IndexKernel.Run(job, graph.Order?.Numbers);
        });
    }

    /// <summary>Passes the index from a team's leader to the building that has started the team, if that still waits.</summary>
    public void HandOver(Guid attempt, CommunityIndex index) =>
        _running.Keys.FirstOrDefault(build => build.Attempt == attempt)?.Outcome = index;

    private long LeastPercentDone() => (long)(100 * _running.Keys.Select(build => build.Progress.Fraction).DefaultIfEmpty(1).Min());
}
