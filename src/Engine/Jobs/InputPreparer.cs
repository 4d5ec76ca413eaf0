using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Exclusions;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Names;
using Coterie.Engine.Results;
using Coterie.Formats;

namespace Coterie.Engine.Jobs;

/// <summary>
/// Makes the <see cref="JobInputs"/> of one submission. Names become the numbers of the leased version here and once,
/// so a job needs neither the names nor the job whose community it works within.
/// </summary>
internal sealed class InputPreparer(GraphLease lease, JobMethod method, EngineContext engine, ResultReader results)
{
    private readonly List<string> _notes = [];
    private Scope? _scope;
    private Bundle? _start;
    private int? _excluded;

    public ScopeSize? Size => _scope is null ? null : new(_scope.Count, _scope.Edges, _scope.Bytes);

    public static bool IsNeededFor(JobMethod method) =>
        method.Within is not null || method.HasExclusions() || GivenCommunities.Of(method) is not null;

    /// <summary>Stores nothing, and refuses what cannot be done.</summary>
    public async Task PrepareAsync(Reservation memory)
    {
        Reservation.Current = memory;
        OrderedGraph graph = await engine.Opener.OpenInNameOrderAsync(lease.Content);
        int[]? members = method.Within is { } within ? await FindMembersAsync(CommunityAddress.Parse(within), graph) : null;
        if (Exclusion.Of(method) is { } exclusion)
        {
            members = await ExcludeAsync(exclusion, members, memory);
        }

        if (members is not null)
        {
            // A subgraph whose vertices alone are too many is refused before its edges are read.
            await new JobNeeds(engine).AdmitAsync(lease, method, new(members.Length, Edges: 0, Bytes: 0));
            await memory.GrowToPeakAsync(Scope.BytesToMeasure(members.Length));
            _scope = await Scope.MeasureAsync(graph.Open, members);
            graph = graph.Within(_scope);
        }

        if (GivenCommunities.Of(method) is { } communities)
        {
            string where = $"of the {(_excluded is null ? "" : "remaining ")}{(method.Within is null ? "graph" : "community")}";
            _start = await new GivenPartition(communities, where, _notes).ToStateAsync(graph.OpenNames());
        }
    }

    /// <param name="intend">Records a write before it begins.</param>
    public async Task<JobInputs> StoreAsync(Func<BlockWrite, Task> intend)
    {
        long breaks = engine.Store.Breaks;
        JobInputs inputs = new(await WriteAsync(_scope?.ToBundle()), Size, await WriteAsync(_start), [.. _notes]) { Excluded = _excluded };
        return engine.Store.Breaks == breaks ? inputs : throw new TransientException("The store may have lost the job's first blocks.");

        async Task<StoredBundle?> WriteAsync(Bundle? bundle) =>
            bundle is null ? null : await Bundles.WriteAsync(bundle, engine.Blocks, intend, CancellationToken.None);
    }

    /// <param name="members">Null for the whole graph.</param>
    private async Task<int[]> ExcludeAsync(Exclusion exclusion, int[]? members, Reservation memory)
    {
        AttributeReader attributes = await engine.Opener.OpenAttributesAsync(lease.Content);
        int count = members?.Length ?? attributes.VertexCount;
        await memory.GrowToPeakAsync(Scope.BytesToMeasure(count));
        int[] kept = await new VertexFilter(exclusion, attributes).KeepAsync(members);
        _excluded = count - kept.Length;
        _notes.Add($"Excluded {_excluded:N0} of {SafeText.Count(count, "vertex", "vertices")}.");
        return kept;
    }

    /// <summary>Those that the leased version has, by their places in it.</summary>
    private async Task<int[]> FindMembersAsync(CommunityAddress address, OrderedGraph graph)
    {
        EarlierJob earlier = await engine.Peers.Job(address.Job).OfferAsync();
        if (earlier.Graph != lease.Graph)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption,
                $"The job {address.Job} is one on the graph '{earlier.Graph}', so a job on '{lease.Graph}' cannot work within it.");
        }

        Grouping grouping = await results.ReadGroupingAsync(earlier.Result);
        int level = address.Level ?? earlier.Level ?? grouping.ChosenLevel;
        ResultReader.CheckLevel(grouping, level);
        int[] members = results.ListCommunities(earlier.Result, grouping, level).FindMembers(address.Id) ?? throw new CoterieException(
            ErrorCodes.InvalidOption, $"Level {level} of the job {address.Job} has no community {address.Id}.");
        if (earlier.Vertices == await engine.Opener.IdentifyVerticesAsync(lease.Content))
        {
            return members;
        }

        await Reservation.GrowCurrentAsync(sizeof(int) * (long)earlier.Vertices.Count);
        NameIndex earlierNames = await earlier.Result.Names.OpenAsync(engine.Blocks, engine.Cache);
        int[] places = await NameMatching.LocateAsync(earlierNames, graph.OpenNames(), CancellationToken.None);
        int[] left = [.. members.Select(member => places[member]).Where(place => place != NameMatching.Absent)];
        if (left.Length < members.Length)
        {
            _notes.Add($"Left out {SafeText.Count(members.Length - left.Length, "member")} that version {lease.Version} does not have.");
        }

        return left.Length > 0 ? left : throw new CoterieException(
            ErrorCodes.InvalidOption, $"Version {lease.Version} has no member of the community {address.Id} of the job {address.Job}.");
    }
}
