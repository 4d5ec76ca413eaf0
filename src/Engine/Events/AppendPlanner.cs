using System.Runtime.InteropServices;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Edits;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Formats;

namespace Coterie.Engine.Events;

/// <summary>What a graph's appends start from.</summary>
/// <param name="Live">Null unless the rules keep rows.</param>
/// <param name="WithoutAttributes">Gives those of some vertices that have no attributes of their own.</param>
internal sealed record AppendStart(
    RowRules Rules, DateTimeOffset? NewestTime, LiveRows? Live, Func<int[], ValueTask<int[]>> WithoutAttributes);

/// <summary>Works out what some appends ask of a version. The graph is then the one that they would make one after another.</summary>
internal sealed class AppendPlanner(StoredGraph graph, RowBatch[] batches, AppendStart start) : ChangePlanner(graph)
{
    // As for an edge that an edit removes.
    private const int BytesPerExpiredRow = 256;
    private const int NamesAtOnce = 1024;

    private readonly RowRules _rules = start.Rules;

    public DateTimeOffset? NewestTime { get; } = start.Rules.HasTimes ? FindNewest(batches, start.NewestTime) : null;

    /// <summary>The latest time that is outside the window.</summary>
    public long Cutoff => _rules.CutoffAt(NewestTime);

    /// <summary>Once the patch is made, the rows that count, with the numbers of their vertices.</summary>
    public TimedRow[] Arrivals { get; private set; } = [];

    public override async Task<Patch> MakePatchAsync()
    {
        AddedVertex[] added = await NumberRowsAsync();
        NoteArrivals();
        List<EdgeRequest> requests = new(Arrivals.Length);
        foreach (TimedRow row in Arrivals.Where(_rules.Counts))
        {
            requests.Add(EdgeRequest.Between(row.Source, row.Target) with { Order = 1 + requests.Count, Weight = row.Weight });
        }

        if (start.Live is not { } live)
        {
            EdgeRequest.Combine(requests, _rules.Combine);
            await ReadOldWeightsAsync(requests);
            List<EdgeRequest> totals = requests.ConvertAll(edge => edge with { Weight = _rules.Combine(edge.OldWeight, edge.Weight) });
            return ToPatch(totals, added, removed: []);
        }

        List<ArraySegment<TimedRow>> expired = await live.AdvanceAsync(_rules.CutoffAt(start.NewestTime), Cutoff, Arrivals);
        long expiredRows = expired.Sum(rows => (long)rows.Count);
        await Reservation.GrowCurrentAsync(BytesPerExpiredRow * expiredRows);
        requests.AddRange(expired.SelectMany(rows => rows).Where(_rules.Counts).Select(row => EdgeRequest.Between(row.Source, row.Target)));
        EdgeRequest.KeepLast(requests);
        await ReadOldWeightsAsync(requests);

        // An edge that an edit has removed comes back only with a new row.
        requests.RemoveAll(request => request is { Order: 0, OldWeight: 0 });
        live.Weigh(CollectionsMarshal.AsSpan(requests));
        int[] removed = await FindAbandonedAsync(expired, requests, live);
        string edges = SafeText.Count(requests.Count(request => request is { Weight: 0, OldWeight: > 0 }), "edge");
        string vertices = removed.Length == 1 ? "1 vertex" : $"{removed.Length:N0} vertices";
        Note(expiredRows, $"{SafeText.Count(expiredRows, "row")} left the window, and took away {edges} and {vertices}.");
        return ToPatch(requests, added, removed);
    }

    private static DateTimeOffset? FindNewest(RowBatch[] batches, DateTimeOffset? before)
    {
        long? newest = batches.SelectMany(batch => batch.Rows).Select(row => (long?)row.Time).Append(before?.UtcTicks).Max();
        return newest is null ? null : new(newest.Value, TimeSpan.Zero);
    }

    private void NoteArrivals()
    {
        long late = batches.Sum(batch => (long)batch.Rows.Length) - Arrivals.Length;
        int loops = Arrivals.Count(row => row.Source == row.Target);
        int zeros = Arrivals.Count(row => !_rules.Counts(row)) - loops;
        string together = batches.Length > 1 ? $", from {batches.Length:N0} appends that came together" : "";
        Note(1, $"Appended {SafeText.Count(Arrivals.Length, "row")}{together}.");
        Note(late, $"Left out {SafeText.Count(late, "row")} from before the window.");
        Note(loops, $"Dropped {SafeText.Count(loops, "self-loop")}.");
        Note(zeros, $"Dropped {SafeText.Count(zeros, "row")} of weight 0.");
    }

