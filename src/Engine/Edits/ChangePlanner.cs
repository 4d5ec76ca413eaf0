using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;

namespace Coterie.Engine.Edits;

/// <summary>What a change makes of a version, before anything is stored.</summary>
internal sealed record PlannedChange(Patch Patch, Overlay Overlay, GraphFacts Facts);

/// <summary>
/// Turns requests for edges into the differences that they make to a version. Edits and appends say what the requests are.
/// Edges are kept in sorted arrays, which take a fraction of the memory of dictionaries, and read the graph's rows in order.
/// </summary>
internal abstract class ChangePlanner(StoredGraph graph)
{
    // Past this loss of volume, too few digits of the running sum are right.
    private const double MostShrinking = 1e-4;
    private const int MostNumbers = 1 << 29;

    private readonly List<string> _notes = [];

    protected StoredGraph Graph => graph;

    public async Task<PlannedChange> PlanAsync(int version)
    {
        Patch patch = await MakePatchAsync();
        await ReserveRowsAsync(patch);
        Overlay overlay = await Overlay.ApplyAsync(graph, patch, version);
        Totals totals = patch.Totals.Weighted && patch.Totals.Volume <= MostShrinking * patch.Totals.PeakVolume
            ? await SumAfreshAsync(graph.With(overlay))
            : patch.Totals;
        if (totals.Weighted && !graph.Weighted)
        {
            RowsWriter.CheckDegree(overlay.Degrees.Keys.Max(), weighted: true);
            _notes.Add("The graph has weights from now on; its other edges weigh 1.");
        }

        totals.Check(ErrorCodes.InvalidRequest, "scale them");
        GraphFacts facts = DegreeStatistics.Summarize(totals, overlay.Degrees, _notes);
        return new(patch with { Totals = totals }, overlay with { Totals = totals }, facts);
    }

    protected abstract Task<Patch> MakePatchAsync();

    /// <param name="requests">Sorted, one for each edge, and with their old weights.</param>
    protected Patch ToPatch(List<EdgeRequest> requests, AddedVertex[] added, int[] removed)
    {
        requests.RemoveAll(request => request.Weight == request.OldWeight);
        EdgeChange[] edges = [.. requests.Select(request => new EdgeChange(request.Low, request.High, request.Weight))];
        return new(edges, added, removed, Sum(requests, added.Length, removed.Length));
    }

    protected void CheckRoomFor(int newVertices)
    {
        if ((long)graph.Totals.Numbers + newVertices > MostNumbers)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"A graph has at most {MostNumbers:N0} vertices, with those removed since its import.");
        }
    }

    /// <param name="requests">Sorted.</param>
    protected async Task ReadOldWeightsAsync(List<EdgeRequest> requests)
    {
        int next = 0;
        int[] lows = [.. requests.Select(request => request.Low).TakeWhile(low => low < graph.Totals.Numbers).Distinct()];
        await foreach (int[] vertices in graph.ScanAsync(lows))
        {
            for (; next < requests.Count && requests[next].Low <= vertices[^1]; next++)
            {
                EdgeRequest request = requests[next];
                int place = graph.Neighbours(request.Low).BinarySearch(request.High);
                if (place >= 0)
                {
                    requests[next] = request with { OldWeight = WeightAt(request.Low, place) };
                }
            }
        }
    }

    protected double WeightAt(int vertex, int place) => graph.Weighted ? graph.Weights(vertex)[place] : 1;

    /// <summary>Makes the note unless the count is 0.</summary>
    protected void Note(long count, string note)
    {
        if (count > 0)
        {
            _notes.Add(note);
        }
    }

    private static async Task<Totals> SumAfreshAsync(StoredGraph edited)
    {
        double volume = 0;
        double rootVolume = 0;
        await foreach (int[] vertices in edited.ScanAsync(Enumerable.Range(0, edited.Totals.Numbers)))
        {
            foreach (int vertex in vertices)
            {
                foreach (double weight in edited.Weights(vertex))
                {
                    volume += weight;
                    rootVolume += Math.Sqrt(weight);
                }
            }
        }

        return edited.Totals with { Volume = volume, RootVolume = rootVolume, PeakVolume = volume };
    }

    /// <summary>The overlay copies each row that changes, and builds the longest in a list that doubles.</summary>
    private async Task ReserveRowsAsync(Patch patch)
    {
        int[] ends = new int[2 * patch.Edges.Length];
        for (int i = 0; i < patch.Edges.Length; i++)
        {
            ends[2 * i] = patch.Edges[i].Low;
            ends[(2 * i) + 1] = patch.Edges[i].High;
        }

        Array.Sort(ends);
        long arcs = 0;
        long longest = 0;
        IEnumerable<int> changed = ends.Where((end, i) => end < graph.Totals.Numbers && (i == 0 || end != ends[i - 1]));
        await foreach (int[] vertices in graph.ScanAsync(changed))
        {
            foreach (int degree in vertices.Select(vertex => graph.Neighbours(vertex).Length))
            {
                arcs += degree;
                longest = Math.Max(longest, degree);
            }
        }

        await Reservation.GrowCurrentAsync((arcs + (3 * longest)) * RowsWriter.BytesPerArc(patch.Totals.Weighted));
    }

    private Totals Sum(List<EdgeRequest> changes, int added, int removed)
    {
        (long edges, double volume, double rootVolume, double peak, int vertices, int numbers, bool weighted) = graph.Totals;
        foreach (EdgeRequest change in changes)
        {
            edges += Math.Sign(change.Weight) - Math.Sign(change.OldWeight);
            volume += 2 * (change.Weight - change.OldWeight);
            rootVolume += 2 * (Math.Sqrt(change.Weight) - Math.Sqrt(change.OldWeight));
            peak = Math.Max(peak, volume);
            weighted |= change.Weight is not (0 or 1);
        }

        return new(edges, volume, rootVolume, peak, vertices + added - removed, numbers + added, weighted);
    }
}