    /// <summary>Sets <see cref="Arrivals"/>. New numbers go by name order, as those of an edit do.</summary>
    private async Task<AddedVertex[]> NumberRowsAsync()
    {
        NameTable newNames = new(packsIntegers: false);
        List<int[]> numbersOfBatches = [];
        foreach (RowBatch batch in batches)
        {
            numbersOfBatches.Add(await FindNumbersAsync(batch, newNames));
        }

        newNames.Sort();
        CheckRoomFor(newNames.Sorted.Length);
        int firstNew = Graph.Totals.Numbers;
        long cutoff = Cutoff;
        List<TimedRow> arrivals = new(batches.Sum(batch => batch.Rows.Length));
        foreach ((RowBatch batch, int[] numbers) in batches.Zip(numbersOfBatches))
        {
            foreach (TimedRow row in batch.Rows.Where(row => row.Time > cutoff))
            {
                double weight = _rules.Repeats == RepeatRule.Once ? Math.Sign(row.Weight) : Math.Abs(row.Weight);
                arrivals.Add(new(Settle(numbers[row.Source]), Settle(numbers[row.Target]), weight, row.Time));
            }
        }

        Arrivals = [.. arrivals];
        return [.. newNames.Sorted.Select((name, place) => new AddedVertex(newNames.Name(name, digits: []).ToArray(), firstNew + place))];

        int Settle(int number) => number >= 0 ? number : firstNew + newNames.VertexOf(~number);
    }

    /// <summary>The number of each name, or for a new one the complement of its provisional number.</summary>
    private async Task<int[]> FindNumbersAsync(RowBatch batch, NameTable newNames)
    {
        bool[] isUsed = FindNamesInWindow(batch);
        int[] numbers = new int[isUsed.Length];
        for (int place = 0; place < numbers.Length; place++)
        {
            if (isUsed[place])
            {
                byte[] name = batch.Name(place).ToArray();
                int known = await Graph.Names.FindAsync(name);
                numbers[place] = known >= 0 ? known : ~newNames.Intern(name);
            }

            if (place % NamesAtOnce == NamesAtOnce - 1)
            {
                Graph.Release();
            }
        }

        return numbers;
    }

    /// <summary>Rows from before the window add no vertices.</summary>
    private bool[] FindNamesInWindow(RowBatch batch)
    {
        long cutoff = Cutoff;
        bool[] isUsed = new bool[batch.NameEnds.Length];
        Array.Fill(isUsed, _rules.Window is null);
        foreach (TimedRow row in batch.Rows)
        {
            isUsed[row.Source] |= row.Time > cutoff;
            isUsed[row.Target] |= row.Time > cutoff;
        }

        return isUsed;
    }

    /// <summary>The vertices that expiry leaves without rows, edges or attributes.</summary>
    private async Task<int[]> FindAbandonedAsync(List<ArraySegment<TimedRow>> expired, List<EdgeRequest> requests, LiveRows live)
    {
        Dictionary<int, int> edgesLost = [];
        foreach (TimedRow row in expired.SelectMany(rows => rows))
        {
            ConsiderEnd(row.Source);
            ConsiderEnd(row.Target);
        }

        foreach (EdgeRequest request in requests.Where(request => request is { Weight: 0, OldWeight: > 0 }))
        {
            CountLoss(request.Low);
            CountLoss(request.High);
        }

        // Edits may have given a vertex other edges, or removed it already.
        List<int> bare = [];
        await foreach (int[] vertices in Graph.ScanAsync(edgesLost.Keys.Order()))
        {
            bare.AddRange(vertices.Where(vertex => Graph.Neighbours(vertex).Length == edgesLost[vertex]));
        }

        return bare.Count == 0 ? [] : await start.WithoutAttributes(await Graph.Names.KeepPresentAsync([.. bare]));

        void ConsiderEnd(int vertex)
        {
            if (!live.HasRowsAt(vertex))
            {
                edgesLost[vertex] = 0;
            }
        }

        void CountLoss(int vertex)
        {
            if (edgesLost.TryGetValue(vertex, out int lost))
            {
                edgesLost[vertex] = lost + 1;
            }
        }
    }
}
